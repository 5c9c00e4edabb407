"""Which annotations of any document TimeML can hold, and where their tags go.

Its elements are contiguous and do not nest, while other formats' events may have gaps, overlap, or be
predicates and coreference sets.
"""

from __future__ import annotations

import re
from bisect import bisect_right
from dataclasses import dataclass, field

from annograph.formats.options import WriteContext
from annograph.formats.timeml import allowed
from annograph.formats.timeml import vocabulary as v
from annograph.formats.timeml.restore import is_derived
from annograph.model import Document, Node, Span

_FREE = re.compile(b"\0+")
_KIND_ORDER = ("event", "time", "signal")
_LINKS = {element.types[0]: element for element in (v.TLINK, v.SLINK, v.ALINK)}


@dataclass(eq=False)
class Mark:
    """One inline element to be written, and the annotations that it stands for."""

    kind: str
    span: Span
    nodes: list[Node]
    id: str = ""
    instances: list[Instance] = field(default_factory=list)


@dataclass(eq=False)
class Instance:
    mark: Mark
    event: Node
    node: Node | None = None
    id: str = ""


@dataclass(eq=False)
class Link:
    element: v.ElementType
    relation: str
    source: Node
    target: Node
    node: Node | None = None
    """None for a link that Draft 2 states with argEvent."""
    id: str = ""


class Selection:
    def __init__(self, document: Document, context: WriteContext) -> None:
        self.document = document
        self.context = context
        self.nodes = [node for node in document.nodes.values() if not is_derived(node)]
        self.links = [link for node in self.nodes if (link := _as_link(node))]
        self.marks: list[Mark] = []
        self.mark_of: dict[Node | None, Mark] = {}
        self.instance_of: dict[Node | None, Instance] = {}
        self._taken = bytearray(len(document.text))
        self._by_span: dict[tuple[str, Span], Mark] = {}
        self._linked = dict.fromkeys(end for link in self.links for end in (link.source, link.target))
        self._place_all()
        self._make_instances()

    def _place_all(self) -> None:
        kinds = {node: kind for node in self.nodes if (kind := _kind(node))}
        for node in self._linked:
            kinds.setdefault(node, "event")
        # The shorter goes first, so that a longer one around it can still have the rest.
        for node in sorted(
            kinds, key=lambda n: (_KIND_ORDER.index(kinds[n]), sum(e - b for b, e in n.spans))
        ):
            mentions = [mention for mention in node.links("ag:mention") if mention.spans]
            mentions.sort(key=lambda mention: mention.spans)
            marks = [self._place(node, kinds[node], m, not i) for i, m in enumerate(mentions or [node])]
            if first := next((mark for mark in marks if mark), None):
                self.mark_of[node] = first
            self.context.wrote_all(m for m, mark in zip(mentions, marks, strict=False) if mark)
            if len(mentions) > 1:
                self.context.lose("ag:mention", len(mentions) - 1)
        spans = sorted(mark.span for mark in self.marks if mark.span[0] < mark.span[1])
        for mark in self.marks:
            at, end = mark.span
            if at == end and at < len(self._taken) and self._taken[at]:
                begin = spans[bisect_right(spans, (at, len(self._taken))) - 1][0]
                mark.span = (begin, begin)
        self.marks.sort(key=lambda mark: mark.span)

    def _place(self, node: Node, kind: str, anchored: Node, is_first: bool) -> Mark | None:
        spans = tuple(span for span in anchored.spans if 0 <= span[0] < span[1] <= len(self._taken))
        mark = self._by_span.get((kind, (spans[0][0], spans[-1][1]))) if spans else None
        if mark and (kind != "time" or mark.nodes[0].get("ag:value") == node.get("ag:value")):
            mark.nodes.append(node)
            return mark
        span = self._free_stretch(anchored, spans)
        if span:
            self._taken[span[0] : span[1]] = b"\1" * (span[1] - span[0])
        elif kind == "time" or "ag:textPosition" in node.properties or (is_first and node in self._linked):
            at = spans[0][0] if spans else node.integer("ag:textPosition") or 0
            span = (min(max(at, 0), len(self._taken)),) * 2
        else:
            return None
        if anchored.spans and anchored.spans != (span,):
            self.context.lose("ag:anchor")
        mark = Mark(kind, span, [node])
        self.marks.append(mark)
        if spans:
            self._by_span[kind, (spans[0][0], spans[-1][1])] = mark
        return mark

    def _free_stretch(self, node: Node, spans: tuple[Span, ...]) -> Span | None:
        """The longest run of the node's words that has no tag yet, with its head word if possible."""
        free = []
        for span in spans:
            for run in _FREE.finditer(self._taken, *span):
                words = self.document.text[run.start() : run.end()]
                if words.strip():
                    begin = run.start() + len(words) - len(words.lstrip())
                    free.append((begin, begin + len(words.strip())))
        heads = [head.spans[0][0] for head in node.links("ag:head") if head.spans]
        return max(free, key=lambda s: (any(s[0] <= at < s[1] for at in heads), s[1] - s[0]), default=None)

    def _make_instances(self) -> None:
        """One layer's events on the same words are instances of one EVENT; other layers' repeat them."""
        stated = self.document.referrers("ag:instanceOf")
        for mark in self.marks:
            if mark.kind != "event":
                continue
            mark.nodes.sort(key=lambda node: _kind(node) is None)
            for event in mark.nodes:
                is_own = event.layer is mark.nodes[0].layer and "ag:mention" not in event.properties
                if mark.instances and not is_own and len(stated.get(event, ())) < 2:
                    instances = mark.instances[:1]
                    self.instance_of |= dict.fromkeys(stated.get(event, ()), instances[0])
                else:
                    instances = [Instance(mark, event, node) for node in stated.get(event, ())]
                    self.instance_of |= {instance.node: instance for instance in instances}
                    instances = instances or [Instance(mark, event)]
                    mark.instances += instances
                self.instance_of.setdefault(event, instances[0])

    def end(self, link: Link, property_name: str) -> Instance | Mark:
        """The instance or the time at a link's ``ag:source`` or ``ag:target``."""
        node = link.source if property_name == "ag:source" else link.target
        named = link.node.link(property_name + "Instance") if link.node else None
        if named and named.link("ag:instanceOf") is node and named in self.instance_of:
            return self.instance_of[named]
        return self.instance_of.get(node) or self.mark_of[node]


def _kind(node: Node) -> str | None:
    if node.is_a("ag:Event") or node.is_a("ag:State"):
        return "event"
    return "time" if node.is_a("ag:TimeExpression") else "signal" if node.is_a("ag:Signal") else None


def _can_be_event(node: Node) -> bool:
    if _kind(node):
        return _kind(node) == "event"
    return bool(node.spans) or any(mention.spans for mention in node.links("ag:mention"))


def _as_link(node: Node) -> Link | None:
    if argument := node.link("ag:argumentEvent"):
        phase = (node.string("ag:phase") or "").upper()
        relation = next((name for name, spelled in allowed.PHASES.items() if spelled == phase), None)
        if _kind(node) == _kind(argument) == "event":
            if relation:
                return Link(v.ALINK, relation, node, argument)
            if allowed.label(node, "timeml-event") == "REPORTING":
                return Link(v.SLINK, "EVIDENTIAL", node, argument)
    element = next((_LINKS[name] for name in node.types if name in _LINKS), None)
    source, target = node.link("ag:source"), node.link("ag:target")
    if not (element and source and target and (relation := allowed.label(node, element.tagset or ""))):
        return None
    if all(_can_be_event(end) or (element is v.TLINK and _kind(end) == "time") for end in (source, target)):
        return Link(element, relation, source, target, node)
    return None
