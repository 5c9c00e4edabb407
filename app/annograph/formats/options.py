"""What readers and writers are handed beside the file and the document."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from annograph.diagnostics import Findings
from annograph.model import Node
from annograph.text.source import Source

COMPANIONS = ("text", "trees", "tagset", "segments", "scheme", "dialect")


@dataclass
class ReadOptions:
    """The companions that the user handed over or that lie beside the file, and choices of reading."""

    format: str = ""
    text: Source | None = None
    trees: Source | None = None
    tagset: Source | None = None
    segments: Source | None = None
    scheme: Source | None = None
    dialect: Source | None = None
    dependency_from: str = "auto"
    """What NAF's ``dep/@from`` is: ``head``, ``dependent``, or ``auto`` to judge by the file."""
    raw_root: Path | None = None
    ptb_root: Path | None = None
    pdtb_root: Path | None = None


@dataclass
class WriteContext:
    """A writer's target, and its account of what it wrote. Every node that it does not claim is a loss."""

    format: str
    variant: str | None = None
    """The dialect of the format to write; None leaves the choice to the writer."""
    dialect: Source | None = None
    findings: Findings = field(default_factory=Findings)
    written: set[Node] = field(default_factory=set)
    lost_properties: Counter[str] = field(default_factory=Counter)

    def wrote(self, *nodes: Node) -> None:
        self.written.update(nodes)

    def wrote_all(self, nodes: Iterable[Node]) -> None:
        self.written.update(nodes)

    def lose(self, property_name: str, count: int = 1) -> None:
        """Own up to a property, such as ``ag:lemma``, that was left out of a node that was written."""
        self.lost_properties[property_name] += count
