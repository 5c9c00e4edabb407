"""What every kind of store must do. A subclass gives the fixture `reopen`, which opens its store."""

import io
import pickle

import pyoxigraph
import pytest

import annograph
from annograph.rdf.load import load
from annograph.store import ConflictError, base, prepare
from annograph.store.view import count_triples
from annograph.store.vocabulary import ONTOLOGY_GRAPH
from tests.store.documents import conllu, lemma_counts, prepared, rows
from tests.support import triples

BASE = "http://corpus.example/documents/"
NTRIPLES = pyoxigraph.RdfFormat.N_TRIPLES


def statuses(outcomes):
    return [outcome.status for outcome in outcomes]


class StoreContract:
    @pytest.fixture
    def store(self, reopen):
        with reopen() as store:
            yield store

    def test_a_write_is_there_after_reopening(self, reopen):
        with reopen() as store:
            (outcome,) = store.write([prepared("boat", 3, name="a.conllu", source_key="key")])
        with reopen() as store:
            assert lemma_counts(store) == {"boat": 6}
            assert (
                store.catalogue.by_source("key") == store.catalogue.by_id(outcome.entry.id) == outcome.entry
            )
            assert (outcome.entry.format, outcome.entry.counts["ag:Term"]) == ("conllu", 6)

    def test_a_document_comes_back_whole_through_a_pickled_view(self, store):
        document = annograph.read(conllu('a, "b" \\ ; .', 2), iri="http://x.example/ü?q=1")
        (outcome,) = store.write([pickle.loads(pickle.dumps(prepare(document)))])
        dumped = io.BytesIO()
        with store.snapshot() as view:
            pickle.loads(pickle.dumps(view)).dump(document.iri, dumped, NTRIPLES)
            assert count_triples(view, document.iri) == outcome.entry.triples == len(triples(document))
        assert triples(load(pyoxigraph.parse(dumped.getvalue(), NTRIPLES))) == triples(document)

    def test_the_same_content_again_changes_nothing(self, store):
        first = store.write([prepared(), prepared()])
        again = store.write([prepared()], base=BASE)
        assert statuses(first + again) == ["created", "unchanged", "unchanged"]
        assert again[0].entry == first[0].entry
        assert lemma_counts(store) == {"boat": 2}

    def test_other_content_under_an_iri_is_a_conflict_unless_it_replaces(self, store):
        (first,) = store.write([prepared("boat", iri="urn:x:d", source_key="old")])
        both = store.write([prepared("ship", iri="urn:x:d"), prepared("raft", iri="urn:x:e")])
        assert statuses(both) == ["conflict", "created"]
        assert lemma_counts(store) == {"boat": 2, "raft": 2}
        versions = [prepared("ship", iri="urn:x:d"), prepared("yawl", 2, iri="urn:x:d")]
        assert [outcome.entry.id for outcome in store.write(versions, replace=True)] == [first.entry.id] * 2
        assert lemma_counts(store) == {"raft": 2, "yawl": 4}
        assert store.catalogue.by_source("old") is None

    def test_an_unnamed_document_gets_an_iri_under_the_base(self, store):
        (outcome,) = store.write([prepared()], base=BASE)
        assert outcome.entry.iri == BASE + outcome.entry.id
        with store.snapshot() as view:
            assert rows(view, "SELECT ?g ?d { GRAPH ?g { ?d a ag:Document } }") == [(outcome.entry.iri,) * 2]

    def test_content_that_was_replaced_can_be_stored_again(self, store):
        (first,) = store.write([prepared("boat")], base=BASE)
        store.write([prepared("ship", id=first.entry.id)], base=BASE, replace=True)
        assert statuses(store.write([prepared("boat")], base=BASE)) == ["created"]
        assert lemma_counts(store) == {"boat": 2, "ship": 2}

    def test_deleting_leaves_no_graph_and_no_entry(self, store):
        kept, gone = store.write([prepared("boat"), prepared("ship")])
        assert store.delete(gone.entry.id) == gone.entry
        assert store.delete(gone.entry.id) is None
        assert list(store.catalogue) == [kept.entry]
        assert lemma_counts(store) == {"boat": 2}

    def test_loading_reports_each_document_in_order(self, store, monkeypatch):
        monkeypatch.setattr(base, "BATCH_DOCUMENTS", 2)
        lemmas = ["a", "b", "a", "c", "d"]
        outcomes = list(store.load(prepared(lemma, name=lemma) for lemma in lemmas))
        assert [outcome.entry.name for outcome in outcomes] == lemmas
        assert statuses(outcomes) == ["created", "created", "unchanged", "created", "created"]
        assert lemma_counts(store) == dict.fromkeys("abcd", 2)

    def test_the_catalogue_is_paged_and_searched(self, store):
        store.write([prepared(f"w{n}", name=f"{'Äpfel' if n % 2 else '100%'} {n}") for n in range(7)])
        total, page = store.catalogue.page("äPFEL", limit=2, offset=1)
        assert (total, [entry.name for entry in page]) == (3, ["Äpfel 3", "Äpfel 1"])
        assert store.catalogue.page("%")[0] == 4
        assert store.catalogue.page(format="naf")[0] == 0

    def test_the_vocabulary_is_queryable_once_beside_the_documents(self, store):
        store.write([prepared("boat"), prepared("ship")])
        with store.snapshot() as view:
            nouns = "SELECT ?l { ?t ag:category/rdfs:subClassOf* dcr:Noun ; ag:lemma ?l } ORDER BY ?l"
            assert rows(view, nouns) == [("boat",), ("ship",)]
            assert rows(view, "SELECT ?c { ag:Token a ?c }") == [("http://www.w3.org/2002/07/owl#Class",)]

    def test_from_and_dataset_parameters_narrow_the_union(self, store):
        store.write([prepared("boat", iri="urn:x:a"), prepared("ship", iri="urn:x:b")])
        with store.snapshot() as view:
            from_a = "SELECT DISTINCT ?l FROM <urn:x:a> { ?t ag:lemma ?l }"
            assert rows(view, from_a) == [("boat",)]
            assert rows(view, from_a, default_graphs=("urn:x:b",)) == [("ship",)]
            assert len(rows(view, "SELECT DISTINCT ?from { ?t ag:lemma ?from } # FROM <urn:x:a>")) == 2

    def test_users_graphs_are_written_but_documents_and_the_vocabulary_are_not(self, store):
        one, two = b'<urn:x:s> <urn:x:p> "1" .\n', b'<urn:x:s> <urn:x:p> "2" .\n'
        assert store.put_graph("urn:x:g", one)
        assert not store.put_graph("urn:x:g", one + two, merge=True)
        assert store.catalogue.graphs()["urn:x:g"] == 2
        store.put_graph("urn:x:g", two)
        with store.snapshot() as view:
            assert rows(view, "SELECT ?o { <urn:x:s> ?p ?o }") == [("2",)]
        offered = [prepared(iri="urn:x:g"), prepared(iri=ONTOLOGY_GRAPH), prepared(iri="urn:x:d")]
        assert statuses(store.write(offered, replace=True)) == ["conflict", "conflict", "created"]
        for iri in ("urn:x:d", ONTOLOGY_GRAPH):
            with pytest.raises(ConflictError):
                store.put_graph(iri, one)
            with pytest.raises(ConflictError):
                store.delete_graph(iri)
        assert store.delete_graph("urn:x:g")
        assert not store.delete_graph("urn:x:g")
