"""Times whole commands from STEP or IGES to binary STL, beside Open CASCADE's, and checks both meshes.

usage: cad_files.py BIN_FOLDER [FILE...] [--rounds N] [--growth MEGABYTES]
"""

import argparse
import json
import re
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from process import run

SHARE = 1e-4
MODELS = Path(__file__).resolve().parent.parent / "models"


@dataclass
class Cost:
    seconds: float
    peak_mib: float


def race(programs: Path, file: Path, scratch: Path, rounds: int, with_peer: bool = True) -> list[Cost]:
    """Ours and theirs, in turn so that both meet the same noise. Neither has a limit on the angle."""
    ours = [str(programs / "patchloom"), "tessellate", str(file), "-o", "ours.stl", "--backend", "cpu", "--tolerance"]
    report = json.loads(run([*ours, f"{100 * SHARE}%", "--json"], scratch, cap=None).output)
    if "error" in report:
        sys.exit(f"{file}: {report['error']['message']}")
    tolerance = repr(report["tolerance"])
    kind = "iges" if file.suffix.lower() in (".igs", ".iges") else "step"
    theirs = [str(programs / "occt-stl"), kind, str(file), "theirs.stl", tolerance, "180"]
    commands = [[*ours, tolerance], theirs][: 2 if with_peer else 1]
    runs = [[run(command, scratch, cap=None) for command in commands] for _ in range(rounds)]
    if any(one.status != 0 for both in runs for one in both):
        sys.exit(f"{file}: a command failed")
    return [
        Cost(statistics.median(one.seconds for one in own), max(one.peak_mib for one in own)) for own in zip(*runs)
    ]


def compare(programs: Path, files: list[Path], scratch: Path, rounds: int) -> None:
    print("| | kB | ms | Open CASCADE's | × faster | MiB | Open CASCADE's | share |\n|---|--:|--:|--:|--:|--:|--:|--:|")
    ratios, shares = [], []
    for file in files:
        ours, theirs = race(programs, file, scratch, rounds)
        ratios.append(theirs.seconds / ours.seconds)
        shares.append(ours.peak_mib / theirs.peak_mib)
        print(
            f"| {file.name} | {file.stat().st_size // 1000} | {1e3 * ours.seconds:.0f} | {1e3 * theirs.seconds:.0f} "
            f"| {ratios[-1]:.1f} | {ours.peak_mib:.0f} | {theirs.peak_mib:.0f} | {shares[-1]:.2f} |",
            flush=True,
        )
    mean = statistics.geometric_mean
    print(f"| geometric mean | | | | {mean(ratios):.1f} | | | {mean(shares):.2f} |")
    print(f"| worst | | | | {min(ratios):.1f} | | | {max(shares):.2f} |\n", flush=True)


def write_copies(source: Path, target: Path, megabytes: float) -> None:
    """The same entities again and again under new numbers, so that no two parts share any."""
    head, rest = source.read_text().split("DATA;\n")
    data, tail = rest.split("ENDSEC;")
    pieces = re.split(r"#(\d+)", data)
    numbers = [int(number) for number in pieces[1::2]]
    with target.open("w") as file:
        file.write(head + "DATA;\n")
        offset = 0
        while file.tell() < megabytes * 1e6:
            pieces[1::2] = [f"#{number + offset}" for number in numbers]
            file.write("".join(pieces))
            offset += max(numbers)
        file.write("ENDSEC;" + tail)


def show_growth(programs: Path, source: Path, scratch: Path, megabytes: float) -> None:
    print("| MB | seconds | ms for each MB | MiB | MiB for each MB |\n|--:|--:|--:|--:|--:|")
    for size in (megabytes / 8, megabytes / 4, megabytes / 2, megabytes):
        write_copies(source, scratch / "large.step", size)
        (ours,) = race(programs, scratch / "large.step", scratch, 1, with_peer=False)
        print(f"| {size:g} | {ours.seconds:.2f} | {1e3 * ours.seconds / size:.1f} | {ours.peak_mib:.0f} | {ours.peak_mib / size:.2f} |")
    print(flush=True)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("programs", type=Path)
    parser.add_argument("files", nargs="*", type=Path, help="by default, the sample housing")
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--growth", type=float, metavar="MEGABYTES", help="also time generated files up to this size")
    arguments = parser.parse_args()
    programs = arguments.programs.resolve()
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        sample = scratch / "housing.step"
        subprocess.run([programs / "patchloom", "tessellate", MODELS / "housing.json", "-o", sample], check=True)
        files = [file.resolve() for file in arguments.files] or [sample]
        compare(programs, files, scratch, arguments.rounds)
        if arguments.growth:
            show_growth(programs, sample, scratch, arguments.growth)
        check = [programs / "patchloom-peers", "cad", *files, "--share", str(SHARE), "--rounds", str(arguments.rounds)]
        return subprocess.run(check, check=False).returncode


if __name__ == "__main__":
    sys.exit(main())
