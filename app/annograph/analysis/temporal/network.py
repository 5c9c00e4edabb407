"""A document's temporal links as constraints on the start and end points of intervals."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

from annograph.diagnostics import InputError
from annograph.model import Document, Node

DURING_READINGS = ("equals", "included")

# In these, a and b are the source's start and end, and c and d the target's.
_CONSTRAINTS = {
    "dcr:Before": "b<c",
    "dcr:After": "d<a",
    "dcr:ImmediatelyBefore": "b=c",
    "dcr:ImmediatelyAfter": "d=a",
    "dcr:Includes": "a<c d<b",
    "dcr:IsIncluded": "c<a b<d",
    "dcr:Begins": "a=c b<d",
    "dcr:BegunBy": "a=c d<b",
    "dcr:Ends": "c<a b=d",
    "dcr:EndedBy": "a<c b=d",
    "dcr:Simultaneous": "a=c b=d",
    "dcr:Identity": "a=c b=d",
    "dcr:During": "a=c b=d",
    "dcr:DuringInverse": "a=c b=d",
    "dcr:Overlap": "a<d c<b",
    "dcr:BeforeOrOverlap": "a<d",
    "dcr:OverlapOrAfter": "c<b",
}
_DURING_AS_INCLUSION = {"dcr:During": "dcr:IsIncluded", "dcr:DuringInverse": "dcr:Includes"}


class Constraint(NamedTuple):
    """Point `first` lies before point `second`, or at it. Interval i has the points 2i and 2i + 1."""

    first: int
    second: int
    strict: bool


class Interval(NamedTuple):
    node: Node
    instance: Node | None
    """Set only for an event that happens several times."""


@dataclass(eq=False)
class Link:
    node: Node
    source: int
    target: int
    constraints: tuple[Constraint, ...]


@dataclass
class Network:
    intervals: list[Interval]
    links: list[Link]
    unused: list[Node]
    """Links that constrain nothing: vague ones, and those with an unknown relation or a missing end."""


def build_network(document: Document, during: str = "equals", layer: Node | None = None) -> Network:
    """`during` says how DURING and DURING_INV are read: as ``equals`` or as ``included``."""
    if during not in DURING_READINGS:
        raise InputError(f"during must be {' or '.join(DURING_READINGS)}, not {during!r}", code="wrong-usage")
    instances = Counter(node.link("ag:instanceOf") for node in document.of_type("ag:EventInstance"))
    numbers: dict[Interval, int] = {}
    links, unused = [], []
    for node in document.of_type("ag:TemporalLink", layer):
        ends = [_interval(node, end, instances) for end in ("ag:source", "ag:target")]
        category = next((str(name) for name in node.categories() if name in _CONSTRAINTS), None)
        if category is None or ends[0] is None or ends[1] is None:
            unused.append(node)
            continue
        if during == "included":
            category = _DURING_AS_INCLUSION.get(category, category)
        source = numbers.setdefault(ends[0], len(numbers))
        target = numbers.setdefault(ends[1], len(numbers))
        points = dict(zip("abcd", (2 * source, 2 * source + 1, 2 * target, 2 * target + 1), strict=True))
        rules = _CONSTRAINTS[category].split()
        constraints = tuple(Constraint(points[rule[0]], points[rule[2]], rule[1] == "<") for rule in rules)
        links.append(Link(node, source, target, constraints))
    return Network(list(numbers), links, unused)


def _interval(link: Node, end: str, instances: Counter[Node | None]) -> Interval | None:
    node = link.link(end)
    if node is None or node.is_a("ag:MissingAnnotation"):
        return None
    return Interval(node, link.link(end + "Instance") if instances[node] > 1 else None)
