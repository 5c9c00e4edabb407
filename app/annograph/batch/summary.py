"""How a batch went."""

from __future__ import annotations

import time
from collections import Counter
from typing import Any

from annograph.batch.work import Outcome


class Summary:
    """Counts, and the files that need attention. It keeps nothing of the files that went well."""

    def __init__(self, total: int) -> None:
        self.total = total
        self.counts: Counter[str] = Counter()
        self.with_violations = 0
        self.problems: list[dict[str, Any]] = []
        self._started = time.monotonic()

    def add(self, outcome: Outcome) -> None:
        self.counts[outcome.status] += 1
        self.with_violations += outcome.conforms is False
        if outcome.status not in ("done", "unchanged"):
            causes = [f for f in outcome.findings if f.severity == "violation"] or outcome.findings
            cause = causes[-1].to_json() if causes else {}
            details = {name: cause.get(name) for name in ("code", "message", "line")}
            self.problems.append({"file": outcome.name, "status": outcome.status, **details})

    def to_json(self) -> dict[str, Any]:
        return {
            "files": self.total,
            **{
                status: self.counts[status]
                for status in ("done", "unchanged", "skipped", "refused", "failed")
            },
            "with_violations": self.with_violations,
            "seconds": round(time.monotonic() - self._started, 2),
            "problems": self.problems,
        }

    def sentence(self, verb: str) -> str:
        parts = {
            verb: self.counts["done"],
            "already done": self.counts["unchanged"],
            "skipped as not annotation": self.counts["skipped"],
            "refused": self.counts["refused"],
            "failed": self.counts["failed"],
        }
        listed = ", ".join(f"{count} {what}" for what, count in parts.items() if count or what == verb)
        violations = f"; {self.with_violations} with violations" if self.with_violations else ""
        files = "1 file" if self.total == 1 else f"{self.total} files"
        return f"{files} in {time.monotonic() - self._started:.1f} s: {listed}{violations}"
