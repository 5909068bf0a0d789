import json
import math
import struct

from pictures import read_png
from step_samples import part, rod
from tool import PUMPKIN, ToolTest

# From (100, 200) to (102, 201) at z = 5, so far off that it is measured from an origin of its own.
PLATE = "1\n1 1\n100 200 5\n102 200 5\n100 201 5\n102 201 5\n"


def triangles_in(path):
    data = path.read_bytes()
    return [struct.unpack_from("<9f", data, at + 12) for at in range(84, len(data), 50)]


class Render(ToolTest):
    def plate_in_picture(self, *flags):
        """Left, top, right and bottom, in a picture of 200 by 100."""
        (self.folder / "plate.bpt").write_text(PLATE)
        self.run_tool("render", "plate.bpt", "-o", "a.png", "--size", "200x100", *flags)
        rows = read_png(self.folder / "a.png")
        xs, ys = zip(*((x, y) for y, row in enumerate(rows) for x, p in enumerate(row) if p[0] > p[2] + 30))
        return min(xs), min(ys), max(xs) + 1, max(ys) + 1

    def check_box(self, found, wanted):
        for one, other in zip(found, wanted):
            self.assertAlmostEqual(one, other, delta=1, msg=found)

    def test_an_eye_sees_what_its_angle_takes_in(self):
        # From 2 above a corner, at 90 degrees, a unit is 25 pixels.
        over_corner = ("--eye=100,200,7", "--target=100,200,5", "--fov", 90)
        for more in ((), ("--ortho",), ("--pixels", 0.5)):
            self.check_box(self.plate_in_picture(*over_corner, *more), (100, 25, 150, 50))
        # Only perspective makes what is twice as far as the target half as large.
        halfway = ("--eye=100,200,7", "--target=100,200,6", "--fov", 90)
        self.check_box(self.plate_in_picture(*halfway), (100, 25, 150, 50))
        self.check_box(self.plate_in_picture(*halfway, "--ortho"), (100, 0, 200, 50))

    def test_without_an_eye_the_model_is_fitted(self):
        for lens in ((), ("--ortho",), ("--fov", 15)):
            self.check_box(self.plate_in_picture("--azimuth", 0, "--elevation", 90, *lens), (12, 6, 188, 94))

    def test_the_mesh_is_what_was_drawn(self):
        near = ("render", PUMPKIN, "-o", "a.png", "--size", "96x64", "--eye=0,-2,0.5", "--fov", 10, "--mesh", "a.stl")
        counts = []
        for fineness in (("--pixels", 4), ("--pixels", 4, "--no-cull"), ("--level", 3)):
            counts.append(self.result(*near, *fineness)["triangles"])
            self.assertEqual(len(triangles_in(self.folder / "a.stl")), counts[-1])
        self.assertLess(counts[0], counts[1])

        self.plate_in_picture("--pixels", 1, "--mesh", "a.stl")
        corners = {t[k : k + 3] for t in triangles_in(self.folder / "a.stl") for k in (0, 3, 6)}
        self.assertEqual(corners, {(x, y, 5) for x in (100, 102) for y in (200, 201)})

    def test_the_drawn_mesh_is_welded(self):
        self.result("render", PUMPKIN, "-o", "a.png", "--size", "96x64", "--pixels", 4, "--mesh", "a.obj")
        lines = (self.folder / "a.obj").read_text().splitlines()
        vertices = [line for line in lines if line.startswith("v ")]
        normals = [line for line in lines if line.startswith("vn ")]
        self.assertGreater(len(vertices), 100)
        self.assertEqual(len(set(zip(vertices, normals))), len(vertices))

    def test_frames_are_timed_and_memory_is_counted(self):
        for fineness in (("--pixels", 4), ("--level", 3)):
            render = ("render", PUMPKIN, "-o", "a.png", "--size", "48x48", *fineness)
            once = self.result(*render)
            picture = (self.folder / "a.png").read_bytes()
            self.assertEqual((once["frame_ms"], once["coarsening"]), (None, 1))
            self.assertGreater(once["device_bytes"], 12 * once["triangles"])
            self.assertTrue(0 < self.result(*render, "--frames", 3)["frame_ms"] < math.inf)
            self.assertEqual((self.folder / "a.png").read_bytes(), picture)

    def write_scene(self, **shapes):
        (self.folder / "scene.json").write_text(json.dumps({"version": 1, "shapes": shapes}))

    def test_a_field_of_many_parts_is_drawn_and_a_wall_hides_it(self):
        field = {"type": "cylinder", "radius": 0.5, "base": [0, 0, 0], "top": [0, 0, 2]}
        for step in ([3, 0, 0], [0, 3, 0]):
            field = {"type": "instance", "of": field, "count": 320, "step": {"translate": step}}
        render = ("render", "scene.json", "-o", "a.png", "--size", "64x48", "--eye=-40,480,10", "--frames", 2)
        self.write_scene(field=field)
        bare = self.result(*render)
        self.assertEqual((bare["pixels"], bare["coarsening"]), (0.5, 1))
        self.assertLess(bare["triangles"], 3 * 320 * 320)
        self.write_scene(field=field, wall={"type": "box", "min": [-9, 0, -50], "max": [-8, 960, 50]})
        self.assertLess(self.result(*render)["triangles"], 20)

    def test_instances_look_alike_fixed_and_live_in_every_mode(self):
        ball = {"type": "sphere", "radius": 1, "center": [0, 0, 1]}
        places = [{"translate": [-3, 0, 0]}, {"scale": [-1, 1, 1]}, {"scale": [1, 1, 0.5], "translate": [3, 0, 0]}]
        self.write_scene(
            row={"type": "instance", "of": ball, "at": places, "colour": "#20c040"},
            plain={"type": "box", "min": [-4, -1, -1], "max": [4, 1, -0.5]},
        )
        for mode in ("shaded", "curvature"):
            pictures = []
            for fineness in (("--tolerance", 0.002), ("--pixels", 0.05)):
                self.run_tool("render", "scene.json", "-o", "a.png", "--size", "200x120", "--mode", mode, *fineness)
                pictures.append([pixel for row in read_png(self.folder / "a.png") for pixel in row])
            apart = sum(max(abs(a - b) for a, b in zip(*pair)) > 30 for pair in zip(*pictures))
            self.assertLess(apart, 20, mode)
            self.assertEqual(sum(p[1] > p[0] + 40 and p[1] > p[2] + 40 for p in pictures[0]) > 1500, mode == "shaded")

    def test_a_small_part_far_out_is_drawn_as_it_is_at_home(self):
        pictures = []
        for x in (0, 10_000):
            speck = {"type": "instance", "of": {"type": "sphere", "radius": 0.0005}, "at": [{"translate": [x, 0, 0]}]}
            self.write_scene(speck=speck, other={"type": "box", "min": [0, 5, 0], "max": [1, 6, 1]})
            aim = (f"--eye={x},0,0.002", f"--target={x},0,0")
            self.run_tool("render", "scene.json", "-o", "a.png", "--size", "64x64", "--pixels", 0.1, *aim)
            pictures.append([pixel[0] for row in read_png(self.folder / "a.png") for pixel in row])
        self.assertGreater(sum(red > 100 for red in pictures[0]), 1000)
        self.assertLess(max(abs(a - b) for a, b in zip(*pictures)), 25)

    def test_scenes_are_timed_beside_a_fixed_mesh(self):
        result = self.result("bench", "--scenes", "--patches", 2000, "--pixels", 8)
        self.assertEqual(result["prototypes"], 10)
        self.assertEqual(result["live"]["patches"], result["fixed_mesh"]["patches"])
        self.assertGreater(result["many_prototypes"]["triangles"], 0)

    def test_a_long_bore_just_under_the_eye_is_neither_coarsened_nor_overdone(self):
        bore = {"type": "cylinder", "radius": 3.92, "base": [2.3, 0, -20], "top": [2.3, 0, 20]}
        ball = {"type": "difference", "of": [{"type": "sphere", "radius": 10.047}, bore]}
        (self.folder / "a.json").write_text(json.dumps({"version": 1, "shapes": {"ball": ball}}))
        near = ("--eye=5.6098,-2.147,8.2722", "--target=5.5531,-2.1848,8.0832", "--size", "1280x720", "--no-cull")
        frame = self.result("render", "a.json", "-o", "a.png", "--pixels", 0.5, *near)
        self.assertEqual(frame["coarsening"], 1)
        self.assertLess(frame["triangles"], 400_000)

    def picture_of_rod(self, *flags):
        """From above its middle, where a unit is 40 pixels. Its radius is 1, and it is 2 high."""
        (self.folder / "rod.step").write_text(part(rod))
        above = ("--eye=0,0,4", "--target=0,0,2", "--fov", 90, "--ortho", "--size", "160x160")
        self.run_tool("render", "rod.step", "-o", "a.png", *above, *flags)
        return read_png(self.folder / "a.png")

    def test_edges_are_drawn_on_the_rim_and_nowhere_else(self):
        plain, edged = self.picture_of_rod("--pixels", 0.5), self.picture_of_rod("--edges")
        darker = [(x, y) for y in range(160) for x in range(160) if edged[y][x][0] < 0.8 * plain[y][x][0]]
        self.assertGreater(len(darker), 200)
        for x, y in darker:
            self.assertAlmostEqual(math.hypot(x - 79.5, y - 79.5), 40, delta=2)

    def test_a_section_cuts_one_side_away_and_is_capped(self):
        def solid(rows):
            return [x for x, p in enumerate(rows[80]) if p[0] > p[2] + 15]

        for plane, ends in (("x", (40, 79)), ("-x=0.5", (100, 119)), ("2,0,0=0.5", (40, 99))):
            across = solid(self.picture_of_rod(f"--section={plane}"))
            self.check_box((across[0], across[-1]), ends)
        # The inside of the far end would be blue, and even.
        capped = self.picture_of_rod("--section=z=1")
        self.assertGreater(len(solid(capped)), 76)
        reds = [p[0] for p in capped[80][50:110]]
        self.assertGreater(max(reds), min(reds) + 20, "it is hatched")
        self.refused("section", "render", "rod.step", "-o", "a.png", "--section=w", status=2)

    def test_the_net_marks_the_control_points(self):
        (self.folder / "a.bpt").write_text("1\n1 2\n0 0 0\n1 0 1\n2 0 0\n0 2 0\n1 2 1\n2 2 0\n")
        front = ("render", "a.bpt", "-o", "a.png", "--eye=1,-2,0", "--target=1,0,0", "--fov", 90, "--ortho", "--size", "160x160")
        tops = []
        for flags in ((), ("--net",)):
            self.run_tool(*front, *flags)
            tops.append(max(read_png(self.folder / "a.png")[40][80]))
        self.assertGreater(tops[1], tops[0] + 80)

    def test_bad_cameras_and_meshes_are_refused(self):
        render = ("render", PUMPKIN, "-o", "a.png", "--size", "48x48")
        self.refused("a point", *render, "--eye=1,2", status=2)
        self.refused("--eye", *render, "--target=1,2,3", status=2)
        self.refused("excludes", *render, "--eye=1,2,3", "--azimuth", 5, status=2)
        self.refused("compute pipeline", *render, "--pipeline", "tessellation", "--mesh", "a.ply", status=2)
        self.refused("apart", *render, "--eye=1,2,3", "--target=1,2,3")
        self.refused("nothing is in view", *render, "--eye=50,0,0", "--target=60,0,0", "--pixels", 1, "--mesh", "a.ply")
