"""One annotation of any origin as an element that the NAF 3 DTD accepts."""

from __future__ import annotations

import re

from lxml import etree

from annograph import registry
from annograph.formats.naf import dtd, elements
from annograph.formats.naf.attributes import spell_attribute, unlisted_identities
from annograph.formats.naf.categories import TAGSETS
from annograph.formats.naf.elements import Attribute, Kind
from annograph.formats.naf.enrich import end_type
from annograph.formats.naf.skeleton import Ids, Skeleton
from annograph.formats.options import WriteContext
from annograph.formats.xml import Element
from annograph.model import Document, Node
from annograph.model.node import spell

# What a reader of the file would miss, as against what records how some format was laid out.
_CONTENT = frozenset(
    {
        *("ag:label", "ag:lemma", "ag:confidence", "ag:comment", "ag:introducer", "ag:signal", "ag:stem"),
        *("ag:tense", "ag:aspect", "ag:polarity", "ag:modality", "ag:partOfSpeech", "ag:cardinality"),
        *("ag:magnitude", "ag:phase", "ag:name", "ag:annotator"),
    }
)
# An event is a coreference set, which has no attribute for these.
_EVENT_DETAILS = {
    "ag:label": "class",
    "ag:tense": "tense",
    "ag:aspect": "aspect",
    "ag:polarity": "polarity",
    "ag:modality": "modality",
    "ag:partOfSpeech": "pos",
    "ag:cardinality": "cardinality",
    "ag:phase": "phase",
}
_WORDNET_VERSION = re.compile(r"edu\.princeton\.wordnet\.(\d\d)")


def add_span(parent: Element, targets: list[str], heads: set[str] | None = None) -> None:
    span = etree.SubElement(parent, "span")
    for id in targets:
        target = etree.SubElement(span, "target", id=id)
        if heads and id in heads:
            target.set("head", "yes")


def _synset_code(sense: Node) -> str | None:
    """NAF's own name for a synset, such as ``eng-30-02084071-n``, if the layer says which WordNet it uses."""
    synset = sense.string("ag:synset")
    for parameter in sense.layer.links("ag:parameter") if synset and sense.layer else ():
        if version := _WORDNET_VERSION.fullmatch(parameter.string("ag:value") or ""):
            return f"eng-{version[1]}-{synset}"
    return None


class Conforming:
    def __init__(self, document: Document, context: WriteContext) -> None:
        self.context = context
        self.ids = Ids(document)
        self.skeleton = Skeleton(document, self.ids)
        self.parts = document.referrers("ag:partOf")
        self._stems = document.referrers("ag:stemOf")
        self.written_ids: dict[Node, str] = {}
        self.uses_terms = False
        self._claims: list[tuple[Node, Kind]] = []

    def add(self, parent: Element, node: Node, kind: Kind) -> Element | None:
        """Append the node's element and claim all in it, unless it lacks something that the DTD requires."""
        element = self._element(node, kind)
        if element is not None:
            parent.append(element)
        self.settle()
        return element

    def settle(self) -> None:
        for node, kind in self._claims:
            self.claim(node, kind)
        self._claims.clear()

    def claim(self, node: Node, kind: Kind) -> None:
        # Members only order a list of links, and a stem is its term's lemma.
        self.context.wrote(node, *node.links("ag:member"), *self._stems.get(node, ()))
        later = dtd.LATER_ATTRIBUTES.get(kind.tag, ())
        held = {a.property for name, a in kind.attributes.items() if name not in later}
        held.add(elements.TEXT_PROPERTIES.get(kind.tag, ""))
        if kind is elements.PREDICATE:
            held.add("ag:label")
        elif kind is elements.COREFERENCE and node.is_a("ag:Event"):
            held.update(_EVENT_DETAILS)
        if not node.is_a("ag:Coreference"):
            # Elsewhere a name says how the source spelled an element.
            held.add("ag:name")
        wanted = _CONTENT | {kind.attributes[name].property for name in later}
        for name in (wanted & node.properties.keys()) - held:
            self.context.lose(name)

    def _element(self, node: Node, kind: Kind) -> Element | None:
        mark = len(self._claims)
        element = etree.Element(kind.tag)
        if prefix := dtd.ID_PREFIXES.get(kind.tag):
            id = self.written_ids.get(node) or self.ids.make(prefix, node)
            element.set(kind.id_name(self.context.format) or "id", id)
        if kind.covers and not self._spans(element, node, kind) and kind.tag not in dtd.OPTIONAL_SPAN:
            complete = False
        else:
            complete = self.fill(element, node, kind)
        if not complete:
            del self._claims[mark:]
            return None
        if prefix:
            self.written_ids[node] = id
            if kind is elements.COMPONENT:
                self.skeleton.term_ids[node] = id
        return element

    def fill(self, element: Element, node: Node, kind: Kind) -> bool:
        """Add the children and attributes. False if the element cannot be made valid."""
        self._claims.append((node, kind))
        self._children(element, node, kind)
        for name, attribute in kind.attributes.items():
            if name in dtd.LATER_ATTRIBUTES.get(kind.tag, ()):
                continue
            value = self._value(node, kind, name, attribute)
            if value is None and name in dtd.REQUIRED_ATTRIBUTES.get(kind.tag, ()):
                if attribute.value == "reference":
                    return False
                value = ""
            if value is not None:
                element.set(name, value)
        if kind is elements.TOPIC:
            element.text = node.string("ag:label")
        return kind.tag not in dtd.REQUIRED_CHILD or element.find(dtd.REQUIRED_CHILD[kind.tag]) is not None

    def _value(self, node: Node, kind: Kind, name: str, attribute: Attribute) -> str | None:
        value = node.get(attribute.property)
        if name in elements.END_TYPES:
            return end_type(node.link(elements.END_TYPES[name]))
        if attribute.value == "reference":
            id = self._reference(value, attribute.targets[0]) if isinstance(value, Node) else None
            if id is None and kind is elements.CHUNK:
                return self.skeleton.targets(node, "term")[-1]
            if id is None and value is not None and name not in dtd.REQUIRED_ATTRIBUTES.get(kind.tag, ()):
                self.context.lose(attribute.property)
            return id
        if not self.ids.is_native(node):
            if kind.tagset == "pos" and name == "pos":
                return registry.tagset("naf-pos").tag(node.categories())
            if kind.tagset == "pos" and name == "morphofeat":
                if value is not None and node.get("ag:label") not in (None, value):
                    self.context.lose("ag:label")
                return node.string("ag:fineLabel") or node.string("ag:label")
            if kind.tagset in ("timex", "tlink") and attribute.property == "ag:label":
                value = registry.tagset(TAGSETS[kind.tagset]).tag(node.categories()) or value
            if kind is elements.COREFERENCE and name == "type" and node.is_a("ag:Event"):
                return "event"
        return None if value is None else spell_attribute(value, node)

    def _reference(self, target: Node, expected: str) -> str | None:
        if expected == "timex3" and not target.is_a("ag:TimeExpression"):
            return None
        if expected not in ("term", "wf"):
            return self.written_ids.get(target)
        self.uses_terms |= expected == "term"
        return next(iter(self.skeleton.targets(target, expected)), None)

    def _spans(self, element: Element, node: Node, kind: Kind) -> bool:
        level = kind.covers or "term"
        spans = []
        for holder in node.links("ag:mention") or [node]:
            if level == "predicate":
                targets = [self.written_ids[t] for t in holder.links("ag:covers") if t in self.written_ids]
            else:
                targets = self.skeleton.targets(holder, level)
            if targets:
                heads = [] if "head" in kind.attributes else holder.links("ag:head")
                spans.append((targets, {id for head in heads for id in self.skeleton.targets(head, level)}))
                self._claim_layout(holder)
                if holder is not node:
                    self._claims.append((holder, elements.SPAN))
        if spans:
            self.uses_terms |= level == "term"
            self._claim_layout(node)
            parent = etree.SubElement(element, "references") if kind.wraps_spans else element
            for targets, head_ids in spans:
                add_span(parent, targets, head_ids)
        return bool(spans)

    def _claim_layout(self, node: Node) -> None:
        """Irregular spans and wrappers have been written in the regular way."""
        for part in self.parts.get(node, ()):
            target = part.link("ag:spanTarget")
            if part.types[:1] in (("ag:Span",), ("ag:Group",)) or (
                target and not target.is_a("ag:MissingAnnotation")
            ):
                self._claims.append((part, elements.GROUP))
                self._claim_layout(part)

    def _children(self, element: Element, node: Node, kind: Kind) -> None:
        for tag, child in kind.children.items():
            candidates = node.links(child.link) if child.link else self.parts.get(node, [])
            for candidate in candidates if tag not in dtd.LATER_ELEMENTS else ():
                if (
                    candidate.is_a(child.kind.types[0])
                    and (made := self._element(candidate, child.kind)) is not None
                ):
                    element.append(made)
        if "externalReferences" in kind.wrappers:
            wrapper = etree.Element("externalReferences")
            self._external_references(wrapper, node, kind)
            if len(wrapper):
                element.insert(len(element) - len(element.findall("role")), wrapper)

    def _external_references(self, wrapper: Element, node: Node, kind: Kind) -> None:
        for reference in node.links("ag:externalReference"):
            if (made := self._element(reference, elements.EXTERNAL_REFERENCE)) is not None:
                wrapper.append(made)
        for sense in node.links("ag:sense"):
            stated = sense.string("ag:value") or sense.string("ag:label")
            if stated and not sense.is_a("ag:ExternalReference"):
                resource = sense.string("ag:resource") or "WordNet"
                holder = wrapper
                if synset := _synset_code(sense):
                    holder = etree.SubElement(wrapper, "externalRef", resource=resource, reference=synset)
                etree.SubElement(holder, "externalRef", resource=resource, reference=stated)
                self.context.wrote(sense)
        if kind is elements.COREFERENCE and node.is_a("ag:Event"):
            for name, detail in _EVENT_DETAILS.items():
                for value in sorted(map(spell, node.values(name))):
                    etree.SubElement(
                        wrapper, "externalRef", resource="TimeML", reftype=detail, reference=value
                    )
        if kind is elements.PREDICATE and (frame := node.string("ag:label")):
            etree.SubElement(wrapper, "externalRef", resource="PropBank", reference=frame)
        for identity in unlisted_identities(node):
            etree.SubElement(wrapper, "externalRef", reference=identity)
