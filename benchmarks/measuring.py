"""Time and memory, of calls and of whole processes."""

from __future__ import annotations

import gc
import subprocess
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from time import perf_counter

# Linux counts a parent's memory in a child's peak, so the parent of what is measured must be small.
_PEAK_OF_COMMAND = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * (1 if sys.platform == "darwin" else 1024))
"""


def seconds(work: Callable[[], object]) -> float:
    """Wall time, up to the moment when all that the work made has been collected and freed."""
    gc.collect()
    # Neither side pays for scanning the benchmark's own objects, such as rdflib's ready-made terms.
    gc.freeze()
    start = perf_counter()
    work()
    gc.collect()
    return perf_counter() - start


def best_of(repeats: int, *works: Callable[[], object]) -> list[float]:
    """The least time of each work. They take turns, so that a disturbance meets them all."""
    rounds = [[seconds(work) for work in works] for _ in range(repeats)]
    return [min(times) for times in zip(*rounds, strict=True)]


def at_once(*works: Callable[[], object]) -> list[float]:
    """The time of each work, all running together. They must spend it outside the interpreter."""

    def timed(work: Callable[[], object]) -> float:
        start = perf_counter()
        work()
        return perf_counter() - start

    with ThreadPoolExecutor(len(works)) as threads:
        return list(threads.map(timed, works))


def annograph_command(*arguments: object) -> list[str]:
    return [sys.executable, "-m", "annograph", *map(str, arguments)]


def run(command: list[str]) -> bytes:
    """The command's output. A failure ends the row, because its time would mean nothing."""
    finished = subprocess.run(command, capture_output=True, stdin=subprocess.DEVNULL)
    if finished.returncode:
        raise RuntimeError(f"{command} failed:\n{finished.stderr.decode(errors='replace')[-2000:]}")
    return finished.stdout


def peak_memory(command: list[str]) -> int:
    """The peak resident bytes of the command's largest process, be that the parent or a worker."""
    return int(run([sys.executable, "-S", "-c", _PEAK_OF_COMMAND, *command]))
