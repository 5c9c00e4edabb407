import asyncio
import math
import os
import signal
import time

import psutil
import pytest

from annograph.diagnostics import AnnographError
from annograph.service.workers.pool import Pool, Terms, WorkerError

TERMS = Terms("query", "query", "math", 4, 0, 60, 2**31, os.environ)


def with_pool(use):
    async def run():
        pool = Pool(TERMS)
        try:
            await use(pool)
        finally:
            await pool.close()

    asyncio.run(run())


def test_a_worker_stays_warm_until_a_fault_and_ends_with_the_pool():
    pids = []

    async def use(pool):
        pids.extend([await pool.run(os.getpid), await pool.run(os.getpid)])
        with pytest.raises(WorkerError, match="ValueError"):
            await pool.run(math.sqrt, -1)
        pids.append(await pool.run(os.getpid))

    with_pool(use)
    assert pids[0] == pids[1] != pids[2]
    assert not any(map(psutil.pid_exists, pids))


def test_a_worker_that_died_while_idle_costs_no_call():
    async def use(pool):
        os.kill(first := await pool.run(os.getpid), signal.SIGKILL)
        assert await pool.run(os.getpid) != first

    with_pool(use)


def test_a_late_call_is_stopped_with_the_name_of_its_setting():
    async def use(pool):
        with pytest.raises(AnnographError, match="ANNOGRAPH_CONVERT_TIMEOUT"):
            await pool.run(time.sleep, 60, timeout=0.1)

    with_pool(use)


def test_idle_workers_are_trimmed_to_two():
    others = set(psutil.Process().children())

    async def use(pool):
        await asyncio.gather(*(pool.run(time.sleep, 0.01) for _ in range(4)))
        workers = set(psutil.Process().children()) - others
        pool.trim(0)
        async with asyncio.timeout(60):
            while sum(worker.is_running() for worker in workers) > 2:
                await asyncio.sleep(0.02)
        assert (len(workers) >= 4, sum(worker.is_running() for worker in workers)) == (True, 2)

    with_pool(use)
