"""Reads Story Workbench files: every element in file order, then payloads as they build on each other."""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

from annograph.formats import xml
from annograph.formats.options import ReadOptions
from annograph.formats.story import metadata, placement
from annograph.formats.story.layers import LAYERS, Layer, known_layer
from annograph.formats.story.parses import read_tree
from annograph.formats.story.references import Linker, MalformedPayloadError
from annograph.formats.story.roles import RoleReader
from annograph.formats.story.tagset import read_tagset
from annograph.model import Document, Node, Span
from annograph.model.values import whole_number
from annograph.text.align import rebuild_text, unescape
from annograph.text.offsets import Convention
from annograph.text.source import Source, normalize_line_ends

_DESC_ATTRIBUTES = frozenset({"id", "off", "len"})
# These keep the stretch that their offsets give even where their payload names no word that exists.
_PLACED_BY_OFFSETS = frozenset({"ag:Structure", "ag:TextRegion", "ag:Term", "ag:Stem", "ag:Sense"})


class _Desc(NamedTuple):
    node: Node
    payload: str
    offset: int | str
    length: int | str


def read(source: Source, document: Document, options: ReadOptions) -> None:
    root = xml.parse_xml(source)
    if root.tag != "story":
        message = f"a Story Workbench file has the root element <story>, not <{root.tag!s}>"
        raise source.error(message, root.sourceline, "wrong-format")
    _Reader(document).run(root)
    if options.tagset:
        read_tagset(options.tagset, document)


class _Reader:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.linker = Linker(document)
        self.descs: dict[str, list[_Desc]] = defaultdict(list)
        """By kind of layer; those that stay generic structure are under the empty name."""
        self.metadata: list[tuple[Node, xml.Element]] = []
        self.offsets = placement.offset_map(document)
        self.drift = placement.Drift(())

    def run(self, root: xml.Element) -> None:
        document = self.document
        document.root.set("ag:version", root.get("ver"))
        xml.read_features(document, document.root, root, ("ver",))
        for element in root:
            if element.tag in ("rep", "metaRep"):
                self._layer(element)
            else:
                xml.read_structure(document, element, None, document.root)
        self._text_and_tokens()
        self._payloads()
        for node, element in self.metadata:
            self._metadata(node, element)
        self._keep_stated_offsets()

    def _layer(self, element: xml.Element) -> None:
        name, is_metadata = element.get("id", ""), element.tag == "metaRep"
        layer = self.document.add_layer(name, line=element.sourceline)
        layer.set("ag:version", element.get("ver"))
        xml.read_features(self.document, layer, element, ("id", "ver"))
        self._stray_text(layer, element)
        known = known_layer(name)
        if is_metadata:
            layer.types += ("ag:MetadataLayer",)
        elif not known:
            message = f"the layer {name!r} is not one that annograph knows; it is kept as generic structure"
            self.document.findings.report("info", "unknown-layer", message, line=layer.line, kind=name)
        for child in element:
            if child.tag == "desc" and not is_metadata:
                self._desc(child, layer, known, name.rpartition(".")[2])
            elif child.tag == "metaDesc" and is_metadata:
                types = (metadata.kind_of_layer(name).class_name,)
                node = self.document.add(types, layer, kind="metadata", line=child.sourceline)
                self._rest(node, child, frozenset({"descID", "repID"}))
                self.metadata.append((node, child))
            else:
                self._setting(child, layer, layer)

    def _setting(self, element: xml.Element, layer: Node, owner: Node) -> None:
        """A factory or a parameter, with the parameters inside it."""
        document, line = self.document, element.sourceline
        if element.tag == "factory" and owner is layer:
            node = document.add(("ag:Processor",), None, kind="processor", line=line)
            node.set("ag:name", element.get("id"))
            xml.read_features(document, node, element, ("id",))
            layer.add("prov:wasGeneratedBy", node)
        elif element.tag == "param" and len(element.attrib) == 1:
            [(name, value)] = element.items()
            node = document.add(
                ("ag:Parameter",), None, {"ag:name": name, "ag:value": value}, kind="parameter"
            )
            owner.add("ag:parameter", node)
        else:
            xml.read_structure(document, element, layer, owner)
            return
        self._stray_text(node, element)
        for child in element:
            self._setting(child, layer, node)

    @staticmethod
    def _stray_text(node: Node, element: xml.Element) -> None:
        for name, text in (("ag:text", element.text), ("ag:tail", element.tail)):
            if text and not text.isspace():
                node.set(name, text)

    def _desc(self, element: xml.Element, layer: Node, known: Layer | None, kind: str) -> None:
        if known and known.kind == "char" and self.descs["char"]:
            known = None
        stated_id = element.get("id", "").strip()
        types = known.classes[:1] if known else ("ag:Structure",)
        node = self.document.add(types, layer, id=stated_id, kind="desc", line=element.sourceline)
        if stated_id:
            self.linker.register(stated_id, kind, node)
        self._rest(node, element, _DESC_ATTRIBUTES)
        offset, length = (whole_number(element.get(name, "").strip()) for name in ("off", "len"))
        desc = _Desc(node, element.text or "", offset, length)
        self.descs[known.kind if known else ""].append(desc)
        if not known:
            _keep_as_text(desc)
        if not (stated_id and type(offset) is int and type(length) is int and min(offset, length) >= 0):
            message = "a desc needs an id, and whole numbers that are not negative as off and len"
            self.document.findings.report("warning", "malformed-desc", message, line=node.line, node=node.id)

    def _rest(self, node: Node, element: xml.Element, known: frozenset[str]) -> None:
        xml.read_features(self.document, node, element, known)
        if (tail := element.tail) and not tail.isspace():
            node.set("ag:tail", tail)
        for child in element:
            xml.read_structure(self.document, child, node.layer, node)

    def _stated_span(self, desc: _Desc) -> Span | None:
        if isinstance(desc.offset, str) or isinstance(desc.length, str):
            return None
        return self.offsets.span(desc.offset, desc.offset + desc.length)

    def _text_and_tokens(self) -> None:
        document = self.document
        tokens = self.descs["token"]
        for desc in tokens:
            form = desc.payload.strip()
            desc.node.set("ag:form", form)
            # Stray white space would hide the word from queries, so it is kept apart.
            desc.node.set("ag:text", None if form == desc.payload else desc.payload)
        if self.descs["char"]:
            self._set_text(self.descs["char"][0].payload)
        else:
            document.text = rebuild_text([unescape(d.payload.strip()) for d in tokens], " " * len(tokens))[0]
            document.root.set("ag:textRebuilt", True)
            message = "the file has no character layer, so the text was rebuilt from the tokens"
            document.findings.report("warning", "text-rebuilt", message)
        self.offsets = placement.offset_map(document)
        whole = self._stated_span(self.descs["char"][0]) if self.descs["char"] else None
        edges = [(0, 0)]
        by_layer: dict[Node | None, list[_Desc]] = defaultdict(list)
        for desc in tokens:
            by_layer[desc.node.layer].append(desc)
        for descs in by_layer.values():
            edges += self._place_tokens(descs, whole == (0, len(document.text)))
        if whole and whole[1] > max(edges)[0] and any(stated != true for stated, true in edges):
            edges.append((whole[1], len(document.text)))
        self.drift = placement.Drift(edges)
        self.linker.tokens_placed()

    def _set_text(self, payload: str) -> None:
        """The Workbench adds a line end on either side of the text."""
        text = payload.removeprefix("\n").removesuffix("\n")
        crlf = 0 < text.count("\r\n") == text.count("\n")
        self.document.text = text = normalize_line_ends(text)
        if crlf or max(text, default="") > "\uffff":
            self.document.root.set("ag:offsetConvention", Convention("utf-16", crlf).name)

    def _place_tokens(self, descs: list[_Desc], intact: bool) -> list[tuple[int, int]]:
        """Anchor the tokens, and return where their edges were said to be and where they are."""
        stated = [self._stated_span(desc) for desc in descs]
        regions = {desc.payload.strip() for desc in self.descs["text"]}
        comments = [kind for kind in placement.COMMENTS if kind in regions]
        forms = [desc.payload.strip() for desc in descs]
        found = placement.locate_tokens(self.document.text, forms, stated, comments, intact)
        edges: list[tuple[int, int]] = []
        moved = []
        for desc, claimed, span in zip(descs, stated, found, strict=True):
            node = desc.node
            if span:
                node.spans = (span,)
                edges += zip(claimed or (), span, strict=False)
                if span != claimed:
                    moved.append(node)
            elif desc.length != 0:
                message = f"the token {desc.payload!r} is not in the text, and its offsets lie outside it"
                self.document.findings.report(
                    "violation", "token-not-found", message, line=node.line, node=node.id
                )
        if moved:
            message = (
                f"the offsets of {len(moved)} of {len(descs)} tokens miss the text, which was probably "
                "changed after annotation; all layers were realigned, and the stated offsets are kept"
            )
            self.document.findings.report(
                "warning", "offsets-realigned", message, line=moved[0].line, node=moved[0].id
            )
        return edges

    def _payloads(self) -> None:
        roles = None
        for kind, layer in LAYERS.items():
            if kind == "semroles":
                roles = RoleReader(self.linker)
            for desc in self.descs[kind]:
                try:
                    if layer.record:
                        self._record(desc, layer)
                    elif kind == "parse":
                        read_tree(self.linker, desc.node, desc.payload)
                    elif roles and kind == "semroles":
                        begin = self._true_span(desc)[0] if self._stated_span(desc) else None
                        roles.read(desc.node, desc.payload, begin)
                except MalformedPayloadError:
                    _keep_as_text(desc)
                    self._report_malformed(desc.node, desc.payload, layer.syntax)
                self._place_by_offsets(desc)
        for desc in self.descs[""]:
            self._place_by_offsets(desc)

    def _record(self, desc: _Desc, layer: Layer) -> None:
        if layer.record is None or (values := layer.record.split(desc.payload)) is None:
            raise MalformedPayloadError
        layer.record.fill(self.linker, desc.node, values)
        if layer.finish:
            layer.finish(self.linker, desc.node)

    def _true_span(self, desc: _Desc) -> Span:
        begin, end = self._stated_span(desc) or (0, 0)
        return self.drift.move(begin), self.drift.move(end)

    def _place_by_offsets(self, desc: _Desc) -> None:
        node = desc.node
        if node.spans or node.types[0] not in _PLACED_BY_OFFSETS:
            return
        begin, end = self._true_span(desc)
        if span := placement.inside(self.document.text, (begin, min(end, len(self.document.text)))):
            node.spans = (span,)
        if begin < 0 or end > len(self.document.text):
            message = f"off={desc.offset} len={desc.length} reaches outside the text"
            self.document.findings.report(
                "warning", "offsets-outside-text", message, line=node.line, node=node.id
            )

    def _report_malformed(self, node: Node, payload: str, syntax: str) -> None:
        message = f"{payload[:80]!r} is kept as text, because this layer expects {syntax}"
        self.document.findings.report(
            "violation", "malformed-payload", message, line=node.line, node=node.id, kind=syntax
        )

    def _metadata(self, node: Node, element: xml.Element) -> None:
        metadata.read_target(self.linker, node, element.get("descID"), element.get("repID"))
        kind, payload = metadata.kind_of(node) or metadata.OTHER, element.text or ""
        if kind.record.split(payload) is None:
            kind = metadata.OTHER
            node.types = (kind.class_name,)
            self._report_malformed(node, payload, "start|end|source")
        kind.record.read(self.linker, node, payload)

    def _keep_stated_offsets(self) -> None:
        extents = placement.Extents(self.document)
        for descs in self.descs.values():
            for node, _, offset, length in descs:
                implied_offset, implied_length = extents.implied(node)
                if offset != implied_offset:
                    node.properties["ag:statedOffset"] = offset
                if length != implied_length:
                    node.properties["ag:statedLength"] = length


def _keep_as_text(desc: _Desc) -> None:
    desc.node.types = ("ag:Structure",)
    desc.node.set("ag:name", "desc")
    desc.node.set("ag:text", desc.payload or None)
