import os
import signal
import struct
import subprocess
import time
import zipfile
from collections import Counter
from math import pi
from xml.etree import ElementTree

import iges_samples
from cad_tool import CadTest, Glb
from step_samples import Step, assembly, cube, cube_faces, part, ring_solid, rod
from tool import PUMPKIN, TOOL


class Gltf(CadTest):
    def test_each_colour_is_one_primitive_however_its_faces_are_mixed(self):
        step = Step()
        faces = cube_faces(step)
        step.product("die", step.solid(*faces))
        for i, face in enumerate(faces):
            step.add(f"STYLED_ITEM('',({step.style(('red', 'blue')[i % 2])}),{face})")
        self.mesh(step.text(), "--face-ids", output="a.glb")
        glb = Glb(self.folder / "a.glb")
        found = []
        for primitive in glb["meshes"][0]["primitives"]:
            self.assertEqual(glb["accessors"][primitive["indices"]]["componentType"], 5123)
            ids = glb.array(primitive["attributes"]["_FEATURE_ID_0"])
            found.append(Counter(ids[index] for index in glb.array(primitive["indices"])))
        self.assertEqual(found, [{0: 6, 2: 6, 4: 6}, {1: 6, 3: 6, 5: 6}])

    def test_many_vertices_get_wide_indices(self):
        self.run_tool("tessellate", PUMPKIN, "--level", 100, "-o", "a.glb")
        glb = Glb(self.folder / "a.glb")
        (primitive,) = glb["meshes"][0]["primitives"]
        self.assertEqual(max(glb.array(primitive["indices"])) + 1, glb["accessors"][primitive["attributes"]["POSITION"]]["count"])
        self.assertEqual(glb["accessors"][primitive["indices"]]["componentType"], 5125)

    def test_edges_are_lines_once_each_and_a_seam_is_none(self):
        self.mesh(part(rod), "--edges", output="a.glb")
        glb = Glb(self.folder / "a.glb")
        lines = glb["meshes"][0]["primitives"][1]
        self.assertEqual(lines["mode"], 1)
        points = glb.array(lines["attributes"]["POSITION"])
        ends = [points[index] for index in glb.array(lines["indices"])]
        length = sum(sum((a - b) ** 2 for a, b in zip(*pair)) ** 0.5 for pair in zip(ends[::2], ends[1::2]))
        self.assertAlmostEqual(length, 4 * pi, delta=0.01)

    def test_v_runs_down_and_only_up_turns_the_root(self):
        (self.folder / "a.bpt").write_text("1\n1 1\n0 0 0\n1 0 0\n0 1 0\n1 1 0\n")
        self.run_tool("tessellate", "a.bpt", "--uv", "-o", "a.glb")
        glb = Glb(self.folder / "a.glb")
        attributes = glb["meshes"][0]["primitives"][0]["attributes"]
        for (x, y, _), uv in zip(glb.array(attributes["POSITION"]), glb.array(attributes["TEXCOORD_0"])):
            self.assertEqual(uv, (x, 1 - y))
        self.assertEqual([set(node) for node in glb["nodes"]], [{"mesh", "translation"}])
        self.run_tool("tessellate", "a.bpt", "--up", "z", "-o", "a.glb")
        root = Glb(self.folder / "a.glb")["nodes"][0]
        self.assertEqual(([round(x, 4) for x in root["rotation"]], root["children"]), ([-0.7071, 0, 0, 0.7071], [1]))
        self.refused("need an output that ends in .glb", "tessellate", "a.bpt", "--up", "z", "-o", "a.stl", status=2)


class ForPrinters(CadTest):
    def test_3mf_has_closed_objects_colours_and_instances(self):
        self.mesh(assembly().replace("rfel", '<&">'), output="a.3mf")
        with zipfile.ZipFile(self.folder / "a.3mf") as archive:
            self.assertIsNone(archive.testzip())
            self.assertIn("/3D/3dmodel.model", archive.read("_rels/.rels").decode())
            model = ElementTree.fromstring(archive.read("3D/3dmodel.model"))
        objects = model.findall(".//{*}object")
        self.assertEqual([one.get("name") for one in objects], ["top/pair/Wü<&\"> (6')"] * 2)
        self.assertEqual({base.get("displaycolor") for base in model.findall(".//{*}base")}, {"#FF0000FF", "#00FF00BF", "#0000FFFF"})
        self.assertEqual(model.findall(".//{*}item")[3].get("transform"), "0 1 0 -1 0 0 0 0 1 0 50 100")
        corners = [[triangle.get(f"v{k}") for k in (1, 2, 3)] for triangle in objects[0].findall(".//{*}triangle")]
        sides = {(triangle[k - 1], triangle[k]) for triangle in corners for k in range(3)}
        self.assertEqual((len(objects[0].findall(".//{*}vertex")), len(sides)), (8, 36))
        self.assertEqual(sides, {side[::-1] for side in sides})

    def test_each_part_gets_one_stl_under_a_safe_name(self):
        step = Step()
        for size, name in enumerate(("../nut", "NUT", "a $(b)"), 1):
            step.product(name, cube(step, size))
        outputs = self.mesh(step.text(), "--per-part", output="kit.stl")["outputs"]
        self.assertEqual(outputs, ["kit-nut.stl", "kit-NUT-2.stl", "kit-a___b_.stl"])
        for size, name in enumerate(outputs, 1):
            data = (self.folder / name).read_bytes()
            self.assertEqual((len(data), abs(struct.unpack_from("<f", data, 96)[0])), (84 + 12 * 50, size / 2))
        self.assertEqual(len(self.mesh(assembly(), "--per-part")["outputs"]), 1)

    def test_a_tolerance_may_be_a_share_of_the_size(self):
        self.assertAlmostEqual(self.mesh(part(cube))["tolerance"], 1e-4 * 12**0.5)


class ManyFiles(CadTest):
    def setUp(self):
        super().setUp()
        (self.folder / "in/deep").mkdir(parents=True)
        for name, text in {
            "a.step": part(cube),
            "a.igs": iges_samples.file_of(iges_samples.ball),
            "bad.stp": part(cube)[:900],
            "deep/rod": part(rod),
            "notes.txt": "Not a model.",
        }.items():
            (self.folder / "in" / name).write_text(text)

    def statuses(self, *arguments, status=1):
        files = self.result("tessellate", "in", "--out-dir", "out", *arguments, status=status)["files"]
        return [file["status"] for file in files]

    def test_it_carries_on_past_a_bad_file_and_ends_with_a_table(self):
        table = self.run_tool("tessellate", "in", PUMPKIN, "--out-dir", "out", "--format", "stl", status=1).stdout
        self.assertRegex(table, r"done +12 +yes .* in/a.step\nfailed .* in/bad.stp: the file is cut short")
        self.assertTrue(table.endswith("4 done, 0 partial, 0 up to date, 1 failed\n"))
        written = sorted(str(path.relative_to(self.folder / "out")) for path in self.folder.rglob("*.stl"))
        self.assertEqual(written, ["a.igs.stl", "a.step.stl", "deep/rod.stl", "pumpkin.stl"])

    def test_only_what_has_changed_is_done_again(self):
        (self.folder / "in/bad.stp").unlink()
        self.assertEqual(self.statuses("--update", status=0), ["done"] * 3)
        self.assertEqual(self.statuses("--update", status=0), ["skipped"] * 3)
        os.utime(self.folder / "in/a.step", (0, 0))
        (self.folder / "out/deep/rod.glb").unlink()
        self.assertEqual(self.statuses("--update", status=0), ["skipped", "done", "done"])
        self.assertEqual(self.statuses("--update", "--tolerance", "1%", status=0), ["done"] * 3)
        self.assertEqual(self.statuses("--tolerance", "1%", status=0), ["done"] * 3)

    def test_no_input_is_replaced_and_usage_is_checked(self):
        run = self.run_tool("tessellate", "in/a.step", "--out-dir", "in", "--format", "step", status=1)
        self.assertIn("would replace an input", run.stderr)
        self.assertIn("need --out-dir", self.run_tool("tessellate", "in/a.step", "in/a.igs", "-o", "a.stl", status=2).stderr)

    def test_ctrl_c_leaves_only_whole_files(self):
        for i in range(300):
            (self.folder / f"in/ring {i}.step").write_text(part(ring_solid))
        command = [TOOL, "tessellate", "in", "--out-dir", "out", "--tolerance", "0.002%"]
        def heed():
            return signal.signal(signal.SIGINT, signal.SIG_DFL)
        with subprocess.Popen(command, cwd=self.folder, stderr=subprocess.DEVNULL, preexec_fn=heed) as tool:
            while not (self.folder / "out/ring 0.glb").exists() and tool.poll() is None:
                time.sleep(0.01)
            tool.send_signal(signal.SIGINT)
        self.assertEqual(tool.returncode, -signal.SIGINT)
        for path in (self.folder / "out").glob("*.glb"):
            self.assertEqual(struct.unpack_from("<I", path.read_bytes(), 8)[0], path.stat().st_size)
