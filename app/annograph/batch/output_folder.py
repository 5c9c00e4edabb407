"""A folder of converted files, with a record of them that lets a batch resume."""

from __future__ import annotations

import json
from pathlib import Path

from annograph.batch.inputs import Item
from annograph.batch.work import Outcome
from annograph.diagnostics import InputError
from annograph.files import replacing

RECORD_NAME = ".annograph-done.jsonl"


class OutputFolder:
    def __init__(self, path: Path, items: list[Item]) -> None:
        self.path = path
        self.done: dict[str, str] = {}
        """The fingerprint of each file whose output is still there as it was written."""
        self._with_violations: set[str] = set()
        self._inputs = {str(Path(item.content).resolve()) for item in items if isinstance(item.content, str)}
        try:
            path.mkdir(parents=True, exist_ok=True)
            with (path / RECORD_NAME).open("a+", encoding="utf-8", errors="replace") as record:
                record.seek(0)
                for line in record:
                    self._recall(line)
        except OSError as error:
            message = f"cannot write to the folder: {error.strerror}"
            raise InputError(message, code="unwritable-file", file=str(path)) from None

    def _recall(self, line: str) -> None:
        try:
            key, fingerprint, name, size, conforms = json.loads(line)
            intact = (self.path / name).stat().st_size == size
        except (ValueError, TypeError, OSError):
            # A line cut short by a kill, or an output that is gone: the file is converted again.
            return
        if intact:
            self.done[key] = fingerprint
            (self._with_violations.add if conforms is False else self._with_violations.discard)(key)

    def keep(self, outcome: Outcome) -> None:
        if outcome.status == "unchanged" and outcome.key in self._with_violations:
            outcome.conforms = False
        if outcome.status != "done":
            return
        data, extension = outcome.product
        name = outcome.key + extension
        if str((self.path / name).resolve()) in self._inputs:
            message = "the output would replace an input; choose another folder"
            raise InputError(message, code="unwritable-file", file=str(self.path / name))
        with replacing(self.path / name) as file:
            file.write(data)
        with (self.path / RECORD_NAME).open("a", encoding="utf-8") as record:
            record.write(
                "\n" + json.dumps([outcome.key, outcome.fingerprint, name, len(data), outcome.conforms])
            )
