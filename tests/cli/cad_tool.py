"""What the tests of CAD files share."""

import json
import os
import struct

from tool import ToolTest

HAS_OCCT = os.environ["CAD"] == "1"
WITHOUT_OCCT = {"PATCHLOOM_CAD_MODULE": "absent/absent.so"}


class Glb(dict):
    def __init__(self, path):
        data = path.read_bytes()
        (size,) = struct.unpack_from("<I", data, 12)
        super().__init__(json.loads(data[20 : 20 + size]))
        self.binary = data[28 + size :]

    def array(self, number):
        accessor = self["accessors"][number]
        view = self["bufferViews"][accessor["bufferView"]]
        form = {5123: "H", 5125: "I", 5126: "f"}[accessor["componentType"]]
        width = {"SCALAR": 1, "VEC2": 2, "VEC3": 3}[accessor["type"]]
        rows = struct.iter_unpack(f"<{width}{form}", self.binary[view["byteOffset"] :][: view["byteLength"]])
        return [row if width > 1 else row[0] for row in rows]

    def tree(self, numbers=None):
        nodes = [self["nodes"][number] for number in numbers or self["scenes"][0]["nodes"]]
        return [(node.get("name"), self.tree(node["children"])) if "children" in node else node.get("name") for node in nodes]

    def colours(self):
        """Of each node that has a mesh."""
        meshes = [self["meshes"][node["mesh"]] for node in self["nodes"] if "mesh" in node]
        paints = [material["pbrMetallicRoughness"].get("baseColorFactor") for material in self["materials"]]
        return [sorted(paints[primitive["material"]] for primitive in mesh["primitives"]) for mesh in meshes]


class CadTest(ToolTest):
    def mesh(self, text, *arguments, name="a.step", output="a.stl", **options):
        (self.folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        options.setdefault("env", WITHOUT_OCCT)
        return self.result("tessellate", name, "-o", output, "--tolerance", "0.01%", *arguments, **options)

    def assert_sound(self, result, measure, value):
        self.assertEqual((result["warnings"], result["flipped_triangles"], result["empty_triangles"]), ([], 0, 0))
        self.assertEqual(result["closed"], measure == "volume")
        self.assertAlmostEqual(result[measure] / value, 1, delta=0.003)
