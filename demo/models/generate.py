#!/usr/bin/env python3
"""Writes the sample models beside this script, from formulas of our own."""

import itertools
from collections.abc import Iterator
from math import cos, exp, pi, sin, tan
from pathlib import Path

Point = tuple[float, float, float]
Net = list[list[Point]]
Profile = list[tuple[float, float]]  # Radius and height.


def text(point: Point, separator: str) -> str:
    return separator.join(f"{round(value, 6) + 0.0:.6f}".rstrip("0").rstrip(".") for value in point)


def shell_rows() -> Iterator[str]:
    """A corded tube that grows along a logarithmic spiral, with its seam hidden on the axis."""
    whorls, sections_per_whorl, spans = 5, 16, 36
    yield "section,x,y,z"
    for section in range(whorls * sections_per_whorl + 1):
        angle = 2 * pi * section / sections_per_whorl
        size = exp(0.088 * (angle - 2 * pi * whorls))
        for step in range(spans + 1):
            around = 2 * pi * step / spans
            tube = 1 + 0.045 * (cos(6 * around) - 1) * (1 - cos(around)) / 2
            radius = size * (1.02 - tube * cos(around))
            height = size * (-1.3 * tube * sin(around) - 3.6)
            point = (10 * radius * cos(angle), -10 * radius * sin(angle), 10 * height)
            yield f"{section + 1},{text(point, ',')}"


def lobes(profile: Profile, count: int, bulge: float) -> Iterator[Net]:
    """Turns a cubic profile about z, in lobes that meet at creases."""
    sweep = 2 * pi / count
    arm = 4 / 3 * tan(sweep / 4)

    def control(angle: float, along: float, radius: float, height: float) -> Point:
        out = radius * (1 + bulge if along else 1)
        side = along * radius
        return (out * cos(angle) - side * sin(angle), out * sin(angle) + side * cos(angle), height)

    for lobe in range(count):
        start, end = lobe * sweep, (lobe + 1) * sweep
        stations = [(start, 0.0), (start, arm), (end, -arm), (end, 0.0)]
        yield [[control(*station, *point) for station in stations] for point in profile]


def pumpkin_rows() -> Iterator[str]:
    """A closed solid with creases, and with edges that collapse at both poles."""
    profiles: list[Profile] = [
        [(0, 0.25), (0.35, 0.25), (1.0, -0.25), (1.0, 0.7)],
        [(1.0, 0.7), (1.0, 1.45), (0.35, 1.4), (0.17, 1.25)],
        [(0.17, 1.25), (0.07, 1.3), (0.06, 1.45), (0.075, 1.65)],
        [(0.075, 1.65), (0.05, 1.66), (0.025, 1.66), (0, 1.66)],
    ]
    nets = [net for profile in profiles for net in lobes(profile, 9, 0.13)]
    yield str(len(nets))
    for net in nets:
        yield "3 3"
        yield from ("  ".join(text(point, " ") for point in row) for row in net)


def goblet_rows() -> Iterator[str]:
    """One closed NURBS surface: a cubic profile turned about z on exact circles."""
    profile: Profile = [
        (0, 0.04), (0.2, 0.04), (0.42, -0.02), (0.45, 0.03), (0.3, 0.07), (0.05, 0.1), (0.04, 0.4),
        (0.1, 0.5), (0.04, 0.6), (0.05, 0.8), (0.45, 0.9), (0.55, 1.3), (0.44, 1.7), (0.43, 1.74),
        (0.41, 1.7), (0.52, 1.3), (0.42, 0.95), (0.15, 0.88), (0, 0.88),
    ]  # fmt: skip
    square = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0)]
    for radius, height in profile:
        for x, y in square:
            yield f"v {text((radius * x, radius * y, height), ' ')} {0.5**0.5 if x and y else 1}"
    spans = len(profile) - 3
    yield "cstype rat bspline"
    yield "deg 2 3"
    yield f"surf 0 4 0 {spans} \\"
    for first in range(1, len(profile) * len(square), len(square)):
        is_last = first + len(square) > len(profile) * len(square)
        yield " ".join(map(str, range(first, first + len(square)))) + ("" if is_last else " \\")
    yield "parm u 0 0 0 1 1 2 2 3 3 4 4 4"
    yield "parm v " + " ".join(str(min(max(knot, 0), spans)) for knot in range(-3, spans + 4))
    yield "end"


def wing_rows() -> Iterator[str]:
    """A swept wing that thins, washes out and rises toward its tip."""
    yield "station,span (m),chord (m),twist (deg),x (m),z (m),airfoil"
    yield "root,0,2.4,3,0,0,NACA 4418"
    yield "crank,1.6,1.7,2,0.6,0.08,NACA 4415"
    yield "outer,4.6,1.1,0,1.6,0.3,NACA 2412"
    yield "bend,5.6,0.8,-1,2.0,0.44,NACA 2410"
    yield "tip,6,0.35,-2,2.55,0.62,NACA 0009"


def hull_rows() -> Iterator[str]:
    """A launch with a keel and a chine, from transom to stem. Finer sections have fewer points."""
    yield "station,x,y,z"
    for station in range(9):
        along = station / 8
        beam = 1.25 * (1 - along**3.2) * (0.86 + 0.14 * sin(pi * along))
        keel = 0.1 * (1 - along) ** 2 + 1.05 * along**7
        sheer = 1.05 + 0.45 * along**2
        chine = keel + (sheer - keel) * (0.3 + 0.25 * along**2)
        steps = 4 if station < 5 else 3
        half: Profile = []
        for step in range(1, steps + 1):
            share = step / steps
            half.append((0.84 * beam * share, keel + (chine - keel) * share * (0.85 + 0.15 * share)))
        for step in range(1, steps + 1):
            share = step / steps
            half.append((beam * (0.84 + 0.16 * share**1.3), chine + (sheer - chine) * share))
        frame = [(-y, z) for y, z in reversed(half)] + [(0.0, keel)] + half if beam else [(0.0, sheer)]
        yield from (f"{station},{text((7 * along, y, z), ',')}" for y, z in frame)


def vase_rows() -> Iterator[str]:
    """Squares that twist up into circles, over the lip, and down the inside."""
    yield "section,x,y,z"
    rings = [  # Height, radius, points and degrees turned.
        (0, 0.62, 4, 0), (0.55, 0.98, 4, 20), (1.15, 1.02, 4, 42), (1.9, 0.45, 16, 0),
        (2.35, 0.36, 12, 0), (2.8, 0.56, 20, 0), (2.85, 0.54, 20, 0), (2.8, 0.49, 20, 0),
        (2.35, 0.29, 12, 0), (1.9, 0.37, 16, 0), (1.15, 0.6, 24, 0), (0.3, 0.4, 16, 0),
    ]  # fmt: skip
    for section, (height, radius, count, turned) in enumerate(rings, 1):
        for step in range(count + 1):
            angle = 2 * pi * (step / count + turned / 360)
            yield f"{section},{text((radius * cos(angle), radius * sin(angle), height), ',')}"


def mug_rows() -> Iterator[str]:
    """A Catmull-Clark cage: a wall that turns inside at the lip, and a handle between two of its faces."""
    sides = 8
    profile = [(0.85, 0.0), (1.0, 0.3), (1.06, 0.55), (1.1, 1.4), (1.1, 1.65), (1.1, 2.0), (0.96, 2.0), (0.9, 0.25)]
    yield "# A cage: give it --subdivide catmull-clark"
    for radius, height in profile:
        for k in range(sides):
            angle = 2 * pi * (k - 0.5) / sides
            yield "v " + text((radius * cos(angle), radius * sin(angle), height), " ")
    # Each of the handle's joints has its outer corner, then its inner one.
    joints = [((1.3, 0.35), (1.25, 0.55)), ((1.95, 0.7), (1.7, 0.85)), ((1.95, 1.75), (1.7, 1.5)), ((1.3, 1.7), (1.25, 1.5))]
    for outer, inner in joints:
        for (x, z), y in ((outer, -0.2), (outer, 0.2), (inner, 0.2), (inner, -0.2)):
            yield "v " + text((x, y, z), " ")

    def wall(row: int, k: int) -> list[int]:
        after = (k + 1) % sides
        return [row * sides + k, row * sides + after, (row + 1) * sides + after, (row + 1) * sides + k]

    rim = len(profile) * sides
    faces = [wall(row, k) for row in range(len(profile) - 1) for k in range(sides) if (row, k) not in ((1, 0), (3, 0))]
    faces += [list(reversed(range(sides))), list(range(rim - sides, rim))]
    loops = [wall(1, 0), *([rim + 4 * j + k for k in range(4)] for j in range(len(joints))), wall(3, 0)[::-1]]
    for near, far in itertools.pairwise(loops):
        faces += [[near[k], near[(k + 1) % 4], far[(k + 1) % 4], far[k]] for k in range(4)]
    for face in faces:
        yield "f " + " ".join(str(point + 1) for point in face)
    for k in range(sides):
        yield f"t crease 2/1/0 {k} {(k + 1) % sides} 2.5"
        yield f"t crease 2/1/0 {5 * sides + k} {5 * sides + (k + 1) % sides} 1"


def main() -> None:
    folder = Path(__file__).parent
    models = {
        "goblet.obj": goblet_rows(),
        "hull.csv": hull_rows(),
        "mug.obj": mug_rows(),
        "pumpkin.bpt": pumpkin_rows(),
        "shell.csv": shell_rows(),
        "vase.csv": vase_rows(),
        "wing.csv": wing_rows(),
    }
    for name, rows in models.items():
        (folder / name).write_text("\n".join(rows) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
