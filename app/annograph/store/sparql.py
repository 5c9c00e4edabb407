"""What a user's query may do: read, and nothing else.

Oxigraph has no switch for SERVICE, and its parser has no separate tokeniser: keywords need no white space
around them, and only the grammar knows whether ``<`` opens an IRI. So the parser itself is asked. Misspell a
word wherever it occurs, and a query still parses exactly when none of the occurrences was the keyword.
"""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache

import pyoxigraph

from annograph import limits
from annograph.diagnostics import AnnographError, InputError
from annograph.model.values import PREFIXES

QUERY_PREFIXES = {**PREFIXES, "owl": "http://www.w3.org/2002/07/owl#"}

# This approximates the grammar. It words refusals and measures nesting; it never lets a query through.
_TOKEN = re.compile(
    r'"""(?:[^\\]|\\.)*?"""|"(?:[^"\\\n]++|\\.)*+"'
    r"|'''(?:[^\\]|\\.)*?'''|'(?:[^'\\\n]++|\\.)*+'"
    r"|<[^<>\s{}\"]*+>|#[^\n\r]*+|[?$]\w++|:(?:[\w:%-]|\\.)*+"
    r"|(?P<word>[^\W\d_][\w-]*+)|(?P<open>[({\[])|(?P<close>[)}\]])",
    re.DOTALL,
)
_UPDATE_WORDS = frozenset("insert delete load clear create drop copy move add with".split())  # noqa: SIM905
_QUERY_WORDS = frozenset({"select", "ask", "construct", "describe"})
_ESCAPE = re.compile(r"\\u([0-9A-Fa-f]{4})|\\U0000([0-9A-Fa-f]{4})")
_SPACED_CALL = re.compile(r"(concat|coalesce|bnode)(\s++)\(", re.IGNORECASE)
_POSITION = re.compile(r"error at (\d+):(\d+): (.*)", re.DOTALL)
_UNUSED = pyoxigraph.Variable(f"unused_{os.urandom(8).hex()}")


@dataclass(frozen=True)
class Query:
    text: str
    base: str | None = None
    default_graphs: tuple[str, ...] = ()
    named_graphs: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "text", _tighten_calls(self.text))


def _tighten_calls(text: str) -> str:
    """Oxigraph refuses a space before the bracket of three functions. Moving it inside keeps positions."""
    if not _SPACED_CALL.search(text):
        return text
    pieces: list[str] = []
    position = 0
    for token in _TOKEN.finditer(text):
        if token["word"] and (call := _SPACED_CALL.match(text, token.start())):
            pieces += (text[position : call.start()], call[1], "(", call[2])
            position = call.end()
    return "".join(pieces) + text[position:]


class QueryError(InputError):
    default_code = "bad-query"
    column: int | None = None


def update_refused() -> InputError:
    message = (
        "SPARQL Update is refused: the endpoint is read-only, so that every document graph stays validated. "
        "Write documents at /documents, and graphs of your own at /store"
    )
    return QueryError(message, code="update-refused")


def service_refused() -> InputError:
    message = "SERVICE is refused: annograph makes no outbound request. Load the data into a graph instead"
    return QueryError(message, code="service-refused")


def check(query: Query) -> None:
    """Refuse an update, SERVICE, and nesting that would overflow the parser's stack."""
    _check_nesting(query.text)
    # Whether the parser reads a \u escape outside a string depends on how it was built.
    for text in {query.text, _unescape_letters(query.text)}:
        if "service" in text.lower() and (error := _parse_error(query, _misspell(text, "service"))):
            # The query is refused either way. What remains is to tell the right cause.
            as_graph = re.sub(r"(?i)service(\s*silent)?", "GRAPH ", text)
            if any("service" in word for word in _words(text)) or not _parse_error(query, as_graph):
                raise service_refused()
            raise query_error(replace(query, text=text), error)


def check_syntax(query: Query) -> None:
    """Parse a query that `check` has passed, without running it."""
    if error := _parse_error(query, query.text):
        raise query_error(query, error)


def states_dataset(query: Query) -> bool:
    """Whether a query that `check` has passed has a FROM clause."""
    return "from" in query.text.lower() and _parse_error(query, _misspell(query.text, "from")) is not None


def query_error(query: Query, error: Exception) -> AnnographError:
    """Oxigraph's complaint, for the user."""
    if not isinstance(error, SyntaxError):
        return QueryError(f"the query cannot be run: {error}")
    if (
        next((word for word in _words(query.text) if word in _UPDATE_WORDS | _QUERY_WORDS), "")
        in _UPDATE_WORDS
    ):
        return update_refused()
    found = _POSITION.match(str(error))
    if not found:
        return QueryError(f"the query is malformed: {error}")
    cause = " ".join(found[3].split())[:300]
    if prefix := _undeclared_prefix(query.text):
        cause = f"the prefix {prefix}: is not declared"
    refusal = QueryError(f"the query is malformed near column {found[2]}: {cause}", line=int(found[1]))
    refusal.column = int(found[2])
    return refusal


@cache
def _empty_store() -> pyoxigraph.Store:
    return pyoxigraph.Store()


def _parse_error(query: Query, text: str) -> SyntaxError | None:
    try:
        # Binding a variable that the query lacks stops Oxigraph between parsing and evaluating.
        _empty_store().query(
            text,
            base_iri=query.base,
            prefixes=QUERY_PREFIXES,
            substitutions={_UNUSED: pyoxigraph.Literal("")},
        )
    except SyntaxError as error:
        return error
    except RuntimeError:
        pass
    return None


def _misspell(text: str, keyword: str) -> str:
    """Change the third letter of each occurrence, so that names that differed still differ."""
    lowered = text.lower()
    # No letter here is a hexadecimal digit, and no change makes or completes the keyword.
    letter = next((c for c in "qzxjkw" if keyword[:2] + c + keyword[3:] not in lowered), "q")
    return re.sub(
        keyword,
        lambda found: found[0][:2] + (letter.upper() if found[0][2].isupper() else letter) + found[0][3:],
        text,
        flags=re.IGNORECASE | re.ASCII,
    )


def _unescape_letters(text: str) -> str:
    def letter(found: re.Match[str]) -> str:
        character = chr(int(found[1] or found[2], 16))
        return character if character in "serviceSERVICE" else found[0]

    return _ESCAPE.sub(letter, text) if "\\" in text else text


def _words(text: str) -> Iterator[str]:
    """The bare words, without prefixes."""
    for found in _TOKEN.finditer(text):
        if found["word"] and not text.startswith(":", found.end()):
            yield found["word"].lower()


def _undeclared_prefix(text: str) -> str | None:
    declared = {*QUERY_PREFIXES, *re.findall(r"(?i)prefix\s*([\w.-]*):", text)}
    used = (f["word"] for f in _TOKEN.finditer(text) if f["word"] and text.startswith(":", f.end()))
    return next((prefix for prefix in used if prefix not in declared), None)


def _check_nesting(text: str) -> None:
    depth, limit = 0, limits.max_depth()
    if text.count("(") + text.count("{") + text.count("[") <= limit:
        return
    for found in _TOKEN.finditer(text):
        depth += 1 if found["open"] else -1 if found["close"] else 0
        if depth > limit:
            raise limits.too_deep(None, text.count("\n", 0, found.start()) + 1)
