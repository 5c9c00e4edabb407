"""The benchmarks work and their inputs are sound. No time is judged here."""

import shutil

import pytest

import annograph
from annograph import formats
from annograph.queries import shipped
from benchmarks.__main__ import report
from benchmarks.generated import FORMATS, generate
from benchmarks.generated.prose import compose
from benchmarks.report import at_most, faster
from benchmarks.rows import ROWS
from benchmarks.workbench import Sizes, Workbench, examine
from tests.support import EXAMPLES, triples

TINY = Sizes(**dict.fromkeys(Sizes.__annotations__, 1) | {"document_tokens": 30, "busy_seconds": 0})
LINES = {
    "naf": "| rdflib adding and serialising |",
    "lxml": "| lxml merely parsing |",
    "readers": "| CoNLL-U to Turtle (1 generated file",
    "validate": "| rdflib and pySHACL |",
    "start": "| `annograph convert` on a small file",
    "jobs": "| `--jobs 1` |",
    "load": "| pyoxigraph `bulk_load` of the N-Quads |",
    "http": "| at most 1.3, plus 10 ms |",
    "queries": "| rdflib in memory",
    "scale": "| timeline |",
    "batch": "| Peak memory of a batch of 10 files | 1 files |",
    "size": "| Bytes on disk per token |",
    "latency": "| Requests lost under 32 concurrent clients | requests sent | 0 | 32 |",
}


@pytest.fixture(scope="module")
def bench(tmp_path_factory):
    return Workbench(tmp_path_factory.mktemp("bench"), TINY, readers=("conllu",))


def test_every_reader_has_a_generator():
    assert set(FORMATS) == {format.package for format in formats.FORMATS.values()} - {None}


@pytest.mark.parametrize("format", FORMATS)
def test_a_generated_document_is_valid_and_holds_its_prose(format, tmp_path):
    document, prose = annograph.read(generate(tmp_path, format, 300, seed=1)), compose(300, seed=1)
    assert document.format == format
    assert list(document.validate().findings) == []
    assert document.text.split() == prose.text.split()
    marked = [clause.verb for clause in prose.clauses] if format == "timeml" else prose.words
    nodes = document.of_type("ag:Event" if format == "timeml" else "ag:Token")
    assert [document.text_of(node) for node in nodes] == [word.form for word in marked]


def test_the_seed_decides_the_text():
    assert compose(100, seed=1).text == compose(100, seed=1).text != compose(100, seed=2).text


@pytest.mark.parametrize("row", ROWS)
def test_the_report_has_the_row(row, bench):
    text = report(bench, [row])
    assert LINES[row] in text
    if row in ("http", "queries"):
        assert all(f"| {query.name} |" in text for query in shipped())


def test_a_row_that_fails_is_reported_beside_the_others(bench, monkeypatch):
    monkeypatch.setitem(ROWS, "load", lambda bench: 1 / 0)
    text = report(bench, ["load", "lxml"])
    assert "| `--only load` |  | failed: ZeroDivisionError |  |  |  | **no** |" in text
    assert LINES["lxml"] in text


def test_a_missed_target_is_reported():
    assert [faster("", "", 1, baseline, target=10).holds for baseline in (9.9, 10)] == [False, True]
    assert [at_most("", "", ours, 1, target=4).holds for ours in (4, 4.1)] == [True, False]


def test_a_corpus_is_used_with_its_companions_and_repeated(tmp_path):
    (corpus := tmp_path / "corpus").mkdir()
    for name in ("harbour.ptb", "harbour.txt"):
        shutil.copy(EXAMPLES / name, corpus)
    (corpus / "notes.md").write_text("Not annotation.")
    folder = Workbench(tmp_path, TINY, corpus).mixed_folder(50)
    copies = [examine(path) for path in folder.glob("*/*.ptb")]
    assert [(copy.tokens, len(copy.companions)) for copy in copies] == [(21, 1)] * 3
    assert copies[0].triples == len(triples(annograph.read(EXAMPLES / "harbour.ptb")))
