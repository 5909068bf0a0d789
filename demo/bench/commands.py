"""Times whole commands, from start-up to the file on the disk, and prints Markdown.

usage: commands.py PATCHLOOM    (it needs 4 GB free in the temporary folder)
"""

import json
import os
import statistics
import sys
import tempfile
import time
from pathlib import Path

from process import run

MODELS = Path(__file__).resolve().parents[1] / "models"

# Each is a command's words before its output, and that output's name.
JOBS: list[tuple[str, str]] = [
    ("tessellate pumpkin.bpt --tolerance 0.001", "a.glb"),
    ("loft wing.csv --solid", "a.stl"),
    ("tessellate housing.json --tolerance 0.01", "a.glb"),
    ("tessellate pumpkin.bpt --level 128", "a.obj"),
    ("loft shell.csv --method quadratic --level 132", "a.ply"),
]


def seconds_to_write(path: Path, size: int) -> float:
    block = memoryview(bytes(1 << 20))
    start = time.perf_counter()
    with path.open("wb") as file:
        for done in range(0, size, len(block)):
            file.write(block[: size - done])
        file.flush()
        os.fsync(file.fileno())
    return time.perf_counter() - start


def row(tool: str, job: str, output: Path) -> str:
    cells: list[str] = []
    for back_end in ("cpu", "gpu"):
        words = [tool, *job.split(), "-o", str(output), "--backend", back_end, "--json"]
        times: list[float] = []
        while len(times) < 9 and sum(times) < 5:
            output.unlink(missing_ok=True)
            last = run(words, MODELS)
            if last.status != 0:
                sys.exit(f"{job}: {last.output}")
            times.append(last.seconds)
        cells += [f"{statistics.median(times):.3f}", f"{last.peak_mib:.0f}"]
    size = output.stat().st_size
    output.unlink()
    disk = seconds_to_write(output, size)
    output.unlink()
    triangles: int = json.loads(last.output)["triangles"]
    return f"| `{job}`, to `{output.suffix}` | {triangles:,} | {' | '.join(cells)} | {disk:.3f} |"


def main() -> None:
    tool = str(Path(sys.argv[1]).resolve())
    print("| | triangles | `cpu`, s | MiB | `gpu`, s | MiB | only writing as many bytes, s |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        for job, name in JOBS:
            print(row(tool, job, Path(folder) / name), flush=True)


if __name__ == "__main__":
    main()
