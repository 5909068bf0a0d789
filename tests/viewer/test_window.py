"""Drives the viewer in a real window, under Xvfb and the validation layer."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "cli"))
from pictures import read_png, read_xwd
from step_samples import part, rod
from tool import TOOL, VALIDATED, ToolTest

PANEL, WIDTH, HEIGHT = 315, 715, 400
MIDDLE = ((PANEL + WIDTH) // 2, HEIGHT // 2)

# Seen from above, its middle control point is in the middle of the picture.
SQUARE = "1\n2 2\n" + "".join(f"{x} {y} 0\n" for y in (-1, 0, 1) for x in (-1, 0, 1))


def is_surface(pixel):
    return pixel[0] > pixel[2] + 30


class WindowTest(ToolTest):
    def setUp(self):
        super().setUp()
        server = ["Xvfb", "-displayfd", "1", "-screen", "0", "900x600x24", "-nolisten", "tcp", "-noreset"]
        xvfb = subprocess.Popen([*server, "-fbdir", self.folder], stdout=subprocess.PIPE, text=True)
        self.addCleanup(xvfb.communicate)
        self.addCleanup(xvfb.terminate)
        self.env = {**os.environ, **VALIDATED, "DISPLAY": ":" + xvfb.stdout.readline().strip()}
        self.env.pop("WAYLAND_DISPLAY", None)
        self.model = self.folder / "square.bpt"
        self.model.write_text(SQUARE)

    def xdotool(self, *words):
        run = subprocess.run(["xdotool", *map(str, words)], env=self.env, capture_output=True, text=True)
        return run.stdout.strip()

    def until(self, condition):
        deadline = time.monotonic() + 120
        while not (result := condition()):
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.1)
        return result

    def settle(self):
        """Waits for the viewer to use no processor time, so an idle one that spins fails."""

        def ticks():
            return Path(f"/proc/{self.viewer.pid}/stat").read_text().rsplit(")")[-1].split()[11:13]

        def is_idle():
            before = ticks()
            time.sleep(0.3)
            return ticks() == before

        self.until(is_idle)

    def do(self, *words):
        self.xdotool(*words)
        self.settle()

    def start(self, *arguments):
        self.log = self.folder / "log"
        with self.log.open("w") as log:
            self.viewer = subprocess.Popen(
                [TOOL, "view", *map(str, arguments), "--size", f"{WIDTH}x{HEIGHT}"],
                cwd=self.folder, env=self.env, stdout=log, stderr=log,
            )  # fmt: skip
        self.addCleanup(self.viewer.wait)
        self.addCleanup(self.viewer.kill)
        self.window = self.until(lambda: self.xdotool("search", "--name", " - Patchloom") or self.viewer.poll())
        self.assertIsNone(self.viewer.poll(), self.log.read_text())
        self.assertIn("VkLayer_khronos_validation", Path(f"/proc/{self.viewer.pid}/maps").read_text())
        self.do("windowmove", self.window, 0, 0, "windowfocus", self.window, "mousemove", 0, 0)

    def start_on_square(self):
        self.start(self.model, "--azimuth", 0, "--elevation", 90)

    def finish(self, *keys):
        self.xdotool("key", *keys)
        self.assertEqual(self.viewer.wait(120), 0)
        self.assertEqual(self.log.read_text(), "")

    def title(self):
        return self.xdotool("getwindowname", self.window)

    def screen(self):
        return read_xwd(self.folder / "Xvfb_screen0")

    def surface(self):
        rows = self.screen()
        return {(x, y) for y, row in enumerate(rows) for x, p in enumerate(row) if x > PANEL and is_surface(p)}

    def drag(self, button, start, by, release=True):
        self.do("mousemove", *start, "mousedown", button, "mousemove_relative", "--", *by)
        if release:
            self.do("mouseup", button, "mousemove", 0, 0)

    def test_orbit_pan_zoom_and_resize(self):
        self.start_on_square()
        flat = self.surface()
        self.assertAlmostEqual(len(flat), 355**2, delta=6000)
        self.drag(1, MIDDLE, (0, -90))
        self.assertLess(len(self.surface()), 0.7 * len(flat))
        self.drag(1, MIDDLE, (0, 90))
        self.do("mousemove", *MIDDLE, "click", "--repeat", 4, 5, "mousemove", 0, 0)
        small = self.surface()
        self.assertAlmostEqual(len(small) / len(flat), 0.85**8, delta=0.02)
        self.drag(3, MIDDLE, (40, 0))
        self.assertAlmostEqual(min(self.surface())[0] - min(small)[0], 40, delta=1)

        self.do("windowunmap", self.window)
        self.do("windowmap", self.window, "windowsize", self.window, 40, 30)
        self.do("windowsize", self.window, 895, 580, "windowfocus", self.window)
        self.do("key", "f")
        self.assertAlmostEqual(len(self.surface()) / len(flat), 1.45**2, delta=0.06)
        self.finish("ctrl+q")

    def test_drag_a_point_undo_and_save(self):
        self.start_on_square()
        self.do("key", "4", "n")
        before = self.screen()[MIDDLE[1] - 20][PANEL:]
        self.drag(1, MIDDLE, (90, 0), release=False)
        self.assertNotEqual(self.screen()[MIDDLE[1] - 20][PANEL:], before, "it follows while held")
        self.do("mouseup", 1, "key", "ctrl+z")
        self.assertEqual(self.title(), "square.bpt - Patchloom")
        self.assertEqual(self.screen()[MIDDLE[1] - 20][PANEL:], before)
        self.do("key", "ctrl+y", "ctrl+q", "Escape")
        self.assertEqual(self.title(), "square.bpt* - Patchloom")
        self.do("key", "ctrl+q", "Return")
        self.finish("Return")

        self.assertEqual(self.model.read_text(), SQUARE)
        middle = (self.folder / "square-edited.bpt").read_text().splitlines()[6].split()
        for saved, expected in zip(middle, (0.5, 0, 0)):
            self.assertAlmostEqual(float(saved), expected, delta=0.005)

    def test_reload_and_a_broken_file(self):
        self.start_on_square()
        whole = len(self.surface())
        self.model.write_text(SQUARE.replace("1 1 0", "0 0.5 0"))
        self.until(lambda: 0.5 * whole < len(self.surface()) < 0.9 * whole)
        self.settle()
        good = self.screen()
        self.model.write_text(SQUARE[:-9])
        self.until(lambda: self.screen()[25] != good[25])
        self.assertEqual([row[PANEL:] for row in self.screen()[150:]], [row[PANEL:] for row in good[150:]])
        self.finish("ctrl+q")

    def test_the_gallery_in_every_mode_with_export_and_screenshot(self):
        self.start()
        self.assertEqual(self.title(), "goblet.obj - Patchloom")
        seen = set()
        for keys in ("1", "2", "3", "4", "5", "6", "7", "1w", "to"):
            self.do("key", *keys)
            seen.add(tuple(self.screen()[120][PANEL:]))
        self.assertEqual(len(seen), 9)

        for shortcut, name in (("ctrl+e", "mesh.stl"), ("ctrl+p", "shot.png")):
            self.do("key", shortcut)
            self.do("type", name)
            self.do("key", "Return")
        self.assertGreater((self.folder / "mesh.stl").stat().st_size, 100_000)
        self.assertEqual(read_png(self.folder / "shot.png")[200], self.screen()[200][PANEL:WIDTH])

        self.xdotool("mousemove", 265, 110, "sleep", 0.3, "click", 1)
        self.until(lambda: self.title().startswith("Flag"))
        waves = set()
        self.until(lambda: waves.add(tuple(self.screen()[200][PANEL:])) or len(waves) > 4)
        self.do("key", "space")
        self.finish("ctrl+q")

    def test_select_hide_measure_and_cut_a_cad_part(self):
        (self.folder / "rod.step").write_text(part(rod))
        self.start("rod.step", "--azimuth", 0, "--elevation", 90)
        whole = len(self.until(self.surface))
        low = (MIDDLE[0] - 60, MIDDLE[1] + 100)
        self.do("mousemove", *low, "click", 1)
        self.assertLess(len(self.surface()), 0.05 * whole, "the face takes the colour of a selection")
        self.do("key", "h", "Escape")
        self.assertLess(len(self.surface()), 200, "only the red of the axis triad is left")
        self.do("key", "u")
        self.assertAlmostEqual(len(self.surface()), whole, delta=500)

        before = self.screen()
        self.do("key", "d", "d", "click", 1)
        self.do("mousemove", low[0] + 120, low[1], "click", 1)
        self.assertNotEqual(self.screen()[low[1]][low[0] + 60], before[low[1]][low[0] + 60], "a line joins them")
        self.do("key", "Escape", "s")
        reds = [pixel[0] for pixel in self.screen()[MIDDLE[1]][MIDDLE[0] - 40 : MIDDLE[0] + 40]]
        self.assertGreater(max(reds), min(reds) + 20, "the cap is hatched")
        self.finish("ctrl+q")

    def edit_and_lose_the_device(self, trigger):
        layer = {
            "name": "VK_LAYER_PATCHLOOM_losing", "type": "GLOBAL", "library_path": os.environ["LOSING_LAYER"],
            "api_version": "1.3.0", "implementation_version": "1", "description": "Loses the device",
            "functions": {"vkNegotiateLoaderLayerInterfaceVersion": "negotiate"},
        }  # fmt: skip
        (self.folder / "layer.json").write_text(json.dumps({"file_format_version": "1.1.0", "layer": layer}))
        self.env["VK_ADD_LAYER_PATH"] = str(self.folder)
        self.env["VK_INSTANCE_LAYERS"] += ":" + layer["name"]
        self.start_on_square()
        self.do("key", "n")
        self.drag(1, MIDDLE, (90, 0))
        (self.folder / trigger).touch()
        self.xdotool("key", "f")

    def check_edit_is_in(self, name):
        self.assertEqual(self.viewer.wait(120), 1)
        self.assertAlmostEqual(float((self.folder / name).read_text().splitlines()[6].split()[0]), 0.5, delta=0.005)
        self.assertEqual(self.model.read_text(), SQUARE)

    def test_a_lost_device_offers_to_save_the_edits(self):
        self.edit_and_lose_the_device("lose-device-once")
        self.until(lambda: not (self.folder / "lose-device-once").exists())
        self.settle()
        self.window = self.until(lambda: self.xdotool("search", "--name", " - Patchloom"))
        self.do("windowfocus", self.window, "key", "Return")
        self.xdotool("key", "Return")
        self.check_edit_is_in("square-edited.bpt")

    def test_edits_are_rescued_if_nothing_can_be_drawn(self):
        self.edit_and_lose_the_device("lose-device")
        self.check_edit_is_in("square-rescued.bpt")
        self.assertIn("square-rescued.bpt", self.log.read_text())

    def test_no_display_is_one_clear_message(self):
        self.refused("cannot open a window", "view", env={"DISPLAY": "", "WAYLAND_DISPLAY": ""})
