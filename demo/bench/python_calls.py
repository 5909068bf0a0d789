"""Times STEP to arrays in Python, beside cascadio and beside the same calls from C++.

usage: python_calls.py BIN_FOLDER [FILE...] [--rounds N]
"""

import argparse
import math
import statistics
import subprocess
import tempfile
import time
import warnings
from pathlib import Path

import cascadio
import numpy as np

import patchloom
from cad_files import MODELS, SHARE


def from_python(file: Path, tolerance: float) -> tuple[float, float]:
    """The seconds for it all, and for meshing alone."""
    start = time.perf_counter()
    model = patchloom.read(file)
    read = time.perf_counter()
    mesh = patchloom.tessellate(model, tolerance)
    meshed = time.perf_counter()
    _ = mesh.vertices, mesh.normals, mesh.triangles
    return time.perf_counter() - start, meshed - read


def from_cpp(program: subprocess.Popen[str], file: Path, tolerance: float) -> tuple[float, float]:
    assert program.stdin and program.stdout
    print(tolerance, file, file=program.stdin, flush=True)
    whole, meshing = map(float, program.stdout.readline().split())
    return whole, meshing


def by_cascadio(file: Path, tolerance: float) -> float:
    """Its clock stops at a GLB in memory, before anything has made arrays of that or placed its instances."""
    start = time.perf_counter()
    glb = cascadio.load(file.read_bytes(), tol_linear=tolerance, tol_angular=math.pi)
    assert glb, f"cascadio cannot read {file}"
    return time.perf_counter() - start


def race(program: subprocess.Popen[str], file: Path, rounds: int) -> tuple[float, float, float, float]:
    """Our seconds, how many times faster that is than cascadio, and Python's time over C++'s for it all and for meshing."""
    tolerance = SHARE * float(np.linalg.norm(np.ptp(patchloom.read(file).bounds, axis=0)))
    python, cpp, theirs = [], [], []
    for _ in range(rounds):
        theirs.append(by_cascadio(file, tolerance))
        for _ in range(3):  # These are short, and so noisier.
            cpp.append(from_cpp(program, file, tolerance))
            python.append(from_python(file, tolerance))
    ours, native = np.median(python, axis=0), np.median(cpp, axis=0)
    return ours[0], statistics.median(theirs) / ours[0], ours[0] / native[0], ours[1] / native[1]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("programs", type=Path)
    parser.add_argument("files", nargs="*", type=Path, help="by default, the sample housing")
    parser.add_argument("--rounds", type=int, default=3)
    asked = parser.parse_args()
    warnings.simplefilter("ignore", patchloom.PatchloomWarning)
    with (
        tempfile.TemporaryDirectory() as scratch,
        subprocess.Popen([asked.programs / "patchloom-calls"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as program,
    ):
        sample = Path(scratch) / "housing.step"
        patchloom.read(MODELS / "housing.json").write(sample)
        print("| | ms | × faster than cascadio | Python / C++ | meshing alone |\n|---|--:|--:|--:|--:|")
        rows = []
        for file in asked.files or [sample]:
            seconds, *ratios = race(program, file, asked.rounds)
            rows.append(ratios)
            print(f"| {file.name} | {1e3 * seconds:.1f} | {ratios[0]:.1f} | {ratios[1]:.3f} | {ratios[2]:.3f} |", flush=True)
        means = np.exp(np.log(rows).mean(axis=0))
        print(f"| geometric mean | | {means[0]:.1f} | {means[1]:.3f} | {means[2]:.3f} |")


if __name__ == "__main__":
    main()
