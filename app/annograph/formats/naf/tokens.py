"""The text and its word forms: sentences, paragraphs, and anchors where the stated offsets miss."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from typing import Any

from annograph.formats.naf.builder import Builder
from annograph.formats.naf.elements import TOKEN
from annograph.formats.xml import Element
from annograph.model import Document, Node, Span
from annograph.model.document import encode_id
from annograph.model.values import whole_number
from annograph.text.align import align_tokens, unescape
from annograph.text.runs import Runs
from annograph.text.source import normalize_line_ends

_PLACE = {"offset": "ag:statedOffset", "length": "ag:statedLength"}
_QUOTES = {"``": '"', "''": '"'}
# Offsets can be as large as they like, so the white space that they ask for is rationed.
_PADDING = 1_000_000


def read_raw(document: Document, layer: Node) -> list[int]:
    """Make the layer's content the document's text. Returns where it had a CR that the text has not."""
    raw = layer.string("ag:text") or ""
    if not raw or raw.isspace():
        layer.set("ag:text", raw)
        return []
    layer.set("ag:text", None)
    document.text = normalize_line_ends(raw)
    dropped: list[int] = []
    for found in re.finditer("\r\n?", raw):
        layer.add("ag:crlfAt" if len(found[0]) == 2 else "ag:crAt", found.start() - len(dropped))
        if len(found[0]) == 2:
            dropped.append(found.start())
    return dropped


class TokenReader:
    def __init__(self, builder: Builder, dropped: list[int]) -> None:
        self.builder = builder
        self.document = builder.document
        self.dropped = dropped
        self.layers: list[tuple[Node, list[Node]]] = []
        self._units: dict[tuple[str, str], Node] = {}
        self._members: dict[Node, list[Node]] = {}
        self._stated_begins: list[int] = []
        self._drifts: list[int] = []

    def read(self, element: Element, layer: Node) -> None:
        builder, add = self.builder, self.document.add
        id_name, ids = TOKEN.id_name(builder.format), builder.references.ids["wf"]
        tokens: list[Node] = []
        self.layers.append((layer, tokens))
        self._units.clear()
        usual = {id_name, "sent", "para", "offset", "length"}
        numbers: dict[str, int | str] = {}
        place = None
        units: dict[str, Any] = {}
        members: list[list[Node]] = []
        for child in element:
            if child.tag != "wf":
                builder.unknown(child, layer)
                continue
            attributes = dict(child.items())
            get = attributes.get
            if (current := (get("sent"), get("para"))) != place:
                units = self._enter(*current, place, layer, child.sourceline)
                members = [self._members[unit] for unit in units.values()]
                place = current
            form, id = child.text or "", get(id_name or "")
            properties: dict[str, Any] = {"ag:form": form, **units}
            if not id and (other := next((name for name in ("id", "wid") if get(name)), None)):
                id, properties["ag:attributeName"] = attributes.pop(other), other
            node = add(TOKEN.types, layer, properties, id=id, kind="wf", line=child.sourceline)
            if id and id not in ids:
                ids[id] = node
            if (offset := get("offset")) is not None:
                properties["ag:statedOffset"] = whole_number(offset)
            if (length := get("length")) is not None:
                if length not in numbers:
                    numbers[length] = whole_number(length)
                properties["ag:statedLength"] = numbers[length]
            if not usual.issuperset(attributes) or "" in attributes.values():
                self._other_attributes(child, node, attributes, usual)
            if len(child) or form.strip() != form or ((tail := child.tail) and not tail.isspace()):
                self._other_content(child, node, form)
            tokens.append(node)
            for unit_members in members:
                unit_members.append(node)

    def _enter(
        self,
        sentence: str | None,
        paragraph: str | None,
        previous: tuple[str | None, str | None] | None,
        layer: Node,
        line: int | None,
    ) -> dict[str, Node]:
        """The sentence and paragraph of the tokens from here on."""
        units = {}
        if sentence:
            known = self._units.get(("sent", sentence))
            # Some tools count sentences anew in each paragraph.
            if known and previous and previous[0] != sentence:
                last_paragraph = self._members[known][-1].string("ag:paragraph")
                if last_paragraph != (paragraph or None):
                    del self._units["sent", sentence]
            units["ag:sentence"] = self._unit("sent", sentence, "ag:Sentence", layer, line)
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

    def _other_attributes(
        self, element: Element, node: Node, attributes: dict[str, str], usual: set[str | None]
    ) -> None:
        for name, value in attributes.items():
            if name not in usual or not (value or name in _PLACE):
                self.builder.attribute(node, TOKEN, element, name, value)

    def _other_content(self, element: Element, node: Node, form: str) -> None:
        if (word := form.strip()) != form and (word or len(element)):
            node.set("ag:form", word)
            node.set("ag:text", None if len(element) else form)
        if element.tail and not element.tail.isspace():
            node.set("ag:tail", element.tail)
        self.builder.children(element, TOKEN, node)

    def anchor(self) -> None:
        """Anchor every token, sentence and paragraph, in a text that is rebuilt if there is none."""
        document = self.document
        for layer, tokens in self.layers:
            forms = [normalize_line_ends(str(token.properties["ag:form"])) for token in tokens]
            offsets: list[Any] = [token.properties.get("ag:statedOffset") for token in tokens]
            begins = [offset if type(offset) is int else None for offset in offsets]
            if self.dropped:
                begins = [None if b is None else b - bisect_left(self.dropped, b) for b in begins]
            if document.text:
                spans = align_tokens(document.text, forms, begins)
            else:
                document.text, spans = _rebuild(tokens, forms, begins)
                if document.text:
                    document.root.set("ag:textRebuilt", True)
            self._place(layer, tokens, spans, begins)
        runs = self.builder.references.runs = Runs(document.text, self.layers[0][1] if self.layers else ())
        for unit, members in self._members.items():
            unit.spans = runs.cover(members)

    def _place(self, layer: Node, tokens: list[Node], spans: list[Span | None], begins: list[Any]) -> None:
        unstated: dict[str, list[Node]] = {"offset": [], "length": []}
        moved, lost = [], []
        for token, span, begin in zip(tokens, spans, begins, strict=True):
            properties = token.properties
            offset, length = properties.get("ag:statedOffset"), properties.get("ag:statedLength")
            if offset is None:
                unstated["offset"].append(token)
            if length is None:
                unstated["length"].append(token)
            if span is None:
                if str(properties["ag:form"]).strip():
                    lost.append(token)
                continue
            token.spans = (span,)
            if length == span[1] - span[0]:
                del properties["ag:statedLength"]
            if offset == span[0]:
                del properties["ag:statedOffset"]
            elif offset is not None and begin != span[0]:
                moved.append(token)
            if type(offset) is int and (not self._drifts or self._drifts[-1] != span[0] - offset):
                self._note_drift(offset, span[0] - offset)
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


def _rebuild(tokens: list[Node], forms: list[str], begins: list[int | None]) -> tuple[str, list[Span | None]]:
    """A text that has each form at its stated offset, as far as the offsets leave room."""
    parts: list[str] = []
    spans: list[Span | None] = []
    cursor, padding = 0, _PADDING + 10 * len(tokens)
    stated_end: int | None = 0
    previous = None
    for token, form, begin in zip(tokens, forms, begins, strict=True):
        length = token.integer("ag:statedLength")
        if length != len(form) and len(plain := _QUOTES.get(form) or unescape(form)) == length:
            form = plain
        if (
            begin is not None
            and (begin > cursor or begin == cursor == stated_end)
            and begin - cursor < padding
        ):
            width = begin - cursor
            padding -= width
        else:
            width = int(bool(cursor and form) and (begin is None or begin != stated_end))
        unit = token.get("ag:paragraph") if begin is not None else token.get("ag:sentence")
        parts += (
            "\n" + " " * (width - 1) if width and cursor and unit is not previous else " " * width,
            form,
        )
        cursor += width + len(form)
        spans.append((cursor - len(form), cursor) if form else None)
        stated_end = None if begin is None else begin + (len(form) if length is None else length)
        previous = unit
    return "".join(parts), spans
