import gzip
import io
import re
import unittest
import zipfile
from math import cos, pi, sin

from cad_tool import HAS_OCCT, WITHOUT_OCCT, CadTest, Glb
from step_samples import (
    ARCHES,
    ORIGIN,
    TUBES,
    Step,
    X,
    Y,
    Z,
    arch,
    assembly,
    assembly_of_files,
    ball,
    cone,
    cube,
    cut_ball,
    elbow,
    faceted_cube,
    hollow_cube,
    mapped_assembly,
    part,
    polygons,
    ring_solid,
    rod,
    tessellated_cube,
    tube_with_window,
)

RED, GREEN, BLUE = [1, 0, 0, 1], [0, 1, 0, 0.75], [0, 0, 1, 1]
SQUARE = [(0, 0), (4, 0), (4, 4), (0, 4)]


def cap(height):
    return pi * height**2 * (3 - height) / 3


SOLIDS = {
    "cube in inches": (part(cube, inches=True), 8 * 25.4**3),
    "void": (part(hollow_cube), 7),
    "faceted": (part(faceted_cube), 8),
    "tessellated": (part(tessellated_cube), 8),
    **{tube: (part(rod, tube), 2 * pi) for tube in TUBES},
    **{f"cone {apex}": (part(cone, apex, degrees=True), pi / 3) for apex in (0, 1)},
    "ball": (part(ball), cap(2)),
    **{
        f"cut ball {height} {top} {axis}": (part(cut_ball, height, top, axis), cap(1 - height if top else 1 + height))
        for height in (0, 0.6)
        for top in (False, True)
        for axis in (Z, X, Y)
    },
    "torus": (part(ring_solid), 6 * pi**2),
    **{f"elbow {degrees}": (part(elbow, degrees), 6 * pi**2 * degrees / 360) for degrees in (90, 270)},
}


class Shapes(CadTest):
    def test_each_kind_of_solid_has_its_volume(self):
        for name, (text, volume) in SOLIDS.items():
            with self.subTest(name):
                result = self.mesh(text)
                self.assertEqual(result["reader"], "native")
                self.assert_sound(result, "volume", volume)

    def test_each_is_written_as_step_and_comes_back(self):
        for name, (text, volume) in SOLIDS.items():
            with self.subTest(name):
                self.mesh(text, output="b.step")
                self.assert_sound(self.mesh((self.folder / "b.step").read_text()), "volume", volume)

    def test_each_kind_of_curve_bounds_its_area(self):
        for kind, (_, area) in ARCHES.items():
            with self.subTest(kind):
                self.assert_sound(self.mesh(part(arch, kind, degrees=True)), "area", area)

    def test_a_seam_goes_round_a_window(self):
        self.assert_sound(self.mesh(part(tube_with_window)), "area", 4 * pi - 1)

    def test_loops_in_the_wrong_order_or_sense_are_mended(self):
        for name, spoil in {
            "shuffled": lambda uses: [uses[i] for i in (2, 0, 3, 1)],
            "backward": lambda uses: uses[::-1],
            "clockwise": lambda uses: [(edge, not sense) for edge, sense in uses[::-1]],
            "one turned": lambda uses: [(uses[0][0], not uses[0][1]), *uses[1:]],
        }.items():
            with self.subTest(name):
                self.assert_sound(self.mesh(part(cube, 2, spoil)), "volume", 8)
        self.assert_sound(self.mesh(part(rod, "cylinder", (False, False))), "volume", 2 * pi)
        self.assert_sound(self.mesh(part(cube).replace(",.T.);\n#", ",.F.);\n#")), "volume", 8)

    def test_an_arc_with_its_vertices_swapped_takes_the_short_way(self):
        def quarters(step):
            arc = step.edge(Y, X, step.circle(1))
            inner = step.bound((arc, True), step.straight(Y, ORIGIN), step.straight(ORIGIN, X))
            outer = step.bound((arc, False), step.straight(X, (1, 1, 0)), step.straight((1, 1, 0), Y))
            return step.sheet(step.face(step.plane(), inner), step.face(step.plane(), outer))

        self.assert_sound(self.mesh(part(quarters)), "area", 1)

    def test_gaps_as_wide_as_the_stated_uncertainty_are_sewn(self):
        result = self.mesh(part(cube, 2, lambda uses: uses, 0.001, uncertainty=0.002))
        self.assertTrue(result["closed"])
        self.assertAlmostEqual(result["volume"], 8, delta=0.03)

    def test_spurs_bridges_and_slivers_leave_no_bad_triangle(self):
        for name, loops, area in (
            ("spur", [[(0, 0), (4, 0), (6, 0), (4, 0), (4, 4), (0, 4)]], 16),
            ("bridge", [[(0, 0), (1, 1), (1, 2), (2, 2), (2, 1), (1, 1), *SQUARE]], 15),
            ("hole of no width", [SQUARE, [(1, 1), (3, 1), (2, 1 + 1e-8)]], 16),
            ("hole with corners on the rim", [SQUARE, [(2, 0), (0, 2), (2, 3)]], 13),
        ):
            with self.subTest(name):
                self.assert_sound(self.mesh(part(lambda step, loops=loops: step.sheet(polygons(step, *loops)))), "area", area)

    def test_trims_that_cross_a_little_are_mended(self):
        for loops in ([[(0, 0), (4.01, 0), (4, -0.01), (4, 4), (0, 4)]], [SQUARE, [(2, -0.01), (1.9, 0.2), (2.1, 0.2)]]):
            result = self.mesh(part(lambda step, loops=loops: step.sheet(polygons(step, *loops))))
            self.assertAlmostEqual(result["area"], 16, delta=0.1)

    def test_a_face_that_cannot_be_mended_costs_only_itself(self):
        step = Step()
        knots = [[(2 + 9 * cos(i + 2 * pi * k / 7), 2 + 9 * sin(i + 2 * pi * k / 7)) for k in (0, 3, 6, 2, 5, 1, 4)] for i in range(4)]
        bad = polygons(step, *knots)
        step.product("plate", step.sheet(bad), cube(step))
        self.assertIn("error", self.mesh(step.text(), status=1))
        result = self.mesh(step.text(), "--partial", status=3)
        self.assertRegex(result["warnings"][0], rf"face {bad} \(line \d+\) of 'plate': its trims cross")
        self.assertAlmostEqual(result["volume"], 8)


class Assemblies(CadTest):
    def test_the_tree_names_units_and_colours_reach_glb(self):
        self.assert_sound(self.mesh(assembly(), output="a.glb"), "volume", 4 * 25.4**3)
        self.mesh(assembly(), output="b.step")
        self.mesh((self.folder / "b.step").read_text(), output="b.glb")
        for name in ("a.glb", "b.glb"):
            glb = Glb(self.folder / name)
            self.assertEqual(glb.tree(), [("top", [("pair", ["Würfel (6')"] * 2)] * 2)])
            self.assertEqual(glb.colours(), [[GREEN, RED], [BLUE, GREEN]] * 2)
            box = self.result("info", name.replace("glb", "step"))
            self.assertEqual([round(x, 6) for x in box["max"]], [62.7, 62.7, 112.7])

    def test_mapped_items_move_and_scale(self):
        self.assert_sound(self.mesh(mapped_assembly()), "volume", 8 + 64)
        self.assertEqual(self.result("info", "a.step")["max"], [10, 2, 3])

    def test_parts_are_found_beside_their_assembly_and_missed_aloud(self):
        (self.folder / "kit").mkdir()
        (self.folder / "kit/cube.stp").write_text(part(cube))
        (self.folder / "kit/ROD.STP").write_text(part(rod))
        (self.folder / "kit/inner.stp").write_text(assembly_of_files("rod.stp"))
        self.assert_sound(self.mesh(assembly_of_files("cube.stp", "inner.stp"), name="kit/top.stp"), "volume", 8 + 2 * pi)
        result = self.mesh(assembly_of_files("cube.stp", "gone.stp"), "--partial", name="kit/top.stp", status=3)
        self.assertRegex(result["warnings"][0], "part 'gone': its file 'gone.stp' is missing")
        result = self.mesh(assembly_of_files("cube.stp", "top.stp"), name="kit/top.stp", status=1)
        self.assertIn("cycle", result["error"]["message"])


class Files(CadTest):
    def test_it_is_known_by_its_content_however_it_was_saved(self):
        text = part(rod, "rational")
        zipped = io.BytesIO()
        with zipfile.ZipFile(zipped, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("readme.txt", "A rod.")
            archive.writestr("rod.stp", text)
        flat = re.sub(r"/\*.*\*/", "", text).replace("\n", "")
        self.mesh(text)
        wanted = (self.folder / "a.stl").read_bytes()
        for name, saved in {
            "a.stpz": gzip.compress(text.encode()),
            "b.stpZ": zipped.getvalue(),
            "a.igs": text,
            "download": text.encode("utf-16"),
            "a.txt": "A title\r\n" + text.lower().replace("\n", "\r\n"),
            "a.csv": text.replace(",", " , "),
            "broken lines.stp": flat[:14] + "\n".join(flat[i : i + 37] for i in range(14, len(flat), 37)),
        }.items():
            with self.subTest(name):
                self.mesh(saved, name=name)
                self.assertEqual((self.folder / "a.stl").read_bytes(), wanted)

    def test_a_large_file_is_the_same_on_any_number_of_threads(self):
        step = Step()
        for i in range(40):
            step.product(f"{i}", cube(step, 1 + i))
            # A thread may start here, since it looks like an entity.
            step.add("NOTE('%s')" % (";\n#1=PLANE(" * 1500))
        for threads in (1, 4):
            self.mesh(step.text(), "--threads", threads, output=f"{threads}.glb")
        self.assertEqual((self.folder / "1.glb").read_bytes(), (self.folder / "4.glb").read_bytes())
        self.assertEqual(len(Glb(self.folder / "4.glb")["meshes"]), 40)

    def test_damage_is_named_by_entity_and_line(self):
        text = part(rod, "offset")
        number, basis = re.search(r"(#\d+)=OFFSET_SURFACE\('',(#\d+)", text).groups()
        line = text[: text.index(f"{number}=")].count("\n") + 1
        for wrong, cause in (("#9999", "#9999, which the file lacks"), (number, "cycle"), ("'text'", "a reference should be")):
            for reader in ("auto", "native", "occt"):
                (self.folder / "a.step").write_text(text.replace(f"OFFSET_SURFACE('',{basis}", f"OFFSET_SURFACE('',{wrong}"))
                said = self.run_tool("tessellate", "a.step", "-o", "a.stl", "--reader", reader, status=1).stderr
                self.assertRegex(said, rf"({number} \(line {line}\)|:{line}: {number}) .*{cause}")
        wrong_type = text.replace(f"OFFSET_SURFACE('',{basis}", "OFFSET_SURFACE('',#1")
        self.assertRegex(self.mesh(wrong_type, "--partial", status=3)["warnings"][0], r"#1 \(line 8\) is of type CARTESIAN_POINT")
        error = self.mesh(text[: text.index(f"{number}=") + 15], status=1)["error"]
        self.assertEqual((error["message"], error["line"]), (f"the file is cut short in {number}", line))

    def test_without_open_cascade_only_its_reader_is_missing(self):
        (self.folder / "a.step").write_text(part(cube))
        self.refused("Open CASCADE", "info", "a.step", "--reader", "occt", env=WITHOUT_OCCT)


@unittest.skipUnless(HAS_OCCT, "built without PATCHLOOM_CAD")
class SecondReader(CadTest):
    def test_it_reads_what_we_write(self):
        for name in ("void", "rational", "revolution", "cone 1", "ball", f"cut ball 0.6 False {X}", "torus", "elbow 270"):
            with self.subTest(name):
                self.mesh(SOLIDS[name][0], output="b.step")
                result = self.mesh(gzip.compress((self.folder / "b.step").read_bytes()), "--reader", "occt", env={})
                self.assertEqual(result["reader"], "occt")
                self.assert_sound(result, "volume", SOLIDS[name][1])

    def test_it_gives_the_same_tree(self):
        self.mesh(assembly(), output="b.step")
        self.mesh((self.folder / "b.step").read_text(), "--reader", "occt", output="a.glb", env={})
        self.assertEqual(Glb(self.folder / "a.glb").tree(), [("top", [("pair", ["Würfel (6')"] * 2)] * 2)])

    def test_auto_turns_to_it_and_says_so(self):
        # The standard has short names for entities, which only Open CASCADE knows.
        text = part(rod).replace("CYLINDRICAL_SURFACE", "CYLSRF")
        self.assertIn("error", self.mesh(text, "--reader", "native", env={}, status=1))
        result = self.mesh(text, env={})
        self.assertEqual(result["reader"], "occt")
        self.assertRegex(result["warnings"].pop(), "read by Open CASCADE, since .*CYLSRF")
        self.assert_sound(result, "volume", 2 * pi)

    def test_its_crash_is_only_an_error(self):
        helper = self.folder / "occt-reader"
        helper.write_text("#!/bin/sh\nkill -KILL $$\n")
        helper.chmod(0o755)
        result = self.mesh(part(cube), "--reader", "occt", env={"PATCHLOOM_CAD_MODULE": str(self.folder / "cad.so")}, status=1)
        self.assertIn("Open CASCADE stopped", result["error"]["message"])
