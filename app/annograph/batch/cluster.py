"""A batch on Dask. Files travel with their tasks, so workers need annograph but no shared disk."""

from __future__ import annotations

from collections import deque
from collections.abc import Generator, Mapping
from typing import Any

from annograph.batch.inputs import Item
from annograph.batch.runner import FILES_AHEAD, worker_died
from annograph.batch.work import Outcome, Produce, Recipe, failure, gather, process
from annograph.diagnostics import InputError

CONNECT_SECONDS = 10
FIRST_WORKER_SECONDS = 60


def _connect(address: str) -> Any:
    try:
        import distributed
    except ImportError:
        message = (
            "--scheduler needs Dask: install annograph with its cluster extra, as in pip install '.[cluster]'"
        )
        raise InputError(message, code="missing-extra") from None
    connect: Any = distributed.Client
    try:
        return connect(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"cannot reach the Dask scheduler at {address}: {error}", code="no-scheduler"
        ) from None


def run_on_cluster(
    address: str, items: list[Item], recipe: Recipe, produce: Produce, done: Mapping[str, str]
) -> Generator[Outcome, None, None]:
    """Dask gives the files of a worker that dies to the others."""
    with _connect(address) as client:
        try:
            client.wait_for_workers(1, timeout=FIRST_WORKER_SECONDS)
        except TimeoutError:
            raise InputError(f"the Dask scheduler at {address} has no workers", code="no-scheduler") from None
        ahead = FILES_AHEAD * max(sum(client.nthreads().values()), 2)
        under_way: deque[tuple[Item, Any]] = deque()
        for item in items:
            try:
                task = client.submit(
                    process, gather(item, recipe), recipe, produce, done.get(item.key), pure=False
                )
            except InputError as error:
                task = failure(item, error)
            under_way.append((item, task))
            if len(under_way) >= ahead:
                yield _outcome(*under_way.popleft())
        while under_way:
            yield _outcome(*under_way.popleft())


def _outcome(item: Item, task: Any) -> Outcome:
    from concurrent.futures import CancelledError

    from distributed.scheduler import KilledWorker

    if isinstance(task, Outcome):
        return task
    try:
        outcome: Outcome = task.result()
    except KilledWorker:
        return worker_died(item)
    except (CancelledError, OSError) as error:
        message = f"the Dask scheduler was lost ({error}); run the command again to resume"
        raise InputError(message, code="no-scheduler") from None
    return outcome
