import ast
import inspect
import signal
import sys
import threading
import time
from math import inf, nan

import numpy as np
from helpers import CUBE_FACES, CUBE_POINTS, MODELS, SOURCE, SQUARE, PythonTest

import patchloom as pl

BALL = pl.sphere(1)
LINE = [(0, 0, 0), (0, 0, 1), (0, 1, 2), (0, 1, 3)]
NET = np.array([[(x, y, x * y) for x in range(2)] for y in range(2)], float)
Z, ZERO = (0, 0, 1), (0, 0, 0)

# Each function, with arguments that it accepts.
CALLS = {
    pl.read: {"path": MODELS / "pumpkin.bpt", "threads": 1},
    pl.read_sections: {"path": MODELS / "vase.csv"},
    pl.assemble: {"models": [BALL]},
    pl.polyline: {"points": LINE},
    pl.interpolate: {"points": LINE},
    pl.nurbs_curve: {"points": LINE, "degree": 3, "knots": [0] * 4 + [1] * 4, "weights": [1] * 4},
    pl.circle: {"radius": 1.0, "centre": ZERO, "normal": Z},
    pl.arc: {"start": (1, 0, 0), "degrees": 90.0, "centre": ZERO, "axis": Z},
    pl.helix: {"radius": 1.0, "pitch": 1.0, "turns": 1.0},
    pl.chain: {"curves": [pl.polyline(LINE)]},
    pl.loft: {"sections": NET, "method": "spline", "profile": "auto", "match": "auto", "start_direction": (0, 1, 0)},
    pl.sweep: {"profile": SQUARE, "path": LINE[:2], "frame": "fixed", "up": (0, 1, 0), "twist": 0.0, "scales": [1, 2]},
    pl.extrude: {"profile": SQUARE, "vector": Z},
    pl.revolve: {"profile": SQUARE, "origin": ZERO, "axis": (0, 1, 0), "degrees": 90.0},
    pl.bezier_patches: {"points": [NET], "weights": np.ones((1, 2, 2))},
    pl.nurbs_surface: {"points": NET, "degree_u": 1, "degree_v": 1, "knots_u": [0, 0, 1, 1], "weights": np.ones((2, 2))},
    pl.subdivide: {"points": CUBE_POINTS, "faces": CUBE_FACES, "scheme": "catmull-clark", "tolerance": 0.1},
    pl.box: {"least": ZERO, "greatest": (1, 1, 1)},
    pl.sphere: {"radius": 1.0, "centre": ZERO},
    pl.cylinder: {"base": ZERO, "top": Z, "radius": 1.0},
    pl.cone: {"base": ZERO, "top": Z, "base_radius": 1.0, "top_radius": 0.5},
    pl.torus: {"radius": 2.0, "tube_radius": 1.0, "centre": ZERO, "axis": Z},
    pl.subtract: {"solid": BALL},
    pl.thicken: {"model": pl.box(ZERO, (1, 1, 1)), "thickness": 0.1, "side": "inward", "open_at": [(0.5, 0.5, 1)]},
    pl.tessellate: {"model": BALL, "tolerance": 0.1, "angle": 30.0, "backend": "cpu", "threads": 1},
    pl.render: {"shape": BALL, "size": (8, 8), "mode": "shaded", "up": "z", "azimuth": 0.0, "elevation": 0.0},
    BALL.transformed: {"matrix": np.eye(4)},
    pl.circle(1).at: {"parameters": [0.0]},
}


def spoiled(good):
    yield from (object(), "nonsense", nan, inf, 1j, [[1, 2, 3], [4]], np.zeros((2, 5, 7, 3, 2)))
    if isinstance(good, list | tuple | np.ndarray) and np.asarray(good).dtype.kind in "if":
        for bad in (nan, -inf):
            array = np.array(good, float)
            array.flat[-1] = bad
            yield array
        yield np.array(good, complex)


class Misuse(PythonTest):
    def test_every_function_is_tried(self):
        functions = {one for one in vars(pl).values() if inspect.isfunction(one)}
        self.assertEqual(functions - set(CALLS), {pl.unite, pl.intersect})

    def test_wrong_types_shapes_and_nans_are_errors(self):
        for function, good in CALLS.items():
            if function not in (pl.subtract, pl.render):
                function(**good)
            for name, value in good.items():
                for bad in spoiled(value):
                    with self.subTest(function=function, name=name, bad=repr(bad)[:40]), self.assertRaises((pl.Error, TypeError)):
                        function(**{**good, name: bad})

    def test_extreme_values_give_a_sound_mesh_or_an_error(self):
        for function, good in CALLS.items():
            for name, value in good.items():
                if function is pl.render or np.asarray(value).dtype.kind not in "if":
                    continue
                for factor in (0, -1, 1e300, 1e-300):
                    with self.subTest(function=function, name=name, factor=factor):
                        try:
                            made = function(**{**good, name: (np.asarray(value) * factor).tolist()})
                            if isinstance(made, pl.Model):
                                self.assertTrue(np.isfinite(pl.tessellate(made, level=2).vertices).all())
                        except (pl.Error, pl.PatchloomWarning, TypeError):
                            pass

    def test_messages_say_what_is_wrong(self):
        for pattern, call in {
            r"section 2 must have the shape \(n, 3\), and has \(2, 4\)": lambda: pl.loft([LINE, np.ones((2, 4))]),
            "method must be one of 'spline', 'ruled'": lambda: pl.loft(NET, method="cubic"),
            "tolerance must be positive": lambda: pl.tessellate(BALL, 0),
            "point": lambda: pl.subdivide(CUBE_POINTS, [(0, 1, 99)]),
            "negative": lambda: pl.subdivide(CUBE_POINTS, [(0, 1, -1)]),
            "null character": lambda: pl.read("a\0.step"),
            "no parts": lambda: pl.assemble([]),
            "affine": lambda: BALL.transformed(np.ones((4, 4))),
        }.items():
            with self.subTest(pattern), self.assertRaisesRegex(pl.Error, pattern):
                call()

    def test_the_stub_lists_what_the_module_has(self):
        stub = ast.parse((SOURCE / "python" / "patchloom" / "_core.pyi").read_text())
        listed = {node.name if hasattr(node, "name") else node.target.id for node in stub.body[4:] if not isinstance(node, ast.Import | ast.ImportFrom)}
        self.assertEqual(*({name for name in names if name[0] != "_"} for names in (listed, dir(pl._core))))


class Interrupts(PythonTest):
    def interrupt_inside(self, name):
        """Sends Ctrl-C from a thread that can only run, and so only see the call, if that has let go of the GIL."""
        main = threading.main_thread().ident
        is_over = threading.Event()

        def watch():
            while sys._current_frames()[main].f_code.co_name != name:
                if is_over.wait(0.001):
                    return
            time.sleep(0.02)
            signal.pthread_kill(main, signal.SIGINT)

        thread = threading.Thread(target=watch, daemon=True)
        thread.start()
        self.addCleanup(thread.join)
        self.addCleanup(is_over.set)

    def test_ctrl_c_stops_a_write_and_keeps_the_old_file(self):
        self.addCleanup(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.default_int_handler))
        mesh = pl.tessellate(pl.assemble([BALL] * 400), level=32)
        file = self.file("a.obj", "old")
        self.interrupt_inside("write")
        with self.assertRaises(KeyboardInterrupt):
            mesh.write(file)
        self.assertEqual({one: one.read_text() for one in self.folder.iterdir()}, {file: "old"})
        self.assertTrue(pl.tessellate(BALL).is_closed)

    def test_a_handler_that_raises_nothing_lets_the_call_finish(self):
        heard = []
        self.addCleanup(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, lambda *_: heard.append(1)))
        rods = [pl.cylinder((x, y, -1), (x, y, 2), 0.25) for x in range(1, 16) for y in range(1, 16)]
        plate = pl.box(ZERO, (16, 16, 1))
        self.interrupt_inside("subtract")
        drilled = pl.subtract(plate, *rods)
        self.doCleanups()
        self.assertEqual(heard, [1])
        self.assert_near(pl.tessellate(drilled, 1e-3).volume, 256 - 225 * np.pi / 16)
