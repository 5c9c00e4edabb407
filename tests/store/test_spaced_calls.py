import pyoxigraph

from annograph.store.sparql import Query
from annograph.store.view import evaluate


def test_a_space_may_stand_before_a_functions_bracket():
    query = Query('SELECT (CONCAT ("concat (", coalesce\n(?unbound, "b")) AS ?text) (BNODE () AS ?node) {}')
    (row,) = evaluate(pyoxigraph.Store(), query)
    assert row["text"].value == "concat (b"
