from tool import MODELS, ToolTest


class Lofts(ToolTest):
    def test_a_wing_is_one_command(self):
        info = self.result("info", MODELS / "wing.csv", "--solid")
        self.assertEqual((info["closed"], info["open_edges"], info["warnings"]), (True, 0, []))
        self.assertGreater(info["volume"], 0)

    def test_the_other_samples_loft_without_a_warning(self):
        self.assertEqual(self.result("loft", MODELS / "hull.csv", "-o", "a.glb")["warnings"], [])
        self.assertEqual(self.result("loft", MODELS / "vase.csv", "--solid", "-o", "a.glb")["warnings"], [])

    def test_one_file_for_each_section_far_from_zero(self):
        for z in (0, 2):
            corners = [(0, 0), (0.003, 0), (0.003, 0.001), (0, 0.001)]
            rows = [f"{500000 + x!r} {6000000 + y!r} {z / 1000}" for x, y in corners]
            (self.folder / f"rib {z}.xyz").write_text("\n".join(rows))
        loft = ("loft", "rib 0.xyz", "rib 2.xyz", "--solid")
        self.assertEqual(self.result(*loft, "-o", "a.obj")["warnings"], [])
        lines = (self.folder / "a.obj").read_text().splitlines()
        ys = [float(line.split()[2]) for line in lines if line.startswith("v ")]
        self.assertAlmostEqual(max(ys), 6000000.001, delta=1e-8)
        self.assertIn("float", self.result(*loft, "-o", "a.stl")["warnings"][0])
