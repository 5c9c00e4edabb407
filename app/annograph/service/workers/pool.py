"""Warm worker processes, each watched for time and memory while it works."""

from __future__ import annotations

import asyncio
import math
import os
import pickle
import signal
import sys
import time
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any, TypeVar

import psutil

from annograph.diagnostics import AnnographError, LimitError
from annograph.service.workers import process

T = TypeVar("T")

_WATCH_SECONDS = 0.05
# Freed memory seldom goes back to the system, so a worker that has grown this large makes way for a new one.
_IDLE_BYTES = 768 * 1024 * 1024


class WorkerError(Exception):
    """A fault of ours in a worker. The message is its traceback."""


@dataclass(frozen=True)
class Terms:
    """The terms on which a pool works."""

    name: str
    """``query`` or ``convert``, as in the names of the settings."""
    activity: str
    module: str
    """Imported when a worker starts."""
    size: int
    max_queue: int
    timeout: float
    memory_bytes: int
    environment: Mapping[str, str]
    niceness: int = 0
    network: bool = False
    shapes_timeout: float = math.inf
    """For that part of a call which runs a user's own shapes."""


class _Worker:
    def __init__(self, child: asyncio.subprocess.Process) -> None:
        self.child = child
        self.shapes_began = math.inf
        self.last_used = time.monotonic()

    async def receive(self) -> Any:
        assert self.child.stdout
        (length,) = process.LENGTH.unpack(await self.child.stdout.readexactly(process.LENGTH.size))
        return pickle.loads(await self.child.stdout.readexactly(length))

    async def answer(self) -> Any:
        while (message := await self.receive()) in (process.SHAPES_BEGAN, process.SHAPES_ENDED):
            self.shapes_began = time.monotonic() if message == process.SHAPES_BEGAN else math.inf
        return message

    def send(self, value: object) -> None:
        assert self.child.stdin
        if not self.child.stdin.is_closing():
            self.child.stdin.write(b"".join(process.frame(value)))

    def memory(self) -> int:
        try:
            return int(psutil.Process(self.child.pid).memory_info().rss)
        except psutil.Error:
            return 0

    def kill(self) -> None:
        assert self.child.stdin
        if self.child.returncode is None:
            with suppress(ProcessLookupError):
                os.kill(self.child.pid, signal.SIGKILL)
        self.child.stdin.close()


class Pool:
    """Workers start when needed, with one to spare. The last one used is next, as its caches are warm."""

    def __init__(self, terms: Terms) -> None:
        self.terms = terms
        self.admitted = 0
        self.running = 0
        self.stopped: Counter[str] = Counter()
        """Calls that were cut short, by cause."""
        self._slots = asyncio.Semaphore(terms.size)
        self._idle: list[_Worker] = []
        self._workers: set[_Worker] = set()
        self._chores: set[asyncio.Task[Any]] = set()
        self._sparing = False
        self._closed = False

    @contextmanager
    def admit(self) -> Iterator[None]:
        """A place among those who work or wait, or else a quick refusal."""
        if self.admitted >= self.terms.size + self.terms.max_queue:
            message = (
                f"too many requests wait for a {self.terms.activity} (ANNOGRAPH_MAX_QUEUE); try again soon"
            )
            raise AnnographError(message, code="busy")
        self.admitted += 1
        try:
            yield
        finally:
            self.admitted -= 1

    async def run(
        self,
        function: Callable[..., T],
        *arguments: object,
        timeout: float | None = None,
        watch: Callable[[], None] | None = None,
    ) -> T:
        """Call a module-level function in a worker. Cancelling kills it, as does a `watch` that raises."""
        async with self._slots:
            self.running += 1
            try:
                seconds = timeout or self.terms.timeout
                worker = await self._hand_over((function, arguments, seconds))
                try:
                    value, error, fault = await self._await_answer(worker, seconds, watch)
                except BaseException as cause:
                    self.stopped[cause.code if isinstance(cause, AnnographError) else "abandoned"] += 1
                    self._retire(worker)
                    raise
                if fault or worker.memory() > min(_IDLE_BYTES, self.terms.memory_bytes * 3 // 4):
                    self._retire(worker)
                else:
                    worker.last_used = time.monotonic()
                    self._idle.append(worker)
            finally:
                self.running -= 1
                self.keep_spare()
        if error or fault:
            raise error or WorkerError(fault)
        return value  # type: ignore[no-any-return]

    async def _await_answer(self, worker: _Worker, seconds: float, watch: Callable[[], None] | None) -> Any:
        deadline = time.monotonic() + seconds
        answer = asyncio.ensure_future(worker.answer())
        try:
            while not (await asyncio.wait([answer], timeout=_WATCH_SECONDS))[0]:
                self._check(worker, seconds, deadline)
                if watch:
                    watch()
            return answer.result()
        except asyncio.IncompleteReadError:
            raise self._death(await worker.child.wait()) from None
        finally:
            answer.cancel()

    def _check(self, worker: _Worker, seconds: float, deadline: float) -> None:
        terms = self.terms
        if time.monotonic() > deadline:
            setting = terms.name.upper() if seconds == terms.timeout else "CONVERT"
            cause = f"it passed the time limit of {seconds:g} s (ANNOGRAPH_{setting}_TIMEOUT)"
            raise AnnographError(f"the {terms.activity} timed out and was stopped: {cause}", code="timeout")
        if time.monotonic() - worker.shapes_began > terms.shapes_timeout:
            cause = f"they passed the time limit of {terms.shapes_timeout:g} s (ANNOGRAPH_QUERY_TIMEOUT)"
            raise AnnographError(f"the shapes timed out and were stopped: {cause}", code="timeout")
        if worker.memory() > terms.memory_bytes:
            limit = f"{terms.memory_bytes} bytes (ANNOGRAPH_{terms.name.upper()}_MEMORY_BYTES)"
            message = f"the {terms.activity} was stopped: it passed the memory limit of {limit}"
            raise AnnographError(message, code="out-of-memory")

    def _death(self, status: int) -> AnnographError:
        if status == -signal.SIGSEGV:
            # This is how native parsers and planners overflow their stack.
            message = f"the {self.terms.activity} was stopped: its input is nested or chained too deeply"
            return LimitError(message, code="too-deep")
        message = f"the process that ran the {self.terms.activity} ended with status {status}; try again"
        return AnnographError(message, code="worker-died")

    async def _hand_over(self, call: object) -> _Worker:
        """The worker that has taken the call up. One that died while it was idle costs no request."""
        for spares_left in range(len(self._idle), -1, -1):
            worker = self._idle.pop() if spares_left and self._idle else await self._start()
            self.keep_spare()
            try:
                worker.send(call)
                await worker.receive()
                return worker
            except BaseException as error:
                self._retire(worker)
                if not isinstance(error, asyncio.IncompleteReadError):
                    raise
        raise self._death(await worker.child.wait())

    async def _start(self) -> _Worker:
        terms = self.terms
        child = await asyncio.create_subprocess_exec(
            *(sys.executable, "-P", "-m", process.__name__),
            *(terms.module, str(terms.niceness), "network" if terms.network else "confined"),
            stdin=asyncio.subprocess.PIPE,
            stdout=asyncio.subprocess.PIPE,
            env=terms.environment,
            limit=1 << 22,
        )
        self._workers.add(worker := _Worker(child))
        return worker

    def keep_spare(self) -> None:
        async def start() -> None:
            try:
                self._idle.insert(0, await self._start())
            finally:
                self._sparing = False

        if not (self._idle or self._sparing or self._closed) and len(self._workers) < self.terms.size:
            self._sparing = True
            self._remember(asyncio.create_task(start()))

    def trim(self, idle_seconds: float) -> None:
        """End long-idle workers but for two. Each holds memory, and the checkpoint it last read."""
        while len(self._idle) > 2 and time.monotonic() - self._idle[0].last_used >= idle_seconds:
            self._retire(self._idle.pop(0))

    def _retire(self, worker: _Worker) -> None:
        worker.kill()
        self._workers.discard(worker)
        self._remember(asyncio.create_task(worker.child.wait()))

    def _remember(self, chore: asyncio.Task[Any]) -> None:
        self._chores.add(chore)
        chore.add_done_callback(self._chores.discard)

    async def close(self) -> None:
        self._closed = True
        while self._workers or self._chores:
            for worker in list(self._workers):
                self._retire(worker)
            await asyncio.wait(self._chores)
