"""Input files of any size. Each function writes one into a folder, and returns its name."""

import json
import math
import random
from collections.abc import Iterable
from pathlib import Path


def text(folder: Path, name: str, lines: Iterable[str]) -> str:
    with (folder / name).open("w") as file:
        file.writelines(line + "\n" for line in lines)
    return name


def scene(folder: Path, shapes: dict[str, object], curves: dict[str, object] | None = None) -> str:
    return text(folder, "a.json", [json.dumps({"version": 1, "curves": curves or {}, "shapes": shapes})])


def ripple(x: float, y: float) -> str:
    return f"{x} {y} {math.sin(x / 5) * math.cos(y / 7):.6f}"


def patches(folder: Path, count: int) -> str:
    def patch(k: int) -> str:
        return "3 3\n" + "\n".join(ripple(k % 100 * 3 + i, k // 100 * 3 + j) for j in range(4) for i in range(4))

    return text(folder, "a.bpt", (patch(k) if k >= 0 else str(count) for k in range(-1, count)))


def b_spline(folder: Path, points: int) -> str:
    rows = points // 100
    return text(
        folder,
        "a.obj",
        [
            *(f"v {ripple(i, j)}" for j in range(rows) for i in range(100)),
            "cstype bspline\ndeg 3 3",
            f"surf 3 100 3 {rows} " + " ".join(map(str, range(1, points + 1))),
            "parm u " + " ".join(map(str, range(104))),
            "parm v " + " ".join(map(str, range(rows + 4))),
            "end",
        ],
    )


def tube(folder: Path, sections: int, points: int) -> str:
    def row(section: int, k: int) -> str:
        angle = math.tau * (k % points) / points
        radius = 10 + math.sin(3 * angle + section / 9)
        return f"{section},{radius * math.cos(angle):.9f},{radius * math.sin(angle):.9f},{section}"

    return text(folder, "a.csv", (row(section, k) for section in range(sections) for k in range(points + 1)))


def ragged_sheet(folder: Path, sections: int) -> str:
    """No two sections have a point at the same parameter, and the loft keeps every one."""
    jitter = random.Random(1).random
    rows = (f"{s},{k + 0.9 * jitter():.6f},{s},{0.1 * jitter():.6f}" for s in range(sections) for k in range(50 + s % 50))
    return text(folder, "a.csv", rows)


def spheres(folder: Path, count: int) -> str:
    return scene(folder, {f"s{k}": {"type": "sphere", "radius": 1, "center": [k % 100 * 3, k // 100 * 3]} for k in range(count)})


def spring(folder: Path, turns: int) -> str:
    path = {"type": "helix", "radius": 20, "pitch": 0.5, "turns": turns}
    return scene(folder, {"a": {"type": "sweep", "profile": {"type": "circle", "radius": 0.2}, "path": path}})


def sieve(folder: Path, holes: int) -> str:
    """A trimmed face."""
    rows = holes // 20
    plate = {"type": "nurbs", "degree_u": 1, "degree_v": 1, "knots_u": [0, 0, 20, 20], "knots_v": [0, 0, rows, rows]}
    points = [[[0, 0, 0], [20, 0, 1]], [[0, rows, 1], [20, rows, 0]]]
    circles = [{"type": "circle", "radius": 0.3, "center": [k % 20 + 0.5, k // 20 + 0.5]} for k in range(holes)]
    return scene(folder, {"a": {**plate, "points": points, "holes": circles}})


def drilled_plate(folder: Path, holes: int) -> str:
    plate = {"type": "box", "min": [0, 0, 0], "max": [20, holes // 20, 1]}
    centres = ([k % 20 + 0.5, k // 20 + 0.5] for k in range(holes))
    drills = [{"type": "cylinder", "radius": 0.3, "base": [*centre, -1], "top": [*centre, 2]} for centre in centres]
    return scene(folder, {"a": {"type": "difference", "of": [plate, *drills]}})


def ribbon(folder: Path, curve: object, curves: dict[str, object] | None = None) -> str:
    return scene(folder, {"a": {"type": "extrude", "profile": curve, "vector": [0, 0, 1]}}, curves)


def wavy(folder: Path, kind: str, points: int) -> str:
    return ribbon(folder, {"type": kind, "points": [[k, round(math.sin(k), 6)] for k in range(points)]})


def doubled_shapes(folder: Path, times: int) -> str:
    groups = {f"s{k + 1}": {"type": "group", "of": [f"s{k}", f"s{k}"]} for k in range(times)}
    return scene(folder, {"s0": {"type": "sphere", "radius": 1}, **groups})


def doubled_curves(folder: Path, times: int) -> str:
    chains = {f"c{k + 1}": {"type": "chain", "of": [f"c{k}", f"c{k}"]} for k in range(times)}
    return ribbon(folder, f"c{times}", {"c0": {"type": "circle", "radius": 1}, **chains})


def copies(folder: Path, count: int) -> str:
    ball = {"type": "sphere", "radius": 1}
    return scene(folder, {"a": {"type": "instance", "of": ball, "step": {"translate": [3, 0, 0]}, "count": count}})


def zeros(folder: Path, name: str, size: int) -> str:
    with (folder / name).open("wb") as file:
        file.truncate(size)
    return name
