"""The graphs that every store holds beside the documents."""

import pyoxigraph

from annograph import resources
from annograph.model.values import PREFIXES

ONTOLOGY_GRAPH = PREFIXES["ag"].removesuffix("#")
REGISTRY_GRAPH = PREFIXES["dcr"].removesuffix("#")
VOCABULARY_GRAPHS = {ONTOLOGY_GRAPH: resources.ontology_turtle, REGISTRY_GRAPH: resources.registry_turtle}


def as_ntriples(turtle: str) -> bytes:
    """One line for each distinct triple."""
    triples = dict.fromkeys(pyoxigraph.parse(turtle, pyoxigraph.RdfFormat.TURTLE))
    return pyoxigraph.serialize(triples, format=pyoxigraph.RdfFormat.N_TRIPLES) or b""
