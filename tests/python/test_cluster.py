import copy
import logging
import os
import pickle
import zlib
from math import pi

import dask
import numpy as np
from distributed import Client, KilledWorker
from helpers import MODELS, SOURCE, PythonTest, volume_of
from step_samples import assembly, cube, part, rod

import patchloom as pl

import convert_folder

SAMPLES = SOURCE / "tests" / "samples" / "pickle-1"


class Pickles(PythonTest):
    def test_a_model_and_its_mesh_come_back_to_the_bit(self):
        for model in (
            pl.read(MODELS / "housing.json"),
            pl.read(self.file("a.step", assembly())),
            pl.read(MODELS / "mug.obj", subdivide="catmull-clark"),
        ):
            again = pickle.loads(pickle.dumps(model))
            meshes = [pl.tessellate(one, level=2, uvs=True) for one in (model, again)]
            meshes.append(copy.deepcopy(meshes[0]))
            for i, mesh in enumerate(meshes):
                mesh.write(self.folder / f"{i}.glb")
                np.testing.assert_array_equal(mesh.vertices, meshes[0].vertices)
            self.assertEqual(len({(self.folder / f"{i}.glb").read_bytes() for i in range(3)}), 1)

    def test_instances_stay_shared(self):
        ball = pl.sphere(1)
        self.assertLess(len(pickle.dumps(pl.assemble([ball] * 10))), 2 * len(pickle.dumps(ball)))

    def test_errors(self):
        for kind in (pl.InputError, pl.MissingFileError, pl.OutOfMemoryError):
            error = pickle.loads(pickle.dumps(kind("it is bad", "a.step", 7)))
            self.assertEqual((type(error), error.line, str(error)), (kind, 7, "a.step:7: it is bad"))

    def test_damage_and_later_formats_are_refused(self):
        state = pl.sphere(1).__getstate__()
        later = state[:1] + b"\x63" + state[2:-4]
        for pattern, bad in (
            ("damaged", b""),
            ("damaged", state[:-9]),
            ("damaged", state[:40] + b"\xff" + state[41:]),
            ("damaged", pl.circle(1).__getstate__()),
            ("later release", later + zlib.crc32(later).to_bytes(4, "little")),
        ):
            with self.assertRaisesRegex(pl.Error, pattern):
                pl.Model.__new__(pl.Model).__setstate__(bad)

    def test_format_1_still_opens(self):
        model, mesh, curve = pickle.loads((SAMPLES / "drilled-block.pickle").read_bytes())
        self.assert_near(volume_of(pl.tessellate(model, 1e-3)), 4 - pi / 4)
        self.assertTrue(mesh.is_closed)
        np.testing.assert_allclose(np.linalg.norm(curve.at([0, 0.3, 40]), axis=1), 2)


def convert_or_die(source, target, tolerance):
    """One file ends its worker the first time, and another every time. Each attempt at work leaves a mark."""
    with open(source.with_suffix(".attempts"), "a") as marks:
        marks.write("" if convert_folder.is_done(source, target) else "x")
        attempts = marks.tell()
    if source.stem == "fatal" or (source.stem == "unlucky" and attempts == 1):
        os._exit(1)
    return convert_folder.convert(source, target, tolerance)


class Cluster(PythonTest):
    def test_a_bad_file_or_a_lost_worker_costs_only_itself(self):
        logging.disable(logging.CRITICAL)
        self.addCleanup(logging.disable, logging.NOTSET)
        (self.folder / "deep").mkdir()
        good = [self.file(name, part(cube)) for name in ("a.step", "deep/a.STP", "y.step", "z.step")]
        unlucky, fatal = self.file("unlucky.step", part(rod)), self.file("fatal.step", part(rod))
        bad = self.file("bad.step", part(cube)[:900])
        out = self.folder / "out"
        with (
            dask.config.set({"distributed.scheduler.allowed-failures": 1}),
            Client(n_workers=2, threads_per_worker=1, dashboard_address=None, silence_logs=logging.CRITICAL) as client,
        ):
            outcomes = dict(convert_folder.convert_all(client, convert_folder.jobs_in(self.folder, out), 0.01, convert_or_die))
            mesh = client.submit(pl.tessellate, pl.read(unlucky), 0.001).result()
        self.assert_near(mesh.volume, 2 * pi)
        for file in (*good, unlucky):
            self.assertEqual(outcomes[file], (out / f"{file.relative_to(self.folder)}.glb").stat().st_size)
        self.assertEqual([file.with_suffix(".attempts").read_text() for file in (*good, unlucky)], ["x"] * 4 + ["xx"])
        self.assertIsInstance(outcomes[fatal], KilledWorker)
        self.assertIsInstance(outcomes[bad], pl.InputError)
        self.assertEqual((outcomes[bad].file, bool(outcomes[bad].line)), (str(bad), True))
        self.assertEqual(set(convert_folder.jobs_in(self.folder, out)), {bad, fatal})
