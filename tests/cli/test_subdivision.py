import json

from test_scenes import read_glb
from tool import MODELS, ToolTest

POINTS = "".join(f"v {2 * (k & 1) - 1} {(k & 2) - 1} {(k >> 1 & 2) - 1}\n" for k in range(8))
FACES = ["1 3 4 2", "5 6 8 7", "1 2 6 5", "3 7 8 4", "1 5 7 3", "2 4 8 6"]
CUBE = POINTS + "".join(f"f {face}\n" for face in FACES)
EDGES = " ".join(f"{k} {k | bit}" for k in range(8) for bit in (1, 2, 4) if not k & bit)
SMOOTH = ("--subdivide", "catmull-clark")


class Subdivision(ToolTest):
    def mesh(self, text, *flags, output="a.stl"):
        (self.folder / "cage.obj").write_bytes(text if isinstance(text, bytes) else text.encode())
        return self.result("tessellate", "cage.obj", "-o", output, *(flags or SMOOTH))

    def test_tags_sharpen_a_cube_and_open_it(self):
        smooth = self.mesh(CUBE, *SMOOTH, "--tolerance", "0.005%")
        self.assertTrue(smooth["closed"])
        self.assertAlmostEqual(smooth["volume"], 2.6202, delta=0.002)
        sharp = f"t crease 24/1/0 {EDGES} 10\n" + CUBE
        cube = self.mesh(sharp)
        self.assertAlmostEqual(cube["volume"], 8, delta=2e-15)  # One unit in the last place.
        self.assertEqual(cube["triangles"], 12)
        self.assertEqual(self.mesh(sharp + "t hole 2/0/0 0 5\n")["area"], 16)
        self.assertGreater(self.mesh(CUBE + "t corner 2/2/0 0 7 1.5 10\n")["volume"], 2.7)

    def test_loop_takes_triangles(self):
        tetrahedron = POINTS + "f 1 4 6\nf 1 6 7\nf 1 7 4\nf 4 7 6\n"
        self.assertEqual(self.mesh(tetrahedron, "--subdivide", "loop")["orientation"], "outward")
        sharp = tetrahedron + "t crease 12/1/0 0 3 0 5 0 6 3 5 3 6 5 6 10\n"
        self.assertAlmostEqual(self.mesh(sharp, "--subdivide", "Loop")["volume"], 8 / 3, places=5)

    def test_a_cage_reads_the_same_however_it_was_saved(self):
        clean = CUBE + "t crease 2/1/0 0 1 2.5\n"
        self.mesh(clean)
        wanted = (self.folder / "a.stl").read_bytes()
        for saved in (
            clean.replace("\n", "\r\n\r\n").upper().encode("utf-16"),
            "My cage\n" + clean.replace(" ", "\t").replace("2.5", "2,5"),
            clean.replace("f 1 3 4 2", "vn 0 0 1\nf -8//1 3//1 4//1 \\\n 2//1 # A comment"),
        ):
            self.assertEqual(self.mesh(saved)["warnings"], [])
            self.assertEqual((self.folder / "a.stl").read_bytes(), wanted)

    def test_textures_and_materials_reach_obj_and_glb_on_each_back_end(self):
        text = "mtllib my paints.mtl\n" + POINTS
        for k, face in enumerate(FACES):
            text += "".join(f"vt {2 * k + u} {v}\n" for u, v in ((0, 0), (1, 0), (1, 1), (0, 1)))
            text += f"usemtl {'red glass' if k % 2 else 'bare'}\nf"
            text += "".join(f" {point}/{i - 4}" for i, point in enumerate(face.split())) + "\n"
        self.assertIn("no colour", self.mesh(text)["warnings"][0])
        (self.folder / "my paints.mtl").write_text("newmtl red glass\nKd 1 0 0\nd 0.5\n")

        textures = []
        for back_end in ("cpu", "gpu"):
            self.mesh(text, *SMOOTH, "--backend", back_end, "--tolerance", 0.01, output="a.obj")
            lines = [line.split() for line in (self.folder / "a.obj").read_text().splitlines()]
            uvs = [(float(words[1]), float(words[2])) for words in lines if words[0] == "vt"]
            for words in lines:
                if words[0] == "usemtl":
                    material = words[1]
                elif words[0] == "f":
                    (island,) = {int(uvs[int(corner.split("/")[1]) - 1][0] + 0.5) // 2 for corner in words[1:]}
                    self.assertEqual(material, "red_glass" if island % 2 else "bare")
            textures.append({(round(u, 3), round(v, 3)) for u, v in uvs})
        self.assertGreater(len(textures[0] & textures[1]), 0.95 * len(textures[0]))
        self.assertIn("newmtl red_glass\nKd 1.0000 0.0000 0.0000\nd 0.5000", (self.folder / "a.mtl").read_text())

        self.mesh(text, output="a.glb")
        glb = read_glb(self.folder / "a.glb")
        self.assertEqual([material["name"] for material in glb["materials"]], ["bare", "red glass"])
        self.assertIn("TEXCOORD_0", glb["meshes"][0]["primitives"][0]["attributes"])

    def test_every_command_and_a_scene_take_a_cage(self):
        mug = (MODELS / "mug.obj", *SMOOTH)
        volume = self.result("info", *mug)["volume"]
        self.run_tool("render", *mug, "-o", "a.png", "--size", "64x64", "--pixels", 1, "--no-cull", "--mesh", "a.stl")
        self.run_tool("bench", *mug, "--level", 2)
        shape = {"type": "subdivision", "file": str(mug[0]), "transform": {"scale": 2}}
        (self.folder / "a.json").write_text(json.dumps({"version": 1, "shapes": {"mug": shape}}))
        self.assertAlmostEqual(self.result("info", "a.json")["volume"] / volume, 8, delta=0.01)

    def test_faults_name_their_line(self):
        for line, cause in (
            ("f 1 2 9", "no v '9'"),
            ("f 1/1 2/1 3/1", "no vt '1'"),
            ("f 1 2", "needs 3"),
            ("t crease 2/1/0 0 3 2", "no edge joins points 0 and 3"),
            ("t crease 2/1/0 0 8 2", "no point 8"),
            ("t crease 2/1/0 0 1", "counts"),
            ("t crease 2/0/0 0 1", "0 sharpnesses"),
            ("t crease 2/1/0 0 1 -2", "0 or more"),
            ("t corner 1/1/0 -1 2", "whole number"),
            ("t hole 1/0/0 6", "no face 6"),
            ("t interpolateboundary 1/0/0 3", "takes 0"),
            ("t creasemethod 0/0/1 soft", "normal or chaikin"),
            ("t crese 2/1/0 0 1 2", "no tag 'crese'"),
        ):
            (self.folder / "a.obj").write_text(CUBE + line)
            self.refused(f"a.obj:15: .*{cause}", "tessellate", "a.obj", "-o", "a.stl", *SMOOTH)
        (self.folder / "a.obj").write_text(CUBE)
        self.refused("a.obj:9: .*only triangles", "info", "a.obj", "--subdivide", "loop")
        self.refused("--subdivide catmull-clark", "info", "a.obj")
        self.refused("needs an .obj", "info", MODELS / "pumpkin.bpt", *SMOOTH, status=2)
        self.assertIn("not a manifold", self.mesh(CUBE + "v 0 -3 -3\nf 1 2 9\n")["warnings"][0])
