"""Dependencies as a tree: one head for each word, whichever scheme they follow."""

from __future__ import annotations

from annograph.model.document import Document
from annograph.model.node import Node

Attachment = tuple[Node | None, Node | None]


def attachments(document: Document, layer: Node | None) -> dict[Node, Attachment]:
    """For each attached word, its one head and the relation that says so. A root's head is None.

    Of several relations the first counts, surface ones before those through a trace. An introducer is
    attached to the dependent that it introduces, so its relation's `ag:dependent` is its head. A head that
    depends on nothing is a root with no relation. Relations that would close a cycle are passed over.
    """
    relations = [
        node
        for node in document.nodes.values()
        if node.layer is layer and ("ag:Dependency" in node.types or "ag:RootRelation" in node.types)
    ]
    relations.sort(key=lambda relation: "ag:throughTrace" in relation.properties)
    attached: dict[Node, Attachment] = {}
    above: dict[Node, Node] = {}

    def attach(word: Node, head: Node, relation: Node) -> None:
        if word not in attached and (top := _top(above, head)) is not word:
            attached[word] = head, relation
            above[word] = top

    for relation in relations:
        word, head = _word(relation, "ag:dependent"), _word(relation, "ag:head")
        if word and head:
            attach(word, head, relation)
        elif word and "ag:RootRelation" in relation.types:
            attached.setdefault(word, (None, relation))
    for relation in relations:
        word, introducer = _word(relation, "ag:dependent"), _word(relation, "ag:introducer")
        if word and introducer:
            attach(introducer, word, relation)
    for head, _ in list(attached.values()):
        if head:
            attached.setdefault(head, (None, None))
    return attached


def _word(relation: Node, name: str) -> Node | None:
    word = relation.link(name)
    return None if word is None or "ag:MissingAnnotation" in word.types else word


def _top(above: dict[Node, Node], word: Node) -> Node:
    """The highest word above this one so far. Paths are shortened on the way, which keeps the work linear."""
    while (higher := above.get(word)) is not None:
        above[word] = above.get(higher, higher)
        word = above[word]
    return word
