"""Assimp and ADMesh read what we write."""

import os
import re
import subprocess

from tool import PUMPKIN, ToolTest

TRIANGLES = 36 * 2 * 16 * 16 - 18 * 16


class OtherReaders(ToolTest):
    def write(self, name, *options):
        self.run_tool("tessellate", PUMPKIN, "-o", name, "--level", 16, "--backend", "gpu", *options)

    def ask(self, program, *arguments):
        command = [os.environ[program], *arguments]
        return subprocess.run(command, cwd=self.folder, check=True, capture_output=True, text=True).stdout

    def assert_sound_solid(self, name):
        report = self.ask("ADMESH", name)

        def figure(label):
            return float(re.search(label + r"\s*:\s*(\S+)", report)[1])

        self.assertEqual((figure("Number of facets"), figure("Number of parts")), (TRIANGLES, 1))
        for fault in ("Total disconnected facets", "Degenerate facets", "Facets reversed", "Backwards edges"):
            self.assertEqual(figure(fault), 0, fault)
        self.assertAlmostEqual(figure("Volume"), 3.645, delta=0.005)

    def test_stl(self):
        self.write("a.stl")
        self.assert_sound_solid("a.stl")

    def test_ply_obj_and_glb(self):
        for name in ("a.ply", "a.obj", "a.glb"):
            for options in ([], ["--uv"]):
                with self.subTest(name=name, options=options):
                    self.write(name, *options)
                    self.ask("ASSIMP", "export", name, "copy.stl", "-fstlb")
                    self.assert_sound_solid("copy.stl")
                    self.ask("ASSIMP", "export", name, "copy.obj")
                    copy = (self.folder / "copy.obj").read_text()
                    self.assertEqual("\nvt " in copy, bool(options))
                    self.assert_top_faces_up(copy)

    def assert_top_faces_up(self, obj):
        def vectors(key):
            return [[float(x) for x in line.split()[:3]] for line in re.findall(rf"^{key} (.*)", obj, re.M)]

        positions, normals = vectors("v"), vectors("vn")
        corners = re.findall(r"(\d+)/\d*/(\d+)", obj)
        top = [normals[int(n) - 1] for p, n in corners if positions[int(p) - 1][2] > 1.659999]
        self.assertGreater(min(normal[2] for normal in top), 0.999)
