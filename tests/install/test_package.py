"""Uses Patchloom as another project would, in a folder outside the checkout."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
sys.path += [str(SOURCE / "tests" / "cli"), str(SOURCE / "tests" / "docs")]
from pictures import read_png
from snippets import write_project
from tool import PUMPKIN, VALIDATED

CMAKE = os.environ["CMAKE"]


class PackageTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory(prefix="patchloom-")
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def call(self, *words, env=None):
        run = subprocess.run(
            list(map(str, words)),
            cwd=self.folder,
            env={**os.environ, **(env or {})},
            capture_output=True,
            text=True,
        )
        self.assertEqual(run.returncode, 0, run.stdout[-4000:] + run.stderr)
        return run.stdout

    def build(self, source, name, *options):
        self.call(CMAKE, "-S", source, "-B", name, "-DCMAKE_DISABLE_FIND_PACKAGE_glfw3=ON", *options)
        self.call(CMAKE, "--build", name, "--parallel", os.cpu_count())
        self.assertNotIn("IMGUI", (self.folder / name / "CMakeCache.txt").read_text())

    def check_embed(self, *options):
        shutil.copytree(SOURCE / "demo" / "examples" / "embed", self.folder / "embed")
        self.build("embed", "built", *options)
        said = self.call("built/embed", "yard.png", env=VALIDATED)
        found = re.fullmatch(r"(\d+) parts cut and (\d+) shared, in \d+ triangles\npart 0 is at pixel .*\n", said)
        self.assertTrue(found, said)
        self.assertTrue(0 < int(found[1]) < 10 and 400 < int(found[2]) < 700, said)
        rows = read_png(self.folder / "yard.png")
        self.assertGreater(rows[255][295][0], rows[255][295][2] + 100, "the ring is orange")
        greys = [pixel[0] for pixel in rows[580] if abs(pixel[0] - pixel[1]) < 3]
        self.assertGreater(max(greys), min(greys) + 60, "there are shadows on the floor")

    def test_installed(self):
        self.call(CMAKE, "--install", os.environ["BUILD"], "--prefix", self.folder / "first")
        prefix = (self.folder / "first").rename(self.folder / "moved here")
        self.call(prefix / "bin" / "patchloom", "render", PUMPKIN, "-o", "a.png", "--size", "64x64")
        self.assertEqual(len(read_png(self.folder / "a.png")), 64)

        found = f"-DCMAKE_PREFIX_PATH={prefix}"
        self.check_embed(found)
        write_project(self.folder / "docs")
        self.build("docs", "docs built", found)
        self.build(SOURCE / "tests" / "install" / "consumer", "consumer", found, f"-DSOURCE={SOURCE}")
        self.call("consumer/examples/01_mesh_a_file", PUMPKIN, "pumpkin.glb")
        self.call("consumer/examples/02_loft_sections")
        self.assertIn("triangles on", self.call("consumer/examples/03_record_commands"))
        self.assertIn("from 4:", self.call("consumer/examples/04_follow_a_camera"))
        self.assertEqual(self.call("consumer/examples/06_wave_a_loft").count("85 points made"), 5)
        self.assertRegex(self.call("consumer/examples/07_skin_a_cage", env=VALIDATED), r"^(bent by .* closed\n){4}$")
        if os.environ["CAD"] == "1":
            self.assertEqual(self.call("consumer/second_reader"), "read\n")
        written = ["pumpkin.glb", "vase.ply", "banner.ply", "finger.ply", "consumer/own.spv"]
        if os.environ["SHADERC"] == "1":
            self.call("consumer/examples/05_displace_a_surface")
            written.append("plate.ply")
        for name in written:
            self.assertGreater((self.folder / name).stat().st_size, 500, name)

    def test_packaged(self):
        build = Path(os.environ["BUILD"])
        self.call(Path(CMAKE).with_name("cpack"), "--config", build / "CPackConfig.cmake", "-D", "CPACK_DEBIAN_COMPRESSION_TYPE=none")
        (package,) = self.folder.glob("*.deb")
        self.assertIn("libfmt", self.call("dpkg-deb", "--field", package, "Depends"))
        self.call("dpkg-deb", "--extract", package, "root")
        self.call("root/usr/bin/patchloom", "tessellate", PUMPKIN.with_name("housing.json"), "-o", "a.stl", "--tolerance", 0.5)
        self.assertGreater((self.folder / "a.stl").stat().st_size, 10_000)

    def test_fetched(self):
        # A repository of the files as they are now, committed or not.
        git = ["git", f"--git-dir={self.folder / 'copy.git'}", f"--work-tree={SOURCE}"]
        self.call("git", "init", "--bare", "--initial-branch=main", "copy.git")
        self.call(*git, "add", "--all", SOURCE)
        self.call(*git, "-c", "user.name=test", "-c", "user.email=", "commit", "--no-gpg-sign", "-nm", "Copy")
        url = (self.folder / "copy.git").as_uri()
        strict = f"-DPATCHLOOM_WARNINGS_AS_ERRORS={os.environ['STRICT']}"
        self.check_embed(f"-DPATCHLOOM_GIT={url}", strict, "-DPATCHLOOM_SHADERC=OFF", "-DCMAKE_UNITY_BUILD=ON")
