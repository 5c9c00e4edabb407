import codecs
import re
from functools import cache

import pytest

import annograph
from annograph.analysis.derive.gorn import derive_gorn
from annograph.writing import write
from tests.pdtb.samples import content_lines
from tests.support import CORPUS, corpus_files, expected_counts, needs_corpus, through_store, undeclared_terms

FILES = corpus_files("pdtb/*.pipe")
read = cache(annograph.read)


def argument_spans(document):
    return [span for node in document.of_type("ag:DiscourseArgument") for span in node.spans]


@pytest.mark.parametrize("path", FILES)
def test_counts_and_conformance(path):
    document = read(path)
    assert {"ag:DiscourseRelation": len(document.of_type("ag:DiscourseRelation"))} == expected_counts(path)
    assert document.validate().conforms
    assert undeclared_terms(document) == set()


@pytest.mark.parametrize("path", FILES)
def test_round_trip(path):
    written = write(through_store(read(path)), "source", strict=True).data
    assert content_lines(written.decode()) == content_lines(path.read_bytes().decode())


@pytest.mark.parametrize("path", FILES)
def test_arguments_fall_on_words_however_the_text_is_saved(path):
    document = read(path)
    words = [found.span() for found in re.finditer(r"\w+|\S", document.text)]
    begins, ends = (set(edges) for edges in zip(*words, strict=True))
    spans = argument_spans(document)
    # The parser that made the wing files loses its place in some figure captions.
    share = 0.9 if path.name.startswith("wing") else 0.99
    assert sum(begin in begins and end in ends for begin, end in spans) >= share * len(spans)
    for saved in (codecs.BOM_UTF8 + document.text.encode(), document.text.replace("\n", "\r\n").encode()):
        assert argument_spans(annograph.read(path.read_bytes(), text=saved)) == spans


@pytest.mark.parametrize("path", corpus_files("pdtb/gum_*.pipe"))
def test_derived_addresses_add_only_punctuation_and_read_back(path):
    document = annograph.read(path)
    derive_gorn(document)
    block = document.serialize("pdtb:block2")
    again = annograph.read(block, text=path.with_suffix(".txt"), trees=path.with_suffix(".mrg"))
    assert again.validate().conforms
    for argument in again.of_type("ag:DiscourseArgument"):
        covered = " ".join(again.text_of(node) for node in argument.links("ag:covers"))
        assert re.findall(r"[^\W_]+", covered) == re.findall(r"[^\W_]+", again.text_of(argument))


@needs_corpus
def test_links_to_olia_name_its_classes():
    registry = (annograph.resources.ONTOLOGY / "dcr-discourse.ttl").read_text()
    linked = set(re.findall(r"olia-pdtb:(\w+)", registry))
    declared = re.findall(
        r'<owl:Class rdf:about="[^"]*[#;](\w+)"', (CORPUS / "vocab/discourse.PDTB.owl").read_text()
    )
    assert linked
    assert linked <= set(declared)
