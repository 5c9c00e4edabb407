"""What the readers of all XCES forms share: one node for each element, its features and its references."""

from __future__ import annotations

from collections.abc import Callable, Container

from annograph.formats.xces.markup import (
    FEATURE_NAME_ATTRIBUTES,
    PLAIN,
    XML_ID,
    Markup,
    feature_element,
    id_attribute,
)
from annograph.formats.xces.parsing import RUN
from annograph.formats.xces.tokens import order_tokens
from annograph.formats.xml import Element
from annograph.model import Document, Iri, Node, Value
from annograph.model.node import Properties, spell

# The names under which a token's features give its form, lemma and part of speech.
WORD_FEATURES = {
    **dict.fromkeys(("base", "lemma"), "ag:lemma"),
    **dict.fromkeys(("msd", "pos", "ctag", "tag", "category"), "ag:label"),
    **dict.fromkeys(("string", "orth", "word", "form"), "ag:form"),
}


def has_ink(text: str | None) -> bool:
    return bool(text) and not str(text).isspace()


class ElementReader:
    def __init__(self, document: Document, form: str) -> None:
        self.document = document
        self.form = form
        self.layer = document.add_layer(form)
        self.by_id: dict[str, Node] = {}
        self.top = document.root
        """What stands for the root element. Annotations directly beneath it need no `ag:partOf`."""
        self.keeps_text = True
        self._references: list[tuple[Node, str, str]] = []
        self._id_attribute = id_attribute(form)
        self._feature_element = feature_element(form)
        document.root.set("ag:dialect", form)

    def warn(self, code: str, message: str, line: int | None = None) -> None:
        self.document.findings.report("warning", code, message, line=line)

    def read_root(self, root: Element) -> Node:
        if root.tag != RUN:
            self.top = self.add(root, ("ag:Structure",), PLAIN, None)
            self.top.set("ag:partOf", self.document.root)
        return self.top

    def add(
        self,
        element: Element,
        types: tuple[str, ...],
        markup: Markup,
        owner: Node | None,
        handled: Container[str] = (),
    ) -> Node:
        """The node for an element and its attributes, but for those that the caller has `handled`."""
        properties: Properties = {}
        id_name = self._id_attribute
        stated_id = element.get(id_name)
        if not stated_id and (stated_id := element.get(id_name := "id" if id_name == XML_ID else XML_ID)):
            properties["ag:idAttribute"] = "id" if id_name == "id" else "xml:id"
        tag = str(element.tag)
        if markup is PLAIN or tag != markup.element:
            properties["ag:name"] = tag
        if owner is not None and owner is not self.top:
            properties["ag:partOf"] = owner
        kind = tag if tag.isascii() and tag.isalnum() and tag != "char" else "structure"
        node = self.document.add(
            types, self.layer, properties, id=stated_id, kind=kind, line=element.sourceline
        )
        if stated_id:
            self.by_id.setdefault(stated_id, node)
        for name, value in element.items():
            if name in markup.values:
                properties[markup.values[name]] = value
            elif name in markup.references and value.strip():
                self.refer(node, markup.references[name], value)
            elif name not in handled and not (name == id_name and value):
                self.keep_attribute(node, name, value)
        self._keep_text(node, element)
        return node

    def _keep_text(self, node: Node, element: Element) -> None:
        if self.keeps_text:
            if (text := element.text) and not text.isspace():
                node.properties["ag:text"] = text
            if (tail := element.tail) and not tail.isspace():
                node.properties["ag:tail"] = tail

    def add_implied(
        self, types: tuple[str, ...], properties: Properties, kind: str, line: int | None
    ) -> Node:
        """An annotation that the file implies, and for which it has no element."""
        return self.document.add(types, self.layer, properties | {"ag:isImplied": True}, kind=kind, line=line)

    def add_external(self, types: tuple[str, ...], stated_id: str, line: int | None) -> Node:
        """A word or region that the file refers to and that one of its companions defines."""
        node = self.document.add(types, self.layer, {"ag:isImplied": True}, id=stated_id, line=line)
        self.by_id[stated_id] = node
        return node

    def keep_attribute(self, node: Node, name: str, value: str) -> None:
        feature = self.document.add_feature(node, name, value)
        feature.line = node.line
        feature.properties["ag:isAttribute"] = True

    def add_slot(self, element: Element, owner: Node, name: str, held_in: str) -> Node:
        """The place of an element whose value the graph holds in a property."""
        properties: Properties = {"ag:name": name, "ag:heldIn": Iri(held_in), "ag:partOf": owner}
        return self.document.add(("ag:Slot",), None, properties, kind="slot", line=element.sourceline)

    def read_other(self, element: Element, owner: Node) -> None:
        """A feature, or an element that has no meaning of its own, with all that is inside it."""
        if naming := FEATURE_NAME_ATTRIBUTES.get(str(element.tag)):
            name_attribute = next((name for name in naming if element.get(name) is not None), naming[0])
            node = self._read_feature(element, owner, name_attribute)
            node.set("ag:attributeName", None if name_attribute == naming[0] else name_attribute)
        else:
            node = self.add(element, ("ag:Structure",), PLAIN, owner)
        if len(element):
            self.read_children(element, node)

    def read_children(self, element: Element, node: Node) -> None:
        if self.form == "graf" and element.tag in ("a", "f") and len(element) == 1:
            bundle = element[0]
            is_plain = bundle.tag == "fs" and len(bundle) and not bundle.attrib
            if is_plain and all(child.tag == "f" for child in bundle):
                element = bundle
        for child in element:
            self.read_child(child, node)

    def read_child(self, element: Element, owner: Node) -> None:
        self.read_other(element, owner)

    def _read_feature(self, element: Element, owner: Node, name_attribute: str) -> Node:
        name, value = element.get(name_attribute), element.get("value")
        is_content = value is None and (has_ink(element.text) if len(element) else bool(element.text))
        if is_content:
            value = str(element.text).strip() if len(element) else element.text
        held_in = WORD_FEATURES.get(name.lower()) if name and value and "ag:Token" in owner.types else None
        has_more = len(element) or (not is_content and has_ink(element.text))
        is_bare = not has_more and set(element.keys()) <= {name_attribute, "value"}
        if name and held_in and is_bare and held_in not in owner.properties:
            owner.set(held_in, value)
            node = self.add_slot(element, owner, name, held_in)
            node.set("ag:elementName", str(element.tag) if element.tag != self._feature_element else None)
        else:
            node = self.document.add_feature(owner, name or "", value)
            node.line = element.sourceline
            if name is None:
                node.set("ag:name", None)
            if element.tag != self._feature_element:
                node.set("ag:elementName", str(element.tag))
            if not is_bare:
                for other, stated in element.items():
                    if other not in (name_attribute, "value"):
                        self.keep_attribute(node, other, stated)
                if not is_content:
                    self._keep_text(node, element)
        if is_content != (element.tag in ("ann", "prop")):
            node.set("ag:isContent", is_content)
        if element.tail and self.keeps_text and not element.tail.isspace():
            node.set("ag:tail", element.tail)
        return node

    def refer(self, node: Node, name: str, stated: str) -> None:
        self._references.append((node, name, stated))

    def resolve(self, elsewhere: Callable[[Node, str, str], Node | None]) -> None:
        """Turn references into links. `elsewhere` is asked about each id that the file does not define."""
        for node, name, stated in self._references:
            targets = []
            for reference in [stated] if stated in self.by_id else stated.split():
                stated_id = (
                    reference if reference in self.by_id else reference.rpartition("#")[2] or reference
                )
                target = self.by_id.get(stated_id) or elsewhere(node, name, stated_id)
                targets.append(target or self.document.missing(stated_id, line=node.line))
            distinct: list[Value] = list(dict.fromkeys(targets))
            node.properties[name] = distinct[0] if len(distinct) == 1 else distinct

    def finish(self) -> None:
        """Put the tokens in the order of the text, and keep what links alone would not give back."""
        order_tokens(self.document)
        for node, name, stated in self._references:
            targets = sorted(node.links(name), key=lambda target: target.position)
            if len(targets) > 1:
                node.properties[name] = list(targets)
            if " ".join(map(spell, targets)) != stated:
                # Links are a set, and know neither their order nor the file name before a '#'.
                node.add("ag:statedReference", stated)
