"""``rdfs:subClassOf*`` worked out beforehand.

Virtuoso 7.2 silently drops solutions where a ``*`` path meets another path or stands in EXISTS. Nearly
every query on categories has this one, so its closure is kept in a graph, and queries use that instead.
"""

from __future__ import annotations

import json
import re
from collections import defaultdict
from collections.abc import Iterator

from annograph.model.values import PREFIXES
from annograph.store.catalogue import Catalogue
from annograph.store.external.journal import SERVER

SUBCLASS = f"<{PREFIXES['rdfs']}subClassOf>"
SUBCLASS_OR_SELF = "<urn:x-annograph:subClassOrSelf>"
_STATE = "hierarchy"
_EDGE = re.compile(rf"^(<\S+>) {re.escape(SUBCLASS)} (<\S+>) \.$".encode(), re.MULTILINE)
_USED = re.compile(rf"> <(?:{PREFIXES['rdf']}type|{PREFIXES['ag']}category)> (<\S+>) \.\n".encode())
_DECLARED = re.compile(rf"^(<\S+>) <{PREFIXES['rdf']}type> <\S+#Class> \.$".encode(), re.MULTILINE)


def closure_graph(catalogue: Catalogue) -> str:
    return f"{catalogue.state(SERVER)}#subclasses"


class Hierarchy:
    """The named classes, and what each graph says of their order."""

    def __init__(self, catalogue: Catalogue) -> None:
        stored = json.loads(catalogue.state(_STATE) or '{"classes": [], "edges": {}}')
        self._classes: set[str] = set(stored["classes"])
        self._edges: dict[str, list[list[str]]] = stored["edges"]
        self.changed = False

    def as_state(self) -> dict[str, str]:
        return {_STATE: json.dumps({"classes": sorted(self._classes), "edges": self._edges})}

    def drop(self, graph: str) -> None:
        """Its classes may stay, as a path of no steps leads from anything to itself."""
        self.changed |= self._edges.pop(graph, None) is not None

    def add(self, graph: str, ntriples: bytes) -> None:
        classes = set(_USED.findall(ntriples))
        if b"#Class>" in ntriples:
            classes.update(_DECLARED.findall(ntriples))
        edges = _EDGE.findall(ntriples) if SUBCLASS.encode() in ntriples else []
        if edges:
            self._edges.setdefault(graph, []).extend(
                [lower.decode(), upper.decode()] for lower, upper in edges
            )
        new = {name.decode() for name in classes.union(*edges)} - self._classes
        self._classes |= new
        self.changed |= bool(edges or new)

    def closure(self) -> bytes:
        parents = defaultdict(set)
        for edges in self._edges.values():
            for lower, upper in edges:
                parents[lower].add(upper)

        def ancestors(name: str) -> Iterator[str]:
            seen, waiting = {name}, [name]
            while waiting:
                yield (current := waiting.pop())
                waiting += parents[current] - seen
                seen |= parents[current]

        lines = (
            f"{name} {SUBCLASS_OR_SELF} {upper} .\n" for name in self._classes for upper in ancestors(name)
        )
        return "".join(lines).encode()
