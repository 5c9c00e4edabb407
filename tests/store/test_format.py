"""Format 1, spelled out without the store's own code. Data folders and backups in it must open for ever.

Never adapt these steps to a change. Raise `FORMAT_VERSION`, and migrate what they build.
"""

import hashlib
import json
import sqlite3
import zipfile
from contextlib import closing
from dataclasses import replace

import pyoxigraph
import pytest

from annograph.batch.inputs import Item
from annograph.batch.work import Recipe, process
from annograph.store import open_store, produce_prepared
from annograph.store.backup import open_backup, restore
from annograph.store.folder import FORMAT_VERSION
from annograph.text.source import decode
from tests.store.documents import conllu, lemma_counts, prepared, rows

SCHEMA = """
CREATE TABLE documents (
    id TEXT PRIMARY KEY, iri TEXT UNIQUE, hash TEXT, format TEXT, conforms INTEGER, words TEXT, entry TEXT);
CREATE INDEX documents_by_hash ON documents (hash);
CREATE TABLE sources (key TEXT PRIMARY KEY, id TEXT);
CREATE INDEX sources_by_id ON sources (id);
CREATE TABLE graphs (iri TEXT PRIMARY KEY, triples INTEGER);
CREATE TABLE state (name TEXT PRIMARY KEY, value TEXT);
"""
ENTRY = {
    "id": "old",
    "iri": "urn:x:d",
    "name": "old.conllu",
    "title": None,
    "format": "conllu",
    "hash": "0" * 32,
    "triples": 1,
    "counts": {"ag:Term": 1},
    "conforms": True,
    "findings": [],
    "stored": "2026-01-01T00:00:00Z",
}
SOURCE_KEY = hashlib.sha256(b"urn:x:d\0\0\0\0" + conllu() + b"\0").hexdigest()[:32]
DOCUMENT = '<urn:x:d#t1> <https://w3id.org/annograph/ontology#lemma> "boat" <urn:x:d> .\n'
LEXICON = '<urn:x:boat> <urn:x:gloss> "a vessel" <urn:x:lexicon> .\n'


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "format.json").write_text('{"format": 1}\n')
    (tmp_path / "checkpoints").mkdir()
    graphs = pyoxigraph.Store(tmp_path / "checkpoints" / "7-0a1b2c3d")
    graphs.load(DOCUMENT + LEXICON, pyoxigraph.RdfFormat.N_QUADS)
    graphs.flush()
    del graphs
    with closing(sqlite3.connect(tmp_path / "catalogue.sqlite")) as catalogue, catalogue:
        catalogue.executescript(SCHEMA)
        row = ("old", "urn:x:d", "0" * 32, "conllu", 1, "old urn:x:d old.conllu", json.dumps(ENTRY))
        catalogue.execute("INSERT INTO documents VALUES (?, ?, ?, ?, ?, ?, ?)", row)
        catalogue.execute("INSERT INTO sources VALUES (?, 'old')", [SOURCE_KEY])
        catalogue.execute("INSERT INTO graphs VALUES ('urn:x:lexicon', 1)")
        catalogue.execute("INSERT INTO state VALUES ('checkpoint', '7-0a1b2c3d'), ('oxigraph', '0.5.0')")
    return tmp_path


def assert_holds_it_all(store):
    total, (entry,) = store.catalogue.page("conllu", conforms=True)
    assert total == 1 and entry.to_json().items() >= ENTRY.items()
    assert store.catalogue.graphs()["urn:x:lexicon"] == 1
    assert lemma_counts(store) == {"boat": 1}
    with store.snapshot() as view:
        assert rows(view, "SELECT ?g { GRAPH ?g { <urn:x:boat> ?p ?o } }") == [("urn:x:lexicon",)]


def test_a_folder_in_format_1_is_read_and_written(folder):
    with open_store(folder, read_only=True) as store:
        assert_holds_it_all(store)
    with open_store(folder) as store:
        assert_holds_it_all(store)
        store.write([prepared("ship", iri="urn:x:d"), prepared("raft")], replace=True)
        assert lemma_counts(store) == {"raft": 2, "ship": 2}


def test_a_file_that_an_older_version_stored_is_still_the_same_content(folder):
    item = Item("old.conllu", "", decode(conllu()), companions={})
    offered = process(item, Recipe({"iri": "urn:x:d"}, validate=False), produce_prepared).product
    with open_store(folder) as store:
        outcomes = store.write([offered, replace(offered, source_keys=("other",))])
        outcomes += store.write([offered], replace=True)
    assert [outcome.status for outcome in outcomes] == ["unchanged", "conflict", "replaced"]


def test_the_checkpoint_of_another_oxigraph_is_renewed_before_anything_reads_it(tmp_path, monkeypatch):
    def checkpoint():
        with open_store(tmp_path) as store:
            return store.catalogue.state("checkpoint")

    first = checkpoint()
    assert checkpoint() == first
    monkeypatch.setattr(pyoxigraph, "__version__", "99")
    assert checkpoint() != first


def test_a_backup_in_format_1_is_restored(tmp_path):
    records = [
        {"iri": "urn:x:d", "document": ENTRY, "sources": [SOURCE_KEY], "bytes": len(DOCUMENT)},
        {"iri": "urn:x:lexicon", "bytes": len(LEXICON)},
    ]
    with zipfile.ZipFile(tmp_path / "old.zip", "w") as backup:
        backup.writestr("format.json", '{"format": 1}')
        backup.writestr("graphs.nq", DOCUMENT + LEXICON)
        backup.writestr("catalogue.jsonl", "".join(json.dumps(record) + "\n" for record in records))
    with open_store(tmp_path / "data") as store, open_backup(tmp_path / "old.zip") as backup:
        restore(store, backup)
        assert_holds_it_all(store)


def test_what_is_written_as_format_1_is_format_1(folder, tmp_path_factory):
    def schema(data):
        with closing(sqlite3.connect(data / "catalogue.sqlite")) as catalogue:
            statements = catalogue.execute("SELECT sql FROM sqlite_master WHERE sql NOTNULL")
            return {" ".join(statement.split()) for (statement,) in statements}

    with open_store(new := tmp_path_factory.mktemp("new")) as store:
        (outcome,) = store.write([prepared()])
    assert FORMAT_VERSION == 1
    assert (schema(new), outcome.entry.to_json().keys()) == (schema(folder), ENTRY.keys())
    assert {path.name for path in new.iterdir()} == {"format.json", "catalogue.sqlite", "checkpoints", "lock"}
