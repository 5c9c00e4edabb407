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
_INDEX = "^^xsd:nonNegativeInteger"


def _real(value: float) -> str:
    # Stores keep 18 decimal places of an xsd:decimal.
    spelled = repr(value)
    return f'"{spelled}"^^xsd:double' if "e" in spelled or len(spelled) > 19 else spelled


def _literal(value: Literal) -> str:
    return quoted(value.lexical) + (f"@{value.language}" if value.language else f"^^{value.datatype}")


def _link(node: Node) -> str:
    return f"<#{node.id}>" if node.id else "<>"


def _several(values: list[Any]) -> str:
    return ", ".join(dict.fromkeys([_SPELLERS[type(value)](value) for value in values]))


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
    out: list[str] = []
    write = out.append
    context = f"<#char=0,{len(document.text)}>"
    write("\n<> a " + ", ".join(document.root.types))
    if document.text:
        write(f" ;\n    ag:context {context}")
    for name, held in document.root.properties.items():
        if held != []:
            write(f" ;\n    {name} {_SPELLERS[type(held)](held)}")
    write(" .\n")

    anchors: dict[Span, str] = {}
    type_lists: dict[tuple[str, ...], str] = {}
    words: set[Span] = set()
    sentences: set[Span] = set()
    value: Any
    for node in document.nodes.values():
        if len(out) > _PARTS_A_PIECE:
            yield "".join(out)
            out.clear()
        types = node.types
        type_list = type_lists.get(types) or type_lists.setdefault(types, ", ".join(types) or "rdfs:Resource")
        write(f"\n<#{node.id}> a {type_list}")
        for span in node.spans:
            anchor = anchors.get(span)
            if anchor is None:
                if span[0] == span[1]:
                    continue
                anchor = anchors[span] = f" ;\n    ag:anchor <#char={span[0]},{span[1]}>"
            write(anchor)
            if "ag:Token" in types:
                words.add(span)
            if "ag:Sentence" in types:
                sentences.add(span)
        for name, value in node.properties.items():
            kind = type(value)
            if kind is str:
                write(f" ;\n    {name} {quoted(value)}")
            elif kind is Node and value.id:
                write(f" ;\n    {name} <#{value.id}>")
            elif kind is not list or value:
                write(f" ;\n    {name} {_SPELLERS[kind](value)}")
        if node.layer is None:
            write(f" ;\n    ag:position {node.position} .\n")
        else:
            write(f" ;\n    ag:layer <#{node.layer.id}> ;\n    ag:position {node.position} .\n")

    text = document.text
    if text:
        write(
            f"\n{context} a nif:Context, nif:RFC5147String ;\n    nif:isString {quoted(text)} ;\n"
            f'    nif:beginIndex "0"{_INDEX} ;\n    nif:endIndex "{len(text)}"{_INDEX} .\n'
        )
    for span in sorted(anchors):
        if len(out) > _PARTS_A_PIECE // 4:
            yield "".join(out)
            out.clear()
        begin, end = span
        word = ", nif:Word" if span in words else ""
        sentence = ", nif:Sentence" if span in sentences else ""
        if begin == 0 and end == len(text):
            write(f"\n{context} nif:anchorOf {quoted(text)} ;\n    nif:referenceContext {context}")
            write(f" ;\n    a {(word + sentence)[2:]} .\n" if word or sentence else " .\n")
            continue
        write(
            f"\n<#char={begin},{end}> a nif:RFC5147String{word}{sentence} ;\n"
            f"    nif:anchorOf {quoted(text[begin:end])} ;\n"
            f'    nif:beginIndex "{begin}"{_INDEX} ;\n    nif:endIndex "{end}"{_INDEX} ;\n'
            f"    nif:referenceContext {context} .\n"
        )
    yield "".join(out)


def to_turtle(document: Document) -> str:
    return "".join([header(document), *_pieces(document)])


def to_turtle_bytes(document: Document) -> bytes:
    """Encoded piece by piece, because one wide character makes a whole Python string wide."""
    return b"".join([header(document).encode(), *map(str.encode, _pieces(document))])
