"""Runs the built tool as a user would. CTest says where it is."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

TOOL = os.environ["PATCHLOOM"]
MODELS = Path(__file__).resolve().parents[2] / "demo" / "models"
PUMPKIN = MODELS / "pumpkin.bpt"
SHELL = MODELS / "shell.csv"

# The layer reports on standard output, where it would spoil the JSON or the silence expected.
VALIDATED = {
    "VK_INSTANCE_LAYERS": "VK_LAYER_KHRONOS_validation",
    "VK_LAYER_ENABLES": "VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT",
}


class ToolTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory(prefix="patchloom tëst ")
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def run_tool(self, *arguments, status=0, env=None, **options):
        run = subprocess.run(
            [TOOL, *map(str, arguments)],
            cwd=self.folder,
            env={**os.environ, **VALIDATED, **(env or {})},
            capture_output=True,
            text=True,
            errors="replace",
            **options,
        )
        self.assertEqual(run.returncode, status, run.stderr)
        return run

    def result(self, *arguments, **options):
        return json.loads(self.run_tool(*arguments, "--json", **options).stdout)

    def refused(self, pattern, *arguments, status=1, **options):
        """One line of error, and the folder as it was."""
        before = {path: path.read_bytes() for path in self.folder.iterdir()}
        run = self.run_tool(*arguments, status=status, **options)
        self.assertRegex(run.stderr, rf"\Apatchloom: error: .*{pattern}.*\n\Z")
        self.assertEqual(run.stdout, "")
        self.assertEqual({path: path.read_bytes() for path in self.folder.iterdir()}, before)
