import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

import annograph
from annograph.analysis.merge import merge
from annograph.formats import ANNOTATION_FORMATS
from annograph.text.collation import Collation
from tests.support import (
    CORPUS,
    EXAMPLES,
    class_counts,
    needs_corpus,
    select,
    through_store,
    triples,
    undeclared_terms,
)

HARBOUR = ["harbour.ptb", "harbour.conllu", "harbour.naf", "harbour.sty", "harbour.tml", "harbour.pipe"]
RAW_AND_TOKEN = st.sampled_from(
    [
        ("a", "a"),
        ("Zoë", "Zoe\u0308"),
        ("😀", "😀"),
        ("(", "-LRB-"),
        ("]", "-RSB-"),
        ("“", "``"),
        ("”", "''"),
        ("n’t", "n't"),
        ("—", "--"),
        ("…", "..."),
        ("13 819", "13_819"),
        ("1/2", "1\\/2"),
        (",", ","),
    ]
)
SUBJECTS_IN_CAUSES = """
SELECT DISTINCT ?word ?from WHERE {
  ?relation ag:category/rdfs:subClassOf* dcr:Cause ;
    ag:arg2/ag:anchor [ nif:beginIndex ?begin ; nif:endIndex ?end ] .
  { SELECT ?word ?from ?to {
    [ a ag:Dependency ; ag:category/rdfs:subClassOf* dcr:Subject ]
      ag:dependent/ag:anchor [ nif:anchorOf ?word ; nif:beginIndex ?from ; nif:endIndex ?to ] } }
  FILTER (?begin <= ?from && ?to <= ?end)
}"""


@pytest.fixture(scope="module")
def inputs():
    return [annograph.read(EXAMPLES / name) for name in HARBOUR]


@given(st.lists(st.tuples(RAW_AND_TOKEN, st.sampled_from(["", " ", "\n\n"])), min_size=1))
def test_tokens_land_on_their_raw_spelling(pieces):
    raw = "".join(word + gap for (word, _), gap in pieces)
    tokenised = " ".join(token for (_, token), _ in pieces)
    collation = Collation(tokenised, raw)
    found = [raw[slice(*collation.span(token.span()))] for token in re.finditer(r"\S+", tokenised)]
    assert found == [word for (word, _), _ in pieces]


def test_a_full_stop_that_a_treebank_doubles_is_the_same_text():
    collation = Collation("in the U.S. . Then", "in the U.S. Then")
    assert (collation.span((12, 13)), collation.span((14, 18))) == ((10, 11), (12, 16))


def test_every_annotation_keeps_its_words_and_its_origin(inputs):
    merged = merge(inputs)
    for document in inputs:
        for node in document.nodes.values():
            copy = merged.nodes[f"{document.format}/{node.id}"]
            assert (
                merged.text_of(copy).split() == document.text_of(node).split()
                or not copy.spans
                or node.is_a("ag:Structure")
                or node.is_a("ag:CharacterBlock")
                or node.is_a("ag:TextRegion")
            )
            assert bool(copy.spans) == bool(node.spans)
    origins = select(
        merged, "SELECT DISTINCT ?file { [] a ag:Layer ; ag:document <> ; ag:fromInput/ag:sourceFile ?file }"
    )
    assert sorted(origins) == sorted((name,) for name in HARBOUR)
    assert class_counts(merged)["ag:Token"] == sum(class_counts(document)["ag:Token"] for document in inputs)


def test_layers_of_all_formats_join_on_one_anchor(inputs):
    formats = select(
        merge(inputs), 'SELECT DISTINCT ?f { ?x ag:anchor/nif:anchorOf "sold" ; ag:layer/ag:sourceFormat ?f }'
    )
    assert sorted(formats) == [("conllu",), ("naf",), ("ptb",), ("story",), ("timeml",)]


def test_a_merged_document_is_valid_and_survives_the_store(inputs):
    before = [triples(document) for document in inputs]
    merged = merge([*inputs, inputs[0]])
    assert list(merged.validate().findings) == []
    assert not undeclared_terms(merged)
    assert triples(through_store(merged)) == triples(merged)
    assert [triples(document) for document in inputs] == before


@pytest.mark.parametrize("target", [format.name for format in ANNOTATION_FORMATS])
def test_a_merged_document_is_written_in_every_format(inputs, target):
    merged = merge(inputs)
    companions = {"text": merged.text.encode()} if target == "pdtb" else {}
    assert annograph.read(merged.serialize(target), **companions).validate().conforms


def test_a_header_that_only_timeml_has_does_not_part_the_texts():
    timeml = (
        b'<TimeML><DOCID>log7</DOCID><TEXT>It <EVENT eid="e1" class="STATE">sank</EVENT>.</TEXT></TimeML>'
    )
    merged = merge([annograph.read(b"(S (NP (PRP It)) (VP (VBD sank)) (. .))"), annograph.read(timeml)])
    assert [token.spans for token in merged.of_type("ag:Token")][1] == merged.nodes["timeml/e1"].spans


def test_different_texts_are_refused_where_they_part():
    one = annograph.read(b"(S (NP (DT The) (NN tide)) (VP (VBD rose)))", name="one.ptb")
    other = annograph.read(b"(S (NP (DT The) (NN tide)) (VP (VBD fell)))", name="other.ptb")
    with pytest.raises(
        annograph.InputError, match=r"offset 9 .*one.ptb goes on with 'rose'.*other.ptb goes on with 'fell'"
    ):
        merge([one, other])


@needs_corpus
@pytest.mark.parametrize("stem", ["academic_exposure", "bio_byron", "court_insanity", "news_iodine"])
def test_one_query_finds_the_subjects_inside_causes(stem):
    paths = [
        CORPUS / folder / f"gum_{stem}.{ending}"
        for folder, ending in (("ptb", "ptb"), ("conllu", "conllu"), ("pdtb", "pipe"))
    ]
    # The same question, answered from the files: count characters that are not white space.
    text = paths[2].with_suffix(".txt").read_text()
    ink = [found.start() for found in re.finditer(r"\S", text)]
    rows = [line.split("|") for line in paths[2].read_text().splitlines()]
    causes = [
        span.split("..")
        for row in rows
        if "contingency.cause" in "".join(row[8:13]).lower()
        for span in row[20].split(";")
    ]
    expected, passed = set(), 0
    for row in (line.split("\t") for line in paths[1].read_text().splitlines() if re.match(r"\d+\t", line)):
        if row[7].startswith(("nsubj", "csubj")) and any(int(b) <= ink[passed] < int(e) for b, e in causes):
            expected.add((row[1], str(ink[passed])))
        passed += len(row[1].replace(" ", ""))
    assert expected
    assert set(select(merge([annograph.read(path) for path in paths]), SUBJECTS_IN_CAUSES)) == expected


def pipe_row(connective, arg1, arg2):
    columns = dict(enumerate(["Explicit", connective])) | {8: "Contingency.Cause.Reason", 14: arg1, 20: arg2}
    return "|".join(columns.get(number, "") for number in range(34)).encode()


def conllu(text, *rows):
    lines = ["\t".join([*row.split(), *"_" * 8]) for row in rows]
    return annograph.read("\n".join([f"# text = {text}", *lines, ""]).encode())


WET = ("1-2 I'm", "1 I", "2 'm", "3 wet", "4 ,", "5 as", "6 rain", "7 fell")


@pytest.mark.parametrize(
    "spans", [("9..11", "0..7", "12..21"), ("11..13", "0..8", "14..23")], ids=["as written", "tokenised"]
)
@pytest.mark.parametrize("order", [1, -1])
def test_a_file_without_its_text_is_read_on_that_of_another_input(spans, order):
    merged = merge([annograph.read(pipe_row(*spans)), conllu("I'm wet, as rain fell", *WET)][::order])
    (relation,) = merged.of_type("ag:DiscourseRelation")
    parts = (relation, relation.link("ag:arg1"), relation.link("ag:arg2"))
    assert [merged.text_of(part).replace(" ", "") for part in parts] == ["as", "I'mwet", "rainfell"]
    assert [finding.code for finding in merged.findings] == ["text-borrowed"]


def test_a_text_that_the_offsets_miss_is_not_borrowed():
    merged = merge(
        [annograph.read(pipe_row("9..11", "0..7", "13..21")), conllu("I'm wet, as rain fell", *WET)]
    )
    assert not any(node.spans for node in merged.of_type("ag:DiscourseArgument"))
    assert "merged-without-text" in [finding.code for finding in merged.findings]


@pytest.mark.parametrize("order", [1, -1])
def test_a_contraction_is_the_same_text_as_its_words(order):
    rows = conllu("près du port", "1 près", "2-3 du", "2 de", "3 le", "4 port")
    tree = annograph.read("(PP (ADV près) (P de) (NP (DET le) (NC port)))".encode())
    merged = merge([rows, tree][::order])
    leaves = [node for node in merged.of_type("ag:Token") if node.is_a("ag:Constituent")]
    assert [merged.text_of(leaf) for leaf in leaves] == ["près", "du", "du", "port"]


def test_a_rebuilt_text_may_lack_what_the_other_leaves_untokenised():
    tree = b"(S (NNS Gulls) (VBP cry))"
    headed = annograph.read(tree, text=b"Notes\nGulls cry")
    merged = merge([annograph.read(tree), headed])
    assert [token.spans for token in merged.of_type("ag:Token")] == [((6, 11),), ((12, 15),)] * 2
    with pytest.raises(annograph.InputError, match="not the same"):
        merge([annograph.read(tree, text=b"Memo\nGulls cry"), headed])


def test_validation_names_the_file_and_line_that_a_layer_came_from(tmp_path):
    (tmp_path / "a.txt").write_text("Go. As rain fell")
    (tmp_path / "a.mrg").write_text("(S (VB Go) (. .))\n(S (IN As) (NN rain) (VBD fell) (-NONE- *-4))")
    (tmp_path / "a.pipe").write_bytes(pipe_row("4..6", "0..2", "7..16"))
    relations = annograph.read(tmp_path / "a.pipe")
    for document in (relations, merge([relations])):
        (violation,) = document.validate().findings.violations()
        assert (violation.file, violation.line) == (str(tmp_path / "a.mrg"), 2)


def test_a_raw_text_is_preferred_to_the_tokens_that_gr_quotes():
    relations = annograph.read(b"% tokens = Gulls cry .\nsubj(cry, Gulls, _)")
    tree = annograph.read(b"(S (NNS Gulls) (VBP cry) (. .))", text=b"Gulls cry.")
    assert merge([relations, tree]).text == "Gulls cry."
