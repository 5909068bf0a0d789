"""What the tool does with the device that it finds. `./run.sh test drivers` runs these on each driver."""

import json
import os
import subprocess
from pathlib import Path

from pictures import read_png
from tool import PUMPKIN, TOOL, VALIDATED, ToolTest

RADV = sorted(Path("/usr/share/vulkan/icd.d").glob("radeon_icd*.json"))


class DeviceTest(ToolTest):
    def check_traced_example(self):
        run = subprocess.run([Path(TOOL).with_name("traced")], cwd=self.folder, env={**os.environ, **VALIDATED}, capture_output=True)
        self.assertEqual((run.returncode, run.stdout), (0, b""), run.stderr)
        floor = [pixel[1] for pixel in read_png(self.folder / "traced.png")[585] if max(pixel[:3]) - min(pixel[:3]) < 20]
        self.assertGreater(max(floor), min(floor) + 50, "there are shadows on the floor")

    def test_check_passes_and_each_pipeline_runs_or_says_what_it_lacks(self):
        # Without validation, which would only slow its benchmark: the other suites have that.
        run = subprocess.run([TOOL, "check", "--json"], capture_output=True, text=True)
        self.assertEqual(run.returncode, 0, run.stdout + run.stderr)
        report = json.loads(run.stdout)
        results = {check["name"]: check["result"] for check in report["checks"]}
        self.assertTrue(report["passed"])
        for name in ("agreement with the reference", "no cracks", "tolerance", "compute pipeline"):
            self.assertEqual(results[name], "passed")
        self.assertIn("ray tracing", results)
        self.assertGreater(report["vertices_per_second"]["gpu"], 0)

        if results["ray tracing"] == "passed":
            self.check_traced_example()

        for pipeline in ("tessellation", "mesh"):
            picture = self.result("render", PUMPKIN, "-o", "a.png", "--size", "90x60", "--pipeline", pipeline)
            if results[f"{pipeline} pipeline"] == "passed":
                self.assertEqual((picture["pipeline"], picture["warnings"]), (pipeline, []))
                self.assertGreater(report["frame_ms"][pipeline], 0)
            else:
                self.assertEqual(picture["pipeline"], "compute")
                self.assertRegex(picture["warnings"][0], f"no {pipeline} shaders.*compute pipeline is used")

    def test_auto_leaves_a_small_export_to_the_processor_even_beside_a_discrete_gpu(self):
        no_hardware = {"VK_ICD_FILENAMES": ":".join(map(str, RADV)), "RADV_FORCE_FAMILY": "navi21"}
        self.assertEqual(self.result("devices", env=no_hardware)["devices"][0]["kind"], "discrete")
        self.assertEqual(self.result("tessellate", PUMPKIN, "-o", "a.ply", env=no_hardware)["backend"], "cpu")
