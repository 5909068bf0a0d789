import os
import pty
import struct
import subprocess

from tool import PUMPKIN, SHELL, TOOL, ToolTest


class Commands(ToolTest):
    def test_help_and_version(self):
        self.assertRegex(self.run_tool("--version").stdout, r"^patchloom \d+\.\d+\.\d+$")
        overview = self.run_tool("--help").stdout
        for command in ("tessellate", "loft", "render", "bench", "info", "devices"):
            self.assertIn(command, overview)
            self.assertIn("--json", self.run_tool(command, "--help").stdout)

    def test_each_back_end_is_used_when_asked_for(self):
        for backend in ("gpu", "cpu", "reference"):
            result = self.result("tessellate", PUMPKIN, "-o", "a.ply", "--level", 4, "--backend", backend)
            self.assertEqual((result["backend"], result["triangles"]), (backend, 36 * 32 - 18 * 4))

    def test_auto_takes_only_a_hardware_gpu_and_says_which(self):
        devices = self.result("devices")["devices"]
        hardware = any(device["usable"] and device["kind"] != "software" for device in devices)
        run = self.run_tool("tessellate", PUMPKIN, "-o", "a.stl")
        self.assertIn("on gpu" if hardware else "on cpu", run.stderr)
        self.assertEqual(run.stdout, "")

    def test_a_loft_saved_as_patches_gives_the_same_mesh(self):
        loft = ("loft", SHELL, "--method", "quadratic")
        self.assertEqual(self.result(*loft, "-o", "a.bpt")["warnings"], [])
        self.run_tool(*loft, "-o", "a.ply", "--level", 2)
        self.run_tool("tessellate", "a.bpt", "-o", "b.PLY", "--level", 2)
        self.assertEqual((self.folder / "a.ply").read_bytes(), (self.folder / "b.PLY").read_bytes())

    def test_warnings_reach_people_and_programs(self):
        rows = [f"{i},{j},{i},{int(j == 3)}" for i in range(3) for j in range(9)]
        (self.folder / "spike.csv").write_text("\n".join(["section,x,y,z", *rows]))
        loft = ("loft", "spike.csv", "--method", "quadratic", "-o", "a.obj")
        self.assertIn("warning: spike.csv: the quadratic loft rings", self.run_tool(*loft).stderr)
        self.assertIn("rings", self.result(*loft)["warnings"][0])

    def test_info(self):
        info = self.result("info", PUMPKIN)
        self.assertEqual((info["patches"], info["open_edges"], info["closed"]), (36, 0, True))
        self.assertAlmostEqual(info["volume"], 3.657, delta=0.005)
        self.assertRegex(self.run_tool("info", SHELL, "--method", "quadratic").stdout, r"closed +no")

    def test_render_writes_a_png_of_the_size_asked_for(self):
        self.result("render", PUMPKIN, "-o", "a.png", "--size", "90x60", "--wireframe", "--up", "Y")
        png = (self.folder / "a.png").read_bytes()
        self.assertEqual((png[1:4], struct.unpack(">II", png[16:24])), (b"PNG", (90, 60)))

    def test_bench_reports_each_back_end(self):
        bench = self.result("bench", "--patches", 12, "--level", 4)
        self.assertIn(bench["device"], [device["name"] for device in self.result("devices")["devices"]])
        self.assertEqual((bench["vertices"], bench["triangles"]), (12 * 25, 12 * 32))
        self.assertEqual(set(bench["backends"]), {"gpu", "cpu", "reference"})
        for figures in bench["backends"].values():
            self.assertGreater(figures["vertices_per_second"], 0)
            self.assertGreater(figures["mesh_ms"], 0)
            self.assertTrue(0 < figures["max_error"] < 1e-5)

    def test_a_finer_tolerance_or_angle_makes_more_triangles(self):
        def triangles(*fineness):
            return self.result("tessellate", PUMPKIN, "-o", "a.stl", *fineness)["triangles"]

        coarse = triangles("--tolerance", 0.01)
        self.assertGreater(triangles("--tolerance", 0.001), 3 * coarse)
        self.assertGreater(triangles("--tolerance", 0.01, "--angle", 8), coarse)
        self.assertGreater(self.result("tessellate", PUMPKIN, "-o", "a.stl")["tolerance"], 0)

    def test_free_form_obj_comes_back(self):
        self.run_tool("tessellate", PUMPKIN, "-o", "curved.obj", "--freeform")
        info = self.result("info", "curved.obj")
        self.assertEqual((info["patches"], info["closed"]), (36, True))

    def test_join_and_orient(self):
        (self.folder / "a.bpt").write_text("2\n1 1\n0 0 0 1 0 0 0 1 0 1 1 0\n1 1\n2 0 0 1.001 0 0 2 1 0 1.001 1 0\n")
        self.assertEqual(self.result("info", "a.bpt")["shared_edges"], 0)
        joined = self.result("info", "a.bpt", "--join", 0.002)
        self.assertEqual(joined["shared_edges"], 1)
        self.assertIn("opposite ways", joined["warnings"][0])
        self.assertEqual(self.result("info", "a.bpt", "--join", 0.002, "--orient")["warnings"], [])

    def test_render_and_bench_take_either_pipeline(self):
        for pipeline in ("compute", "tessellation"):
            view = ("--pipeline", pipeline, "--pixels", 2)
            picture = self.result("render", PUMPKIN, "-o", "a.png", "--size", "90x60", *view)
            self.assertEqual((picture["pipeline"], picture["pixels"]), (pipeline, 2))
            (scene,) = self.result("bench", PUMPKIN, "--patches", 144, *view)["scenes"]
            self.assertEqual(scene["patches"], 144)
            self.assertGreater(scene["triangles"], 0)
            self.assertGreaterEqual(scene["worst_frame_ms"], scene["median_frame_ms"])
            self.assertEqual(len(scene["pass_ms"]), 6)

    def test_long_work_shows_a_bar_on_a_terminal(self):
        screen, terminal = pty.openpty()
        command = [TOOL, "tessellate", PUMPKIN, "-o", "a.ply", "--level", "1024"]
        slow = ["--backend", "reference", "--threads", "1"]
        with subprocess.Popen(command + slow, cwd=self.folder, stderr=terminal) as run:
            os.close(terminal)
            shown = b""
            while b"%" not in shown:
                shown += os.read(screen, 100)
            run.kill()
        os.close(screen)
        self.assertRegex(shown.decode(), r"meshing \[#*\.+\] +\d+%")

    def test_render_takes_every_mode_on_either_pipeline(self):
        render = ("render", PUMPKIN, "-o", "a.png", "--size", "48x48")
        pictures = set()
        for mode in "shaded patches normals isolines zebra curvature error".split():
            self.result(*render, "--mode", mode)
            pictures.add((self.folder / "a.png").read_bytes())
        self.assertEqual(len(pictures), 7)
        result = self.result(*render, "--pipeline", "tessellation", "--level", 3, "--mode", "error")
        self.assertEqual((result["level"], result["triangles"]), (3, 36 * 18 - 18 * 3))
