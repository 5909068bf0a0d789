#!/usr/bin/env python3
"""Writes the sample models beside this script, from formulas of our own."""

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


def main() -> None:
    folder = Path(__file__).parent
    models = {"shell.csv": shell_rows(), "pumpkin.bpt": pumpkin_rows(), "goblet.obj": goblet_rows()}
    for name, rows in models.items():
        (folder / name).write_text("\n".join(rows) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
