import json
import random
import subprocess
import sys
import time

import pytest

import annograph
from annograph.store import StoreError, embedded, open_store, prepare, vocabulary
from annograph.store.catalogue import Catalogue
from tests.store.contract import StoreContract
from tests.store.documents import LEMMAS, lemma_counts, prepared, rows
from tests.support import EXAMPLES, REPOSITORY, triples


class TestEmbeddedStore(StoreContract):
    @pytest.fixture
    def reopen(self, tmp_path):
        return lambda: open_store(tmp_path / "data")


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("harbour.*")), ids=lambda path: path.name)
def test_triples_are_counted_without_parsing(path):
    source = b"(S (NN a) (, ,) (NN b))" if path.suffix == ".txt" else path
    document = annograph.read(source)
    assert prepare(document).entry.triples == len(triples(document))


def test_a_snapshot_outlives_later_writes_and_is_then_removed(tmp_path):
    with open_store(tmp_path) as store:
        store.write([prepared("boat", iri="urn:x:d")])
        with store.snapshot() as before:
            store.write([prepared("ship", iri="urn:x:d")], replace=True)
            assert rows(before, LEMMAS) == [("boat", "2")]
        store.tidy()
        assert len(list((tmp_path / "checkpoints").iterdir())) == 1
        assert lemma_counts(store) == {"ship": 2}


def test_bulk_writes_and_reopening_the_working_copy_lose_nothing(tmp_path, monkeypatch):
    monkeypatch.setattr(embedded, "_BULK_BYTES", 0)
    monkeypatch.setattr(embedded, "_WRITES_PER_OPENING", 2)
    with open_store(tmp_path) as store:
        for lemma in "abcde":
            store.write([prepared(lemma, iri="urn:x:" + min(lemma, "c"))], replace=True)
        assert lemma_counts(store) == dict.fromkeys("abe", 2)


def test_compacting_merges_the_tables_and_keeps_the_content(tmp_path):
    with open_store(tmp_path) as store:
        for lemma in "ab":
            store.write([prepared(lemma, iri="urn:x:" + lemma)])
        store.compact()
        assert lemma_counts(store) == {"a": 2, "b": 2}
        # Oxigraph has twelve column families, and each write adds a table to eight of them.
        assert len(list(tmp_path.glob("checkpoints/*/*.sst"))) <= 12


def test_a_write_that_several_loaders_share_is_whole(tmp_path, monkeypatch):
    for name, value in {"_BULK_BYTES": 0, "_BYTES_A_LOADER": 1, "_MOST_LOADERS": 3}.items():
        monkeypatch.setattr(embedded, name, value)
    with open_store(tmp_path) as store:
        store.write([prepared(lemma, iri="urn:x:" + lemma) for lemma in "abcde"])
        assert lemma_counts(store) == dict.fromkeys("abcde", 2)


@pytest.mark.parametrize(
    ("owner", "step"),
    [(embedded, "trig"), (embedded.EmbeddedStore, "_checkpoint"), (embedded, "sync"), (Catalogue, "apply")],
)
def test_a_replacement_that_fails_at_any_step_leaves_the_old_document(tmp_path, monkeypatch, owner, step):
    def full_disk(*_):
        raise OSError(28, "No space left on device")

    with open_store(tmp_path) as store:
        (old,) = store.write([prepared("boat", iri="urn:x:d")])
        with monkeypatch.context() as patch, pytest.raises(StoreError, match="No space left"):
            patch.setattr(owner, step, full_disk)
            store.write([prepared("ship", iri="urn:x:d")], replace=True)
        store.write([prepared("raft")])
        assert lemma_counts(store) == {"boat": 2, "raft": 2}
        assert store.catalogue.by_iri("urn:x:d") == old.entry


ENDLESS_WRITER = """
import itertools, sys
from annograph.store import embedded, open_store
from tests.store.documents import prepared
first = int(sys.argv[2])
embedded._BULK_BYTES = int(sys.argv[3])
with open_store(sys.argv[1]) as store:
    for version in itertools.count(first):
        store.write([prepared(str(version), 20, iri="urn:x:d", name=str(version))], replace=True)
        print(version, flush=True)
"""


def test_a_writer_killed_at_any_moment_leaves_one_whole_version(tmp_path):
    chance, version = random.Random(6), 0
    for attempt in range(8):
        command = [sys.executable, "-c", ENDLESS_WRITER, tmp_path, str(version + 1), str(attempt % 2 << 30)]
        with subprocess.Popen(command, stdout=subprocess.PIPE, cwd=REPOSITORY) as writer:
            acknowledged = [writer.stdout.readline()]
            time.sleep(chance.uniform(0, 0.15))
            writer.kill()
            acknowledged += writer.stdout.readlines()
        with open_store(tmp_path) as store:
            version = int(store.catalogue.by_iri("urn:x:d").name)
            assert version - int(acknowledged[-1]) in (0, 1)
            assert lemma_counts(store) == {str(version): 40}


def test_a_second_writer_is_told_who_has_the_folder_and_a_reader_is_let_in(tmp_path):
    with open_store(tmp_path) as store:
        store.write([prepared()])
        with pytest.raises(StoreError, match=r"in use by another annograph process \(pid \d+\)"):
            open_store(tmp_path)
        with open_store(tmp_path, read_only=True) as reader:
            assert lemma_counts(reader) == {"boat": 2}
        store.write([prepared("ship")])


@pytest.mark.parametrize("read_only", [False, True])
def test_a_newer_format_is_refused(tmp_path, read_only):
    open_store(tmp_path).close()
    assert json.loads((tmp_path / "format.json").read_text()) == {"format": 1}
    (tmp_path / "format.json").write_text('{"format": 2}')
    with pytest.raises(StoreError, match="format version 2"):
        open_store(tmp_path, read_only=read_only)


def test_somebody_elses_folder_is_left_alone(tmp_path):
    (tmp_path / "work").mkdir()
    with pytest.raises(StoreError, match="not annograph's"):
        open_store(tmp_path)
    assert (tmp_path / "work").is_dir()


def test_a_changed_ontology_replaces_the_stored_one(tmp_path, monkeypatch):
    open_store(tmp_path).close()
    monkeypatch.setitem(vocabulary.VOCABULARY_GRAPHS, vocabulary.ONTOLOGY_GRAPH, lambda: "<a:s> <a:p> 1 .")
    with open_store(tmp_path) as store, store.snapshot() as view:
        assert rows(view, "SELECT ?s { ?s ?p ?o }", default_graphs=(vocabulary.ONTOLOGY_GRAPH,)) == [("a:s",)]
