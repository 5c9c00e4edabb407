"""A document's triples, written straight to Turtle. Every other syntax is made from this one."""

from __future__ import annotations

from collections.abc import Callable, Iterator

# Every escape that JSON writes in a string is also one in Turtle, and this function is native.
from json.encoder import encode_basestring as quoted
from typing import Any

from annograph.model import Document, Iri, Literal, Node, Span
from annograph.model.values import PREFIXES

PREFIX_LINES = "".join(f"@prefix {prefix}: <{namespace}> .\n" for prefix, namespace in PREFIXES.items())
# Parts are joined while they are still in the cache, and the next ones reuse their memory.
_PARTS_A_PIECE = 2000


def _real(value: float) -> str:
    # Stores keep 18 decimal places of an xsd:decimal.
    spelled = repr(value)
    return f'"{spelled}"^^xsd:double' if "e" in spelled or len(spelled) > 19 else spelled


def _literal(value: Literal) -> str:
    return quoted(value.lexical) + (f"@{value.language}" if value.language else f"^^{value.datatype}")


def _link(node: Node) -> str:
    return f"<#{node.id}>" if node.id else "<>"


def _several(values: list[Any]) -> str:
    spelled = {f"<#{v.id}>" if type(v) is Node and v.id else _SPELLERS[type(v)](v): None for v in values}
    return ", ".join(spelled)


_SPELLERS: dict[type, Callable[[Any], str]] = {
    str: quoted,
    Iri: str,
    int: str,
    float: _real,
    bool: lambda value: "true" if value else "false",
    Literal: _literal,
    Node: _link,
    list: _several,
}


def header(document: Document) -> str:
    return f"@base <{document.iri}> .\n{PREFIX_LINES}"


def statements(document: Document) -> str:
    """The triples, grouped by subject, relative to `header`."""
    return "".join(_pieces(document))


def _pieces(document: Document) -> Iterator[str]:
    context = f"<#char=0,{len(document.text)}>"
    yield "\n<> a " + ", ".join(document.root.types)
    if document.text:
        yield f" ;\n    ag:context {context}"
    for name, held in document.root.properties.items():
        yield _property(name, held)
    yield " .\n"
    strings = _Strings()
    yield from _nodes(document, strings)
    yield from strings.pieces(document.text, context)


def _property(name: str, value: Any) -> str:
    return "" if value == [] else f" ;\n    {name} {_SPELLERS[type(value)](value)}"


def _nodes(document: Document, strings: _Strings) -> Iterator[str]:
    """The hottest loop of a conversion. What a node shares with the one before it is spelled once."""
    out: list[str] = []
    anchors, words, sentences = strings.anchors, strings.words, strings.sentences
    types = layer = None
    type_list, layer_line, is_token, is_sentence = "", "", False, False
    value: Any
    for node in document.nodes.values():
        if len(out) > _PARTS_A_PIECE:
            yield "".join(out)
            out.clear()
        if node.types is not types:
            types = node.types
            type_list = ", ".join(types) or "rdfs:Resource"
            is_token, is_sentence = "ag:Token" in types, "ag:Sentence" in types
        out.append(f"\n<#{node.id}> a {type_list}")
        for span in node.spans:
            anchor = anchors.get(span)
            if anchor is None:
                if span[0] == span[1]:
                    continue
                anchor = anchors[span] = f" ;\n    ag:anchor <#char={span[0]},{span[1]}>"
            out.append(anchor)
            if is_token:
                words.add(span)
            if is_sentence:
                sentences.add(span)
        for name, value in node.properties.items():
            kind = type(value)
            if kind is str:
                out.append(f" ;\n    {name} {quoted(value)}")
            elif kind is Node and value.id:
                out.append(f" ;\n    {name} <#{value.id}>")
            elif kind is int:
                out.append(f" ;\n    {name} {value}")
            elif kind is Iri:
                out.append(f" ;\n    {name} " + value)
            elif kind is not list or value:
                out.append(f" ;\n    {name} {_SPELLERS[kind](value)}")
        if node.layer is not layer:
            layer = node.layer
            layer_line = f" ;\n    ag:layer <#{layer.id}>" if layer else ""
        out.append(f"{layer_line} ;\n    ag:position {node.position} .\n")
    yield "".join(out)


class _Strings:
    """The stretches of text that nodes are anchored on."""

    def __init__(self) -> None:
        self.anchors: dict[Span, str] = {}
        self.words: set[Span] = set()
        self.sentences: set[Span] = set()

    def pieces(self, text: str, context: str) -> Iterator[str]:
        if text:
            yield (
                f"\n{context} a nif:Context, nif:RFC5147String ;\n    nif:isString {quoted(text)} ;\n"
                '    nif:beginIndex "0"^^xsd:nonNegativeInteger ;\n'
                f'    nif:endIndex "{len(text)}"^^xsd:nonNegativeInteger .\n'
            )
        out: list[str] = []
        words, sentences, whole = self.words, self.sentences, (0, len(text))
        for span in sorted(self.anchors):
            if len(out) > _PARTS_A_PIECE // 4:
                yield "".join(out)
                out.clear()
            word = ", nif:Word" if span in words else ""
            sentence = ", nif:Sentence" if span in sentences else ""
            if span == whole:
                out.append(f"\n{context} nif:anchorOf {quoted(text)} ;\n    nif:referenceContext {context}")
                out.append(f" ;\n    a {(word + sentence)[2:]} .\n" if word or sentence else " .\n")
                continue
            begin, end = f"{span[0]}", f"{span[1]}"
            out.append(
                f"\n<#char={begin},{end}> a nif:RFC5147String{word}{sentence} ;\n"
                f"    nif:anchorOf {quoted(text[span[0] : span[1]])} ;\n"
                f'    nif:beginIndex "{begin}"^^xsd:nonNegativeInteger ;\n'
                f'    nif:endIndex "{end}"^^xsd:nonNegativeInteger ;\n'
                f"    nif:referenceContext {context} .\n"
            )
        yield "".join(out)


def to_turtle(document: Document) -> str:
    return "".join([header(document), *_pieces(document)])


def to_turtle_bytes(document: Document) -> bytes:
    """Encoded piece by piece, because one wide character makes a whole Python string wide."""
    return b"".join([header(document).encode(), *map(str.encode, _pieces(document))])
