"""``annograph query``, ``backup`` and ``restore``."""

import json
import sys
import zipfile

import pytest
import rdflib

from annograph.cli import main
from annograph.store import open_store
from tests.store.documents import LEMMAS, conllu, lemma_counts, prepared, rows
from tests.support import EXAMPLES


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Run a command in a folder with two files, and a store that has a third document and a lexicon."""
    monkeypatch.chdir(tmp_path)
    for lemma in ("boat", "ship"):
        (tmp_path / f"{lemma}.conllu").write_bytes(conllu(lemma))
    with open_store("annograph-data") as store:
        store.write([prepared('ra"ft .', 2, iri="urn:x:d", name="raft", source_key="key")])
        store.put_graph("urn:x:lexicon", b'_:a <urn:x:p> _:a .\n_:a <urn:x:q> "x .\\n" .\n')
    return lambda *arguments: (main(arguments), *capsys.readouterr())


def test_files_a_store_or_both_are_queried(run, tmp_path):
    raft = '"ra""ft .",4'
    assert run("query", LEMMAS, "boat.conllu", "ship.conllu")[1].split() == ["lemma,n", "boat,2", "ship,2"]
    assert run("query", LEMMAS)[1].splitlines() == ["lemma,n", raft]
    (tmp_path / "lemmas.rq").write_text(LEMMAS, encoding="utf-16")
    both = run("query", "lemmas.rq", "boat.conllu", "--data", "annograph-data")
    assert both[1].splitlines() == ["lemma,n", "boat,2", raft]
    assert run("query", LEMMAS)[1].splitlines() == ["lemma,n", raft]


def test_the_ontology_lies_beside_the_files(run):
    nouns = "SELECT ?form { ?t ag:category/rdfs:subClassOf* dcr:Noun ; ag:form ?form }"
    assert run("query", nouns, "boat.conllu", "--format", "tsv") == (0, '?form\n"boats"\n', "")


def test_each_format_is_printed(run, monkeypatch):
    assert json.loads(run("query", "ASK {}", "--format", "json")[1])["boolean"] is True
    assert "<boolean>true</boolean>" in run("query", "ASK {}", "--format", "xml")[1]
    assert run("query", "ASK { ?s <urn:x:none> ?o }")[1] == "false\n"
    assert len(rdflib.Graph().parse(data=run("query", "CONSTRUCT WHERE { ?t ag:lemma ?l }")[1])) == 4
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    table = run("query", r'SELECT * { VALUES (?a ?b) { (ag:Token "x\n\u001b") (1 UNDEF) } }')[1]
    assert table.splitlines() == ["a         b", r"ag:Token  x\n\x1b", "1"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["SELECT ?s {\n ?s }"], "line 2: the query is malformed"),
        (["missing.rq"], "missing.rq: cannot read the file"),
        (["DROP ALL"], "update-refused"),
        (["ASK {}", "--format", "pdf"], "unknown result format"),
        (["ASK {}", "--format", "turtle"], "gives a table"),
        (["ASK {}", "--data", "nowhere"], "not an annograph data folder"),
        (["ASK {}", "missing.naf"], "missing.naf"),
    ],
)
def test_a_bad_query_or_input_exits_2_with_its_cause(run, tmp_path, arguments, cause):
    status, out, err = run("query", *arguments)
    assert (status, out) == (2, "") and cause in err
    assert not (tmp_path / "nowhere").exists()


def test_two_files_with_one_iri_are_not_mixed(run, tmp_path):
    for lemma in ("boat", "ship"):
        run("convert", f"{lemma}.conllu", "--iri", "urn:x:same", "-o", f"{lemma}.ttl")
    _, out, err = run("query", LEMMAS, "boat.ttl", "ship.ttl")
    assert out.split() == ["lemma,n", "boat,2"] and "ship.ttl: violation: left out" in err


def test_a_backup_of_a_store_in_use_restores_graphs_and_catalogue(run):
    with open_store("annograph-data") as original:
        assert run("backup", "corpus.zip")[0] == 0
        catalogue = list(original.catalogue), original.catalogue.graphs()
    dataset = rdflib.Dataset()
    dataset.parse(data=zipfile.ZipFile("corpus.zip").read("graphs.nq"), format="nquads")
    sizes = {str(graph.identifier): len(graph) for graph in dataset.graphs() if len(graph)}
    assert sizes == {"urn:x:d": catalogue[0][0].triples, "urn:x:lexicon": 2}
    assert "restored 1 documents and 1 other" in run("restore", "corpus.zip", "--data", "new")[2]
    assert "restored 0 documents and 0 other" in run("restore", "corpus.zip", "--data", "new")[2]
    with open_store("new") as restored, restored.snapshot() as view:
        assert (list(restored.catalogue), restored.catalogue.graphs()) == catalogue
        assert restored.catalogue.by_source("key").iri == "urn:x:d"
        assert lemma_counts(restored) == {'ra"ft .': 4}
        assert rows(view, "SELECT ?o { ?a <urn:x:p> ?a ; <urn:x:q> ?o }") == [("x .\n",)]


def test_restoring_replaces_nothing_and_refuses_a_damaged_or_newer_backup(run, tmp_path):
    run("backup", "corpus.zip")
    with open_store("other") as store:
        store.write([prepared("ship", iri="urn:x:d")])
    assert "holds other content" in run("restore", "corpus.zip", "--data", "other")[2]
    whole = (tmp_path / "corpus.zip").read_bytes()
    for damaged in (whole[: len(whole) // 2], whole[:300] + b"xxxx" + whole[304:]):
        (tmp_path / "damaged.zip").write_bytes(damaged)
        assert "[bad-backup]" in run("restore", "damaged.zip", "--data", "new")[2]
    with zipfile.ZipFile("newer.zip", "w") as newer:
        newer.writestr("format.json", '{"format": 99}')
    assert "[newer-format]" in run("restore", "newer.zip", "--data", "new")[2]
    assert not (tmp_path / "new").exists()


def test_the_examples_load_twice_as_make_run_does(run):
    first, second = run("load", str(EXAMPLES)), run("load", str(EXAMPLES))
    assert (first[0], second[0]) == (0, 0), first[2]
    assert " 0 stored" in second[2] and " 0 stored" not in first[2]
