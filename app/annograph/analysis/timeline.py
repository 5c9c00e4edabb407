"""Events and times in the order that the temporal links give them, and where those contradict each other."""

from __future__ import annotations

from dataclasses import asdict, dataclass
from itertools import pairwise
from typing import Any

from annograph.analysis.temporal.conflicts import Conflicts, find_conflicts
from annograph.analysis.temporal.network import Interval, Link, Network, build_network
from annograph.analysis.temporal.points import Edge, PointOrder, contradictory_parts, point_graph
from annograph.diagnostics import Finding
from annograph.model import Document, Node
from annograph.model.node import spell
from annograph.reading import collector_paused

LINKS_IN_A_MESSAGE = 12


@dataclass
class Occurrence:
    """An event or a time. `start` and `end` are ranks on the timeline, not dates."""

    id: str
    iri: str
    text: str
    kind: str
    value: str | None
    start: int | None = None
    end: int | None = None

    def __str__(self) -> str:
        words = " ".join(self.text.split()) or self.value
        return f"{words!r} ({self.id})" if words else self.id


@dataclass
class StatedLink:
    id: str
    iri: str
    line: int | None
    source: Occurrence
    relation: str
    target: Occurrence

    def __str__(self) -> str:
        return f"{self.source} {self.relation} {self.target}"


@dataclass
class Timeline:
    order: list[Occurrence]
    """One order, by start, that satisfies all links but one of each conflict."""
    conflicts: list[list[StatedLink]]
    all_conflicts_listed: bool
    unordered: list[Occurrence]
    """Events and times that no link places."""
    unused_links: int

    @property
    def consistent(self) -> bool:
        return not self.conflicts

    def to_json(self) -> dict[str, Any]:
        return {
            "consistent": self.consistent,
            "order": [vars(occurrence).copy() for occurrence in self.order],
            "conflicts": [
                {"links": [asdict(link) | {"text": str(link)} for link in links]} for links in self.conflicts
            ],
            "all_conflicts_listed": self.all_conflicts_listed,
            "unordered": [vars(occurrence).copy() for occurrence in self.unordered],
            "unused_links": self.unused_links,
        }


@collector_paused()
def timeline(document: Document, *, during: str = "equals") -> Timeline:
    """Order the document's events and times. `during` reads DURING as ``equals`` or as ``included``."""
    network = build_network(document, during)
    conflicts = find_conflicts(network)
    occurrences = [_occurrence(document, interval) for interval in network.intervals]
    ranks = _ranks(network, conflicts)
    for number, occurrence in enumerate(occurrences):
        occurrence.start, occurrence.end = ranks[2 * number], ranks[2 * number + 1]
    placed = {interval.node for interval in network.intervals}
    placed_spans = {span for node in placed for span in node.spans}
    unordered = [
        _occurrence(document, Interval(node, None))
        for node in document.nodes.values()
        if (node.is_a("ag:Event") or node.is_a("ag:TimeExpression"))
        and node not in placed
        and placed_spans.isdisjoint(node.spans)
    ]
    return Timeline(
        sorted(occurrences, key=lambda occurrence: (occurrence.start or 0, -(occurrence.end or 0))),
        [[_stated(document, link, occurrences) for link in links] for links in conflicts.sets],
        conflicts.complete,
        unordered,
        len(network.unused),
    )


def contradiction_findings(document: Document) -> list[Finding]:
    """One warning for the document's contradictions, which spells out the first."""
    network = build_network(document)
    conflicts = find_conflicts(network).sets
    if not conflicts:
        return []
    occurrences = [_occurrence(document, interval) for interval in network.intervals]
    links = [_stated(document, link, occurrences) for link in conflicts[0]]
    listed = "; ".join(f"{link.id}: {link}" for link in links[:LINKS_IN_A_MESSAGE])
    more = "; ..." * (len(links) > LINKS_IN_A_MESSAGE)
    message = (
        f"these temporal links contradict each other: {listed}{more}. `annograph timeline` lists each case"
    )
    first = conflicts[0][0].node
    return [
        Finding("temporal-conflict", "warning", message, document.name, first.line, first.id, len(conflicts))
    ]


def _occurrence(document: Document, interval: Interval) -> Occurrence:
    node = interval.node
    is_time = node.is_a("ag:TimeExpression")
    return Occurrence(
        spell(interval.instance or node),
        document.iri_of(node),
        document.text_of(node),
        "time" if is_time else "event",
        node.string("ag:value") if is_time else None,
    )


def _stated(document: Document, link: Link, occurrences: list[Occurrence]) -> StatedLink:
    node = link.node
    relation = node.string("ag:label") or node.categories()[0]
    source, target = occurrences[link.source], occurrences[link.target]
    return StatedLink(spell(node), document.iri_of(node), node.line, source, relation, target)


def _ranks(network: Network, conflicts: Conflicts) -> dict[int, int]:
    """Where the links leave a choice, dates follow the calendar and all else follows the text."""
    kept = [link for link in network.links if link not in conflicts.set_aside]
    graph = point_graph(len(network.intervals), kept)
    dated = sorted(
        (day, 2 * number)
        for number, interval in enumerate(network.intervals)
        if (day := interval.node.string("ag:firstDay"))
    )
    for (day, start), (next_day, next_start) in pairwise(dated):
        if day < next_day:
            graph[start].append(Edge(start, next_start, True, None))
    if contradictory_parts(graph):
        graph = point_graph(len(network.intervals), kept)
    return PointOrder(graph).ranks(lambda point: _offset(network.intervals[point // 2].node))


def _offset(node: Node) -> int:
    return node.spans[0][0] if node.spans else 1 << 62
