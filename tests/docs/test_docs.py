"""tests/install compiles the blocks of code."""

import json
import re
import shlex
import shutil
import sys

from snippets import PAGES, SOURCE, blocks

sys.path += [str(SOURCE / "tests" / "cli"), str(SOURCE / "demo" / "bench")]
from chart import chart
from tool import MODELS, PUMPKIN, ToolTest


class Docs(ToolTest):
    def test_commands_run(self):
        (self.folder / "demo").symlink_to(SOURCE / "demo")
        shutil.copy(PUMPKIN, self.folder / "model.bpt")
        shutil.copy(MODELS / "vase.csv", self.folder / "sections.csv")
        self.run_tool("tessellate", PUMPKIN, "-o", "part.step")
        commands = [shlex.split(line, comments=True) for _, _, text in blocks("sh") for line in text.splitlines()]
        ours = [words[1:] for words in commands if words[0].endswith("patchloom") and words[1] != "view"]
        self.assertGreater(len(ours), 5)
        for words in ours:
            with self.subTest(words):
                self.run_tool(*words, *(["--size", "64x64"] if words[0] == "render" and "--size" not in words else []))

    def test_scenes_open(self):
        scenes = [text for _, _, text in blocks("json") if "version" in json.loads(text)]
        self.assertTrue(scenes)
        for text in scenes:
            (self.folder / "a.json").write_text(text)
            self.assertEqual(self.result("info", "a.json")["warnings"], [])

    def test_links_lead_somewhere(self):
        for page in PAGES:
            for name, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", re.sub(r"(?s)```.*?```", "", page.read_text())):
                target = page.parent / name if name else page
                self.assertTrue(target.exists(), f"{page.name}: {name}")
                if anchor:
                    headings = re.findall(r"^#+ (.*)", target.read_text().lower(), re.M)
                    self.assertIn(anchor, [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings])

    def test_the_chart_shows_the_table(self):
        docs = SOURCE / "docs"
        self.assertEqual(chart((docs / "performance.md").read_text()), (docs / "speed.svg").read_text())
