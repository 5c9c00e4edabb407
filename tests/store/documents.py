"""Small documents for the tests of stores and of the service."""

from dataclasses import replace

import pyoxigraph

import annograph
from annograph.store import prepare
from annograph.store.sparql import Query

LEMMAS = "SELECT ?lemma (COUNT(*) AS ?n) { ?term ag:lemma ?lemma } GROUP BY ?lemma ORDER BY ?lemma"


def conllu(lemma="boat", sentences=1):
    """A sound file in which each sentence has two words, both with this lemma."""
    rows = f"1\tboats\t{lemma}\tNOUN\t_\t_\t2\tnsubj\t_\t_\n2\tleak\t{lemma}\tVERB\t_\t_\t0\troot\t_\t_\n"
    return "".join(f"# sent_id = s{n}\n# text = boats leak\n{rows}\n" for n in range(sentences)).encode()


def prepared(lemma="boat", sentences=1, *, iri=None, id="", name=None, source_key=None):
    document = prepare(annograph.read(conllu(lemma, sentences), iri=iri, name=name), source_key=source_key)
    return replace(document, entry=replace(document.entry, id=id))


def rows(view, text, **dataset):
    results = view.query(Query(text, **dataset))
    if isinstance(results, pyoxigraph.QueryBoolean):
        return bool(results)
    return [tuple(term and term.value for term in row) for row in results]


def lemma_counts(store):
    with store.snapshot() as view:
        return {lemma: int(count) for lemma, count in rows(view, LEMMAS)}


DEFECTIVE = conllu().replace(b"\t2\tnsubj", b"\t9\tnsubj")
"""Its first word's head does not exist."""
