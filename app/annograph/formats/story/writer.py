"""Writes Story Workbench files. A document of another origin is first recast in the Workbench's layers."""

from __future__ import annotations

from collections import defaultdict

from lxml import etree

from annograph.formats import xml
from annograph.formats.options import WriteContext
from annograph.formats.story import metadata, placement, tagset
from annograph.formats.story.layers import LAYERS, Layer, known_layer
from annograph.formats.story.lexical import lemma_holder
from annograph.formats.story.parses import Forest
from annograph.formats.story.references import Speller
from annograph.formats.story.roles import write_roles
from annograph.model import Document, Node


def write(document: Document, context: WriteContext) -> str:
    xml.require_xml_characters(document.text, "Story Workbench")
    if document.format == "story" and not any("/" in layer.id for layer in document.layers):
        return _Writer(document, context).run()
    from annograph.formats.story.recasting import recast

    return _Writer(recast(document, context), WriteContext(context.format)).run()


class _Writer:
    def __init__(self, document: Document, context: WriteContext) -> None:
        self.document = document
        self.context = context
        self.speller = Speller(document, context)
        self.extents = placement.Extents(document)
        self.forest = Forest(document)
        self.parts = document.referrers("ag:partOf")
        self.by_layer: dict[Node | None, list[Node]] = defaultdict(list)
        for node in document.nodes.values():
            self.by_layer[node.layer].append(node)
        self.descs: dict[Node, xml.Element] = {}
        self.reps: dict[str, xml.Element] = {}
        """The last rep of each kind."""

    def run(self) -> str:
        document = self.document
        root = etree.Element("story")
        self._attributes(root, document.root, {"ver": "ag:version"})
        layers = [layer for layer in document.layers if not layer.is_a("ag:DerivedLayer")]
        for node in _in_order([*layers, *self.parts.get(document.root, ())]):
            if node.is_a("ag:Layer"):
                self._layer(root, node)
            else:
                xml.write_structure(root, node, self.parts, self.context)
        self._new_stems(root)
        for node, element in self.descs.items():
            if id := self.speller.known_id(node):
                element.set("id", id)
            else:
                del element.attrib["id"]
        # The tagset is a file of its own, to which the layer's parameter still points.
        for definition in (node for name in tagset.CLASSES for node in document.of_type(name)):
            self.context.wrote(definition, *definition.links("ag:feature"))
        return xml.to_string(root)

    def _attributes(self, element: xml.Element, node: Node, names: dict[str, str]) -> None:
        for attribute, name in names.items():
            if (value := node.string(name)) is not None:
                element.set(attribute, value)
        xml.write_features(element, node, self.context)
        element.text, element.tail = node.string("ag:text"), node.string("ag:tail")
        self.context.wrote(node)

    def _settings(self, owner: Node) -> list[Node]:
        return [*owner.links("ag:parameter"), *owner.links("prov:wasGeneratedBy"), *self.parts.get(owner, ())]

    def _setting(self, parent: xml.Element, node: Node) -> None:
        if node.is_a("ag:Processor"):
            element = etree.SubElement(parent, "factory")
            self._attributes(element, node, {"id": "ag:name"})
        elif node.is_a("ag:Parameter"):
            element = etree.SubElement(parent, "param")
            self._attributes(element, node, {node.string("ag:name") or "": "ag:value"})
        else:
            xml.write_structure(parent, node, self.parts, self.context)
            return
        for child in _in_order(self._settings(node)):
            self._setting(element, child)

    def _layer(self, root: xml.Element, layer: Node) -> None:
        is_metadata = layer.is_a("ag:MetadataLayer")
        element = etree.SubElement(root, "metaRep" if is_metadata else "rep")
        self._attributes(element, layer, {"id": "ag:name", "ver": "ag:version"})
        if not element.get("id"):
            element.attrib.pop("id", None)
        known = None if is_metadata else known_layer(layer.string("ag:name") or "")
        if known:
            self.reps[known.kind] = element
        settings = set(self._settings(layer))
        for node in _in_order([*settings.union(self.by_layer[layer])]):
            if node in settings:
                self._setting(element, node)
            elif is_metadata:
                if kind := metadata.kind_of(node):
                    entry = etree.SubElement(element, "metaDesc", metadata.write_target(self.speller, node))
                    self._content(entry, node, kind.record.write(self.speller, node))
            elif (payload := self._payload(node, known)) is not None:
                self.descs[node] = desc = self._desc(element, node)
                self._content(desc, node, payload)

    def _payload(self, node: Node, layer: Layer | None) -> str | None:
        """None for a node that is no desc: a part of one, or something that the layer cannot hold."""
        if node.is_a("ag:Structure"):
            return None if "ag:partOf" in node.properties else node.string("ag:text") or ""
        if not layer or not any(name in node.types for name in layer.classes):
            return None
        if layer.kind == "stem" and lemma_holder(node).get("ag:lemma") is None:
            return None
        if layer.record:
            return layer.record.write(self.speller, node)
        if layer.kind == "token":
            form, padded = node.string("ag:form"), node.string("ag:text")
            if padded and padded.strip() == form:
                return padded
            return self.document.text_of(node) if form is None else form
        if layer.kind == "parse":
            return None if "ag:parent" in node.properties else self.forest.write(self.speller, node)
        if layer.kind == "semroles":
            return write_roles(self.speller, self.forest, node)
        line_end = "\r\n" if placement.offset_map(self.document).convention.crlf else "\n"
        return "\n" + self.document.text.replace("\n", line_end) + "\n"

    def _desc(self, rep: xml.Element, node: Node) -> xml.Element:
        offset, length = self.extents.implied(node)
        attributes = {"id": ""}
        for attribute, name, implied in (
            ("len", "ag:statedLength", length),
            ("off", "ag:statedOffset", offset),
        ):
            stated = node.string(name)
            if stated != "":
                attributes[attribute] = stated or str(implied)
        return etree.SubElement(rep, "desc", attributes)

    def _content(self, element: xml.Element, node: Node, payload: str) -> None:
        self._attributes(element, node, {})
        element.text = payload or None
        for part in self.parts.get(node, ()):
            xml.write_structure(element, part, self.parts, self.context)

    def _new_stems(self, root: xml.Element) -> None:
        """A lemma that was added in the RDF has no stem to carry it yet."""
        carried = {lemma_holder(stem) for stem in self.document.of_type("ag:Stem")}
        for term in self.document.of_type("ag:Term"):
            if term in carried or term not in self.descs or not (lemma := term.string("ag:lemma")):
                continue
            if "stem" not in self.reps:
                self.reps["stem"] = etree.Element("rep", id=LAYERS["stem"].id)
                root.insert(root.index(self.reps["pos"]) + 1, self.reps["stem"])
            desc = self._desc(self.reps["stem"], term)
            desc.set("id", self.speller.new_id())
            desc.text = f"{self.speller.id_of(term)} {lemma}"


def _in_order(nodes: list[Node]) -> list[Node]:
    return sorted(nodes, key=lambda node: node.position)
