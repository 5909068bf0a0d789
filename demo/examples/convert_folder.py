"""Converts every STEP and IGES file under a folder to glTF, on a Dask cluster whose workers all see both folders.

usage: convert_folder.py SOURCE TARGET [--tolerance MM] [--scheduler ADDRESS]

Each file is a task of its own, and its output appears whole or not at all. So a bad file or a lost worker costs only
that file, and a run that is started again skips what is done.
"""

import argparse
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

from distributed import Client, KilledWorker, as_completed

import patchloom

EXTENSIONS = {".step", ".stp", ".stpz", ".iges", ".igs"}
Convert = Callable[[Path, Path, float], int]


def is_done(source: Path, target: Path) -> bool:
    return target.exists() and target.stat().st_mtime >= source.stat().st_mtime


def convert(source: Path, target: Path, tolerance: float) -> int:
    """Runs on a worker, and gives the output's size. Dask has a task on each core, so this takes one thread."""
    if not is_done(source, target):  # A worker may be lost after it has written a file, and before it has said so.
        mesh = patchloom.tessellate(patchloom.read(source, threads=1), tolerance, threads=1)
        target.parent.mkdir(parents=True, exist_ok=True)
        mesh.write(target)
    return target.stat().st_size


def jobs_in(source: Path, target: Path) -> dict[Path, Path]:
    """Outputs keep the old extension too, so that part.step and part.igs do not meet."""
    files = sorted(file for file in source.rglob("*") if file.suffix.lower() in EXTENSIONS and file.is_file())
    outputs = {file: target / f"{file.relative_to(source)}.glb" for file in files}
    return {file: output for file, output in outputs.items() if not is_done(file, output)}


def convert_all(
    client: Client, jobs: dict[Path, Path], tolerance: float, work: Convert = convert
) -> Iterator[tuple[Path, int | Exception]]:
    """Gives each file as it ends, with its size or its error. Dask itself reruns the tasks of a lost worker."""

    def attempt(files: list[Path]) -> Iterator[tuple[Path, int | Exception]]:
        running = {client.submit(work, file, jobs[file], tolerance, pure=False): file for file in files}
        for future in as_completed(list(running)):
            try:
                outcome = future.result()
            except Exception as error:
                outcome = error
            future.release()  # Or Dask would make it again if its worker were lost.
            yield running.pop(future), outcome

    # Dask gives up on a task after several workers have died with it, even if it was only waiting there.
    suspects = []
    for file, outcome in attempt(list(jobs)):
        if isinstance(outcome, KilledWorker):
            suspects.append(file)
        else:
            yield file, outcome
    for file in suspects:
        yield from attempt([file])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path)
    parser.add_argument("target", type=Path)
    parser.add_argument("--tolerance", type=float, default=0.05, help="in millimetres")
    parser.add_argument("--scheduler", help="by default, it starts a cluster on this machine")
    asked = parser.parse_args()
    if not asked.source.is_dir():
        parser.error(f"{asked.source} is not a folder")

    failures = 0
    with Client(asked.scheduler) if asked.scheduler else Client(threads_per_worker=1, dashboard_address=None) as client:
        jobs = jobs_in(asked.source.resolve(), asked.target.resolve())
        for file, outcome in convert_all(client, jobs, asked.tolerance):
            if isinstance(outcome, Exception):
                failures += 1
                names_file = isinstance(outcome, patchloom.Error) and outcome.file == str(file)
                print(outcome if names_file else f"{file}: {outcome}", file=sys.stderr)
            else:
                print(f"{file}: {outcome} bytes")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
