"""A document that was read from TimeML, as the markup of its own dialect again."""

from __future__ import annotations

import re

from annograph.formats.options import WriteContext
from annograph.formats.timeml import stag, values
from annograph.formats.timeml import vocabulary as v
from annograph.formats.timeml.markup import NAME, Markup, Tag, is_name
from annograph.model import Document, Node, Span, Value
from annograph.model.node import spell

_DOCTYPE = re.compile(rf"""<!DOCTYPE\s+{NAME}(\s+(\w+|"[^"<>]*"|'[^'<>]*'))*\s*>""", re.IGNORECASE)
_GRAMMAR = frozenset(attribute.property for attribute in v.GRAMMAR)
_INSTANCE_PROPERTIES = {"ag:source": "ag:sourceInstance", "ag:target": "ag:targetInstance"}


def restore(document: Document, context: WriteContext, dialect: str) -> Markup:
    return _Restorer(document, context, dialect).run()


def is_derived(node: Node) -> bool:
    return node.layer is not None and node.layer.is_a("ag:DerivedLayer")


def _spellings(node: Node) -> list[str]:
    return sorted(name for name in map(spell, node.values("ag:spelling")) if is_name(name))


def _is_spelled(node: Node, element: v.ElementType, property_name: str) -> bool:
    names = {name.lower() for name in _spellings(node)}
    return any(attribute.name.lower() in names for attribute in element.by_property[property_name])


class _Restorer:
    def __init__(self, document: Document, context: WriteContext, dialect: str) -> None:
        self.document = document
        self.context = context
        self.is_draft = dialect in v.DRAFT_DIALECTS
        self.is_own_dialect = dialect == document.dialect
        self.markup = Markup(document.text, quoted=dialect not in ("draft2", "stag"))
        self.tags: dict[Node | None, Tag] = {}
        self.referred_to: set[Node] = set()
        self.instances = {
            event: [node for node in instances if not node.get("ag:isInline")]
            for event, instances in document.referrers("ag:instanceOf").items()
        }

    def run(self) -> Markup:
        appended = []
        for node in self.document.nodes.values():
            element = self._element(node)
            if element is None or self._write_inline(node, element):
                continue
            is_root = node.link("ag:partOf") is self.document.root and not self.markup.root
            if is_root and not self.is_own_dialect:
                continue
            name = node.string("ag:name") or element.name
            if not is_name(name):
                continue
            extent = self._extent(node)
            parent = self.tags.get(node.link("ag:partOf"), self.markup.root)
            tag = self.tags[node] = Tag(name, self._attributes(node, element), *extent or (0, 0), parent)
            self.markup.tags.append(tag)
            self.context.wrote(node)
            if is_root:
                self.markup.root = tag
            elif extent is None:
                appended.append(tag)
        self._name_the_unnamed()
        for number, tag in enumerate(appended):
            tag.begin = tag.end = len(self.document.text) + number
        self.markup.text += "\n" * len(appended)
        if self.markup.root:
            self.markup.root.begin, self.markup.root.end = 0, len(self.markup.text)
        doctype = self.document.root.string("ag:doctype")
        if doctype and self.is_own_dialect and _DOCTYPE.fullmatch(doctype):
            self.markup.doctype = doctype
        elif doctype:
            self.context.lose("ag:doctype")
        return self.markup

    def _name_the_unnamed(self) -> None:
        """An element that had no id needs one as soon as another element refers to it."""
        for node in self.referred_to:
            element, tag = self._element(node), self.tags.get(node)
            if element and tag and (name := element.id_attribute):
                tag.attributes = [(name, node.id), *(pair for pair in tag.attributes if pair[0] != name)]

    def _element(self, node: Node) -> v.ElementType | None:
        usual = None if is_derived(node) else v.usual_element(node, self.is_draft)
        name = node.string("ag:name")
        if usual and name and (named := v.element_for(name, ())).types == usual.types:
            return named
        return usual

    def _extent(self, node: Node) -> Span | None:
        """Where the node's tags stand, which is outside any white space that they enclosed."""
        text = self.document.text
        if extent := node.extent:
            if len(node.spans) > 1:
                self.context.lose("ag:anchor")
        elif (position := node.integer("ag:textPosition")) is not None:
            extent = (position, position)
        elif host := node.get("ag:isInline") and self.tags.get(node.link("ag:source")):
            return host.end, host.end
        else:
            return None
        begin, end = (min(max(offset, 0), len(text)) for offset in extent)
        before = text[max(begin - (node.integer("ag:leadingSpace") or 0), 0) : begin]
        after = text[end : end + max(node.integer("ag:trailingSpace") or 0, 0)]
        return begin - (len(before) - len(before.rstrip())), end + len(after) - len(after.lstrip())

    def _write_inline(self, node: Node, element: v.ElementType) -> bool:
        """Put a STAG link or an event's own instance id among its host's attributes."""
        if not node.get("ag:isInline") or not self.is_own_dialect:
            return False
        host = self.tags.get(node.link("ag:instanceOf") or node.link("ag:source"))
        if element is v.INSTANCE:
            attributes = [(next(iter(_spellings(node)), "eiid"), spell(node))]
        else:
            names = {stag.property_of(name): name for name in _spellings(node)}
            target = self._value(node, element, "ag:target")
            if not isinstance(target, Node):
                return False
            stated = {"ag:target": spell(target)} | {n: node.string(n) for n in ("ag:label", "ag:signal")}
            if any(value and name not in names for name, value in stated.items()):
                return False
            if not _fits(names["ag:target"], target):
                return False
            attributes = [(names[name], value) for name, value in stated.items() if value]
        if not host or not {name for name, _ in host.attributes}.isdisjoint(dict(attributes)):
            return False
        host.attributes += attributes
        self.context.wrote(node)
        return True

    def _attributes(self, node: Node, element: v.ElementType) -> list[tuple[str, str]]:
        spellings = [] if node.get("ag:isInline") else _spellings(node)
        written: dict[str, str] = {}
        if element.id_attribute and (stated_id := node.source_id):
            usual = element.id_attribute
            written[next((name for name in spellings if name.lower() == usual.lower()), usual)] = stated_id
        features = node.links("ag:feature")
        for property_name in element.by_property:
            value = self._value(node, element, property_name)
            if value is None:
                continue
            attribute = element.usual_attribute(property_name, value)
            name = attribute.name
            for spelled in spellings:
                other = element.by_name.get(spelled.lower())
                if other and other.property == property_name:
                    attribute, name = other, spelled
            written[name] = attribute.spell(value)
            if isinstance(value, Node) and not value.source_id:
                self.referred_to.add(value)
            if attribute.parse is not str:
                as_written = next((f for f in features if f.string("ag:name") == name), None)
                if as_written:
                    features.remove(as_written)
                    written[name] = self._as_written(as_written, attribute, value)
        attributes = list(written.items())
        for feature in features:
            name = feature.string("ag:name") or ""
            if is_name(name) and not (name in written and self.markup.root and self.markup.quoted):
                written[name] = feature.string("ag:value") or ""
                attributes.append((name, written[name]))
                self.context.wrote(feature)
        return attributes

    def _as_written(self, feature: Node, attribute: v.Attribute, value: Value) -> str:
        """The source's spelling of a value, such as ``TRUE`` or ``041994``, while it still means that."""
        self.context.wrote(feature)
        stated = feature.string("ag:value") or ""
        if attribute.parse(stated) == value:
            return stated
        message = f"{attribute.name}={stated!r} no longer agrees with {attribute.property}, which was written"
        self.context.findings.report("info", "stale-spelling", message, node=feature.id)
        return attribute.spell(value)

    def _value(self, node: Node, element: v.ElementType, property_name: str) -> Value | None:
        value = node.get(property_name)
        if property_name in _GRAMMAR:
            return self._grammar(node, element, property_name)
        if property_name in _INSTANCE_PROPERTIES:
            instance = node.link(_INSTANCE_PROPERTIES[property_name])
            if instance and instance.link("ag:instanceOf") is value:
                return instance
            if instance and isinstance(value, Node):
                return next(iter(self.instances.get(value, ())), value)
        elif element is v.DOA and property_name == "ag:value" and not _is_spelled(node, element, "ag:value"):
            return None if value == values.date_of_article(self.document.text_of(node))[0] else value
        return value

    def _grammar(self, node: Node, element: v.ElementType, property_name: str) -> Value | None:
        """Tense and the like go back to the element that held them."""
        if element is not v.INSTANCE:
            is_own = not self.instances.get(node) or _is_spelled(node, element, property_name)
            return node.get(property_name) if is_own else None
        event = node.link("ag:instanceOf")
        if event and len(self.instances[event]) == 1 and not _is_spelled(event, v.EVENT, property_name):
            return node.get(property_name) or event.get(property_name)
        return node.get(property_name)


def _fits(attribute_name: str, target: Node) -> bool:
    """Whether a STAG attribute can still name the link's target, which may have been changed."""
    kind = v.kind_of(target)
    if kind is None or not spell(target).isdecimal():
        return True
    return (kind in ("time", "duration")) == ("time" in attribute_name.lower())
