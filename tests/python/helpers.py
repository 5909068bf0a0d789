import sys
import tempfile
import unittest
import warnings
from pathlib import Path

import numpy as np

SOURCE = Path(__file__).resolve().parents[2]
MODELS = SOURCE / "demo" / "models"
sys.path += [str(SOURCE / "tests" / "cli"), str(SOURCE / "tests" / "docs"), str(SOURCE / "demo" / "examples")]

SQUARE = [(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)]
CUBE_POINTS = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 1), (1, 0, 1), (1, 1, 1), (0, 1, 1)]
CUBE_FACES = [(0, 3, 2, 1), (4, 5, 6, 7), (0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7)]


def moved(x, y=0, z=0, scale=1):
    return np.array([[scale, 0, 0, x], [0, abs(scale), 0, y], [0, 0, abs(scale), z], [0, 0, 0, 1]], float)


def volume_of(mesh):
    corners = mesh.vertices[mesh.triangles] - mesh.vertices.mean(axis=0, dtype=float)
    return np.linalg.det(corners).sum() / 6


class PythonTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory(prefix="patchloom tëst ")
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        caught = warnings.catch_warnings()
        caught.__enter__()
        self.addCleanup(caught.__exit__)
        warnings.filterwarnings("error", category=UserWarning)

    def file(self, name, text):
        (self.folder / name).write_text(text)
        return self.folder / name

    def assert_near(self, value, wanted):
        self.assertAlmostEqual(value, wanted, delta=0.005 * wanted)
