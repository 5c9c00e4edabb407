"""Real NAF and KAF files."""

import unicodedata
from collections import Counter

import pytest
from lxml import etree

import annograph
from annograph.writing import write
from tests.naf.comparison import assert_same_content
from tests.support import corpus_files, expected_counts, through_store, undeclared_terms

# Larger files go back from the document as it was read: loading them from a store takes seconds each.
LARGEST_THROUGH_STORE = 260_000
SIGNS = {"#": "£"}


@pytest.fixture(scope="module", params=corpus_files("naf/*"))
def real(request):
    return request.param, annograph.read(request.param)


def test_counts_and_terms(real):
    path, document = real
    counts = Counter(name for node in document.nodes.values() for name in node.types)
    expected = expected_counts(path)
    assert {name: counts[name] for name in expected} == expected
    assert undeclared_terms(document) == set()


def letters(text):
    return "".join(c for c in text if unicodedata.category(c)[0] in "LNS" and c != "`")


def test_tokens_lie_in_order_on_their_own_words(real):
    path, document = real
    forms = [wf.text or "" for wf in etree.parse(path).iter("wf")]
    end = 0
    for form, token in zip(forms, document.of_type("ag:Token"), strict=True):
        if form.strip():
            ((begin, next_end),) = token.spans
            assert begin >= end
            assert letters(document.text[begin:next_end]) in (letters(form), SIGNS.get(form))
            end = next_end


def test_round_trip(real):
    path, document = real
    output = write(
        through_store(document) if path.stat().st_size < LARGEST_THROUGH_STORE else document, "source"
    )
    assert_same_content(output.data, path.read_bytes())
    assert output.losses == {}
