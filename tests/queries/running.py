"""Running a shipped query's text as it stands, with no prefixes supplied."""

from collections import Counter

import pyoxigraph

from annograph import queries, resources
from annograph.model.values import compact

OWN = "urn:example:"


def store_of(*documents):
    """Each document in a graph of its own beside the registry, as in the service."""
    store = pyoxigraph.Store()
    registry = pyoxigraph.NamedNode("urn:registry")
    store.load(resources.registry_turtle(), pyoxigraph.RdfFormat.TURTLE, to_graph=registry)
    for document in documents:
        store.load(document.serialize("nquads"), pyoxigraph.RdfFormat.N_QUADS)
    return store


def solutions(store, name, edits=()):
    """`edits` are the replacements that a user would make in the query's constants."""
    text = queries.lookup(name).text
    for old, new in dict(edits).items():
        assert old in text
        text = text.replace(old, new)
    return list(store.query(text, use_default_graph_as_union=True))


def plain(row):
    """A row of strings as one line, without the IRIs of annotations, which differ between formats."""
    return " | ".join(compact(v) if v.startswith("http") else v for v in row if not v.startswith(OWN))


def answers(store, name, edits=()):
    rows = solutions(store, name, edits)
    return Counter(plain(term.value if term else "-" for term in row) for row in rows)
