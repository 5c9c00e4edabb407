"""NAF and KAF to a document. Layers are read in the order in which they build on each other."""

from __future__ import annotations

from collections import defaultdict

from lxml import etree

from annograph.formats.naf import elements, enrich
from annograph.formats.naf.builder import Builder, holds_text
from annograph.formats.naf.categories import categorise_dependencies
from annograph.formats.naf.constituency import TreeReader
from annograph.formats.naf.direction import orient
from annograph.formats.naf.elements import HEADER_TAGS, LAYERS, Kind
from annograph.formats.naf.raw import read_raw
from annograph.formats.naf.tokens import TokenReader
from annograph.formats.options import ReadOptions
from annograph.formats.xml import Element, parse_xml, read_features
from annograph.model import Document, Node
from annograph.text.source import Source

_RANK = {tag: rank for rank, tag in enumerate(LAYERS)}


def read(source: Source, document: Document, options: ReadOptions) -> None:
    root = parse_xml(source)
    name = etree.QName(root)
    format = name.localname.lower()
    if format not in HEADER_TAGS:
        message = f"the root element is <{name.localname}>, where NAF has <NAF> and KAF has <KAF>"
        raise source.error(message, root.sourceline, "wrong-root")
    document.root.set("ag:sourceFormat", format)
    if root.tag != format.upper():
        document.root.set("ag:rootElement", name.text)
    for prefix, namespace in sorted(root.nsmap.items(), key=str):
        document.root.add("ag:namespace", f"{prefix or ''}={namespace}")
    if name.namespace:
        for element in root.iter(f"{{{name.namespace}}}*"):
            element.tag = etree.QName(element).localname
    _Reader(document, format, options).read(root)


class _Reader:
    def __init__(self, document: Document, format: str, options: ReadOptions) -> None:
        self.document = document
        self.options = options
        self.builder = Builder(document, format)
        self.trees: list[TreeReader] = []

    def read(self, root: Element) -> None:
        document, builder = self.document, self.builder
        for name, value in root.items():
            builder.attribute(document.root, elements.ROOT, root, name, value)
        builder.keep_text(root, document.root)
        layers = self._outline(root)
        raw = next((layer for element, layer in layers if element.tag == "raw"), None)
        tokens = TokenReader(builder, read_raw(document, raw) if raw else [])
        if not document.text and self.options.text:
            document.text = self.options.text.text
        for element, layer in layers:
            if element.tag == "text":
                builder.layer = layer
                tokens.read(element, layer)
        tokens.anchor()
        for subtoken in builder.references.ids["subtoken"].values():
            tokens.anchor_by_offset(subtoken)
        builder.references.index_words()
        for element, layer in layers:
            if element.tag == "terms":
                self._layer(element, layer)
        builder.references.resolve(final=False)
        builder.references.index_words()
        for element, layer in sorted(layers, key=lambda pair: _RANK.get(str(pair[0].tag), len(_RANK))):
            if element.tag not in ("text", "terms"):
                self._layer(element, layer)
        self._finish(tokens)

    def _outline(self, root: Element) -> list[tuple[Element, Node]]:
        """The header, and a node for each layer, so that their positions keep the file's order."""
        layers = []
        for element in root:
            if element.tag in HEADER_TAGS.values():
                header = self.builder.annotation(element, elements.HEADER)
                header.set("ag:partOf", self.document.root)
                if element.tag != HEADER_TAGS[self.builder.format]:
                    header.set("ag:name", str(element.tag))
            else:
                layer = self.document.add_layer(str(element.tag), line=element.sourceline)
                read_features(self.document, layer, element)
                self.builder.keep_text(element, layer)
                layers.append((element, layer))
        return layers

    def _layer(self, element: Element, layer: Node) -> None:
        builder = self.builder
        builder.layer = layer
        builder.careful = holds_text(element)
        if element.tag != "constituency":
            builder.children(element[:], LAYERS.get(str(element.tag), elements.UNKNOWN_LAYER), layer)
            return
        for child in element:
            if child.tag == "tree":
                self.trees.append(TreeReader(builder, child))
            else:
                builder.unknown(child, layer)

    def _finish(self, tokens: TokenReader) -> None:
        document, references = self.document, self.builder.references
        references.resolve()
        by_class: dict[tuple[str, ...], list[Node]] = defaultdict(list)
        for node in document.nodes.values():
            by_class[node.types].append(node)

        def all_of(kind: Kind) -> list[Node]:
            return by_class[kind.types]

        for tree in self.trees:
            tree.finish()
        for unit in all_of(elements.TEXT_UNIT):
            tokens.anchor_by_offset(unit)
        dependencies: dict[Node | None, list[Node]] = defaultdict(list)
        for dependency in all_of(elements.DEPENDENCY):
            dependencies[dependency.layer].append(dependency)
        for members in dependencies.values():
            categorise_dependencies(members)
            orient(document, members, self.options.dependency_from)
        for coreference in all_of(elements.COREFERENCE):
            if (coreference.string("ag:kind") or "").lower().startswith("event"):
                coreference.types = ("ag:Event", *coreference.types)
                coreference.spans = references.runs.cover(coreference.links("ag:mention"))
        for node in all_of(elements.ENTITY) + all_of(elements.MARKABLE):
            enrich.link_identity(node)
        enrich.link_senses(all_of(elements.TERM))
        for time in reversed(all_of(elements.TIME_EXPRESSION)):
            if (time.string("ag:documentFunction") or "").upper() == "CREATION_TIME":
                document.root.set("ag:creationTime", time)
        for link in all_of(elements.TEMPORAL_LINK):
            self._settle_end_types(link)
        processors: dict[Node, list[Node]] = defaultdict(list)
        for processor in all_of(elements.PROCESSOR):
            processors[processor.links("ag:partOf")[0]].append(processor)
        parts = all_of(elements.FILE_DESCRIPTION) + all_of(elements.PUBLICATION)
        enrich.describe_document(document, parts, by_class[("ag:Layer",)], processors)

    @staticmethod
    def _settle_end_types(link: Node) -> None:
        """Keep ``fromType`` and ``toType`` only where they do not follow from the ends."""
        for name, end in elements.END_TYPES.items():
            property = elements.TEMPORAL_LINK.plain[name]
            stated = link.properties.get(property)
            if stated is None:
                link.add("ag:unstated", name)
            elif stated == enrich.end_type(link.link(end)):
                del link.properties[property]
