"""Telling the user how a batch goes: findings, progress, the summary and the exit status."""

from __future__ import annotations

import json
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from annograph.batch.inputs import Batch
from annograph.batch.summary import Summary
from annograph.batch.work import Outcome
from annograph.cli import EXIT_UNREADABLE, EXIT_VIOLATION
from annograph.cli.console import say, show_json
from annograph.diagnostics import InputError, place

LOG_PROGRESS_SECONDS = 10


def check_batch(batch: Batch, reading: dict[str, Any], base: str | None = None) -> None:
    """Refuse options that make no sense together."""
    if not batch.items:
        raise InputError("the inputs hold no files", code="no-input")
    if "iri" in reading and base is not None:
        raise InputError("give --iri or --base, not both", code="wrong-usage")
    if "iri" in reading and len(batch.items) > 1:
        raise InputError("--iri names one document; for several use --base", code="wrong-usage")


class Reporter:
    def __init__(self, batch: Batch, verb: str, *, quiet: bool = False) -> None:
        self.summary = Summary(len(batch.items))
        self._is_corpus = batch.is_corpus
        self._verb = verb
        self._quiet = quiet
        self._bar: Any = None
        self._last_logged = time.monotonic()

    @contextmanager
    def progress(self) -> Iterator[None]:
        """A bar on a terminal. In a log, `add` writes a line now and then."""
        if self._quiet or not self._is_corpus or not sys.stderr.isatty():
            yield
            return
        from rich.console import Console
        from rich.progress import MofNCompleteColumn, Progress

        # No refresh thread: worker processes are forked while the bar shows.
        columns = (*Progress.get_default_columns(), MofNCompleteColumn())
        options: dict[str, Any] = {"transient": True, "auto_refresh": False, "redirect_stdout": False}
        with Progress(*columns, console=Console(stderr=True, soft_wrap=True), **options) as self._bar:
            self._bar.add_task(self._verb, total=self.summary.total)
            yield

    def add(self, outcome: Outcome, *, with_findings: bool = True) -> None:
        self.summary.add(outcome)
        if outcome.status == "failed":
            *findings, error = outcome.findings
            say(*findings, f"error: {place(error.file, error.line)}{error.message} [{error.code}]")
        elif with_findings:
            say(*(f for f in outcome.findings if f.severity == "violation" or not self._quiet))
        if outcome.status == "refused":
            say(f"error: {outcome.name}: refused under --strict")
        finished, waited = self.summary.counts.total(), time.monotonic() - self._last_logged
        if self._bar and waited > 0.1:
            self._bar.update(self._bar.task_ids[0], completed=finished, refresh=True)
        elif self._is_corpus and not self._quiet and waited > LOG_PROGRESS_SECONDS:
            say(f"{finished} of {self.summary.total} files")
        else:
            return
        self._last_logged = time.monotonic()

    def follow(self, outcomes: Iterable[Outcome]) -> None:
        with self.progress():
            for outcome in outcomes:
                self.add(outcome)

    def finish(
        self, *, as_json: bool = False, stdout_is_free: bool = True, violations_count: bool = False
    ) -> None:
        """Print the summary, and exit with the status that it calls for."""
        counts = self.summary.counts
        if as_json and stdout_is_free:
            show_json(self.summary.to_json())
        elif as_json:
            say(json.dumps(self.summary.to_json()))
        elif self._is_corpus:
            say(self.summary.sentence(self._verb))
        if counts["skipped"] == self.summary.total:
            raise InputError("none of the files is in a format that annograph reads", code="no-input")
        if counts["failed"]:
            sys.exit(EXIT_UNREADABLE)
        if counts["refused"] or (violations_count and self.summary.with_violations):
            sys.exit(EXIT_VIOLATION)
