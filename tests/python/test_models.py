import gc
import importlib.util
import os
import subprocess
import sys
from math import cos, pi, sin

import numpy as np
from helpers import CUBE_FACES, CUBE_POINTS, MODELS, SOURCE, SQUARE, PythonTest, moved, volume_of
from pictures import read_png
from snippets import blocks
from step_samples import Step, assembly, cube, part, polygons, rod

import patchloom as pl


class Building(PythonTest):
    def assert_solid(self, model, volume):
        mesh = pl.tessellate(model, 5e-4)
        self.assertTrue(mesh.is_closed)
        self.assert_near(mesh.volume, volume)
        self.assert_near(volume_of(mesh), volume)

    def test_solids_booleans_and_walls(self):
        block, ball = pl.box((0, 0, 0), (2, 2, 2)), pl.sphere(1)
        self.assert_solid(pl.subtract(block, ball), 8 - pi / 6)
        self.assert_solid(pl.intersect(block, ball), pi / 6)
        self.assert_solid(pl.unite(block, ball), 8 + 7 * pi / 6)
        self.assert_solid(pl.thicken(block, 0.5, open_at=[(1, 1, 2)]), 6.5)
        self.assert_solid(pl.cylinder((0, 0, 0), (0, 3, 0), 1), 3 * pi)
        self.assert_solid(pl.cone((0, 0, 0), (0, 3, 0), 1), pi)
        self.assert_solid(pl.torus(3, 1), 6 * pi**2)

    def test_lofts(self):
        squares = np.array([[(x * size, y * size, z) for x, y in SQUARE] for z, size in ((0, 1), (3, 2))])
        self.assert_solid(pl.loft(squares, method="ruled", match="index", solid=True), 7)
        rings = [pl.Section(pl.circle(2, centre=(0, 0, z)), [pl.circle(1, centre=(0, 0, z))]) for z in (0, 1)]
        self.assert_solid(pl.loft(rings, solid=True), 3 * pi)
        table = "section,x,y,z\n" + "".join(f"rib {z},{x},{y},{z}\n" for z in (0, 2) for x, y in SQUARE)
        sections = pl.read_sections(self.file("a.csv", table))
        self.assertEqual([one.name for one in sections], ["rib 0", "rib 2"])
        self.assert_solid(pl.loft(sections, solid=True), 2)

    def test_sweeps(self):
        self.assert_solid(pl.sweep(pl.circle(0.5), pl.helix(3, 2, 1), solid=True), pi / 4 * np.hypot(6 * pi, 2))
        self.assert_solid(pl.sweep(SQUARE, [(0, 0, 0), (0, 0, 3)], twist=40, solid=True), 3)
        self.assert_solid(pl.sweep([pl.circle(1), pl.circle(1)], [(0, 0, 0), (0, 0, 2)], solid=True), 2 * pi)
        self.assert_solid(pl.extrude(pl.Section(pl.circle(2), [SQUARE]), (0, 0, 1), solid=True), 4 * pi - 1)
        self.assert_solid(pl.revolve(SQUARE, axis=(0, 1, 0), degrees=90, solid=True), pi / 4)

    def test_curves(self):
        quarter = pl.nurbs_curve([(1, 0), (1, 1), (0, 1)], degree=2, weights=[1, 0.5**0.5, 1])
        np.testing.assert_allclose(np.linalg.norm(quarter.at(np.linspace(*quarter.range, 9)), axis=1), 1)
        whole = pl.chain([quarter, pl.arc((0, 1, 0), 270)])
        self.assertTrue(whole.is_closed and not quarter.is_closed)
        np.testing.assert_allclose(pl.polyline(SQUARE).at([1.5]), [(1, 0.5, 0)])

    def test_nets_run_fastest_along_u(self):
        net = np.array([[(x, y, 0) for x in range(4)] for y in (0, 2)])
        for model in (pl.bezier_patches([net]), pl.nurbs_surface(net, degree_v=1, weights=np.ones((2, 4)))):
            mesh = pl.tessellate(model, level=2, uvs=True)
            np.testing.assert_allclose(mesh.vertices[:, :2], mesh.uvs * (3, 2), atol=1e-6)
            np.testing.assert_allclose(mesh.normals[:, 2], 1)
            self.assertIsNone(mesh.volume)
            self.assert_near(mesh.area, 6)

    def test_subdivision(self):
        # A cube's limit points lie a quarter of the way in from its corners.
        mesh = pl.tessellate(pl.subdivide(CUBE_POINTS, np.array(CUBE_FACES), tolerance=1e-3), 1e-3)
        self.assertLess(np.linalg.norm(mesh.vertices - 0.25, axis=1).min(), 1e-3)
        creases = {tuple(sorted((face[i - 1], face[i]))): 10 for face in CUBE_FACES for i in range(4)}
        self.assert_solid(pl.subdivide(CUBE_POINTS, CUBE_FACES, creases=creases), 1)

    def test_instances_are_placed_and_mirrors_face_outward(self):
        block = pl.box((0, 0, 0), (1, 1, 1))
        model = pl.assemble([block, block.transformed(moved(3, scale=-2))])
        self.assert_solid(model, 9)
        np.testing.assert_array_equal(model.parts[1].placement, moved(3, scale=-2))
        np.testing.assert_array_equal(model.parts[1].model.bounds, [(1, 0, 0), (3, 2, 2)])
        mesh = pl.tessellate(model)
        a, b, c = mesh.vertices[mesh.triangles].transpose(1, 0, 2)
        self.assertTrue((np.einsum("ij,ij->i", np.cross(b - a, c - a), mesh.normals[mesh.triangles[:, 0]]) > 0).all())


class Arrays(PythonTest):
    def test_they_are_views_that_outlive_their_mesh(self):
        mesh = pl.tessellate(pl.sphere(2), tolerance=0.01)
        arrays = vertices, normals, triangles = mesh.vertices, mesh.normals, mesh.triangles
        self.assertTrue(np.shares_memory(vertices, mesh._native.arrays(False)[0]))
        self.assertIsNone(mesh.uvs)
        del mesh
        gc.collect()
        self.assertEqual([one.dtype.name for one in arrays], ["float32", "float32", "uint32"])
        self.assertFalse(any(one.flags.owndata or one.flags.writeable for one in arrays))
        np.testing.assert_allclose(vertices, 2 * normals, atol=1e-4)
        self.assertEqual(triangles.max(), len(vertices) - 1)

    def test_any_layout_and_type_of_number_gives_the_same(self):
        points = np.array(CUBE_POINTS, float)
        self.assertIs(pl._checks.points(points, ""), points)
        wanted = pl.tessellate(pl.subdivide(points, CUBE_FACES, tolerance=0.1), level=2).vertices
        for given in (np.asfortranarray(points), points.astype(">f4"), points.astype("i1"), points.repeat(2, 0)[::2]):
            np.testing.assert_array_equal(pl.tessellate(pl.subdivide(given, CUBE_FACES, tolerance=0.1), level=2).vertices, wanted)

    def test_a_far_model_keeps_its_place_and_its_detail(self):
        mesh = pl.tessellate(pl.sphere(1, centre=(1e9, 0, 0)), 0.01)
        np.testing.assert_allclose(np.linalg.norm(mesh.vertices - (1e9, 0, 0), axis=1), 1, atol=1e-5)

    def test_no_vertex_lies_beyond_a_trim(self):
        mesh = pl.tessellate(pl.intersect(pl.sphere(1), pl.box((-2, -2, 0.3), (0.4, 2, 2))), 0.001)
        self.assertEqual(len(np.unique(mesh.triangles)), len(mesh.vertices))
        self.assertLess(mesh.vertices[:, 0].max(), 0.4001)

    def test_trimesh_finds_parts_that_touch_watertight(self):
        drilled = pl.subtract(pl.box((-1, -1, 0), (1, 1, 1)), pl.cylinder((0, 0, -1), (0, 0, 2), 0.5))
        theirs = pl.tessellate(pl.assemble([drilled, drilled.transformed(moved(2))]), 1e-3).to_trimesh()
        self.assertTrue(theirs.is_watertight)
        self.assert_near(theirs.volume, 8 - pi / 2)

    def test_pyvista_finds_no_open_edge(self):
        if not os.environ.get("PATCHLOOM_WHEEL") and not importlib.util.find_spec("pyvista"):
            self.skipTest("PyVista is large, so only `./run.sh test ports wheel` installs it")
        theirs = pl.tessellate(pl.sphere(1), 1e-3).to_pyvista()
        self.assertEqual(theirs.n_open_edges, 0)
        self.assert_near(theirs.volume, 4 * pi / 3)


class Files(PythonTest):
    def test_step_is_read_and_written(self):
        model = pl.read(self.file("棒.step", part(rod)))
        self.assertEqual(model.metres_per_unit, 0.001)
        self.assert_near(volume_of(pl.tessellate(model, tolerance=0.001)), 2 * pi)
        model.write(self.folder / "again.stp")
        mesh = pl.tessellate(pl.read(str(self.folder / "again.stp")), 0.001)
        self.assert_near(mesh.volume, 2 * pi)
        mesh.write(self.folder / "a.stl")
        self.assertEqual((self.folder / "a.stl").stat().st_size, 84 + 50 * mesh.triangle_count)

    def test_parts_keep_their_names(self):
        model = pl.read(self.file("a.step", assembly()))
        self.assertGreater(len(model.parts), 1)
        pl.tessellate(model.transformed(moved(1)), 0.1).write(self.folder / "a.glb")
        for one in model.parts:
            self.assertIn(one.name.split("/")[-1].encode(), (self.folder / "a.glb").read_bytes())

    def test_a_cage_is_subdivided(self):
        self.assertTrue(pl.tessellate(pl.read(MODELS / "mug.obj", subdivide="catmull-clark"), level=1).is_closed)

    def test_an_error_has_its_file_and_line(self):
        file = self.file("é.bpt", "1\n1 1\n0 0 0\n1 0 0\n0 oops 0\n1 1 0\n")
        with self.assertRaisesRegex(pl.InputError, r"é\.bpt:5: .*oops") as caught:
            pl.read(file)
        self.assertEqual((caught.exception.file, caught.exception.line), (str(file), 5))
        for name in ("gone.step", os.fsdecode(b"gon\xe9.bpt")):
            with self.assertRaises(FileNotFoundError) as caught:
                pl.read(self.folder / name)
            self.assertEqual(caught.exception.file, str(self.folder / name))

    def test_a_lost_face_is_an_error_unless_allowed(self):
        step = Step()
        knots = [[(2 + 9 * cos(i + 2 * pi * k / 7), 2 + 9 * sin(i + 2 * pi * k / 7)) for k in (0, 3, 6, 2, 5, 1, 4)] for i in range(4)]
        step.product("plate", step.sheet(polygons(step, *knots)), cube(step))
        file = self.file("a.step", step.text())
        with self.assertRaisesRegex(pl.InputError, "partial"):
            pl.tessellate(pl.read(file))
        with self.assertWarnsRegex(pl.PatchloomWarning, "its trims cross") as caught:
            mesh = pl.tessellate(pl.read(file, partial=True), partial=True)
        self.assertEqual(caught.filename, __file__)
        self.assert_near(volume_of(mesh), 8)

    def test_the_command(self):
        self.file("a.step", part(cube))
        # With sanitizers, Python needs their runtime loaded first, and the tool has its own.
        script = "import os, patchloom.__main__ as command; os.environ.pop('LD_PRELOAD', ''); command.main()"
        words = [sys.executable, "-c", script, "tessellate", "a.step", "-o", "a.stl", "--backend", "cpu"]
        subprocess.run(words, cwd=self.folder, check=True, capture_output=True)
        self.assertEqual((self.folder / "a.stl").stat().st_size, 84 + 50 * 12)

    def test_the_manual(self):
        self.file("part.step", part(rod))
        (self.folder / "demo").symlink_to(SOURCE / "demo")
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(self.folder)
        names = {}
        for page, line, text in blocks("python"):
            exec(compile("\n" * (line - 1) + text, page, "exec"), names)
        self.assertIsInstance(names["mesh"], pl.Mesh)


class Pictures(PythonTest):
    def test_a_picture_is_an_array_and_a_file(self):
        picture = pl.render(pl.sphere(1), size=(96, 64), mode="normals")
        self.assertEqual(picture.pixels.shape, (64, 96, 4))
        self.assertGreater(np.abs(picture.pixels[32, 48].astype(int) - picture.pixels[32, 2]).max(), 40)
        picture.write(self.folder / "a.png")
        np.testing.assert_array_equal(np.array(read_png(self.folder / "a.png"))[..., :3], picture.pixels[..., :3])

    def test_a_notebook_shows_a_mesh_as_it_was_made(self):
        coarse, fine = (pl.tessellate(pl.sphere(1), level=level)._repr_png_() for level in (1, 8))
        self.assertEqual(coarse[:4], b"\x89PNG")
        self.assertNotEqual(coarse, fine)

    def test_the_gpu_meshes_as_the_cpu_does(self):
        on_cpu, on_gpu = (pl.tessellate(pl.torus(2, 1), 0.01, backend=name) for name in ("cpu", "gpu"))
        np.testing.assert_array_equal(on_cpu.triangles, on_gpu.triangles)
        np.testing.assert_allclose(on_cpu.vertices, on_gpu.vertices, atol=1e-5)

    def test_with_no_driver_a_notebook_shows_text(self):
        script = "import patchloom as p\nprint(p.sphere(1)._repr_png_())\np.render(p.sphere(1))"
        bare = {**os.environ, "VK_ICD_FILENAMES": str(self.folder / "none.json")}
        run = subprocess.run([sys.executable, "-c", script], env=bare, capture_output=True, text=True)
        self.assertEqual(run.stdout, "None\n")
        self.assertIn("DeviceError", run.stderr)
