"""Measures the tool on input past its limits, and on ten times the usual input. Prints Markdown.

usage: limits.py PATCHLOOM
"""

import json
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import inputs
from process import Run, run

Writer = Callable[[Path], str]

# Each is a description, what writes the input, and the options.
TOO_MUCH: list[tuple[str, Writer, str]] = [
    ("a file of 8 GiB", partial(inputs.zeros, name="a.bpt", size=8 << 30), ""),
    ("a STEP file of 8 GiB", partial(inputs.zeros, name="a.step", size=8 << 30), ""),
    ("a count of 10¹² patches", partial(inputs.text, name="a.bpt", lines=[str(10**12), "1 1"]), ""),
    ("degree 99,999", partial(inputs.wavy, kind="bezier", points=100_000), ""),
    ("100,000 Lagrange nodes", partial(inputs.wavy, kind="lagrange", points=100_000), ""),
    ("a million nested brackets", partial(inputs.text, name="a.json", lines=['{"shapes":' + "[" * 10**6]), ""),
    ("10⁹ instances", partial(inputs.copies, count=10**9), ""),
    ("10⁹ turns of a helix", partial(inputs.spring, turns=10**9), ""),
    ("a group doubled 60 times", partial(inputs.doubled_shapes, times=60), ""),
    ("a curve doubled 60 times", partial(inputs.doubled_curves, times=60), ""),
    ("40,000 open sections that share no parameter", partial(inputs.ragged_sheet, sections=40_000), ""),
    ("10,000 patches at level 2,048", partial(inputs.patches, count=10_000), "--level 2048"),
    ("a million spheres at level 64", partial(inputs.copies, count=10**6), "--level 64"),
]

# The same, with the usual size.
GROWING: list[tuple[str, Callable[[Path, int], str], int, str]] = [
    ("patches in `.bpt`", inputs.patches, 10_000, "--level 4"),
    ("control points in OBJ", inputs.b_spline, 20_000, "--level 4"),
    ("sections of 200 points", partial(inputs.tube, points=200), 100, "--level 4"),
    ("shapes in a scene", inputs.spheres, 1000, "--level 4"),
    ("turns of a sweep", inputs.spring, 100, "--level 4"),
    ("holes in a trimmed face", inputs.sieve, 400, "--tolerance 0.005"),
    ("holes drilled by a boolean", inputs.drilled_plate, 400, "--tolerance 0.005"),
]


def mesh(tool: str, write: Writer, options: str, rounds: int) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        # In another process, since a child's peak of memory starts from its parent's.
        with ProcessPoolExecutor(1) as helper:
            name = helper.submit(write, Path(folder)).result()
        words = [tool, "tessellate", name, "-o", "a.ply", "--backend", "cpu", "--json", *options.split()]
        return sorted((run(words, Path(folder)) for _ in range(rounds)), key=lambda one: one.seconds)[rounds // 2]


def print_refusals(tool: str) -> None:
    print("| Refused | s | MiB |\n|---|--:|--:|")
    for what, write, options in TOO_MUCH:
        refusal = mesh(tool, write, options, 1)
        if refusal.status != 1 or "memory" in json.loads(refusal.output)["error"]["message"]:
            sys.exit(f"{what} was not refused by a limit: {refusal.output}")
        print(f"| {what} | {refusal.seconds:.2f} | {refusal.peak_mib:.0f} |", flush=True)


def print_growth(tool: str) -> None:
    print("| Meshed | s | MiB | 10× as many: time × | memory × |\n|---|--:|--:|--:|--:|")
    for what, write, size, options in GROWING:
        usual, tenfold = (mesh(tool, partial(sized, write, count), options, 3) for count in (size, 10 * size))
        if usual.status != 0 or tenfold.status != 0:
            sys.exit(f"{what}: {usual.output} {tenfold.output}")
        ratios = f"{tenfold.seconds / usual.seconds:.1f} | {tenfold.peak_mib / usual.peak_mib:.1f}"
        print(f"| {size:,} {what} | {usual.seconds:.2f} | {usual.peak_mib:.0f} | {ratios} |", flush=True)


def sized(write: Callable[[Path, int], str], count: int, folder: Path) -> str:
    return write(folder, count)


if __name__ == "__main__":
    patchloom = str(Path(sys.argv[1]).resolve())
    print_refusals(patchloom)
    print()
    print_growth(patchloom)
