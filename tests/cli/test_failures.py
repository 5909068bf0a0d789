import resource
import signal
import subprocess
import time
from pathlib import Path

from tool import PUMPKIN, SHELL, TOOL, ToolTest


def bytes_written(pid):
    return int(Path(f"/proc/{pid}/io").read_text().split("wchar:")[1].split()[0])


class Failures(ToolTest):
    def setUp(self):
        super().setUp()
        (self.folder / "out.ply").write_text("precious")

    def test_bad_usage(self):
        mesh = ("tessellate", PUMPKIN, "-o", "out.ply")
        for pattern, *arguments in [
            ["name a command"],
            ["--output is required", "tessellate", PUMPKIN],
            ["takes no tangent", "loft", SHELL, "-o", "out.ply", "--closed", "--end-tangent", "0,0,1"],
            ["a direction", "loft", SHELL, "-o", "out.ply", "--start-tangent", "0,0"],
            ["--method takes spline", "loft", SHELL, "-o", "out.ply", "--method", "cubic"],
            ["must end in .ply", "tessellate", PUMPKIN, "-o", "out.fbx"],
            ["must end in .png", "render", PUMPKIN, "-o", "out.ply"],
            ["WIDTHxHEIGHT", "render", PUMPKIN, "-o", "a.png", "--size", "99999x1"],
            ["degrees", "render", PUMPKIN, "-o", "a.png", "--azimuth", "nan"],
            ["degrees", "render", PUMPKIN, "-o", "a.png", "--azimuth", "1e-999"],
            ["degrees", "render", PUMPKIN, "-o", "a.png", "--azimuth", "+5"],
            ["--uv needs", "tessellate", PUMPKIN, "-o", "a.stl", "--uv"],
            ["--backend takes", *mesh, "--backend", "cuda"],
            ["--tolerance takes", *mesh, "--tolerance", "0"],
            ["excludes", *mesh, "--tolerance", "1", "--level", "2"],
            ["--freeform needs", *mesh, "--freeform"],
            ["cutting for a view", "render", PUMPKIN, "-o", "a.png", "--pixels", "1", "--level", "2"],
            ["--fractional needs", "render", PUMPKIN, "-o", "a.png", "--fractional"],
            ["the names are file_bytes", *mesh, "--limit", "size=9"],
            ["level runs from 1 to 2048", *mesh, "--limit", "level=4096"],
            ["--fast", *mesh, "--fast"],
            *(["--level takes", *mesh, f"--level={level}"] for level in ("0", "-3", "2.5", "x")),
        ]:
            with self.subTest(pattern):
                self.refused(pattern, *arguments, status=2)

    def test_bad_input_names_the_file_and_line(self):
        whole = PUMPKIN.read_text().splitlines()
        for pattern, lines in {
            "in.bpt:10: the file is cut short": whole[:10],
            "in.bpt:3: 'NaN'": [*whole[:2], "NaN 0 0", *whole[3:]],
            "in.bpt:1: the count of patches is 999999999999": ["999999999999", *whole[1:]],
        }.items():
            (self.folder / "in.bpt").write_text("\n".join(lines))
            self.refused(pattern, "tessellate", "in.bpt", "-o", "out.ply")
        self.assertEqual(self.result("info", "in.bpt", status=1)["error"]["line"], 1)

    def test_a_loft_error_names_the_file(self):
        (self.folder / "one.csv").write_text("section,x,y,z\n1,0,0,0\n1,1,0,0\n")
        self.refused("one.csv: a loft needs", "loft", "one.csv", "--method=quadratic", "-o", "out.ply")

    def test_a_file_name_stays_text(self):
        self.refused(r"a\?\[2J\{0\}%s: cannot read", "info", "a\x1b[2J{0}%s")
        self.assertIn("cannot read", self.result("info", "\udcff.bpt", status=1)["error"]["message"])

    def test_too_many_triangles(self):
        self.refused("the limit is", "tessellate", PUMPKIN, "-o", "out.ply", "--level", 2048)

    def test_limits_are_adjustable(self):
        self.refused("limit of 99 bytes", "info", "--limit", "file_bytes=99", PUMPKIN)
        mesh = ("tessellate", PUMPKIN, "-o", "out.ply", "--level", 2)
        self.refused("the limit is 9 triangles", *mesh, "--limit", "degree=3", "--limit", "triangles=9")

    def test_too_fine_a_tolerance(self):
        self.refused("finest possible", "tessellate", PUMPKIN, "-o", "out.ply", "--tolerance", 1e-9)

    def test_unwritable_output(self):
        self.refused("nowhere/a.ply: cannot write", "tessellate", PUMPKIN, "-o", "nowhere/a.ply")

    def test_a_write_that_fails_halfway(self):
        def limit_file_size():
            resource.setrlimit(resource.RLIMIT_FSIZE, (50000, 50000))

        mesh = ("tessellate", PUMPKIN, "-o", "out.ply", "--backend", "cpu")
        self.refused("out.ply: cannot write", *mesh, preexec_fn=limit_file_size)

    def test_an_interrupt_or_a_kill_while_writing(self):
        for stop in (signal.SIGINT, signal.SIGKILL):
            words = [TOOL, "tessellate", PUMPKIN, "-o", "out.ply", "--backend", "cpu", "--level", "900"]
            # A shell's background job ignores interrupts, and so would its children.
            with subprocess.Popen(words, cwd=self.folder, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as run:
                while run.poll() is None and bytes_written(run.pid) < 1_000_000:
                    time.sleep(0.005)
                run.send_signal(stop)
            self.assertEqual(run.returncode, -stop)
            self.assertEqual((self.folder / "out.ply").read_text(), "precious")

    def test_a_damaged_pipeline_cache_is_replaced(self):
        mesh = ("tessellate", PUMPKIN, "-o", "out.ply", "--backend", "gpu", "--level", 2)
        env = {"XDG_CACHE_HOME": str(self.folder)}
        self.result(*mesh, env=env)
        (cache,) = (self.folder / "patchloom").iterdir()
        whole = cache.read_bytes()
        cache.write_bytes(whole[:-5])
        self.result(*mesh, env=env)
        self.assertEqual(len(cache.read_bytes()), len(whole))
        self.result(*mesh, env={"XDG_CACHE_HOME": str(self.folder / "out.ply")})

    def test_no_vulkan_driver(self):
        none = {name: str(self.folder / "none.json") for name in ("VK_ICD_FILENAMES", "VK_DRIVER_FILES")}
        mesh = ("tessellate", PUMPKIN, "-o", "out.ply")
        for command in [(*mesh, "--backend", "gpu"), ("render", PUMPKIN, "-o", "a.png"), ["devices"], ["bench"]]:
            self.refused("mesa-vulkan-drivers", *command, env=none)
        self.assertEqual(self.result(*mesh, env=none)["backend"], "cpu")
