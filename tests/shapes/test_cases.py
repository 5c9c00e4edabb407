"""Each constraint fires on a broken document, in the same way on both engines and after storage."""

from collections import Counter

import pyoxigraph
import pytest

from annograph import resources
from tests.shapes.harness import LAYERS, cases_of, results, summary
from tests.support import TURTLE

SH = "http://www.w3.org/ns/shacl#"
SHAPE_FILES = sorted(resources.SHAPES.glob("*.ttl"))
CASES = [
    pytest.param(layer, number, case, id=f"{layer}-{number}")
    for layer in LAYERS
    for number, case in enumerate(cases_of(layer).CASES, 1)
]


def ask(path, query):
    store = pyoxigraph.Store()
    store.load(path=path, format=TURTLE)
    return [tuple(term.value for term in row) for row in store.query(query, prefixes={"sh": SH})]


def constraints(path):
    """The named shape and the message of each constraint."""
    return ask(path, "SELECT ?s ?m { ?s sh:property? ?p . ?p sh:message ?m FILTER isIRI(?s) }")


@pytest.mark.parametrize("layer", LAYERS)
def test_good_document_has_no_result(layer):
    assert results(layer, "native")[0] == []


@pytest.mark.parametrize(("layer", "number", "case"), CASES)
def test_case_fires(layer, number, case):
    messages = [result.message for result in results(layer, "native")[number]]
    assert any(case.message in message for message in messages), messages


@pytest.mark.parametrize("layer", LAYERS)
def test_engines_agree(layer):
    for native, reference in zip(results(layer, "native"), results(layer, "pyshacl"), strict=True):
        assert summary(native) == summary(reference)


@pytest.mark.parametrize("run", ["stored", "reloaded"])
@pytest.mark.parametrize("layer", LAYERS)
def test_storage_changes_no_result(layer, run):
    for before, after in zip(results(layer, "native"), results(layer, run), strict=True):
        assert summary(before, values=False) == summary(after, values=False)


@pytest.mark.parametrize("path", SHAPE_FILES, ids=lambda path: path.name)
def test_every_constraint_has_a_case(path):
    fired = {
        (result.shape.strip("<>"), result.message)
        for layer in LAYERS
        for case, found in zip(cases_of(layer).CASES, results(layer, "native")[1:], strict=True)
        for result in found
        if case.message in result.message
    }
    assert constraints(path)
    assert set(constraints(path)) - fired == set()


@pytest.mark.parametrize("path", SHAPE_FILES, ids=lambda path: path.name)
def test_every_constraint_has_a_message_of_its_own(path):
    silent = "SELECT ?s { ?s sh:property ?p FILTER isIRI(?s) FILTER NOT EXISTS { ?p sh:message ?m } }"
    assert ask(path, silent) == []
    assert [key for key, count in Counter(constraints(path)).items() if count > 1] == []


def test_each_shape_is_defined_in_one_file():
    shapes = Counter(shape for path in SHAPE_FILES for shape in {shape for shape, _ in constraints(path)})
    assert [shape for shape, count in shapes.items() if count > 1] == []
