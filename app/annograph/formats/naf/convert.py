"""NAF 3 from another format or from merged documents. Of rival layers it takes the main one."""

from __future__ import annotations

from collections import defaultdict

from lxml import etree

from annograph.formats.naf import dtd, elements
from annograph.formats.naf.attributes import spell_attribute
from annograph.formats.naf.conforming import Conforming, add_span
from annograph.formats.naf.elements import HEADER_TAGS, LAYERS, XML_LANG, Kind
from annograph.formats.options import WriteContext
from annograph.formats.xml import Element
from annograph.model import Document, Node
from annograph.model.trees import Tree, trees
from annograph.model.words import Word, main_layer
from annograph.reading import HASH_IRI_PREFIX


class Converter:
    def __init__(self, document: Document, context: WriteContext) -> None:
        self.document = document
        self.context = context
        self.out = Conforming(document, context)
        self.skeleton = self.out.skeleton
        self.sources: dict[str, set[Node | None]] = defaultdict(set)
        """The layers that each of the file's layers was made from."""

    def root(self) -> Element:
        root = etree.Element(self.context.format.upper())
        if language := self.document.root.string("dcterms:language"):
            root.set(XML_LANG, language)
        root.set("version", "v3" if self.context.format == "naf" else "2.1")
        header = etree.SubElement(root, HEADER_TAGS[self.context.format])
        if self.document.text:
            etree.SubElement(root, "raw").text = self.document.text
        self._text(etree.SubElement(root, "text"))
        self._terms(terms := etree.SubElement(root, "terms"))
        for tag in dtd.LAYERS:
            self._layer(etree.SubElement(root, tag), tag)
        if not self.out.uses_terms and not self.skeleton.term_ids:
            terms.clear()
        for layer in list(root):
            if layer.tag in LAYERS and layer.tag != "raw" and not len(layer):
                root.remove(layer)
        self._header(header)
        return root

    def _header(self, header: Element) -> None:
        document = self.document
        created = document.root.link("ag:creationTime")
        fallbacks = {
            "creationtime": created and created.string("ag:value"),
            "uri": None if document.iri.startswith(HASH_IRI_PREFIX) else document.iri or None,
        }
        for kind in (elements.FILE_DESCRIPTION, elements.PUBLICATION):
            stated = document.of_type(kind.types[0])[:1]
            self.context.wrote(*stated)
            values = {
                name: document.root.get(a.property) or fallbacks.get(name)
                for name, a in kind.attributes.items()
            }
            attributes = {
                name: spell_attribute(v, (*stated, document.root)[0]) for name, v in values.items() if v
            }
            if attributes:
                etree.SubElement(header, kind.tag, attributes)
        self.context.wrote_all(document.of_type("ag:Header"))
        for group in document.of_type("ag:ProcessorGroup"):
            self.out.add(header, group, elements.PROCESSOR_GROUP)
        for tag, layers in self.sources.items():
            group_element = etree.Element("linguisticProcessors", layer=tag)
            for layer in sorted(filter(None, layers), key=lambda layer: layer.position):
                for processor in layer.links("prov:wasGeneratedBy"):
                    if processor not in self.context.written:
                        self.out.add(group_element, processor, elements.PROCESSOR)
            if len(group_element):
                header.append(group_element)

    def _text(self, layer: Element) -> None:
        paragraphs = self._paragraphs()
        end = 0
        for number, sentence in enumerate(self.skeleton.sentences, 1):
            if sentence.node:
                # A comment that repeats the sentence is in the raw layer.
                quotes = [f for f in sentence.node.links("ag:feature") if f.get("ag:name") == "text"]
                self.context.wrote(sentence.node, *quotes)
            for word in sentence.words:
                begin, end = word.span or (end, end)
                id_name = elements.TOKEN.id_name(self.context.format) or "id"
                element = etree.SubElement(
                    layer, "wf", {id_name: self.skeleton.word_ids[word]}, sent=str(number)
                )
                if word in paragraphs:
                    element.set("para", str(paragraphs[word]))
                element.set("offset", str(begin))
                element.set("length", str(end - begin))
                element.text = word.form
                if word.token:
                    self._token(element, word.token, self.document.text[begin:end])

    def _token(self, element: Element, token: Node, surface: str) -> None:
        self.context.wrote(token)
        self.sources["text"].add(token.layer)
        # Another format's escapes, such as -LRB-, are not the word.
        if surface and not self.out.ids.is_native(token):
            element.text = surface
        for name in ("page", "xpath"):
            if (value := token.string(elements.TOKEN.attributes[name].property)) is not None:
                element.set(name, value)

    def _paragraphs(self) -> dict[Word, int]:
        numbers = {}
        for number, paragraph in enumerate(self._main("ag:Paragraph"), 1):
            for word in self.skeleton.index.under(paragraph.spans):
                numbers[word] = number
                self.context.wrote(paragraph)
        return numbers

    def _terms(self, layer: Element) -> None:
        id_name = elements.TERM.id_name(self.context.format) or "id"
        for term in self.skeleton.terms:
            element = etree.SubElement(layer, "term", {id_name: term.id})
            add_span(element, [self.skeleton.word_ids[word] for word in term.words])
            if term.node:
                self.out.fill(element, term.node, elements.TERM)
                self.out.settle()
                self.sources["terms"].add(term.node.layer)

    def _main(self, class_name: str) -> list[Node]:
        layer = main_layer(self.document, class_name)
        return [node for node in self.document.of_type(class_name) if node.layer is layer]

    def _link_ends(self, kind: Kind) -> list[Node]:
        """The main links may lead into a rival layer, whose events and times then have to come along."""
        class_name = "ag:Event" if kind is elements.COREFERENCE else kind.types[0]
        links = self._main("ag:TemporalLink") + self._main("ag:CausalLink")
        ends = (end for link in links for name in ("ag:source", "ag:target") for end in link.links(name))
        return [end for end in ends if end.is_a(class_name)]

    def _annotations(self, tag: str, kind: Kind) -> list[Node]:
        if tag == "factualitylayer":
            stated = self.document.of_type("ag:FactualityValue") if kind is elements.TOKEN_FACTUALITY else []
            return [value for value in stated if "ag:covers" in value.properties]
        nodes = self._main(kind.types[0])
        if kind in (elements.COREFERENCE, elements.PREDICATE, elements.TIME_EXPRESSION):
            nodes = list(dict.fromkeys(nodes + self._link_ends(kind)))
        if kind is elements.COREFERENCE:
            # NAF has no events but coreference sets, so an event is a set of one mention.
            return sorted({*nodes, *self._main("ag:Event")}, key=lambda node: node.position)
        if kind is elements.TIME_EXPRESSION:
            nodes = list(dict.fromkeys([*nodes, *self.document.root.links("ag:creationTime")]))
            self.out.written_ids |= {node: self.out.ids.make("tmx", node) for node in nodes}
        return nodes

    def _layer(self, layer: Element, tag: str) -> None:
        if tag == "constituency":
            for tree in trees(self.document):
                self._tree(layer, tree)
            return
        for child in LAYERS[tag].children.values():
            for node in self._annotations(tag, child.kind):
                element = self.out.add(layer, node, child.kind)
                if element is not None:
                    self.sources[tag].add(node.layer)
                    if node is self.document.root.link("ag:creationTime") and not element.get(
                        "functionInDocument"
                    ):
                        element.set("functionInDocument", "CREATION_TIME")
        if tag == "deps" and len(layer):
            # In NAF the root is the word that has no head.
            self.context.wrote_all(
                root for root in self.document.of_type("ag:RootRelation") if root.layer in self.sources[tag]
            )

    def _tree(self, layer: Element, tree: Tree) -> None:
        """Without empty elements, which have no term to point at, and phrases that hold nothing else."""
        targets = {
            leaf: [] if leaf.is_empty else self.skeleton.targets(leaf.terminal or leaf.node, "term")
            for leaf in tree.leaves()
        }
        kept: set[Tree] = set()
        for branch in reversed(list(tree.walk())):
            if targets.get(branch) or not kept.isdisjoint(branch.children):
                kept.add(branch)
        if tree not in kept:
            return
        element = etree.SubElement(layer, "tree")
        for holder in tree.node.links("ag:partOf"):
            if holder.is_a("ag:Tree"):
                self.context.wrote(holder)
                if kind := holder.string("ag:kind"):
                    element.set("type", kind)
        self.out.uses_terms = True
        self.sources["constituency"].add(tree.node.layer)
        parents: dict[Tree, str] = {}
        for branch in filter(kept.__contains__, tree.walk()):
            parent = parents.get(branch)
            if branch.label is not None or not branch.is_leaf:
                label = branch.label or ("ROOT" if branch is tree else "")
                parent = self._tree_node(element, "nt", branch.node, parent, label=label).get("id", "")
                parents |= dict.fromkeys(branch.children, parent)
            if branch.is_leaf:
                own = branch.terminal if branch.terminal is not branch.node or branch.label is None else None
                add_span(self._tree_node(element, "t", own, parent), targets[branch])
        element[:] = sorted(element, key=lambda child: ("nt", "t", "edge").index(str(child.tag)))

    def _tree_node(
        self, tree: Element, tag: str, node: Node | None, parent: str | None, label: str | None = None
    ) -> Element:
        id = self.out.ids.make("nter" if tag == "nt" else "ter", node)
        element = etree.SubElement(tree, tag, id=id)
        if label is not None:
            element.set("label", label)
        if parent:
            edge = etree.SubElement(tree, "edge", {"id": self.out.ids.make("tre"), "from": id, "to": parent})
            if node and node.get("ag:isHead") is True:
                edge.set("head", "yes")
        if node:
            self.context.wrote(node)
        return element
