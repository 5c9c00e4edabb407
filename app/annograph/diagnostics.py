"""Findings about a file that still converts, and errors for one that does not."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass
from typing import Any, Literal

Severity = Literal["violation", "warning", "info"]


def place(file: str | None, line: int | None) -> str:
    """The ``file:line: `` that opens a message, as far as either is known."""
    if file:
        return f"{file}:{line}: " if line else f"{file}: "
    return f"line {line}: " if line else ""


@dataclass(slots=True)
class Finding:
    """One thing worth saying about a document. A folded finding describes its first occurrence."""

    code: str
    severity: Severity
    message: str
    file: str | None = None
    line: int | None = None
    node: str | None = None
    """The fragment of the annotation's IRI."""
    count: int = 1

    def __str__(self) -> str:
        repeats = f" ({self.count} times)" if self.count > 1 else ""
        return f"{place(self.file, self.line)}{self.severity}: {self.message}{repeats} [{self.code}]"

    def to_json(self) -> dict[str, Any]:
        return asdict(self)


class Findings(list[Finding]):
    """A list of findings in which repeats of a code are folded into a count."""

    def __init__(self, file: str | None = None, findings: Iterable[Finding] = ()) -> None:
        super().__init__(findings)
        self.file = file
        self._folded: dict[tuple[str, str | None, str], Finding] = {}

    def report(
        self,
        severity: Severity,
        code: str,
        message: str,
        *,
        line: int | None = None,
        node: str | None = None,
        file: str | None = None,
        kind: str = "",
    ) -> None:
        """Add a finding. Those that share `code`, `file` and `kind` fold into the first."""
        key = (code, file, kind)
        if first := self._folded.get(key):
            first.count += 1
        else:
            self._folded[key] = Finding(code, severity, message, file or self.file, line, node)
            self.append(self._folded[key])

    def violations(self) -> Iterator[Finding]:
        return (finding for finding in self if finding.severity == "violation")


class AnnographError(Exception):
    """A refusal with a cause that the user can act on."""

    default_code = "error"

    def __init__(
        self,
        message: str,
        *,
        code: str | None = None,
        file: str | None = None,
        line: int | None = None,
        findings: Iterable[Finding] = (),
    ) -> None:
        super().__init__(message)
        self.message = message
        self.code = code or self.default_code
        self.file = file
        self.line = line
        self.findings = list(findings)

    def __str__(self) -> str:
        return place(self.file, self.line) + self.message

    def to_finding(self) -> Finding:
        return Finding(self.code, "violation", self.message, self.file, self.line)


class InputError(AnnographError, ValueError):
    """The input cannot be read, or the request makes no sense."""

    default_code = "unreadable-input"


class LimitError(InputError):
    """The input is past a stated limit. The code is ``too-large`` or ``too-deep``."""


class LossError(AnnographError):
    """Strict writing was asked for, and the target format cannot hold the whole document."""

    default_code = "conversion-loss"
