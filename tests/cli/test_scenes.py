import json
import os
import struct
import subprocess
from pathlib import Path

import jsonschema
from tool import MODELS, ToolTest

SAMPLES = Path(__file__).resolve().parents[1] / "samples" / "scene-1"
SCHEMA = json.loads((MODELS.parents[1] / "docs" / "scene.schema.json").read_text())


def read_glb(path):
    data = path.read_bytes()
    return json.loads(data[20 : 20 + struct.unpack_from("<I", data, 12)[0]])


class Scenes(ToolTest):
    def test_version_1_always_opens_and_means_the_same(self):
        areas = dict(line.split() for line in (SAMPLES / "areas.txt").read_text().splitlines())
        self.assertEqual(set(areas), {path.name for path in SAMPLES.glob("*.json")})
        for name, area in areas.items():
            with self.subTest(name):
                info = self.result("info", SAMPLES / name)
                self.assertEqual(info["warnings"], [])
                self.assertAlmostEqual(info["area"] / float(area), 1, delta=0.003)

    def test_the_schema_and_the_reader_know_the_same_types_and_keys(self):
        validator = jsonschema.Draft7Validator(SCHEMA)
        for path in [*SAMPLES.glob("*.json"), *MODELS.glob("*.json")]:
            validator.validate(json.loads(path.read_text(encoding="utf-8")))
        for kind in ("curve", "shape"):
            for form in SCHEMA["definitions"][kind]["oneOf"]:
                name = form["properties"]["type"]["const"]
                self.assertTrue((SAMPLES / f"{kind}-{name}.json").exists(), name)
                thing = {**dict.fromkeys(form["properties"], 0), "type": name, "last": 0}
                shape = thing if kind == "shape" else {"type": "extrude", "profile": thing, "vector": [0, 0, 1]}
                scene = {"version": 1, "shapes": {"a": shape}}
                self.assertFalse(validator.is_valid(scene))
                (self.folder / "a.json").write_text(json.dumps(scene))
                self.refused("no key 'last'", "info", "a.json")

    def test_the_gallery_opens_without_a_warning(self):
        for path in MODELS.glob("*.json"):
            self.assertEqual(self.result("tessellate", path, "-o", "a.stl")["warnings"], [], path)

    def test_names_and_colours_reach_glb_and_obj_as_text(self):
        name = 'bolt "é"\nf 1 2 3 #\\'
        peg = {"type": "extrude", "profile": {"type": "circle", "radius": 1}, "vector": [0, 0, 1], "solid": True}
        row = {"type": "instance", "of": peg, "step": {"translate": [3, 0, 0]}, "count": 3, "colour": "#ff8000"}
        (self.folder / "a.json").write_text(json.dumps({"version": 1, "unit": "mm", "shapes": {name: row}}))

        triangles = self.result("tessellate", "a.json", "-o", "a.glb")["triangles"]
        glb = read_glb(self.folder / "a.glb")
        self.assertEqual([node["name"] for node in glb["nodes"]], [name, "1", "2", "3"])
        self.assertEqual(glb["nodes"][0]["children"], [1, 2, 3])
        self.assertEqual(len(glb["meshes"]), 1)
        self.assertAlmostEqual(glb["nodes"][3]["matrix"][12], 0.006)
        self.assertAlmostEqual(glb["materials"][0]["pbrMetallicRoughness"]["baseColorFactor"][1], 0.2158, places=3)

        self.run_tool("tessellate", "a.json", "-o", "my pegs.obj")
        lines = (self.folder / "my pegs.obj").read_text(encoding="utf-8").splitlines()
        self.assertEqual(sum(line.startswith("f ") for line in lines), triangles)
        self.assertIn('o bolt_"é"_f_1_2_3___/2', lines)
        self.assertIn("Kd 1.0000 0.5020 0.0000", (self.folder / "my_pegs.mtl").read_text())
        for written in ("a.glb", "my pegs.obj"):
            subprocess.run([os.environ["ASSIMP"], "info", written], cwd=self.folder, check=True, capture_output=True)
