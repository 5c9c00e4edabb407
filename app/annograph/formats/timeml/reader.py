"""From TimeML in any dialect to a `Document`."""

from __future__ import annotations

from typing import NamedTuple

from annograph import registry
from annograph.formats.options import ReadOptions
from annograph.formats.timeml import stag, syntax, values
from annograph.formats.timeml import vocabulary as v
from annograph.formats.timeml.markup import Markup, Tag
from annograph.model import Document, Node, Value
from annograph.text.source import Source

_INSTANCE_PROPERTIES = {"ag:source": "ag:sourceInstance", "ag:target": "ag:targetInstance"}
_HOSTS_OF_LINKS = (v.EVENT, v.STATE, v.TIMEX, v.DOA, v.DURATION)
_KINDS = ("instance", "event", "time", "signal", "state", "duration", "function", "link")


class _Reference(NamedTuple):
    node: Node
    element: v.ElementType | None
    """None for a link that stands in another element's attributes."""
    attribute: v.Attribute
    spelled: str
    stated_id: str
    passage: dict[tuple[str, str], Node]


def read(source: Source, document: Document, options: ReadOptions) -> None:
    markup = syntax.parse(source, document.findings)
    if not markup.tags:
        raise source.error("this is text with no TimeML tags in it", 1, "no-annotation")
    _Reader(document, markup).run()


class _Reader:
    def __init__(self, document: Document, markup: Markup) -> None:
        self.document = document
        self.markup = markup
        self.layers: dict[str, Node] = {}
        self.by_id: dict[tuple[str, str], Node] = {}
        self.passage: dict[tuple[str, str], Node] = {}
        """The ids of the current passage. In Draft 2, an id that comes again begins the next one."""
        self.kind_of_id: dict[str, str] = {}
        self.references: list[_Reference] = []
        self.inline_links: dict[Tag, list[stag.InlineLink]] = {}
        self.dated: list[tuple[int, Node]] = []
        self.in_date_wrapper: set[Tag | None] = set()
        self.elements = [self._classify(tag) for tag in markup.tags]
        self.dialect = syntax.dialect_of(markup, self.elements, bool(self.inline_links))
        self.is_draft = self.dialect in v.DRAFT_DIALECTS

    def run(self) -> None:
        document, markup = self.document, self.markup
        document.text = markup.text
        document.root.set("ag:dialect", self.dialect)
        document.root.set("ag:doctype", markup.doctype)
        if markup.root and self.elements[0] is not v.STRUCTURE:
            markup.root = None
        for tag, element in zip(markup.tags, self.elements, strict=True):
            self._read_tag(tag, element)
        # A link's ends are found through the instances, so those come first.
        for reference in sorted(self.references, key=lambda r: r.attribute.property != "ag:instanceOf"):
            self._resolve(reference)
        self._show_grammar_on_events()
        if self.dated:
            document.root.set("ag:creationTime", min(self.dated, key=lambda ranked: ranked[0])[1])

    def _classify(self, tag: Tag) -> v.ElementType:
        element = v.element_for(tag.name, tag.attributes)
        if element in v.OVER_TEXT and not self.markup.text[tag.begin : tag.end].strip():
            return v.STRUCTURE
        if element in (v.STATE, v.DURATION, v.LINK, v.CONFIDENCE):
            # These are everyday words, which a wrapper may use for something else.
            names = {name.lower() for name, _ in tag.attributes}
            if self.markup.quoted and names.isdisjoint((element.id_attribute, *element.by_name)):
                return v.STRUCTURE
        if element in _HOSTS_OF_LINKS:
            tag.attributes, links = stag.split_links(tag.attributes, element is v.TIMEX)
            if links:
                self.inline_links[tag] = links
        return element

    def _add(self, element: v.ElementType, stated_id: str | None, line: int | None) -> Node:
        layer = self.layers.get(element.layer)
        if layer is None:
            layer = self.layers[element.layer] = self.document.add_layer(element.layer)
        kind, scope = element.kind, ""
        if stated_id and (
            stated_id.isdecimal() or kind not in _KINDS or self.kind_of_id.setdefault(stated_id, kind) != kind
        ):
            scope = kind
        node = self.document.add(element.types, layer, id=stated_id, kind=kind, scope=scope, line=line)
        if stated_id:
            self.by_id.setdefault((kind, stated_id), node)
            if self.is_draft:
                if (kind, stated_id) in self.passage:
                    self.passage = {}
                self.passage[kind, stated_id] = node
        return node

    def _read_tag(self, tag: Tag, element: v.ElementType) -> None:
        stated_id = _take(tag, element.id_attribute)
        node = tag.node = self._add(element, stated_id and stated_id[1], tag.line)
        if stated_id and stated_id[0] != element.id_attribute:
            node.add("ag:spelling", stated_id[0])
        usual = v.usual_element(node, self.is_draft)
        if not usual or tag.name != usual.name:
            node.set("ag:name", tag.name)
        self._place(tag, node)
        if element is v.EVENT and (instance_id := _take(tag, "eiid")):
            instance = self._add_inline(v.INSTANCE, instance_id[1], node, "ag:instanceOf")
            instance.set("ag:spelling", None if instance_id[0] == "eiid" else instance_id[0])
        self._read_attributes(tag, element, node)
        _categorise(node, element)
        for link in self.inline_links.get(tag, ()):
            self._read_inline_link(link, node)
        if element is v.LEX:
            node.set("ag:form", self.document.text_of(node))
        elif element is v.DOA and "ag:value" not in node.properties:
            self._read_date_of_article(node)
        if tag.parent in self.in_date_wrapper or tag.name.lower() in v.DATE_WRAPPERS:
            self.in_date_wrapper.add(tag)
        if element.kind == "time":
            self._note_document_time(node, element is v.DOA or tag in self.in_date_wrapper)

    def _place(self, tag: Tag, node: Node) -> None:
        """Anchor the node on its words, and keep what it takes to put its tags back where they stood."""
        if tag is self.markup.root:
            node.set("ag:partOf", self.document.root)
            return
        if tag.parent and tag.parent is not self.markup.root:
            node.set("ag:partOf", tag.parent.node)
        content = self.markup.text[tag.begin : tag.end]
        length = len(content.rstrip())
        node.set("ag:trailingSpace", len(content) - length or None)
        if length:
            leading = len(content) - len(content.lstrip())
            node.spans = ((tag.begin + leading, tag.begin + length),)
            node.set("ag:leadingSpace", leading or None)
        else:
            node.set("ag:textPosition", tag.begin)

    def _read_attributes(self, tag: Tag, element: v.ElementType, node: Node) -> None:
        taken: dict[str, str] = {}
        for name, stated in tag.attributes:
            attribute = element.by_name.get(name.lower())
            if attribute is None or not stated:
                self.document.add_feature(node, name, stated)
                continue
            if earlier := taken.get(attribute.property):
                self.document.add_feature(node, name, stated)
                message = f"<{tag.name}> has both {earlier} and {name}; the second is kept only as a feature"
                self._warn("rival-attributes", message, node)
                continue
            taken[attribute.property] = name
            if attribute.refers_to:
                self.references.append(_Reference(node, element, attribute, name, stated, self.passage))
                continue
            value = node.properties[attribute.property] = attribute.parse(stated)
            if element is v.DOA and attribute.property == "ag:value":
                node.add("ag:spelling", name)
            else:
                _note_spelling(node, element, attribute, name, value)
            if value is not stated:
                self._keep_as_written(node, attribute, name, stated, value)

    def _keep_as_written(
        self, node: Node, attribute: v.Attribute, name: str, stated: str, value: Value
    ) -> None:
        is_respelled = attribute.spell(value) != stated
        if is_respelled or (isinstance(value, str) and value != stated):
            self.document.add_feature(node, name, stated)
        if is_respelled and attribute.name == "calDate" and len(stated) == 8 and stated.isdecimal():
            self._warn("date-order", f"calDate={stated} cannot be DDMMYYYY, and was read as {value}", node)

    def _add_inline(self, element: v.ElementType, stated_id: str | None, host: Node, relation: str) -> Node:
        node = self._add(element, stated_id, host.line)
        node.set("ag:isInline", True)
        node.set(relation, host)
        return node

    def _read_inline_link(self, link: stag.InlineLink, host: Node) -> None:
        node = self._add_inline(v.LINK, None, host, "ag:source")
        for property_name, (name, stated) in link.attributes.items():
            node.add("ag:spelling", name)
            if property_name == "ag:label":
                node.set("ag:label", stated)
            else:
                usual = "signalid" if property_name == "ag:signal" else "relatedto" + link.target_kind
                attribute = v.LINK.by_name[usual]
                self.references.append(_Reference(node, None, attribute, name, stated, self.passage))
        _categorise(node, v.LINK)

    def _read_date_of_article(self, node: Node) -> None:
        text = self.document.text_of(node)
        day, rival = values.date_of_article(text)
        node.set("ag:value", day)
        if rival:
            self._warn("date-order", f"the DOA {text[:40]!r} was read as {day}, but could be {rival}", node)
        elif text and not day:
            self._warn("unreadable-date", f"the DOA {text[:40]!r} is not a date, so it has no value", node)

    def _note_document_time(self, node: Node, is_marked_out: bool) -> None:
        function = (node.string("ag:documentFunction") or "").upper()
        if function == "CREATION_TIME":
            self.dated.append((0 if is_marked_out else 1, node))
        elif is_marked_out or function == "PUBLICATION_TIME":
            self.dated.append((2 if is_marked_out else 3, node))

    def _resolve(self, reference: _Reference) -> None:
        node, element, attribute, spelled, stated_id, passage = reference
        kinds = attribute.refers_to
        if element is v.CONFIDENCE:
            kinds = (v.element_for(node.string("ag:ratedTag") or "", []).kind,)
        target = self._find(stated_id, kinds, passage) or self.document.missing(stated_id, line=node.line)
        if element:
            _note_spelling(node, element, attribute, spelled, target)
        if attribute.property in _INSTANCE_PROPERTIES and target.is_a("ag:EventInstance"):
            node.set(_INSTANCE_PROPERTIES[attribute.property], target)
            node.set(attribute.property, target.link("ag:instanceOf"))
        else:
            node.set(attribute.property, target)

    def _find(
        self, stated_id: str, kinds: tuple[str, ...], passage: dict[tuple[str, str], Node]
    ) -> Node | None:
        # A number means nothing without its kind. Any other id is taken at its word, wherever it stands.
        for kind in kinds if stated_id.isdecimal() else (*kinds, *_KINDS):
            if found := passage.get((kind, stated_id)) or self.by_id.get((kind, stated_id)):
                return found
        return None

    def _show_grammar_on_events(self) -> None:
        """Tense and the like go to the event from its only instance, and are copied from several."""
        for event, instances in self.document.referrers("ag:instanceOf").items():
            if not event.is_a("ag:Event") and not event.is_a("ag:State"):
                continue
            spelled = {str(name).lower() for name in event.values("ag:spelling")}
            standing_off = [node for node in instances if "ag:isInline" not in node.properties]
            for name, property_name, *_ in v.GRAMMAR if standing_off else ():
                if property_name in event.properties:
                    event.add("ag:spelling", None if name in spelled else name)
                elif len(standing_off) == 1:
                    event.set(property_name, standing_off[0].get(property_name))
                    standing_off[0].set(property_name, None)
                else:
                    for value in dict.fromkeys(node.get(property_name) for node in standing_off):
                        event.add(property_name, value)

    def _warn(self, code: str, message: str, node: Node) -> None:
        self.document.findings.report("warning", code, message, line=node.line, node=node.id)


def _take(tag: Tag, name: str | None) -> tuple[str, str] | None:
    """Remove the first attribute of this name that has a value, and return it."""
    wanted = name and name.lower()
    for index, (spelled, value) in enumerate(tag.attributes):
        if value and spelled.lower() == wanted:
            return tag.attributes.pop(index)
    return None


def _note_spelling(node: Node, element: v.ElementType, read_as: v.Attribute, name: str, value: Value) -> None:
    if name != element.usual_attribute(read_as.property, value).name:
        node.add("ag:spelling", name)


def _categorise(node: Node, element: v.ElementType) -> None:
    if element.tagset and (label := node.string("ag:label") or element.implied_label):
        node.set("ag:category", registry.tagset(element.tagset).category(label.strip()))
