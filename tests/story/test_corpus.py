"""The real tales, checked against their own files."""

import pytest

import annograph
from annograph.text.align import unescape
from tests.story.content import content, descs
from tests.support import class_counts, corpus_files, expected_counts, through_rdf, undeclared_terms


@pytest.fixture(scope="module", params=corpus_files("story/*.sty"))
def tale(request):
    return request.param, annograph.read(request.param)


def test_counts_and_terms(tale):
    path, document = tale
    expected, counts = expected_counts(path), class_counts(document)
    assert expected
    assert {name: counts[name] for name in expected} == expected
    assert counts["ag:Structure"] == 0
    assert undeclared_terms(document) == set()


def test_only_dangling_ids_are_violations(tale):
    path, document = tale
    tagged = {desc.get("id") for desc in descs(path.read_bytes(), "pos")}
    dangling = [stem for stem in descs(path.read_bytes(), "stem") if stem.text.split()[0] not in tagged]
    violations = [f.message for f in document.validate().findings if f.severity == "violation"]
    assert bool(violations) == bool(dangling)
    assert all("does not define" in message for message in violations)


def test_tokens_lie_on_their_words(tale):
    _, document = tale
    pairs = [(unescape(t.string("ag:form")), document.text_of(t)) for t in document.of_type("ag:Token")]
    differing = {pair for pair in pairs if pair[0] != pair[1] and pair[1] not in ('"', "'")}
    assert differing <= {("devor", "devour"), ("center", "centre")}


def test_pointers_span_what_the_desc_says(tale):
    """Stated offsets are compared through the tokens' own, which also holds where they have drifted."""
    path, document = tale
    stated = {}
    for desc in descs(path.read_bytes(), "token"):
        begin, end = document.nodes[desc.get("id")].extent
        stated["begin", begin] = int(desc.get("off"))
        stated["end", end] = int(desc.get("off")) + int(desc.get("len"))
    for desc in descs(path.read_bytes(), "semroles"):
        predicate = document.nodes[desc.get("id")]
        begins, ends = zip(*(node.extent for node in (predicate, *predicate.links("ag:role"))), strict=True)
        begin, end = stated["begin", min(begins)], stated["end", max(ends)]
        assert (begin, end - begin) == (int(desc.get("off")), int(desc.get("len")))


def test_round_trip(tale):
    path, document = tale
    assert content(through_rdf(document).serialize("source", strict=True)) == content(path.read_bytes())
