"""The tool with names that no one code page holds. On Windows, under Wine, that takes its wide calls."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "cli"))
from pictures import read_png
from step_samples import assembly_of_files, cube, part
from tool import MODELS, TOOL

EMULATOR = [word for word in os.environ["EMULATOR"].split(";") if word]
NAME = "Größe Ж 球 🧵"


class UnicodePaths(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory(prefix=NAME)
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        (self.folder / NAME).mkdir()

    def result(self, *words):
        run = subprocess.run([*EMULATOR, TOOL, *words, "--json"], cwd=self.folder, capture_output=True, check=False)
        self.assertTrue(run.stdout, run.stderr)
        return json.loads(run.stdout)

    def test_every_format_is_written_over_an_old_file(self):
        (self.folder / f"{NAME}.step").write_text(part(cube))
        for extension in ("stl", "ply", "obj", "glb", "3mf", "step"):
            output = self.folder / NAME / f"{NAME}.{extension}"
            output.write_text("old")
            result = self.result("tessellate", f"{NAME}.step", "-o", f"{NAME}/{output.name}", "--backend", "cpu")
            self.assertEqual(result.get("output"), f"{NAME}/{output.name}", result)
            self.assertGreater(output.stat().st_size, 300)
        self.assertEqual(len(list((self.folder / NAME).iterdir())), 6)

    def test_a_folder_is_converted_once(self):
        (self.folder / NAME / f"{NAME}.step").write_text(part(cube))
        words = ["tessellate", NAME, "--out-dir", f"{NAME} 2", "--format", "stl", "--backend", "cpu", "--update"]
        self.assertEqual([self.result(*words).get("done") for _ in range(2)], [1, 0])
        self.assertEqual((self.folder / f"{NAME} 2" / f"{NAME}.stl").stat().st_size, 84 + 50 * 12)

    def test_files_that_name_other_files(self):
        (self.folder / NAME / f"{NAME}.stp").write_text(part(cube))
        (self.folder / NAME / "top.stp").write_bytes(assembly_of_files(f"{NAME}.stp").encode())
        scene = {"version": 1, "shapes": {"top": {"type": "import", "file": f"{NAME}/top.stp"}}}
        (self.folder / "a.json").write_bytes(json.dumps(scene, ensure_ascii=False).encode())
        result = self.result("tessellate", "a.json", "-o", "a.stl", "--backend", "cpu")
        self.assertAlmostEqual(result.get("volume", 0), 8, msg=result)

    def test_an_error_names_its_file(self):
        (self.folder / f"{NAME}.bpt").write_text("1\n1 1\n0 0 0\n1 0 0\n0 oops 0\n1 1 0\n")
        error = self.result("info", f"{NAME}.bpt")["error"]
        self.assertEqual((error["file"], error["line"]), (f"{NAME}.bpt", 5))

    def test_vulkan_draws_a_picture(self):
        shutil.copy(MODELS / "pumpkin.bpt", self.folder / f"{NAME}.bpt")
        result = self.result("render", f"{NAME}.bpt", "-o", f"{NAME}.png", "--size", "64x48")
        self.assertGreater(result.get("triangles", 0), 1000, result)
        rows = read_png(self.folder / f"{NAME}.png")
        self.assertNotEqual(rows[24][32], rows[24][0])
