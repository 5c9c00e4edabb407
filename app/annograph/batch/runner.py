"""Running a batch in this process, on several, or on Dask. Outcomes come in the order of the items."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Generator, Mapping
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING

from annograph.batch.inputs import Item
from annograph.batch.work import Outcome, Produce, Recipe, failure, process
from annograph.diagnostics import AnnographError

if TYPE_CHECKING:
    from concurrent.futures import Future, ProcessPoolExecutor

# Results wait in memory for those before them, so only this many files a worker are under way.
FILES_AHEAD = 8


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run(
    items: list[Item],
    recipe: Recipe,
    produce: Produce,
    *,
    done: Mapping[str, str] | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    fresh_processes: bool = False,
) -> Generator[Outcome, None, None]:
    """Work through the items. `done` has the fingerprints, by key, of files that an earlier run finished.

    A caller that holds threads or locks asks for `fresh_processes`, which inherit neither.
    """
    done = done or {}
    jobs = min(jobs or core_count(), len(items))
    if scheduler:
        from annograph.batch.cluster import run_on_cluster

        yield from run_on_cluster(scheduler, items, recipe, produce, done)
    elif jobs > 1:
        yield from _run_on_processes(items, recipe, produce, done, jobs, fresh_processes)
    else:
        for item in items:
            yield process(item, recipe, produce, done.get(item.key))


def worker_died(item: Item) -> Outcome:
    message = "the process that worked on this file died, most likely for want of memory"
    return failure(item, AnnographError(message, code="worker-died"))


def _end_with_parent() -> None:
    import multiprocessing
    import signal
    import threading

    def wait() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=wait, daemon=True).start()


def _pool(jobs: int, fresh: bool) -> ProcessPoolExecutor:
    import multiprocessing
    import sys
    from concurrent.futures import ProcessPoolExecutor

    context = multiprocessing.get_context("spawn" if fresh or sys.platform != "linux" else "fork")
    return ProcessPoolExecutor(jobs, context, _end_with_parent)


def _size(item: Item) -> int:
    try:
        return Path(item.content).stat().st_size if isinstance(item.content, str) else 0
    except (OSError, ValueError):
        return 0


def _run_on_processes(
    items: list[Item], recipe: Recipe, produce: Produce, done: Mapping[str, str], jobs: int, fresh: bool
) -> Generator[Outcome, None, None]:
    from concurrent.futures import BrokenExecutor

    waiting = deque(items)
    # After a worker dies, the files that were under way run one by one, so that only the culprit fails.
    suspects = 0
    while waiting:
        pool = _pool(jobs, fresh)
        under_way: deque[Future[Outcome]] = deque()
        try:
            while waiting:
                ahead = min(1 if suspects else jobs * FILES_AHEAD, len(waiting))
                starting = list(islice(waiting, len(under_way), ahead))
                # A large file that started last would keep one worker busy long after the others.
                futures = {
                    id(item): pool.submit(process, item, recipe, produce, done.get(item.key))
                    for item in sorted(starting, key=_size, reverse=True)
                }
                under_way += [futures[id(item)] for item in starting]
                outcome = under_way[0].result()
                under_way.popleft()
                waiting.popleft()
                suspects = max(suspects - 1, 0)
                yield outcome
        except BrokenExecutor:
            if suspects:
                suspects -= 1
                yield worker_died(waiting.popleft())
            else:
                suspects = ahead
        finally:
            pool.shutdown(cancel_futures=True)
