"""The shipped queries, and the size of the store that they run on."""

from __future__ import annotations

import signal
from collections.abc import Iterator
from contextlib import closing, contextmanager
from functools import partial
from statistics import median

import pyoxigraph
import rdflib

from annograph.queries import shipped
from annograph.store import open_store
from annograph.store.view import CheckpointView
from benchmarks import baselines
from benchmarks.measuring import at_once, best_of, seconds
from benchmarks.report import Ratio, Table, duration
from benchmarks.server import Client, serving
from benchmarks.workbench import Stored, Workbench

_HTTP_FACTOR, _HTTP_ALLOWANCE = 1.3, 0.010
_SLOW_SECONDS = 0.5
_RDFLIB_TARGET = 10
# rdflib needs far too long for some queries, so it is stopped at this multiple of annograph's time.
_RDFLIB_PATIENCE = 15


@contextmanager
def _checkpoint(stored: Stored) -> Iterator[pyoxigraph.Store]:
    """The very files that the service reads, opened with nothing but pyoxigraph."""
    with open_store(stored.data, read_only=True) as store, store.snapshot() as view:
        assert isinstance(view, CheckpointView)
        yield pyoxigraph.Store.read_only(view.path)


def _solutions(store: pyoxigraph.Store, text: str) -> pyoxigraph.QuerySolutions:
    results = store.query(text, use_default_graph_as_union=True)
    assert isinstance(results, pyoxigraph.QuerySolutions)
    return results


def _http_and_in_process(port: int, store: pyoxigraph.Store, text: str, repeats: int) -> list[float]:
    def in_process() -> None:
        _solutions(store, text).serialize(format=pyoxigraph.QueryResultsFormat.JSON)

    with closing(Client(port)) as client:
        works = partial(client.query, text), in_process
        # The first runs are simultaneous, one on each core, which halves the wait for the slow queries.
        times = at_once(*works)
        return times if max(times) > _SLOW_SECONDS else best_of(repeats, *works)


def over_http(bench: Workbench) -> Iterator[Ratio | Table]:
    stored = bench.stored(bench.sizes.http_tokens)
    with _checkpoint(stored) as store, serving(stored.data) as port:
        times = {q.name: _http_and_in_process(port, store, q.text, bench.sizes.repeats) for q in shipped()}
    ratios = {name: (ours - _HTTP_ALLOWANCE) / baseline for name, (ours, baseline) in times.items()}
    worst = max(ratios, key=ratios.__getitem__)
    yield Ratio(
        f"Each shipped query over HTTP, on {stored.tokens:,} tokens; the worst ({worst})",
        "the same in-process on pyoxigraph",
        duration(times[worst][0]),
        duration(times[worst][1]),
        f"{max(ratios[worst], 0):.2f} times, plus 10 ms",
        f"at most {_HTTP_FACTOR}, plus 10 ms",
        ratios[worst] <= _HTTP_FACTOR,
    )
    rows = [(name, *map(duration, pair)) for name, pair in times.items()]
    yield Table(f"Queries on {stored.tokens:,} tokens", ("Query", "Over HTTP", "In-process"), rows)


class _OutOfPatience(BaseException):
    """No `Exception`, because rdflib catches those while it evaluates."""


def _count_on_rdflib(graph: rdflib.Graph, text: str, patience: float) -> int | None:
    def stop(*_: object) -> None:
        raise _OutOfPatience

    previous = signal.signal(signal.SIGALRM, stop)
    try:
        try:
            # It rings again, since rdflib has a few handlers that swallow everything.
            signal.setitimer(signal.ITIMER_REAL, patience, 0.1)
            return sum(1 for _ in graph.query(text))
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
    except _OutOfPatience:
        return None
    finally:
        signal.signal(signal.SIGALRM, previous)


def _race(
    store: pyoxigraph.Store, graph: rdflib.Graph, text: str, repeats: int
) -> tuple[float, float, int, bool]:
    """annograph's seconds, rdflib's, the number of answers, and whether rdflib finished."""
    counts: list[int | None] = []
    ours = best_of(repeats, lambda: counts.append(sum(1 for _ in _solutions(store, text))))[0]
    patience = max(_RDFLIB_PATIENCE * ours, 0.25)
    baseline = seconds(lambda: counts.append(_count_on_rdflib(graph, text, patience)))
    if counts[-1] not in (None, counts[0]):
        raise RuntimeError(f"Oxigraph gives {counts[0]} answers and rdflib {counts[-1]} to\n{text}")
    return ours, min(baseline, patience), counts[0] or 0, counts[-1] is not None


def against_rdflib(bench: Workbench) -> Iterator[Ratio | Table]:
    stored = bench.stored(bench.sizes.rdflib_tokens)
    with _checkpoint(stored) as store:
        graph = baselines.graph_of(baselines.ready_made(store))
        # rdflib builds its SPARQL parser at the first query.
        graph.query("ASK {}")
        races = {
            query.name: _race(store, graph, query.text, min(bench.sizes.repeats, 2)) for query in shipped()
        }
    ratio = median(baseline / ours for ours, baseline, _, _ in races.values())
    yield Ratio(
        f"Each shipped query, on {stored.tokens:,} tokens, compacted; medians",
        f"rdflib in memory, stopped at {_RDFLIB_PATIENCE} times",
        duration(median(race[0] for race in races.values())),
        duration(median(race[1] for race in races.values())),
        f"{ratio:.1f} times faster" + " or more" * any(not race[3] for race in races.values()),
        f"at least {_RDFLIB_TARGET}",
        ratio >= _RDFLIB_TARGET,
    )
    rows = []
    for name, (ours, baseline, answers, finished) in races.items():
        over = "" if finished else "over "
        rows.append(
            (name, f"{answers:,}", duration(ours), over + duration(baseline), f"{over}{baseline / ours:.1f}")
        )
    heading = ("Query", "Answers", "annograph", "rdflib", "Times faster")
    yield Table(f"Queries on {stored.tokens:,} tokens, against rdflib", heading, rows)


def size_on_disk(bench: Workbench) -> Iterator[Table]:
    stored = bench.stored(bench.sizes.http_tokens)
    # Checkpoints share their files through hard links.
    size = sum({stat.st_ino: stat.st_size for stat in (p.stat() for p in stored.data.rglob("*"))}.values())
    figures = (
        stored.tokens,
        stored.triples,
        stored.triples / stored.tokens,
        size / stored.tokens,
        size / stored.triples,
    )
    heading = ("Tokens", "Triples", "Triples per token", "Bytes on disk per token", "Per triple")
    yield Table("Size of the store", heading, [[f"{figure:,.0f}" for figure in figures]])
