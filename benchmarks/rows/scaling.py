"""A generated document against one of ten times its size."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import annograph
from annograph.analysis.merge import merge
from annograph.analysis.timeline import timeline
from benchmarks.measuring import annograph_command, best_of, peak_memory
from benchmarks.report import Ratio, Table, at_most, duration, megabytes
from benchmarks.rows.conversion import convert, convert_and_validate
from benchmarks.workbench import Workbench

_FACTOR = 10


class Case(NamedTuple):
    """The same work as a call, which is timed, and as a command, whose memory is taken."""

    name: str
    readers: tuple[str, ...]
    call: Callable[..., object]
    command: tuple[str, ...]


def _cases(bench: Workbench) -> Iterator[Case]:
    for reader in bench.readers:
        yield Case(reader, (reader,), convert, ("convert", "--no-validate"))
        yield Case(f"{reader}, validated", (reader,), convert_and_validate, ("convert",))
    yield Case(
        "merge",
        ("conllu", "ptb", "timeml"),
        lambda *paths: merge([annograph.read(path) for path in paths]).serialize("turtle"),
        ("merge", "--no-validate"),
    )
    yield Case("timeline", ("timeml",), lambda path: timeline(annograph.read(path)), ("timeline",))


def _measure(bench: Workbench, case: Case) -> tuple[list[float], list[int]]:
    """Seconds and bytes, for the large document and the usual one."""
    # TimeML marks only a few words, and needs a longer text for as much work.
    tokens = bench.sizes.usual_tokens * (8 if case.readers == ("timeml",) else 1)
    large, usual, tiny = (
        [bench.generated(reader, size) for reader in case.readers] for size in (_FACTOR * tokens, tokens, 40)
    )
    case.call(*tiny)

    def usual_as_often() -> None:
        # The best of short runs would be luckier than the best of long ones, so both get equal work.
        for _ in range(_FACTOR):
            case.call(*usual)

    times = best_of(min(bench.sizes.repeats, 2), partial(case.call, *large), usual_as_often)
    times[1] /= _FACTOR
    *peaks, floor = (peak_memory(annograph_command(*case.command, *paths)) for paths in (large, usual, tiny))
    return times, [max(peak - floor, 1) for peak in peaks]


def ten_times_the_size(bench: Workbench) -> Iterator[Ratio | Table]:
    measured = {case.name: _measure(bench, case) for case in _cases(bench)}
    for index, what in enumerate(("time", "memory")):
        ratios = {name: figures[index][0] / figures[index][1] for name, figures in measured.items()}
        worst = max(ratios, key=ratios.__getitem__)
        large, usual = measured[worst][index]
        work = f"Ten times the size, {what}; the worst case ({worst})"
        yield at_most(work, "the usual size", large, usual, target=12, memory=what == "memory")
    rows = [
        (
            name,
            duration(times[1]),
            f"{times[0] / times[1]:.1f}",
            megabytes(peaks[1]),
            f"{peaks[0] / peaks[1]:.1f}",
        )
        for name, (times, peaks) in measured.items()
    ]
    title = f"Ten times the size of {bench.sizes.usual_tokens:,} tokens"
    yield Table(title, ("Case", "Usual time", "Times that", "Usual memory", "Times that"), rows)
