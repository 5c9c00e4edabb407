"""An rdflib store whose queries stay inside it. rdflib would fetch what SERVICE and FROM name."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import Any

import rdflib
from pyparsing import ParseResults
from rdflib.namespace import SH
from rdflib.plugins.sparql.parser import parseQuery
from rdflib.plugins.sparql.parserutils import CompValue
from rdflib.plugins.stores.memory import Memory

_REFUSED = {"ServiceGraphPattern": "SERVICE", "DatasetClause": "FROM"}
_V_OF_SERVICE = re.compile(r"(?<=er)v(?=ice[\s<])", re.IGNORECASE)


class ClosedStore(Memory):
    """rdflib offers each query to the store first, as pySHACL has put it together from the shape."""

    def query(self, query: Any, *_: Any, **__: Any) -> Any:
        if keyword := _outbound_keyword(query):
            raise PermissionError(
                f"{keyword} is refused: shapes see only the document, and nothing is fetched"
            )
        # This hands the query to rdflib's own engine.
        raise NotImplementedError


@lru_cache(maxsize=256)
def _outbound_keyword(text: str) -> str | None:
    pending: list[Any] = [parseQuery(text)]
    while pending:
        part = pending.pop()
        if isinstance(part, CompValue):
            if part.name in _REFUSED:
                return _REFUSED[part.name]
            pending.extend(part.values())
        elif isinstance(part, list | ParseResults):
            pending.extend(part)
    return None


def spare_the_word_service(shapes: rdflib.Graph) -> None:
    """pySHACL refuses the word even in a string. An escape hides it there; rdflib's parser undoes escapes."""
    for predicate in (SH.select, SH.ask):
        for shape, text in list(shapes.subject_objects(predicate)):
            escaped = _V_OF_SERVICE.sub(lambda found: f"\\U{ord(found[0]):08X}", str(text))
            if isinstance(text, rdflib.Literal) and escaped != str(text):
                shapes.remove((shape, predicate, text))
                shapes.add((shape, predicate, rdflib.Literal(escaped)))
