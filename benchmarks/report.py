"""Results, and the Markdown that they are printed in."""

from __future__ import annotations

import os
import platform
from collections.abc import Iterable, Sequence
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

import psutil


class Ratio(NamedTuple):
    """One line of the main table."""

    work: str
    against: str
    ours: str
    baseline: str
    ratio: str
    target: str
    holds: bool


class Table(NamedTuple):
    """Figures behind a line of the main table, or beside it."""

    title: str
    heading: Sequence[str]
    rows: Sequence[Sequence[str]]


def duration(seconds: float) -> str:
    if seconds >= 1:
        return f"{seconds:.2f} s"
    return f"{seconds * 1000:.{0 if seconds >= 0.1 else 1}f} ms"


def megabytes(size: float) -> str:
    return f"{size / 1e6:,.1f} MB"


def faster(work: str, against: str, ours: float, baseline: float, target: float) -> Ratio:
    ratio = baseline / ours
    shown = duration(ours), duration(baseline), f"{ratio:.{1 if target > 2 else 2}f} times faster"
    return Ratio(work, against, *shown, f"at least {target:g}", ratio >= target)


def at_most(
    work: str, against: str, ours: float, baseline: float, target: float, memory: bool = False
) -> Ratio:
    ratio, show = ours / baseline, megabytes if memory else duration
    shown = show(ours), show(baseline), f"{ratio:.{1 if target > 2 else 2}f} times"
    return Ratio(work, against, *shown, f"at most {target:g}", ratio <= target)


def _table(heading: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = ["| " + " | ".join(row) + " |" for row in (heading, *rows)]
    return "\n".join([lines[0], "|---" * len(heading) + "|", *lines[1:]])


def machine() -> str:
    processor = platform.processor() or platform.machine()
    with suppress(OSError, StopIteration):
        lines = Path("/proc/cpuinfo").read_text().splitlines()
        processor = next(line.partition(": ")[2] for line in lines if line.startswith("model name"))
    memory = psutil.virtual_memory().total / 2**30
    libraries = ", ".join(
        f"{name} {version(name)}" for name in ("lxml", "pyoxigraph", "shacl", "rdflib", "pyshacl")
    )
    return (
        f"{processor}, {os.cpu_count()} cores, {memory:.0f} GiB, {platform.system()}; "
        f"Python {platform.python_version()}, {libraries}."
    )


def markdown(introduction: str, results: list[Ratio | Table]) -> str:
    parts = [introduction]
    if ratios := [result for result in results if isinstance(result, Ratio)]:
        heading = ("Work", "Against", "annograph", "Baseline", "Ratio", "Target", "Holds")
        parts.append(_table(heading, [(*ratio[:-1], "yes" if ratio.holds else "**no**") for ratio in ratios]))
    for result in results:
        if isinstance(result, Table):
            parts += [f"### {result.title}", _table(result.heading, result.rows)]
    return "\n\n".join(parts) + "\n"
