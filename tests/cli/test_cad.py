import json
import re

from tool import MODELS, ToolTest

HOUSING = MODELS / "housing.json"


class Cad(ToolTest):
    def test_lofts_and_scenes_go_through_step_whole_and_in_silence(self):
        for command, *model in (
            ("tessellate", HOUSING),
            ("tessellate", MODELS / "rook.json"),
            ("tessellate", MODELS / "knot.json"),
            ("loft", MODELS / "wing.csv", "--solid"),
            ("loft", MODELS / "vase.csv", "--solid"),
        ):
            with self.subTest(model):
                self.run_tool(command, *model, "-o", "a.step")
                run = self.run_tool("info", "a.step", "--json")
                self.assertEqual(run.stderr, "")
                back = json.loads(run.stdout)
                self.assertTrue(back["closed"])
                self.assertAlmostEqual(back["volume"] / self.result("info", *model)["volume"], 1, delta=0.005)

    def test_a_lost_face_is_named_and_changes_the_status(self):
        self.run_tool("tessellate", HOUSING, "-o", "a.step")
        text = (self.folder / "a.step").read_text()
        face, surface = re.search(r"(#\d+) = ADVANCED_FACE\('',\(#\d+\),(#\d+)", text).groups()
        (self.folder / "a.step").write_text(text.replace(f"{surface} = ", "#99999 = "))
        self.assertIn(face, self.run_tool("tessellate", "a.step", "-o", "a.stl", status=1).stderr)
        self.assertFalse((self.folder / "a.stl").exists())
        self.assertIn(face, self.run_tool("tessellate", "a.step", "-o", "a.stl", "--partial", status=3).stderr)
        self.assertTrue((self.folder / "a.stl").exists())

    def test_booleans_and_step_need_no_open_cascade(self):
        without = {"PATCHLOOM_CAD_MODULE": "absent/absent.so"}
        self.run_tool("tessellate", HOUSING, "-o", "a.step", env=without)
        self.assertTrue(self.result("info", "a.step", env=without)["closed"])
