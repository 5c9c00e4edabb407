"""Writing a document that came from NAF or KAF as it was laid out, from the graph alone."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

from lxml import etree

from annograph.formats.naf import elements
from annograph.formats.naf.attributes import spell_attribute, unlisted_identities
from annograph.formats.naf.elements import HEADER_TAGS, ID_NAMES, LAYERS, Kind
from annograph.formats.naf.enrich import end_type
from annograph.formats.options import WriteContext
from annograph.formats.xml import Element, write_features
from annograph.model import Document, Node
from annograph.model.node import spell

_TURNED = {"ag:head": "ag:dependent", "ag:dependent": "ag:head"}
_SPAN_CLASSES = frozenset({"ag:Span", "ag:Mention"})


def _position(node: Node) -> int:
    return node.position


def _is_span(node: Node) -> bool:
    return not _SPAN_CLASSES.isdisjoint(node.types)


class Restorer:
    def __init__(self, document: Document, context: WriteContext) -> None:
        self.document = document
        self.context = context
        self.same_format = document.format == context.format
        self.parts = document.referrers("ag:partOf")
        self.members: dict[Node | None, list[Node]] = defaultdict(list)
        for node in document.nodes.values():
            if "ag:partOf" not in node.properties:
                self.members[node.layer].append(node)
        self._described: set[Kind] = set()
        self._text_written = False
        self._span_counts: dict[Node, int] = {}

    def root(self) -> Element:
        document = self.document
        usual = self.context.format.upper()
        stated = etree.QName(document.root.string("ag:rootElement") or usual)
        name = stated.localname if self.same_format else usual
        declared = (spell(value).partition("=") for value in document.root.values("ag:namespace"))
        root = etree.Element(name, nsmap={prefix or None: iri for prefix, _, iri in sorted(declared) if iri})
        self._fill(root, document.root, elements.ROOT)
        for node in sorted(document.layers + self.parts.get(document.root, []), key=_position):
            if node.is_a("ag:Layer"):
                self._layer(root, node)
            elif node.is_a("ag:Header"):
                tag = (self.same_format and node.string("ag:name")) or HEADER_TAGS[self.context.format]
                self._annotation(root, node, elements.HEADER, tag)
        if stated.namespace:
            for element in list(root.iter("{}*")):
                element.tag = f"{{{stated.namespace}}}{element.tag!s}"
        return root

    def _layer(self, root: Element, layer: Node) -> None:
        tag = layer.string("ag:name") or "layer"
        element = etree.SubElement(root, tag)
        kind = LAYERS.get(tag, elements.UNKNOWN_LAYER)
        self._fill(element, layer, kind)
        if tag == "raw" and not self._text_written:
            self._text_written = True
            element.text = self._raw(layer) if element.text is None else element.text
        # Parents come before their children, so these have been written by the time that they come up.
        members = sorted(self.members[layer] + self.parts.get(layer, []), key=_position)
        self._children(element, layer, kind, members)

    def _raw(self, layer: Node) -> str:
        characters = list(self.document.text)
        for name, line_end in (("ag:crlfAt", "\r\n"), ("ag:crAt", "\r")):
            for offset in layer.values(name):
                if isinstance(offset, int) and characters[offset : offset + 1] == ["\n"]:
                    characters[offset] = line_end
        return "".join(characters)

    def _annotation(self, parent: Element, node: Node, kind: Kind, tag: str | None = None) -> Element:
        element = etree.SubElement(
            parent, tag or (self.same_format and node.string("ag:elementName")) or kind.tag
        )
        self._fill(element, node, kind)
        children = {
            child for link in kind.links for child in node.links(link) if "ag:partOf" not in child.properties
        }
        children.update(self.parts.get(node, ()))
        if kind.covers:
            children.update(m for m in node.links("ag:mention") if "ag:partOf" not in m.properties)
        ordered = sorted(children, key=_position)
        if kind is elements.TREE:
            self._tree(element, node, ordered)
        else:
            self._children(element, node, kind, ordered)
        if identities := unlisted_identities(node):
            wrapper = element.find("externalReferences")
            wrapper = etree.SubElement(element, "externalReferences") if wrapper is None else wrapper
            for identity in identities:
                etree.SubElement(wrapper, "externalRef", reference=identity)
        return element

    def _fill(self, element: Element, node: Node, kind: Kind) -> None:
        """The attributes and the text."""
        self.context.wrote(node)
        renamed = [spell(name) for name in node.values("ag:attributeName")] if self.same_format else []
        if (id_name := kind.id_name(self.context.format)) and (id := node.source_id):
            element.set(next((name for name in renamed if name in ID_NAMES), id_name), id)
        names = {kind.usual_name(name): name for name in renamed}
        holder = node
        if kind.describes_document and kind not in self._described:
            self._described.add(kind)
            holder = self.document.root
        turned = _TURNED if node.get("ag:fromIsDependent") is True else {}
        for name, attribute in kind.attributes.items():
            value = holder.get(turned.get(attribute.property, attribute.property))
            if value is None:
                value = self._implied(node, name)
            if isinstance(value, Node) and name in ("sent", "para"):
                if value.layer is not node.layer:
                    continue
                self.context.wrote(value)
            if value is not None:
                element.set(names.get(name, name), spell_attribute(value, node))
        write_features(element, node, self.context)
        element.text = node.string(elements.TEXT_PROPERTIES.get(kind.tag, "ag:text"))
        element.tail = node.string("ag:tail")
        if kind is elements.TOKEN and (element.text or "").strip() != (form := node.string("ag:form") or ""):
            element.text = form

    def _implied(self, node: Node, name: str) -> int | str | None:
        """An attribute that the graph leaves out because it follows from the rest."""
        if name not in ("offset", "length", *elements.END_TYPES) or name in node.values("ag:unstated"):
            return None
        if name in elements.END_TYPES:
            return end_type(node.link(elements.END_TYPES[name]))
        if not (extent := node.extent):
            return None
        if node.layer and node.is_a("ag:Token") and name in node.layer.values("ag:unstated"):
            return None
        return extent[0] if name == "offset" else extent[1] - extent[0]

    def _children(self, element: Element, owner: Node, kind: Kind, children: list[Node]) -> None:
        lean = bool(kind.covers) and "ag:covers" in owner.properties and not self._spans(owner)
        span_index = min(owner.integer("ag:spanIndex") or 0, len(children)) if lean else None
        wrapper: Element | None = None
        for index, child in enumerate(children):
            if index == span_index:
                wrapper = None
                self._lean_span(element, owner, kind)
            if child in self.context.written:
                continue
            tag = next(
                (tag for tag, member in kind.wrappers.items() if member.kind.types[0] in child.types), None
            )
            if tag:
                if wrapper is None or wrapper.tag != tag:
                    wrapper = etree.SubElement(element, tag)
                self._annotation(wrapper, child, kind.wrappers[tag].kind)
            elif self._child(element, child, owner, kind):
                wrapper = None
        if span_index == len(children):
            self._lean_span(element, owner, kind)

    def _child(self, element: Element, child: Node, owner: Node, kind: Kind) -> bool:
        """Write a child that needs no wrapper made for it, if it can stand here."""
        for member in (*kind.children.values(), *kind.wrappers.values()):
            if member.kind.types[0] in child.types:
                self._annotation(element, child, member.kind)
                return True
        if _is_span(child):
            self._span(element, child, owner, kind)
        elif child.is_a("ag:Group"):
            group = etree.SubElement(element, child.string("ag:name") or "group")
            self._fill(group, child, elements.GROUP)
            for part in self._unwritten(self.parts.get(child, ())):
                self._child(group, part, owner, kind)
        elif child.is_a("ag:Structure"):
            self._annotation(element, child, elements.UNKNOWN, child.string("ag:name"))
        else:
            return False
        return True

    def _unwritten(self, nodes: Iterable[Node]) -> list[Node]:
        return [node for node in nodes if node not in self.context.written]

    def _spans(self, owner: Node) -> list[Node]:
        parts = self.parts.get(owner, [])
        grouped = [inner for part in parts if part.is_a("ag:Group") for inner in self.parts.get(part, ())]
        return owner.links("ag:mention") or [part for part in parts + grouped if _is_span(part)]

    def _lean_span(self, element: Element, owner: Node, kind: Kind) -> None:
        wrapped = owner.get("ag:inReferences")
        if kind.wraps_spans if wrapped is None else wrapped:
            element = etree.SubElement(element, "references")
        self._targets(etree.SubElement(element, "span"), owner.links("ag:covers"), owner, kind)

    def _targets(self, span: Element, targets: list[Node], holder: Node, kind: Kind) -> None:
        heads = set() if "head" in kind.attributes else set(holder.links("ag:head"))
        for target in targets:
            element = etree.SubElement(span, "target", id=spell(target))
            if target in heads:
                element.set("head", "yes")

    def _span(self, parent: Element, span: Node, owner: Node, kind: Kind) -> None:
        element = etree.SubElement(parent, "span")
        self._fill(element, span, elements.SPAN)
        # An owner's only span says what the owner does, so that an edit there shows.
        is_only = span.is_a("ag:Span") and self._span_count(owner) == 1
        holder = owner if is_only else span
        covered = holder.links("ag:covers")
        wanted, listed = set(covered), set()
        for part in self._unwritten(self.parts.get(span, ())):
            target = part.link("ag:spanTarget")
            if not part.is_a("ag:SpanTarget"):
                self._child(element, part, span, elements.SPAN)
            elif target is None or target in wanted:
                entry = self._annotation(element, part, elements.TARGET)
                if target:
                    entry.set((self.same_format and part.string("ag:attributeName")) or "id", spell(target))
                    listed.add(target)
            else:
                self.context.wrote(part)
        self._targets(element, [target for target in covered if target not in listed], holder, kind)

    def _span_count(self, owner: Node) -> int:
        if owner not in self._span_counts:
            self._span_counts[owner] = len(self._spans(owner))
        return self._span_counts[owner]

    def _tree(self, element: Element, tree: Node, parts: list[Node]) -> None:
        irregular = [part for part in parts if part.is_a("ag:Edge")]
        self._children(element, tree, elements.TREE, [part for part in parts if not part.is_a("ag:Edge")])
        listed = list(element)
        edges = [
            (edge.integer("ag:edgeIndex"), self._annotation(element, edge, elements.EDGE))
            for edge in irregular
        ]
        for index, child, parent in _regular_edges(parts, irregular):
            edge = etree.SubElement(element, "edge")
            if (id := child.string("ag:edgeId")) is not None:
                edge.set("id", id)
            edge.set("from", spell(child))
            edge.set("to", spell(parent))
            if child.get("ag:isHead") is True:
                edge.set("head", "yes")
            edges.append((index, edge))
        ordered: list[Element] = []
        taken = 0
        for index, edge in sorted(edges, key=lambda pair: (pair[0] is None, pair[0])):
            room = len(listed) if index is None else max(index - len(ordered), 0)
            ordered += [*listed[taken : taken + room], edge]
            taken += room
        element[:] = ordered + listed[taken:]


def _regular_edges(parts: list[Node], irregular: list[Node]) -> list[tuple[int | None, Node, Node]]:
    """Place, child and parent of each edge that has no resource. Siblings take their places by `ag:index`."""
    stated = {(edge.link("ag:source"), edge.link("ag:target")) for edge in irregular}
    irregular_children = {child for child, _ in stated}
    families: dict[Node, list[Node]] = defaultdict(list)
    for child in parts:
        parents = child.links("ag:parent")
        if parents and ("ag:edgeIndex" in child.properties or child not in irregular_children):
            families[next((p for p in parents if (child, p) not in stated), parents[0])].append(child)
    edges: list[tuple[int | None, Node, Node]] = []
    for parent, children in families.items():
        places = sorted((child.integer("ag:edgeIndex") for child in children), key=lambda i: (i is None, i))
        children.sort(key=lambda child: child.integer("ag:index") or 0)
        edges += [(place, child, parent) for place, child in zip(places, children, strict=True)]
    return edges
