"""The library, from a file on disk to Turtle in memory."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from lxml import etree

import annograph
from annograph import formats
from benchmarks import baselines
from benchmarks.measuring import best_of, seconds
from benchmarks.report import Ratio, Table, at_most, duration, faster
from benchmarks.workbench import Sample, Workbench


def convert(path: Path) -> bytes:
    return annograph.read(path).serialize("turtle")


def convert_and_validate(path: Path) -> bytes:
    document = annograph.read(path)
    document.validate()
    return document.serialize("turtle")


def _side_by_side(
    bench: Workbench,
    samples: list[Sample],
    ours: Callable[[Path], bytes],
    baseline: Callable[[baselines.Triples], None],
) -> tuple[float, float]:
    """Seconds for all samples. The baseline runs once: it is long enough to average out disturbance."""
    our_time = baseline_time = 0.0
    for sample in samples:
        triples = baselines.triples_of(ours(sample.path))
        our_time += best_of(bench.sizes.repeats, partial(ours, sample.path))[0]
        baseline_time += seconds(partial(baseline, triples))
    return our_time, baseline_time


def _described(bench: Workbench, samples: list[Sample]) -> str:
    origin = "generated" if samples[0].path.is_relative_to(bench.scratch) else "real"
    triples = sum(sample.triples for sample in samples)
    return f"{len(samples)} {origin} file{'s' * (len(samples) > 1)}, {triples:,} triples"


def naf_against_rdflib(bench: Workbench) -> Iterator[Ratio]:
    times = _side_by_side(bench, bench.large_naf, convert, baselines.convert)
    work = f"Large NAF to Turtle ({_described(bench, bench.large_naf)})"
    yield faster(work, "rdflib adding and serialising", *times, target=10)


def naf_against_lxml(bench: Workbench) -> Iterator[Ratio]:
    times = [
        best_of(bench.sizes.repeats, partial(convert, sample.path), partial(etree.parse, sample.path))
        for sample in bench.large_naf
    ]
    ours, baseline = map(sum, zip(*times, strict=True))
    yield at_most("Large NAF to Turtle", "lxml merely parsing", ours, baseline, target=15)


def other_readers(bench: Workbench) -> Iterator[Ratio]:
    for reader in bench.readers:
        if reader != "naf":
            samples = bench.samples(reader, bench.sizes.reader_triples)
            times = _side_by_side(bench, samples, convert, baselines.convert)
            work = f"{formats.lookup(reader).title} to Turtle ({_described(bench, samples)})"
            yield faster(work, "rdflib adding and serialising", *times, target=8)


def validation(bench: Workbench) -> Iterator[Ratio | Table]:
    baselines.shapes()
    times, rows = [], []
    for reader in bench.readers:
        samples = bench.samples(reader, bench.sizes.validated_triples)
        ours, baseline = _side_by_side(bench, samples, convert_and_validate, baselines.convert_and_validate)
        times.append((ours, baseline))
        rows.append(
            (reader, _described(bench, samples), duration(ours), duration(baseline), f"{baseline / ours:.1f}")
        )
    ours, baseline = map(sum, zip(*times, strict=True))
    yield faster("Convert and validate, all readers", "rdflib and pySHACL", ours, baseline, target=15)
    yield Table("Convert and validate", ("Reader", "Input", "annograph", "Baseline", "Times faster"), rows)
