import pytest

import annograph
from annograph.diagnostics import InputError
from annograph.formats.pdtb import detect
from annograph.text.source import decode
from tests.pdtb.samples import (
    BLOCK1,
    BLOCK2,
    EXPLICIT_2,
    EXPLICIT_3,
    IMPLICIT_3,
    PIPE2,
    PIPE3,
    SAMPLES,
    TEXT,
    TREES,
    read,
    row,
)
from tests.support import EXAMPLES, assert_triples, codes, saved_variants, select, triples, undeclared_terms

ARGUMENTS = "SELECT ?a ?b { ?r ag:position ?n ; ag:arg1/ag:anchor/nif:anchorOf ?a ; "
ARGUMENTS += "ag:arg2/ag:anchor/nif:anchorOf ?b } ORDER BY ?n ?a"


def covered_labels(document, id):
    return [node.string("ag:label") for node in document.nodes[id].links("ag:covers")]


@pytest.mark.parametrize("variant", SAMPLES)
def test_sound_file_has_no_finding(variant):
    document = read(SAMPLES[variant])
    assert (document.format, document.dialect) == ("pdtb", variant)
    assert list(document.validate().findings) == []
    assert undeclared_terms(document) == set()


def test_block1_has_five_types_with_features_supplements_and_sites():
    assert_triples(
        read(BLOCK1),
        """
        <#relation=1> a ag:DiscourseRelation ; ag:label "Explicit" ; ag:category dcr:ExplicitRelation ;
            ag:anchor <#char=25,36> ; ag:connective "though" ; ag:attributionSource "Ot" ;
            ag:attributionFactuality "Fact" ; ag:polarity "Pos" ;
            ag:sup1 <#sup1=1> ; ag:arg1 <#arg1=1> ; ag:arg2 <#arg2=1> .
        <#sup1=1> a ag:DiscourseSupplement ; ag:anchor <#char=0,9> ; ag:gornAddress "0,0;0,1,0;0,2" .
        <#arg1=1> a ag:DiscourseArgument ; ag:anchor <#char=10,24> ; ag:attributionFactuality "Null" .
        <#arg2=1> ag:attributionSource "Inh" ; ag:attributionFactuality "Inh" ; ag:polarity "Neg" .
        <#relation=2> ag:category dcr:ImplicitRelation, dcr:Result, dcr:TemporalSense ;
            ag:inferenceOffset 49 ; ag:sentenceNumber 1 ; ag:inferenceSentence <#tree=2> ;
            ag:connective "so" ; ag:sense1a "Consequence" ;
            ag:secondConnective "then" ; ag:sense2a "Temporal" ; ag:sup2 <#sup2=1> .
        <#arg1=2> ag:anchor <#char=0,9>, <#char=20,24> .
        <#relation=3> ag:category dcr:AlternativeLexicalization, dcr:Result ; ag:anchor <#char=66,77> .
        <#relation=4> ag:category dcr:EntityRelation ; ag:inferenceOffset 91 ; ag:sentenceNumber 3 .
        <#relation=5> ag:category dcr:NoRelation ; ag:arg2 <#arg2=5> .
        <#arg2=5> ag:anchor <#char=108,117> .
        """,
    )


def test_block1_as_the_specification_prints_it():
    printed = (
        BLOCK1.replace("____Explicit____", "____Explicit____     (Explicit)")
        .replace("0,0;0,1,0;0,2\n", "0,0;//    (GornAddressList)\n0,1,0;//\n  (GornAddressList)\n0,2\n")
        .replace("though\n", "though    (ConnHead)\n\n")
        .replace("____Implicit____", "____Implicit___")
    )
    assert triples(read(printed)) == triples(read(BLOCK1))


def test_block1_lines_that_start_with_a_hash_are_comments():
    bare = "".join(line for line in BLOCK1.splitlines(keepends=True) if not line.startswith("#"))
    assert triples(read(bare)) == triples(read(BLOCK1))
    remarked = read("# checked\n" + BLOCK1.replace("Ot\nFact\n", "Ot\n# unsure\nFact\n"))
    assert_triples(remarked, '<#relation=1> ag:comment "unsure" ; ag:attributionFactuality "Fact" .')
    assert list(remarked.findings) == []


def test_block2():
    assert_triples(
        read(BLOCK2),
        """
        <#relation=1> ag:connective "though" ; ag:category dcr:Arg1AsDenier, dcr:Contrast ;
            ag:sense1b "Comparison.Contrast" ; ag:attributionType "Comm" ;
            ag:attributionPhrase <#attribution=1> .
        <#attribution=1> a ag:AttributionPhrase ; ag:anchor <#char=0,9> .
        <#arg2=1> ag:polarity "Neg" ; ag:determinacy "Indet" .
        <#relation=2> ag:connective "so, in short" ; ag:sense1a "Contingency.Cause.Result" ;
            ag:secondConnective "then" ; ag:sense2b "Expansion.Conjunction" ; ag:inferenceOffset 66 .
        <#arg1=2> ag:anchor <#char=0,64> ; ag:attributionPhrase <#arg1-attribution=1> .
        <#relation=3> ag:category dcr:AlternativeLexicalization, dcr:Justification .
        <#relation=4> ag:category dcr:NoRelation ; ag:sentenceNumber 4 .
        """,
    )


def test_pipe2():
    assert_triples(
        read(PIPE2),
        """
        <#relation=1> ag:sectionNumber "00" ; ag:fileNumber "07" ; ag:connective "though" ;
            ag:anchor <#char=25,36> ; ag:attributionSource "Ot" .
        <#attribution=1> ag:anchor <#char=0,9> .
        <#arg2=1> ag:anchor <#char=37,47> ; ag:determinacy "Indet" .
        <#relation=2> ag:connective "so" ; ag:secondConnective "then" ; ag:sense1b "Expansion" ;
            ag:sense2a "Temporal" ; ag:sense2b "Comparison" ; ag:inferenceOffset 66 ; ag:sentenceNumber 2 .
        <#sup1=1> ag:anchor <#char=0,4> . <#sup2=1> ag:anchor <#char=91,106> .
        """,
    )


def test_pipe3():
    assert_triples(
        read(PIPE3),
        """
        <#relation=1> ag:category dcr:ExplicitRelation, dcr:Arg1AsDenier ; ag:propBankRole "ARGM-ADV" ;
            ag:propBankVerb "sink" ; ag:relationProvenance "PDTB3" ; ag:relationLink "LINK1" .
        <#attribution=1> ag:anchor <#char=0,9> .
        <#relation=2> ag:inferenceOffset 66 ; ag:connective "so" .
        """,
    )


@pytest.mark.parametrize("width", [21, 27, 34, 41, 44, 48, 60])
def test_annotator_rows_of_any_width(width):
    document = read(row(width, IMPLICIT_3 | {39: "checked"}))
    assert document.dialect == "pipe3"
    assert select(document, ARGUMENTS) == [("The café closed", "That is why prices rose")]
    assert document.nodes["relation=1"].features() == ([("column 39", "checked")] if width > 39 else [])


def test_bar_inside_quoted_text():
    text = TEXT.replace("ferry", "f|r|y").replace("was", "w|s")
    document = read(row(48, EXPLICIT_2 | {24: "the f|r|y sank", 34: "it w|s new"}), text, None)
    assert select(document, ARGUMENTS) == [("the f|r|y sank", "it w|s new")]
    assert codes(document.findings) == {"missing-trees"}


@pytest.mark.parametrize(
    "sense",
    [
        "Consequence",
        "Cause.Claim",
        "contingency.cause.reason",
        "Contingency.Pragmatic_cause. Justification",
        "Contingency.Cause+SpeechAct.Result+SpeechAct",
    ],
)
def test_causal_senses_of_every_release_lie_under_cause(sense):
    query = "ASK { ?r ag:category/rdfs:subClassOf* dcr:Cause . dcr:Cause rdfs:subClassOf dcr:Contingency }"
    assert select(read(row(34, IMPLICIT_3 | {8: sense}), trees=None), query)


def test_unknown_sense_keeps_its_label_and_gets_no_category():
    document = read(row(34, IMPLICIT_3 | {8: "Contingncy.Cause"}))
    assert document.nodes["relation=1"].categories() == ["dcr:ImplicitRelation"]
    assert document.nodes["relation=1"].get("ag:sense1a") == "Contingncy.Cause"
    assert codes(document.findings) == {"unknown-sense"}


def test_gorn_addresses_lead_to_constituents():
    document = read(BLOCK1.replace("108..117\n4", "108..117\n4,0,0,0;4,1"))
    assert covered_labels(document, "relation=1") == ["RB", "IN"]
    assert covered_labels(document, "arg1=1") == ["NP", "VBD"]
    assert covered_labels(document, "arg2=2") == ["S"]
    assert covered_labels(document, "arg2=5") == ["NNS", "VP"]


@pytest.mark.parametrize("root", ["(ROOT (S", "(TOP (S"])
def test_addresses_skip_a_named_root(root):
    assert covered_labels(read(BLOCK1, trees=TREES.replace("((S", root)), "arg1=1") == ["NP", "VBD"]


@pytest.mark.parametrize(
    ("address", "code"),
    [("9", "unresolved-gorn-address"), ("4,0,0,1", "unresolved-gorn-address"), ("0", "gorn-misses-spans")],
)
def test_wrong_address_is_kept_and_reported(address, code):
    document = read(BLOCK1.replace("108..117\n4", f"108..117\n{address}"))
    assert codes(document.findings) == {code}
    assert document.nodes["arg2=5"].get("ag:gornAddress") == address


def test_without_companions_the_stated_values_stay():
    document = read(BLOCK2, None, None)
    assert codes(document.findings) == {"missing-text", "missing-trees"}
    assert document.validate().conforms
    assert not select(document, "ASK { ?x ag:anchor ?y }")
    assert_triples(document, '<#arg1=1> ag:statedSpans "10..24" ; ag:quotedText "the ferry sank" .')


def test_spans_do_not_count_in_a_text_rebuilt_from_trees():
    document = read(BLOCK1, None)
    assert codes(document.findings) == {"missing-text"}
    assert document.nodes["arg1=1"].spans == ()
    assert covered_labels(document, "arg1=1") == ["NP", "VBD"]


def test_unreadable_trees_cost_only_the_links():
    document = read(BLOCK1, trees="no brackets here")
    assert "missing-trees" in codes(document.findings)
    assert document.nodes["arg1=1"].spans == ((10, 24),)


def test_another_text_is_reported():
    other = "Incomprehensibilities notwithstanding, " * 4
    assert {"spans-miss-text", "quote-differs"} <= codes(read(BLOCK2, other, None).findings)


def test_unordered_and_overlapping_spans_give_runs():
    argument = read(row(34, IMPLICIT_3 | {14: "58..64;0..4;49..60"})).nodes["arg1=1"]
    assert argument.spans == ((0, 4), (49, 64))
    assert argument.get("ag:statedSpans") == "58..64;0..4;49..60"


@pytest.mark.parametrize(
    ("spans", "code"),
    [("64..49", "malformed-span"), ("49..x", "malformed-span"), ("49..999", "span-outside-text")],
)
def test_broken_span_costs_that_span_alone(spans, code):
    document = read(row(34, EXPLICIT_3) + row(34, IMPLICIT_3 | {14: f"0..4;{spans}"}))
    assert [(f.code, f.line, f.severity) for f in document.findings] == [(code, 2, "violation")]
    assert select(document, ARGUMENTS)[1] == ("Ines", "That is why prices rose")


@pytest.mark.parametrize("variant", SAMPLES)
def test_damaged_start_costs_no_relation(variant):
    document = read("exported on a Monday\n" + SAMPLES[variant])
    assert [(f.code, f.line) for f in document.findings] == [("unread-line", 1)]
    assert select(document, ARGUMENTS) == select(read(SAMPLES[variant]), ARGUMENTS)


def test_lost_header_costs_only_the_head_of_its_relation():
    document = read(BLOCK1.replace("____EntRel____\n", ""))
    assert select(document, ARGUMENTS) == select(read(BLOCK1), ARGUMENTS)
    assert any("has no type" in finding.message for finding in document.validate().findings)


@pytest.mark.parametrize("variant", SAMPLES)
def test_files_as_people_save_them(variant):
    clean = triples(read(SAMPLES[variant]))
    if variant != "block2":
        assert triples(read(SAMPLES[variant].replace("\n", " \n"))) == clean
    texts, trees = saved_variants(TEXT), saved_variants(TREES)
    texts["trailing blank lines"] = TEXT.encode()
    for name, data in saved_variants(SAMPLES[variant]).items():
        assert triples(annograph.read(data, iri="urn:x:d", text=texts[name], trees=trees[name])) == clean, (
            name
        )


@pytest.mark.parametrize(
    "count",
    [
        len,
        lambda s: len(s) + 1,
        lambda s: len(s.replace("\n", "\r\n")),
        lambda s: len(s.encode("utf-16-le")) // 2,
        lambda s: len(s.encode()),
    ],
    ids=["characters", "bom", "crlf", "utf-16", "utf-8"],
)
def test_offset_conventions(count):
    text = "𝄞 tunes\nThe café closed so prices rose"

    def span(words):
        begin = text.index(words)
        return f"{count(text[:begin])}..{count(text[: begin + len(words)])}"

    content = row(34, {0: "Explicit", 1: span("so"), 14: span("The café closed"), 20: span("prices rose")})
    document = read(content, text, None)
    assert select(document, ARGUMENTS) == [("The café closed", "prices rose")]
    assert document.serialize("source").decode() == content


@pytest.mark.parametrize("roots", [("raw_root", "ptb_root"), ("raw_root", "ptb_root", "pdtb_root")])
def test_companions_in_the_layout_of_the_specification(tmp_path, roots):
    files = {"raw/00/wsj_0007": TEXT, "ptb/00/wsj_0007.mrg": TREES, "pdtb/00/wsj_0007.pdtb": BLOCK1}
    for name, content in files.items():
        (tmp_path / name).parent.mkdir(parents=True)
        (tmp_path / name).write_text(content)
    options = {root: tmp_path / root.removesuffix("_root") for root in roots}
    document = annograph.read(tmp_path / "pdtb/00/wsj_0007.pdtb", iri="urn:x:d", **options)
    assert triples(document) == triples(read(BLOCK1))


@pytest.mark.parametrize("text_name", ["a.txt", "a"])
def test_companions_by_stem(tmp_path, text_name):
    for name, content in {text_name: TEXT, "a.mrg": TREES, "a.pdtb": BLOCK1}.items():
        (tmp_path / name).write_text(content)
    assert triples(annograph.read(tmp_path / "a.pdtb", iri="urn:x:d")) == triples(read(BLOCK1))


def test_a_file_is_not_its_own_text(tmp_path):
    (tmp_path / "a.txt").write_text(PIPE3)
    assert codes(annograph.read(tmp_path / "a.txt", raw_root=tmp_path).findings) == {"missing-text"}


@pytest.mark.parametrize(
    "text", [TEXT, TREES, "_" * 60 + "\nMinutes\n", "Explicit | implicit | neither\n", "a|b|" * 30]
)
def test_other_content_is_not_claimed(text):
    assert detect(decode(text.encode())) is None


def test_a_file_without_relations_is_refused():
    with pytest.raises(InputError, match="no PDTB relation"):
        annograph.read(TEXT.encode(), format="pdtb")


@pytest.mark.parametrize("name", ["harbour.pipe", "harbour.pdtb"])
def test_examples(name):
    document = annograph.read(EXAMPLES / name)
    assert list(document.validate().findings) == []
    assert select(document, ARGUMENTS)[1] == ("She repaired it", "the hull leaked")
