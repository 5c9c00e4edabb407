from functools import cache

import pytest
from lxml import etree

import annograph
from annograph.writing import write
from tests.support import (
    CORPUS,
    EXAMPLES,
    class_counts,
    corpus_files,
    expected_counts,
    needs_corpus,
    through_store,
    undeclared_terms,
)
from tests.timeml.samples import SAMPLES, read, xml_content

REFUSED = {"fr_2003-01-15-0002_2.tml": "empty", "fr_2003-01-15-0009.tml": "no annotation"}


@cache
def schema():
    return etree.XMLSchema(file=str(CORPUS / "schemas" / "TimeML_1.2.1.xsd"))


def assert_converts(document):
    """Both targets read back without violations, with every link that was not reported as lost."""
    links = len(document.of_type("ag:TemporalLink"))
    for target in ("timeml:1.2.1", "timeml:draft2"):
        output = write(document, target)
        if target == "timeml:1.2.1":
            schema().assertValid(etree.fromstring(output.data))
        elif not links:
            continue
        again = annograph.read(output.data, format="timeml")
        assert again.text.rstrip() == document.text.rstrip()
        assert len(again.of_type("ag:TemporalLink")) == links - output.losses.get("ag:TemporalLink", 0)
        assert [str(f) for f in again.validate().findings if f.severity == "violation"] == []


@pytest.mark.parametrize("path", corpus_files("timeml/*"))
def test_timeml_file(path):
    if path.name in REFUSED:
        with pytest.raises(annograph.InputError, match=REFUSED[path.name]):
            annograph.read(path)
        return
    document = annograph.read(path)
    counts, expected = class_counts(document), expected_counts(path)
    assert expected
    assert {name: counts[name] for name in expected} == expected
    assert undeclared_terms(document) == set()
    output = write(through_store(document), "source", strict=True)
    assert xml_content(output.data) == xml_content(path.read_bytes())
    if document.dialect != "1.2.1":
        assert_converts(document)


@pytest.mark.parametrize("path", corpus_files("naf/*", "story/*.sty"))
def test_other_formats_give_valid_timeml(path):
    data = path.read_bytes()
    if b"<tlink" in data or b"<timex3" in data or path == min(path.parent.glob(f"*{path.suffix}")):
        assert_converts(annograph.read(path))


@needs_corpus
@pytest.mark.parametrize("dialect", ["stag", "draft2", "tempeval"])
def test_other_dialects_give_valid_timeml(dialect):
    assert_converts(read(SAMPLES[dialect]))


@needs_corpus
def test_the_example_is_valid():
    schema().assertValid(etree.parse(EXAMPLES / "harbour.tml"))
