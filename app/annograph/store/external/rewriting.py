"""A user's query, written anew for the server.

Servers have dialects that fetch URLs and call procedures, and their parsers differ on where a string, an IRI
or a comment ends. So the user's text is never sent. It is cut into the standard's tokens, of which each is
checked and spelled in one plain way, and the result must be a query that Oxigraph could run.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import pyoxigraph

from annograph.store import sparql
from annograph.store.external import detours
from annograph.store.external.literals import stored_datatype
from annograph.store.sparql import QUERY_PREFIXES, Query, QueryError

NO_GRAPH = "urn:x-annograph:nothing"
"""It stands for an empty set of graphs, where leaving out the clause would mean all graphs."""

_LETTER = r"A-Za-z\u00c0-\ufffd\U00010000-\U000effff"
_NAME = rf"{_LETTER}0-9_\u00b7"
_LOCAL = rf"[{_NAME}:-]|%[0-9A-Fa-f]{{2}}|\\[_~.!$&'()*+,;=/?#@%-]"
_TOKEN = re.compile(
    r"(?P<space>[ \t\r\n]++|#[^\r\n]*+)"
    r'|(?P<string>"""(?:[^"\\]++|\\.|"(?!""))*+"""|"(?:[^"\\\r\n]++|\\.)*+"'
    r"|'''(?:[^'\\]++|\\.|'(?!''))*+'''|'(?:[^'\\\r\n]++|\\.)*+')"
    r'|(?P<iri><[^<>"{}|^`\x00-\x20]*+>)'
    rf"|(?P<plain>[?$][{_NAME}]++|_:[{_NAME}](?:\.*+[{_NAME}-])*+|@[A-Za-z]++(?:-[A-Za-z0-9]++)*+"
    r"|[+-]?(?:(?:[0-9]++\.[0-9]*+|\.?[0-9]++)[eE][+-]?[0-9]++|[0-9]*+\.[0-9]++|[0-9]++))"
    rf"|(?P<name>(?:[{_LETTER}](?:\.*+[{_NAME}-])*+)?:(?:(?!-)(?:{_LOCAL})(?:\.*+(?:{_LOCAL}))*+)?)"
    r"|(?P<word>[A-Za-z][A-Za-z0-9_]*+)"
    r"|(?P<sign>\^\^|&&|\|\||[!<>]=|[-+*/!=<>^|?.,;(){}\[\]])",
    re.DOTALL,
)
_WORDS = """
    a true false BASE PREFIX SELECT CONSTRUCT DESCRIBE ASK DISTINCT REDUCED AS FROM NAMED WHERE GROUP BY
    HAVING ORDER ASC DESC LIMIT OFFSET VALUES UNDEF OPTIONAL GRAPH BIND MINUS UNION FILTER NOT IN EXISTS
    STR LANG LANGMATCHES DATATYPE BOUND IRI URI BNODE RAND ABS CEIL FLOOR ROUND CONCAT SUBSTR STRLEN REPLACE
    UCASE LCASE ENCODE_FOR_URI CONTAINS STRSTARTS STRENDS STRBEFORE STRAFTER YEAR MONTH DAY HOURS MINUTES
    SECONDS TIMEZONE TZ NOW UUID STRUUID MD5 SHA1 SHA256 SHA384 SHA512 COALESCE IF STRLANG STRDT SAMETERM
    ISIRI ISURI ISBLANK ISLITERAL ISNUMERIC REGEX COUNT SUM MIN MAX AVG SAMPLE GROUP_CONCAT SEPARATOR
"""
_KEYWORDS = {word.upper(): word for word in _WORDS.split()}
_AFTER_DATASET = frozenset({"WHERE", "{", "GROUP", "HAVING", "ORDER", "LIMIT", "OFFSET", "VALUES"})
# Virtuoso's SQL functions and procedures, and the Java classes that Jena loads by name.
_CODE = re.compile(r"(bif|sql|java):|https?://www\.openlinksw\.com/schemas/(bif|sql)", re.IGNORECASE)


@dataclass(frozen=True)
class Rewritten:
    form: str
    """SELECT, ASK, CONSTRUCT or DESCRIBE."""
    before: list[str]
    after: list[str]
    """The tokens on either side of the place of the dataset."""
    default_graphs: tuple[str, ...]
    named_graphs: tuple[str, ...]

    @property
    def limit(self) -> int | None:
        """The LIMIT of the outermost query."""
        limits = (index for index in _outermost(self.after) if self.after[index] == "LIMIT")
        return next((int(self.after[index + 1]) for index in limits), None)

    def graph_operands(self) -> set[str]:
        """The IRIs and variables that follow GRAPH."""
        return {operand for word, operand in pairwise(self.before + self.after) if word == "GRAPH"}

    def text(self, dataset: str = "", absent: frozenset[str] = frozenset()) -> str:
        """Virtuoso finds a solution in a GRAPH that is `absent` from the dataset, but not in an empty one."""
        pieces = []
        for previous, token in pairwise(["", *self.before, dataset, *self.after]):
            if previous == "GRAPH" and token[0] == "<" and token[1:-1] in absent:
                token = f"<{NO_GRAPH}>"
            # Oxigraph takes no space between CONCAT and its bracket.
            pieces.append(token if token == "(" and previous in _KEYWORDS else f" {token}")
        return "".join(pieces)


def rewrite(query: Query, *, for_virtuoso: bool) -> Rewritten:
    sparql.check(query)
    sparql.check_syntax(query)
    base, tokens = _spell(query, for_virtuoso)
    if for_virtuoso:
        tokens = detours.guard_comparisons(tokens)
    places = _outermost(tokens)
    if tokens[:2] == ["CONSTRUCT", "{"]:
        places = (index for index in places if index > 1)
    first = None
    end = len(tokens)
    for index in places:
        if tokens[index] == "FROM" and first is None:
            first = index
        elif tokens[index] in _AFTER_DATASET:
            end = index
            break
    start = first or end
    stated = list(pairwise(tokens[start:end]))
    default = tuple(iri[1:-1] for word, iri in stated if word == "FROM" and iri != "NAMED")
    named = tuple(iri[1:-1] for word, iri in stated if word == "NAMED")
    if query.default_graphs or query.named_graphs:
        default, named = query.default_graphs, query.named_graphs
    prologue = ["BASE", _iri(base, None)] if base else []
    before, after = prologue + tokens[:start], tokens[end:]
    if for_virtuoso and not (default or named):
        before, after = detours.use_closure(before), detours.use_closure(after)
    rewritten = Rewritten(tokens[0], before, after, default, named)
    try:
        # On no data this only finds functions that are not standard.
        pyoxigraph.Store().query(rewritten.text())
    except (SyntaxError, RuntimeError) as error:
        raise _not_standard(str(error)[:200]) from None
    return rewritten


def _outermost(tokens: list[str]) -> Iterator[int]:
    """The places of the tokens that no bracket encloses, opening brackets included."""
    depth = 0
    for index, token in enumerate(tokens):
        if not depth:
            yield index
        depth += (token in ("{", "(", "[")) - (token in ("}", ")", "]"))


def _scan(text: str) -> Iterator[tuple[str, str]]:
    position = 0
    while position < len(text):
        found = _TOKEN.match(text, position)
        if not found or not found.lastgroup:
            raise _not_standard(f"it has {text[position : position + 20]!r}")
        position = found.end()
        if found.lastgroup != "space":
            yield found.lastgroup, found[0]


def _spell(query: Query, for_virtuoso: bool) -> tuple[str | None, list[str]]:
    """The base, and the tokens after the prologue: IRIs in full, and strings on one line."""
    base, prefixes = query.base, dict(QUERY_PREFIXES)
    tokens: list[str] = []
    scanned = _scan(query.text)
    for kind, token in scanned:
        if kind == "word":
            if token.upper() not in _KEYWORDS:
                raise _not_standard(f"it has the word {token[:40]}")
            token = _KEYWORDS[token.upper()]
            if token == "BASE" and not tokens:
                base = _read(next(scanned)[1], base)
                continue
            if token == "PREFIX" and not tokens:
                prefix = next(scanned)[1][:-1]
                prefixes[prefix] = _read(next(scanned)[1], base)
                continue
        elif kind == "string":
            token = str(pyoxigraph.Literal(_read(token, None)))
        elif kind == "name":
            prefix, _, local = token.partition(":")
            if prefix not in prefixes:
                raise _not_standard(f"the prefix {prefix[:40]}: is not declared")
            token = _iri(prefixes[prefix] + local.replace("\\", ""), tokens if for_virtuoso else None)
        elif kind == "iri":
            token = _iri(_read(token, base), tokens if for_virtuoso else None)
        tokens.append(token)
    return base, tokens


def _read(token: str, base: str | None) -> str:
    """The value of an IRI or a string, both of which Turtle spells as SPARQL does."""
    try:
        (quad,) = pyoxigraph.parse(f"<a:> <a:> {token} .", pyoxigraph.RdfFormat.TURTLE, base_iri=base)
    except (SyntaxError, ValueError):
        raise _not_standard(f"it has {token[:40]!r}") from None
    assert not isinstance(quad.object, pyoxigraph.Triple)
    return str(quad.object.value)


def _iri(iri: str, preceding: list[str] | None) -> str:
    if _CODE.match(iri):
        message = f"<{iri[:80]}> is refused: a query may not call on the store's own functions"
        raise QueryError(message, code="extension-refused")
    if preceding and preceding[-1] == "^^":
        iri = stored_datatype(preceding[-2][1:-1], iri)
    try:
        return str(pyoxigraph.NamedNode(iri))
    except ValueError:
        raise _not_standard(f"{iri[:80]!r} is no IRI") from None


def _not_standard(cause: str) -> QueryError:
    return QueryError(f"only standard SPARQL 1.1 is passed to the external store: {cause}")
