"""Uses Patchloom as another project would, in a folder outside the checkout."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
sys.path += [str(SOURCE / "tests" / "cli"), str(SOURCE / "tests" / "docs")]
from pictures import read_png
from snippets import c_blocks, write_project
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

    def check_pkg_config(self, prefix):
        """The C compiler alone builds the example and the docs' blocks of C."""
        (file,) = prefix.rglob("patchloom.pc")
        known = os.pathsep.join([str(file.parent), os.environ.get("PKG_CONFIG_PATH", "")])
        flags = shlex.split(self.call("pkg-config", "--cflags", "--libs", "patchloom", env={"PKG_CONFIG_PATH": known}))
        # With sanitizers, only the C++ driver links all of their runtime.
        compiler = [os.environ["CXX"], *os.environ["CXXFLAGS"].split()] if "-fsanitize" in os.environ["CXXFLAGS"] else [os.environ["CC"]]
        (self.folder / "blocks.c").write_text(c_blocks())
        sources = ["-x", "c", SOURCE / "demo" / "examples" / "08_mesh_from_c.c", "blocks.c", "-x", "none"]
        linking = [f"-Wl,-rpath,{file.parents[1]}", *shlex.split(os.environ.get("LDFLAGS", ""))]
        self.call(*compiler, "-std=c99", "-pedantic-errors", *sources, "-o", "from_c", *flags, *linking)
        self.assertRegex(self.call("./from_c"), r"^\d+ vertices and \d{3,} triangles")

    def check_version_rule(self, found):
        """This release serves a program that asks for an earlier one, and not one that asks for a later."""
        (self.folder / "asks").mkdir()
        asks = "".join(f'find_package(patchloom {v} QUIET)\nmessage(STATUS "{v}: ${{patchloom_FOUND}}")\n' for v in ("0.1", "0.99", "1.0"))
        (self.folder / "asks" / "CMakeLists.txt").write_text(f"cmake_minimum_required(VERSION 3.22)\nproject(asks CXX)\n{asks}")
        self.assertIn("-- 0.1: 1\n-- 0.99: 0\n-- 1.0: 0\n", self.call(CMAKE, "-S", "asks", "-B", "asked", found))

    def check_exports(self, prefix):
        """Each function that a header marks is exported, and nothing else is."""
        (library,) = prefix.rglob("libpatchloom.so")
        symbols = set(self.call("nm", "--dynamic", "--defined-only", "--demangle", "--just-symbols", library).splitlines())
        exported = sorted(re.match(r"(?:\w+::)*(operator=|~?\w+)", symbol)[1] for symbol in symbols)
        headers = "".join(file.read_text() for file in (prefix / "include").rglob("*.h*") if file.name != "export.h")
        self.assertEqual(exported, sorted(re.findall(r"PATCHLOOM_API\s[^(]*?(operator=|~?\w+)\(", headers)))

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
        self.assertRegex(self.call("consumer/examples/09_live_from_c", env=VALIDATED), r"^(from \d+: [1-9]\d+ triangles\n){5}$")
        self.check_pkg_config(prefix)
        self.check_version_rule(found)
        if os.environ["SHARED"] == "1":
            self.check_exports(prefix)
        if os.environ["CAD"] == "1":
            self.assertEqual(self.call("consumer/second_reader"), "read\n")
        written = ["pumpkin.glb", "vase.ply", "banner.ply", "finger.ply", "consumer/own.spv"]
        if os.environ["SHADERC"] == "1":
            self.call("consumer/examples/05_displace_a_surface")
            written.append("plate.ply")
        for name in written:
            self.assertGreater((self.folder / name).stat().st_size, 500, name)

    def test_optional_libraries_of_other_versions_turn_their_parts_off(self):
        for occt, imgui, words in (("99.0.0", "1.10", ("newer", "older")), ("6.9.1", "1.90", ("older", "does not build"))):
            (self.folder / "Standard_Version.hxx").write_text(f'#define OCC_VERSION_COMPLETE "{occt}"\n')
            (self.folder / "imgui.h").write_text(f'#define IMGUI_VERSION "{imgui}"\n#error\n')
            fakes = [f"-DPATCHLOOM_{name}_INCLUDE={self.folder}" for name in ("occt", "IMGUI")]
            configure = [CMAKE, "-S", SOURCE, "-B", self.folder / "built", "-DPATCHLOOM_SHADERC=OFF", *fakes]
            said = " ".join(subprocess.run(configure, capture_output=True, text=True, check=True).stderr.split())
            self.assertRegex(said, f"{words[0]} .{{0,60}}the second reader is left out")
            self.assertRegex(said, f"{words[1]}.{{0,60}}the viewer is left out")
            targets = self.call(CMAKE, "--build", "built", "--target", "help")
            self.assertIn("patchloom_tool", targets)
            self.assertNotRegex(targets, "patchloom_view|occt_reader")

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
