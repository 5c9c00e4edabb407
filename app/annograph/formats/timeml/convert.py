"""What writing 1.2.1 and Draft 2 from any other format or dialect have in common."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import count

from annograph.formats.options import WriteContext
from annograph.formats.timeml import ROOTS, allowed
from annograph.formats.timeml import vocabulary as v
from annograph.formats.timeml.markup import Markup, Tag
from annograph.formats.timeml.restore import is_derived
from annograph.formats.timeml.selection import Instance, Link, Mark, Selection
from annograph.model import Document, Node
from annograph.model.completion import IMPLIED_PROPERTIES

Attributes = dict[str, str | None]

_LAYOUT = ("name", "spelling", "isInline", "partOf", "textPosition", "leadingSpace", "trailingSpace")
_OFFSETS = ("statedOffset", "statedLength")
_STRUCTURE = ("category", "feature", "covers", "mention", "instanceOf", "sourceInstance", "targetInstance")
_NO_LOSS = IMPLIED_PROPERTIES | {
    f"ag:{name}" for name in (*_LAYOUT, *_OFFSETS, *_STRUCTURE, "source", "target")
}
_RESPELLED = ("caldate", "value", "temporalfunction", "confidencevalue", "magnitude")
_NUMBER = re.compile(r"[A-Za-z]*([0-9]{1,18})")


def assign_ids(items: Sequence[Mark | Instance | Link], stated: list[Node | None], prefix: str) -> None:
    """Keep each id that is valid, then the number in each that has one, and count on for the rest."""
    stated_ids = [(node and node.source_id) or "" for node in stated]
    used: set[str] = set()
    for must_be_valid in (True, False):
        for item, stated_id in zip(items, stated_ids, strict=True):
            found = None if item.id else _NUMBER.fullmatch(stated_id)
            if found and (id := prefix + found[1]) not in used and (id == stated_id or not must_be_valid):
                item.id = id
                used.add(id)
    fresh = (id for number in count(1) if (id := f"{prefix}{number}") not in used)
    for item in items:
        item.id = item.id or next(fresh)


class Converter:
    """What both targets share: the tags, and the account of which properties went into them."""

    prefixes: tuple[str, ...]

    def __init__(self, document: Document, context: WriteContext) -> None:
        self.document = document
        self.context = context
        self.selection = Selection(document, context)
        self.markup = Markup(document.text)
        self.lines: list[Tag] = []
        self.kept: dict[Node, set[str]] = defaultdict(set)
        self.written_as: dict[Node | None, tuple[str, str]] = {}
        self.creation_time = document.root.link("ag:creationTime")
        self.evaluated = {
            source: node.string("ag:value")
            for node in document.of_type("ag:TimeExpression")
            if is_derived(node)
            for source in node.links("prov:wasDerivedFrom")
        }
        for kind, prefix in zip(("event", "time", "signal"), self.prefixes, strict=True):
            marks = [mark for mark in self.selection.marks if mark.kind == kind]
            assign_ids(marks, [mark.nodes[0] for mark in marks], prefix)

    def _tag(self, name: str, attributes: Attributes, mark: Mark | None = None) -> Tag:
        """An element around a mark's words, or else on a line of its own after the text."""
        pairs = [(key, value) for key, value in attributes.items() if value is not None]
        tag = Tag(name, pairs, *(mark.span if mark else (0, 0)))
        (self.markup.tags if mark else self.lines).append(tag)
        for node in mark.nodes if mark else ():
            self._claim(node, name, pairs[0][1] if pairs else "")
        return tag

    def _claim(self, node: Node, tag_name: str, id: str) -> None:
        self.written_as.setdefault(node, (tag_name, id))
        self.context.wrote(node)

    def _take(self, name: str, *nodes: Node | None) -> str | None:
        """The first allowed value of the property among the nodes. Those that agree have lost nothing."""
        found = [(node, allowed.listed(name, node.string(name))) for node in nodes if node]
        chosen = next((value for _, value in found if value is not None), None)
        for node, value in found:
            if value is not None and value == chosen:
                self.kept[node].add(name)
        return chosen

    def _label(self, mark: Mark, tagset: str) -> str | None:
        labels = [allowed.label(node, tagset) for node in mark.nodes]
        chosen = next(filter(None, labels), None)
        for node, label in zip(mark.nodes, labels, strict=True):
            # A coreference set's label says only that it is an event.
            if (label and label == chosen) or node.is_a("ag:Coreference"):
                self.kept[node].add("ag:label")
        return chosen

    def _reference(self, node: Node | None, name: str, kind: str) -> str | None:
        mark = self.selection.mark_of.get(node.link(name)) if node else None
        if not node or not mark or mark.kind != kind:
            return None
        self.kept[node].add(name)
        return mark.id

    def _time_type(self, mark: Mark, value: str) -> str:
        guess = "DURATION" if re.match(r"P[\dXT]", value) else "TIME" if re.search(r"T\d", value) else "DATE"
        return self._label(mark, "timeml-timex") or guess

    def _claim_link(self, link: Link, tag_name: str) -> None:
        if link.node:
            self._claim(link.node, tag_name, link.id)
            self.kept[link.node].add("ag:label")
        else:
            self.kept[link.source].update(("ag:argumentEvent", "ag:phase")[: 1 + (link.element is v.ALINK)])

    def _rated(self, rated: Node, attribute: str | None) -> tuple[str, str] | None:
        return self.written_as.get(rated)

    def _write_confidences(self) -> None:
        for node in self.document.of_type("ag:ConfidenceStatement"):
            rated, level = node.link("ag:rates"), node.get("ag:confidence")
            attribute = node.string("ag:ratedAttribute")
            place = self._rated(rated, attribute) if rated else None
            if place and place[1] and isinstance(level, int | float) and 0 <= level <= 1:
                spelled = f"{level:.15f}".rstrip("0").rstrip(".")
                rating = {"attributeName": attribute, "confidenceValue": spelled}
                self._tag("CONFIDENCE", {"tagType": place[0], "tagID": place[1]} | rating)
                self._claim(node, "CONFIDENCE", "")
                self.kept[node].update(v.CONFIDENCE.by_property)

    def _finish(self) -> Markup:
        markup = self.markup
        if self.lines and not markup.text.endswith("\n"):
            markup.text += "\n"
        for offset, tag in enumerate(self.lines, len(markup.text)):
            tag.begin = tag.end = offset
        markup.text += "\n" * len(self.lines)
        markup.tags += self.lines
        for node in self.written_as:
            if node:
                self._account_for(node)
        for node in self.document.of_type("ag:Structure"):
            if (node.string("ag:name") or "").lower() in (*ROOTS, *v.DATE_WRAPPERS):
                self.context.wrote(node, *node.links("ag:feature"))
        return markup

    def _account_for(self, node: Node) -> None:
        for name in node.properties.keys() - _NO_LOSS - self.kept[node]:
            self.context.lose(name, len(node.values(name)))
        for feature in node.links("ag:feature"):
            name = (feature.string("ag:name") or "").lower()
            if name in _RESPELLED and self.document.format == "timeml":
                self.context.wrote(feature)
