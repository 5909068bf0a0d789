"""Runs a command under a cap on its memory, and measures it."""

import os
import resource
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

MEMORY_CAP = 4 << 30


@dataclass
class Run:
    status: int
    seconds: float
    peak_mib: float
    output: str


def run(words: list[str], folder: Path, cap: int | None = MEMORY_CAP) -> Run:
    start = time.perf_counter()
    with subprocess.Popen(
        words,
        cwd=folder,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        text=True,
        preexec_fn=(lambda: resource.setrlimit(resource.RLIMIT_DATA, (cap, cap))) if cap else None,
    ) as child:
        assert child.stdout
        output = child.stdout.read()
        _, status, usage = os.wait4(child.pid, 0)
    return Run(os.waitstatus_to_exitcode(status), time.perf_counter() - start, usage.ru_maxrss / 1024, output)
