"""What every format implies and none states, added after reading so that one query fits them all."""

from bisect import bisect_right

from annograph.model.document import Document
from annograph.model.node import Node
from annograph.model.values import Literal

IMPLIED_PROPERTIES = frozenset({"ag:next", "ag:sentence", "ag:timeValue", "ag:firstDay", "ag:lastDay"})


def complete(document: Document) -> None:
    """Chain the tokens of each layer, put words in their sentences, and type time values."""
    previous: dict[Node | None, Node] = {}
    sentences: list[Node] = []
    unplaced: list[Node] = []
    for node in document.nodes.values():
        types = node.types
        if "ag:Token" in types:
            if before := previous.get(node.layer):
                before.properties["ag:next"] = node
            previous[node.layer] = node
        elif "ag:Term" not in types:
            if "ag:Sentence" in types and node.spans:
                sentences.append(node)
            elif "ag:TimeExpression" in types:
                type_time_value(node)
            continue
        if node.spans and "ag:sentence" not in node.properties:
            unplaced.append(node)
    if sentences:
        _place_in_sentences(unplaced, sentences)


def _place_in_sentences(words: list[Node], sentences: list[Node]) -> None:
    runs = sorted(((span, sentence) for sentence in sentences for span in sentence.spans), key=lambda r: r[0])
    begins = [span[0] for span, _ in runs]
    for word in words:
        begin = word.spans[0][0]
        (start, end), sentence = runs[bisect_right(begins, begin) - 1]
        if start <= begin < end:
            word.properties["ag:sentence"] = sentence


def type_time_value(node: Node) -> None:
    """State the node's `ag:value` in XSD types, as far as it has them."""
    from annograph.model.timevalues import day_range, typed_value

    value = (node.string("ag:value") or "").strip()
    node.set("ag:timeValue", typed_value(value))
    if days := day_range(value):
        node.set("ag:firstDay", Literal(days[0].isoformat(), "xsd:date"))
        node.set("ag:lastDay", Literal(days[1].isoformat(), "xsd:date"))
