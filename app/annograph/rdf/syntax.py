"""The six RDF syntaxes: telling them apart, and parsing them under the limits."""

import re
from collections.abc import Iterator

from pyoxigraph import Quad, RdfFormat, parse

from annograph import limits
from annograph.text.source import Source

SYNTAXES = {
    "turtle": RdfFormat.TURTLE,
    "ntriples": RdfFormat.N_TRIPLES,
    "nquads": RdfFormat.N_QUADS,
    "trig": RdfFormat.TRIG,
    "rdfxml": RdfFormat.RDF_XML,
    "jsonld": RdfFormat.JSON_LD,
}
_TURTLE_START = re.compile(
    r"(?:\s++|#.*+)*+(?:@?(?:prefix\s+[\w.-]*:|base)\s*<|(?:graph\s*)?<[a-z][\w+.-]*:[^\s<>]*>\s*(?:[<{]|a\s)|_:\w+\s+<)",
    re.IGNORECASE,
)
_JSON_START = re.compile(r'\s*(?:\[\s*)?\{\s*"')
_JSON_BRACKETS = re.compile(r'"(?:[^"\\]++|\\.)*+"|([\[{])|([\]}])', re.DOTALL)
_TURTLE_BRACKETS = re.compile(
    r'"""(?:[^\\]|\\.)*?"""|"(?:[^"\\\n]++|\\.)*+"'
    r"|'''(?:[^\\]|\\.)*?'''|'(?:[^'\\\n]++|\\.)*+'"
    r"|(<<)|(>>)|<[^<>\s]*+>|\\.|#[^\n]*+",
    re.DOTALL,
)


def detect_syntax(source: Source) -> str | None:
    """TriG stands for Turtle, N-Triples and N-Quads as well; `parse_quads` tells them apart."""
    if _TURTLE_START.match(source.text):
        return "trig"
    if source.xml_root == "RDF":
        return "rdfxml"
    return "jsonld" if _JSON_START.match(source.text) else None


def _check_nesting(source: Source, brackets: re.Pattern[str]) -> None:
    """The native parsers recurse on JSON values and on quoted triples."""
    depth, limit = 0, limits.max_depth()
    for found in brackets.finditer(source.text):
        if found.lastindex:
            depth += 1 if found.lastindex == 1 else -1
            if depth > limit:
                raise limits.too_deep(source.name, source.text.count("\n", 0, found.start()) + 1)


def _is_nquads(text: str) -> bool:
    """Whether a statement among the first names a graph, which TriG would not read."""
    try:
        head = parse(text[: text.find("\n", 4096) + 1 or None], RdfFormat.N_QUADS)
        return any(str(quad.graph_name) != "DEFAULT" for quad in head)
    except SyntaxError:
        return False


def parse_quads(source: Source, syntax: str, base: str | None = None) -> Iterator[Quad]:
    """The statements of a user's RDF. Nothing that it names is fetched."""
    text = source.text
    if syntax == "rdfxml":
        from lxml import etree

        from annograph.formats.xml import parse_xml

        # lxml bounds the expansion of entities, and the depth.
        text = etree.tostring(parse_xml(source), encoding="unicode")
    elif syntax == "jsonld":
        _check_nesting(source, _JSON_BRACKETS)
    elif "<<" in text:
        _check_nesting(source, _TURTLE_BRACKETS)
    if syntax == "trig" and _is_nquads(text):
        syntax = "nquads"
    try:
        yield from parse(text, SYNTAXES[syntax], base_iri=base)
    except SyntaxError as error:
        remote = "LoadDocumentCallback" in error.msg
        cause = "a remote JSON-LD context is never fetched; put it in the file" if remote else error.msg
        raise source.error(f"malformed RDF: {cause}", error.lineno, "malformed-rdf") from None
