"""How quickly the service answers small requests while it converts large files."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from http.client import HTTPException
from typing import NamedTuple

from benchmarks.report import Ratio, Table, duration
from benchmarks.server import Client, serving
from benchmarks.workbench import Workbench

_SMALL_QUERY = "SELECT ?document WHERE { ?document a ag:Document } LIMIT 10"
_PAUSE = 0.1


class Kind(NamedTuple):
    name: str
    clients: int
    request: Callable[[Client], bytes]


def _keep_asking(port: int, kind: Kind, size: int, until: float) -> list[float | None]:
    """The seconds of each request. One that fails, or whose answer is not of this size, has None."""
    times: list[float | None] = []
    with closing(Client(port)) as client:
        while not times or time.perf_counter() < until:
            start = time.perf_counter()
            try:
                whole = len(kind.request(client)) == size
            except (OSError, HTTPException):
                whole = False
                client.close()
            times.append(time.perf_counter() - start if whole else None)
            time.sleep(_PAUSE)
    return times


def under_load(bench: Workbench) -> Iterator[Ratio | Table]:
    large = max((sample.path.read_bytes() for sample in bench.large_naf), key=len)
    kinds = [
        Kind("`/health`", 14, lambda client: client.request("/health")),
        Kind("A small query", 14, lambda client: client.query(_SMALL_QUERY)),
        Kind(
            f"`/convert`, {len(large) / 1e6:.1f} MB of NAF",
            4,
            lambda client: client.request("/convert", large),
        ),
    ]
    clients = sum(kind.clients for kind in kinds)
    with serving(bench.stored(bench.sizes.rdflib_tokens).data) as port, ThreadPoolExecutor(clients) as pool:
        alone, sizes = [], []
        for kind in kinds:
            with closing(Client(port)) as client:
                kind.request(client)
                start = time.perf_counter()
                sizes.append(len(kind.request(client)))
                alone.append(time.perf_counter() - start)
        until = time.perf_counter() + bench.sizes.busy_seconds
        running = [
            [pool.submit(_keep_asking, port, kind, size, until) for _ in range(kind.clients)]
            for kind, size in zip(kinds, sizes, strict=True)
        ]
        results = [[seconds for future in futures for seconds in future.result()] for futures in running]
    rows = []
    for kind, unloaded, times in zip(kinds, alone, results, strict=True):
        answered = sorted(seconds for seconds in times if seconds is not None) or [float("inf")]
        quantiles = (answered[round(share * (len(answered) - 1))] for share in (0.5, 0.95, 1))
        rows.append((kind.name, str(kind.clients), f"{len(times):,}", *map(duration, (unloaded, *quantiles))))
    sent, lost = sum(map(len, results)), sum(times.count(None) for times in results)
    work = f"Requests lost under {clients} concurrent clients"
    yield Ratio(work, "requests sent", f"{lost:,}", f"{sent:,}", f"{lost / sent:.1%}", "none", not lost)
    heading = ("Request", "Clients", "Requests", "Alone", "Median", "95th percentile", "Slowest")
    yield Table(f"Latency under {clients} concurrent clients", heading, rows)
