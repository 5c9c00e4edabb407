"""What a module in ``cases/`` is made of, and the running of its cases.

A module ``cases/LAYER.py`` has

- ``good()``, which returns a new, small `Document` on which no shape has a result, and
- ``CASES``, a list of `Case`. Each names some words of one sh:message and breaks that document::

      Case("has no head", change("dep1", "ag:head", None))
      Case("is not defined", dangle("dep1", "ag:head"))
      Case("two parents", lambda document: document.nodes["np"].add("ag:parent", document.nodes["vp"]))

Every constraint in ``shapes/`` needs a case, in any module.
"""

import importlib
from collections import Counter
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import NamedTuple

import pyoxigraph

from annograph.rdf.emit import to_turtle
from annograph.rdf.reference_engine import run_pyshacl
from annograph.rdf.validate import run_native
from tests.support import TURTLE, through_store

LAYERS = sorted(path.stem for path in (Path(__file__).parent / "cases").glob("[a-z]*.py"))


class Case(NamedTuple):
    message: str
    """Words of the message that must be reported."""
    damage: Callable
    """Changes the good document in place, or returns another, broken one."""


def change(id, name, value):
    """Set a property of the node `id`. None removes it."""
    return lambda document: document.nodes[id].set(name, value)


def point(id, name, *targets):
    """Make a property of the node `id` point at other nodes."""
    return lambda document: document.nodes[id].set(name, [document.nodes[target] for target in targets])


def dangle(id, name):
    """Make a property of the node `id` point at an id that is not defined."""
    return lambda document: document.nodes[id].set(name, document.missing("nowhere"))


def anchor(id, *spans):
    """Move the node `id` to other stretches of the text, or to none."""
    return lambda document: setattr(document.nodes[id], "spans", spans)


def cases_of(layer):
    return importlib.import_module(f"tests.shapes.cases.{layer}")


@cache
def documents(layer):
    """The good document, then one for each case, each under an IRI of its own."""
    module = cases_of(layer)
    made = [module.good()]
    for case in module.CASES:
        document = module.good()
        other = case.damage(document)
        made.append(other if isinstance(other, type(document)) else document)
    for number, document in enumerate(made):
        document.iri = f"urn:case:{layer}:{number}"
    return made


def as_stored(turtle):
    """The triples as an Oxigraph store hands them back, with canonical literals."""
    store = pyoxigraph.Store()
    store.load(turtle, TURTLE)
    return store.dump(format=pyoxigraph.RdfFormat.N_TRIPLES, from_graph=pyoxigraph.DefaultGraph()).decode()


RUNS = {
    "native": lambda made: run_native("".join(map(to_turtle, made))),
    "pyshacl": lambda made: run_pyshacl("".join(map(to_turtle, made))),
    "stored": lambda made: run_native(as_stored("".join(map(to_turtle, made)))),
    "reloaded": lambda made: run_native("".join(to_turtle(through_store(document)) for document in made)),
}


@cache
def results(layer, run):
    """The results for each of `documents`. One run takes them all, because pySHACL is slow to start."""
    found = {document.iri: [] for document in documents(layer)}
    for result in RUNS[run](documents(layer)):
        found[result.focus.strip("<>").partition("#")[0]].append(result)
    return list(found.values())


def summary(found, *, values=True):
    """Results in a form to compare. Leave out the values where a store may have respelled them."""
    return Counter(
        (r.severity, r.message, r.focus, r.path, r.component, r.shape, r.value if values else None)
        for r in found
    )
