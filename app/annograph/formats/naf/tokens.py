"""Word forms: sentences, paragraphs, and anchors where the stated offsets miss."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable
from contextlib import suppress
from itertools import pairwise
from operator import itemgetter
from typing import Any, NamedTuple

from annograph.formats.naf.builder import Builder
from annograph.formats.naf.elements import TOKEN
from annograph.formats.naf.raw import rebuild
from annograph.formats.xml import Element
from annograph.model import Node, Span
from annograph.model.document import encode_id
from annograph.model.values import whole_number
from annograph.text.align import align_tokens
from annograph.text.runs import Runs
from annograph.text.source import normalize_line_ends

_LEADING_ZERO = re.compile(",0[0-9]")
_Place = tuple[Span | None, int | None, int | str | None, int | str | None]
"""A token's anchor, its stated offset in the terms of the LF text, and its offset and length as stated."""


class _TextLayer(NamedTuple):
    """The tokens of a layer, and what the file states about each."""

    layer: Node
    tokens: list[Node]
    forms: list[str]
    offsets: list[str | None]
    lengths: list[str | None]


def _numbers(stated: list[Any]) -> list[Any]:
    """`whole_number` of each, in one sweep where all are plain numbers."""
    with suppress(TypeError, ValueError):
        if not _has_odd_number(",".join(["", *stated])) and max(numbers := list(map(int, stated))) < 10**18:
            return numbers
    return [None if value is None else whole_number(value) for value in stated]


def _has_odd_number(joined: str) -> bool:
    return bool(joined.encode().translate(None, b"0123456789,") or _LEADING_ZERO.search(joined))


class _Spelling(NamedTuple):
    """Where the usual attributes stand among those of a ``wf``. Its neighbours mostly have the same."""

    names: list[str]
    pick: Callable[[list[Any]], tuple[str | None, ...]]
    """Id, sentence, paragraph, offset and length, from the values and a None after them."""
    others: set[str]
    other_id_name: str | None


def _spelling(element: Element, usual_id: str | None) -> _Spelling:
    names = element.keys()
    id_name = next((name for name in (usual_id, "id", "wid") if name in names), usual_id)
    usual = (id_name, "sent", "para", "offset", "length")
    pick = itemgetter(*(names.index(name) if name in names else -1 for name in usual))
    others = {name for name in names if name not in usual}
    return _Spelling(names, pick, others, None if id_name == usual_id else id_name)


class TokenReader:
    def __init__(self, builder: Builder, dropped: list[int]) -> None:
        self.builder = builder
        self.document = builder.document
        self.dropped = dropped
        self.layers: list[_TextLayer] = []
        self._units: dict[tuple[str, str], Node] = {}
        self._members: dict[Node, list[Node]] = {}
        self._last_paragraph: dict[Node, str | None] = {}
        self._stated_begins: list[int] = []
        self._drifts: list[int] = []

    def read(self, element: Element, layer: Node) -> None:
        builder = self.builder
        append, ids = builder.appender(TOKEN), builder.references.ids["wf"]
        usual_id = TOKEN.id_name(builder.format)
        self.layers.append(_TextLayer(layer, [], [], [], []))
        _, tokens, forms, offsets, lengths = self.layers[-1]
        self._units.clear()
        names, pick, others, other_id_name = None, None, set[str](), None
        last_sentence = last_paragraph = None
        template: dict[str, Any] = {"ag:form": ""}
        entered: list[tuple[int, dict[str, Node]]] = []
        for child in element:
            if child.tag != "wf":
                builder.unknown(child, layer)
                continue
            if child.keys() != names or not pick:
                names, pick, others, other_id_name = _spelling(child, usual_id)
            values: list[Any] = child.values()
            values.append(None)
            id, sentence, paragraph, offset, length = pick(values)
            if sentence != last_sentence or paragraph != last_paragraph:
                units = self._enter(sentence, paragraph, last_sentence, layer, child.sourceline)
                entered.append((len(tokens), units))
                last_sentence, last_paragraph, template = sentence, paragraph, {"ag:form": "", **units}
            properties = template.copy()
            properties["ag:form"] = form = child.text or ""
            node = append(layer, properties, id, child.sourceline)
            if id and id not in ids:
                ids[id] = node
            if others or other_id_name or "" in values:
                self._other_attributes(child, node, others, other_id_name or usual_id)
            if len(child) or form.strip() != form or ((tail := child.tail) and not tail.isspace()):
                self._other_content(child, node, form)
                form = properties["ag:form"]
            tokens.append(node)
            forms.append(form)
            offsets.append(offset)
            lengths.append(length)
        for (first, units), (stop, _) in pairwise([*entered, (len(tokens), {})]):
            for unit in units.values():
                self._members[unit] += tokens[first:stop]

    def _other_attributes(self, element: Element, node: Node, others: set[str], id_name: str | None) -> None:
        if node.source_id and id_name != TOKEN.id_name(self.builder.format):
            node.set("ag:attributeName", id_name)
        for name, value in element.items():
            if name in others or (not value and name in (id_name, "sent", "para")):
                self.builder.attribute(node, TOKEN, element, name, value)

    def _enter(
        self,
        sentence: str | None,
        paragraph: str | None,
        previous_sentence: str | None,
        layer: Node,
        line: int | None,
    ) -> dict[str, Node]:
        """The sentence and paragraph of the tokens from here on."""
        units = {}
        if sentence:
            known = self._units.get(("sent", sentence))
            # Some tools count sentences anew in each paragraph.
            if known and previous_sentence != sentence and self._last_paragraph[known] != paragraph:
                del self._units["sent", sentence]
            units["ag:sentence"] = self._unit("sent", sentence, "ag:Sentence", layer, line)
            self._last_paragraph[units["ag:sentence"]] = paragraph
        if paragraph:
            units["ag:paragraph"] = self._unit("para", paragraph, "ag:Paragraph", layer, line)
        return units

    def _unit(self, attribute: str, value: str, class_name: str, layer: Node, line: int | None) -> Node:
        node = self._units.get((attribute, value))
        if node is None:
            taken = f"{attribute}/{encode_id(value)}" in self.document.nodes
            scope = f"{attribute}={len(self._members)}" if taken else attribute
            node = self.document.add((class_name,), layer, id=value, scope=scope, line=line)
            self._units[attribute, value] = node
            self._members[node] = []
        return node

    def _other_content(self, element: Element, node: Node, form: str) -> None:
        if (word := form.strip()) != form and (word or len(element)):
            node.set("ag:form", word)
            node.set("ag:text", None if len(element) else form)
        if element.tail and not element.tail.isspace():
            node.set("ag:tail", element.tail)
        self.builder.children(element[:], TOKEN, node)

    def anchor(self) -> None:
        """Anchor every token, sentence and paragraph, in a text that is rebuilt if there is none."""
        document = self.document
        for text in self.layers:
            forms = list(map(normalize_line_ends, text.forms)) if "\r" in "".join(text.forms) else text.forms
            offsets, lengths = _numbers(text.offsets), _numbers(text.lengths)
            begins = [offset if type(offset) is int else None for offset in offsets]
            if self.dropped:
                begins = [None if b is None else b - bisect_left(self.dropped, b) for b in begins]
            if document.text:
                spans = align_tokens(document.text, forms, begins)
            else:
                document.text, spans = rebuild(text.tokens, forms, begins, lengths)
                if document.text:
                    document.root.set("ag:textRebuilt", True)
            self._place(text.layer, text.tokens, zip(spans, begins, offsets, lengths, strict=True))
        runs = Runs(document.text, self.layers[0].tokens if self.layers else ())
        self.builder.references.runs = runs
        for unit, members in self._members.items():
            unit.spans = runs.cover(members)

    def _place(self, layer: Node, tokens: list[Node], places: Iterable[_Place]) -> None:
        unstated: dict[str, list[Node]] = {"offset": [], "length": []}
        moved, lost = [], []
        drift = 0
        for token, (span, begin, offset, length) in zip(tokens, places, strict=True):
            if span:
                token.spans = (span,)
                if offset == span[0] and length == span[1] - span[0] and not drift:
                    continue
                if begin is not None and begin != span[0]:
                    moved.append(token)
                if type(offset) is int and drift != span[0] - offset:
                    self._note_drift(offset, drift := span[0] - offset)
            elif str(token.properties["ag:form"]).strip():
                lost.append(token)
            if offset is None:
                unstated["offset"].append(token)
            elif not span or offset != span[0]:
                token.properties["ag:statedOffset"] = offset
            if length is None:
                unstated["length"].append(token)
            elif not span or length != span[1] - span[0]:
                token.properties["ag:statedLength"] = length
        for name, lacking in unstated.items():
            for node in [layer] if lacking and len(lacking) == len(tokens) else lacking:
                node.add("ag:unstated", name)
        if moved:
            problem = f"{len(moved)} of {len(tokens)} tokens are not at their stated offset"
            self._warn("offsets-realigned", f"{problem} and were anchored on their own words", moved[0])
        if lost:
            problem = f"{len(lost)} of {len(tokens)} tokens are not in the text"
            self._warn("tokens-not-in-text", f"{problem} and have no anchor", lost[0])

    def _note_drift(self, offset: int, drift: int) -> None:
        if not self._stated_begins or offset > self._stated_begins[-1]:
            self._stated_begins.append(offset)
            self._drifts.append(drift)

    def _warn(self, code: str, problem: str, first: Node) -> None:
        message = f"{problem}; the first is {first.string('ag:form')!r}"
        self.document.findings.report("warning", code, message, line=first.line, node=first.id)

    def anchor_by_offset(self, node: Node) -> None:
        """Anchor a subtoken or text unit, which moves with the tokens around it."""
        offset, length = node.integer("ag:statedOffset"), node.integer("ag:statedLength")
        if offset is None or length is None:
            return
        begin, end = offset + self._drift(offset), offset + length + self._drift(offset + length - 1)
        if 0 <= begin < end <= len(self.document.text):
            node.spans = ((begin, end),)
            if (begin, end) == (offset, offset + length):
                del node.properties["ag:statedOffset"], node.properties["ag:statedLength"]
        elif length:
            message = f"offset {offset} with length {length} lies outside the text, so there is no anchor"
            self.document.findings.report(
                "warning", "offsets-outside-text", message, line=node.line, node=node.id
            )

    def _drift(self, offset: int) -> int:
        index = bisect_right(self._stated_begins, offset)
        return self._drifts[index - 1] if index else 0
