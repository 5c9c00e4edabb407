"""Dependencies from constituent trees, with content words as heads."""

from __future__ import annotations

from annograph import tags
from annograph.analysis.derive.dependencies.arcs import TreeArcs
from annograph.analysis.derive.dependencies.phrases import Phrase, to_phrase
from annograph.model import Document, Node
from annograph.model.node import Properties
from annograph.model.trees import trees
from annograph.model.words import main_layer

METHOD = "head rules"
_GR_LABELS = ("subj", "dobj")


def derive_dependencies(document: Document) -> None:
    """Add a derived layer with the dependencies of the document's main trees, unless it has one already."""
    source = main_layer(document, "ag:Constituent")
    if source is None:
        message = "no dependencies were derived, because the document has no constituent trees"
        document.findings.report("warning", "nothing-to-derive", message, kind="dependencies")
        return
    if derived_layer(document):
        return
    layer = document.add_derived_layer("dependencies", METHOD, [source])
    found = trees(document, source)
    common_words = {
        leaf.word for tree in found for leaf in tree.leaves() if leaf.word and leaf.word.islower()
    }
    # A leaf may reach its token and not the term beside it, but a dependency joins terms.
    term_of = {
        words[0]: term for term in document.of_type("ag:Term") if len(words := term.links("ag:covers")) == 1
    }
    for tree in found:
        phrase = to_phrase(tree)
        if phrase and not phrase.is_empty:
            _add_relations(document, layer, TreeArcs(phrase, common_words), term_of)


def derived_layer(document: Document) -> Node | None:
    """The layer that `derive_dependencies` added, if it has."""
    for layer in document.of_type("ag:DerivedLayer"):
        processor = layer.link("prov:wasGeneratedBy")
        if processor and processor.string("ag:method") == METHOD:
            return layer
    return None


def _add_relations(document: Document, layer: Node, arcs: TreeArcs, term_of: dict[Node, Node]) -> None:
    surface = [arc for arc in arcs.surface.values() if not arc.head.is_empty]
    markers = {arc.dependent: arc.head for arc in surface if arc.label in ("case", "mark")}
    introducers = {word: marker for marker, word in markers.items() if word not in markers}

    def term(phrase: Phrase | None) -> Node | None:
        word = phrase.term if phrase else None
        return term_of.get(word, word) if word and not word.is_a("ag:Term") else word

    def add(class_name: str, head: Phrase | None, dependent: Phrase, label: str) -> Node:
        properties: Properties = {"ag:label": label}
        kind = "derived-dep" if head else "derived-root"
        relation = document.add((class_name,), layer, properties, kind=kind)
        relation.set("ag:category", tags.relation(label, "gr-dependency" if label in _GR_LABELS else None))
        relation.set("ag:head", term(head))
        relation.set("ag:dependent", term(dependent))
        if introducer := introducers.pop(dependent, None):
            relation.set("ag:introducer", term(introducer))
        return relation

    introducing = set(introducers.values())
    add("ag:RootRelation", None, arcs.root, "root")
    for arc in sorted(surface, key=lambda arc: arc.dependent.term.position if arc.dependent.term else 0):
        if arc.dependent not in introducing and arc.head.term is not arc.dependent.term:
            add("ag:Dependency", arc.head, arc.dependent, arc.label)
    for arc in arcs.through_traces:
        add("ag:Dependency", arc.head, arc.dependent, arc.label).set(
            "ag:throughTrace", arc.trace.term if arc.trace else None
        )
