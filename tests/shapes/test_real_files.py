"""The shapes on the examples and on real files."""

import pytest

from tests.ontology.samples import EXAMPLE_FILES, read, small_real_files
from tests.shapes.harness import summary
from tests.shapes.sample import build
from tests.support import corpus_files

DEFECTIVE = corpus_files("naf/hotel_en.kaf", "naf/knp_v1.naf", "timeml/fr_2003-01-15-0002.tml")


@pytest.mark.parametrize("path", EXAMPLE_FILES)
def test_example_has_no_result(path):
    assert read(path).validate().results == []


@pytest.mark.parametrize("path", small_real_files(1, 8_000) + DEFECTIVE)
def test_engines_agree(path):
    document = read(path)
    assert summary(document.validate().results) == summary(document.validate(engine="pyshacl").results)


@pytest.mark.parametrize("path", corpus_files("naf/knp_v1.naf"))
def test_second_parent_is_traced_to_the_line_of_its_node(path):
    report = read(path).validate()
    result = next(result for result in report.results if "several parents" in result.message)
    assert not report.conforms
    assert f'id="{result.source_id}"' in path.read_text().splitlines()[result.line - 1]
    assert path.read_text().count(f'from="{result.source_id}"') == 2


@pytest.mark.parametrize("engine", ["native", "pyshacl"])
@pytest.mark.parametrize("span", [(22, 400), (9, 6)])
def test_bad_offsets_are_traced_to_their_annotation(span, engine):
    document = build(w1=("Token", "gulls", {}), w2=("Token", "began", {}))
    document.nodes["w2"].spans, document.nodes["w2"].line = (span,), 7
    [result] = document.validate(engine=engine).results
    assert (result.severity, result.source_id, result.line) == ("violation", "w2", 7)


def test_only_the_nodes_on_a_cycle_are_reported():
    document = build(
        a=("Constituent", None, {"parent": "#b"}),
        b=("Constituent", None, {"parent": "#a"}),
        below=("Constituent", None, {"parent": "#a"}),
    )
    assert [result.source_id for result in document.validate().results] == ["a", "b"]


def test_warnings_leave_a_document_conforming():
    report = build(e1=("Event", "began", {"tense": "SOMETIME"})).validate()
    assert [result.severity for result in report.results] == ["warning"]
    assert report.conforms
