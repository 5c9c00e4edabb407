"""Documents beside the vocabulary, or beside a store's content, for the length of one command."""

from __future__ import annotations

from pathlib import Path

import pyoxigraph
from pyoxigraph import NamedNode, RdfFormat

from annograph.diagnostics import Finding
from annograph.store.change import Graph
from annograph.store.embedded import EmbeddedStore, clone_checkpoint
from annograph.store.prepared import Prepared
from annograph.store.vocabulary import VOCABULARY_GRAPHS


class Scratch:
    """In memory; or, with a `data` folder, on a copy of that store in the `empty_folder`."""

    def __init__(self, data: Path | None, empty_folder: Path) -> None:
        self._added: dict[str, Prepared | None] = dict.fromkeys(VOCABULARY_GRAPHS)
        if data is None:
            self.store = pyoxigraph.Store()
            for iri, read in VOCABULARY_GRAPHS.items():
                self.store.load(read(), RdfFormat.TURTLE, to_graph=NamedNode(iri))
        else:
            with EmbeddedStore(data, read_only=True) as stored, stored.snapshot() as view:
                clone_checkpoint(Path(view.path), empty_folder)
            self.store = pyoxigraph.Store(empty_folder)

    def close(self) -> None:
        del self.store

    def add(self, document: Prepared) -> Finding | None:
        """A file takes the place of a stored document. Of two files with one IRI, the second is left out."""
        entry = document.entry
        if entry.iri in self._added:
            first = self._added[entry.iri]
            if first and first.entry.hash == entry.hash:
                return None
            holder = first.entry.name if first else "the vocabulary"
            message = f"left out, because {holder} has the IRI <{entry.iri}> too; --base names files apart"
            return Finding("conflict", "violation", message, entry.name)
        self._added[entry.iri] = Prepared(entry, b"", document.named)
        graph = NamedNode(entry.iri)
        self.store.remove_graph(graph)
        turtle = Graph(entry.iri, document.statements).turtle()
        self.store.bulk_load(turtle, RdfFormat.TURTLE, to_graph=graph, lenient=True)
        return None
