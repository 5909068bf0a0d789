import unittest
from math import pi

from cad_tool import HAS_OCCT, CadTest, Glb
from iges_samples import ARCHES, Iges, arch, ball, file_of, loose_cube, plate_with_hole, rod, solid_cube, subfigures


class IgesFiles(CadTest):
    def mesh(self, text, *arguments, **options):
        return super().mesh(text, *arguments, **{"name": "a.igs", **options})

    def test_loose_faces_are_sewn_into_outward_solids(self):
        for name, text, volume in (
            ("cube", file_of(loose_cube), 8),
            ("inches", file_of(loose_cube, unit=1), 8 * 25.4**3),
            ("column 65", file_of(loose_cube, width=65), 8),
            ("ball", file_of(ball), 4 * pi / 3),
            *[(wall, file_of(rod, wall), 2 * pi) for wall in ("revolution", "tabulated", "ruled", "offset", "cylinder")],
        ):
            with self.subTest(name):
                self.assert_sound(self.mesh(text), "volume", volume)

    def test_each_kind_of_curve_bounds_its_area(self):
        for kind, (_, _, area) in ARCHES.items():
            with self.subTest(kind):
                self.assert_sound(self.mesh(file_of(arch, kind)), "area", area)

    def test_of_two_curves_that_disagree_the_one_that_works_is_taken(self):
        for wrong in ("uv", "space", "neither"):
            with self.subTest(wrong):
                self.assert_sound(self.mesh(file_of(plate_with_hole, wrong)), "area", 0.75)

    def test_a_solid_has_its_name_and_colour(self):
        self.assert_sound(self.mesh(file_of(solid_cube), output="a.glb"), "volume", 8)
        glb = Glb(self.folder / "a.glb")
        self.assertEqual(glb.tree(), ["block"])
        self.assertEqual([round(x, 3) for x in glb.colours()[0][0]], [1, 0.214, 0, 1])

    def test_subfigures_are_instances(self):
        self.assert_sound(self.mesh(file_of(subfigures, unit=1), output="a.glb"), "volume", 2 * (8 + 64) * 25.4**3)
        glb = Glb(self.folder / "a.glb")
        self.assertEqual(glb.tree(), ["solid", "solid", "loose", "loose"])
        self.assertEqual(glb.colours()[3], [[0, 0, 1, 1]])
        self.assertEqual([round(x / 25.4, 6) for x in self.result("info", "a.igs")["min"]], [-12, -2, -1])

    def test_it_is_known_by_its_content_however_it_was_saved(self):
        text = file_of(solid_cube)
        for name, saved in {
            "a.step": text.replace("\n", "\r\n"),
            "a": text.replace("\n", ""),
            "a.dat": text.replace("\n", "\r").encode("utf-16"),
            "a.IGES": "A title\n\n" + text.replace("A sample.", "A sample – größer"),
        }.items():
            with self.subTest(name):
                self.assert_sound(self.mesh(saved, name=name), "volume", 8)

    def test_damage_is_named_by_entity_and_line(self):
        text = file_of(loose_cube)
        for reader in ("native", "occt"):
            for length in (81 * 20, len(text) - 81 * 4 - 30, len(text) - 81):
                error = self.mesh(text[:length], "--reader", reader, status=1)["error"]
                self.assertIn("cut short", error["message"])
                self.assertEqual(error["line"], (length + 80) // 81)
        iges = Iges()
        loose_cube(iges)
        dangling = iges.root(144, 9999, 0, 0, 0)
        figure = iges.add(308, 0, "4Hself", 1, dangling + 4)
        iges.add(408, figure, 0, 0, 0, 1)
        iges.root(408, figure, 0, 0, 0, 1)
        warnings = " ".join(self.mesh(iges.text(), "--partial", status=3)["warnings"])
        self.assertIn(f"D{dangling} (line {dangling + 3}) refers to D9999", warnings)
        self.assertIn(f"D{dangling + 4} (line {dangling + 7}) contains itself", warnings)

    @unittest.skipUnless(HAS_OCCT, "built without PATCHLOOM_CAD")
    def test_open_cascade_reads_them_alike(self):
        for text, volume in ((file_of(solid_cube), 8), (file_of(rod, "revolution", unit=1), 2 * pi * 25.4**3)):
            self.assert_sound(self.mesh(text, "--reader", "occt", env={}), "volume", volume)
