"""What stand-off files leave unsaid about their tokens: the forms and the order."""

from __future__ import annotations

from annograph.model import Document, Node


def give_forms(document: Document) -> None:
    for token in document.of_type("ag:Token"):
        if token.spans and "ag:form" not in token.properties:
            token.set("ag:form", document.text_of(token))


def _place(token: Node) -> tuple[int, int, str]:
    if token.spans:
        return token.spans[0][0], 0, ""
    if begin := token.integer("ag:statedOffset"):
        return begin, 0, ""
    # Words that are known by their ids alone: w2 comes before w10.
    return (0, len(token.id), token.id) if token.get("ag:isImplied") else (0, 0, "")


def order_tokens(document: Document) -> None:
    """Tokens may be listed in any order, and everything that reads them relies on that of the text."""
    tokens = document.of_type("ag:Token")
    if not all(t.spans or t.get("ag:isImplied") or "ag:statedOffset" in t.properties for t in tokens):
        return
    ordered = sorted(tokens, key=_place)
    if ordered == tokens:
        return
    for token, position in zip(ordered, [token.position for token in tokens], strict=True):
        if token.position != position and not token.get("ag:isImplied"):
            token.set("ag:sourcePosition", token.position)
        token.position = position
    document.nodes = {node.id: node for node in sorted(document.nodes.values(), key=lambda n: n.position)}
