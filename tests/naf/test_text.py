"""The text, offsets, and files as people save them."""

import pytest

import annograph
from tests.naf.files import TEXT, anchored, naf, read, span
from tests.support import EXAMPLES, assert_triples, codes, saved_variants, triples

HARBOUR = (EXAMPLES / "harbour.naf").read_text().replace("Maria", "Marià")


def words(*stated, raw=None):
    """A file of word forms, each given as its form and attributes."""
    forms = "".join(f'<wf id="w{n}" {rest}>{form}</wf>' for n, (form, rest) in enumerate(stated, 1))
    return naf(raw="" if raw is None else f"<raw>{raw}</raw>", text=f"<text>{forms}</text>", terms="")


def at(form, offset, length=None):
    return form, f'offset="{offset}" length="{length or len(form)}"'


def test_missed_offsets_are_realigned_with_one_warning():
    document = read(naf(raw="<raw>  Gulls chase small  boats daily.</raw>"))
    assert_triples(document, "<#w4> ag:anchor <#char=21,26> ; ag:statedOffset 18 .")
    assert [(f.code, f.message[:6]) for f in document.findings] == [("offsets-realigned", "6 of 6")]


def test_normalised_tokens_land_on_their_own_words():
    document = read(words(at("``", 0, 1), at("#", 1), at("5", 2), at("-RRB-", 3, 1), raw="“£5)"))
    assert [anchored(document, f"w{n}") for n in range(1, 5)] == [["“"], ["£"], ["5"], [")"]]
    assert not document.findings


def test_token_that_is_not_in_the_text():
    document = read(naf(text=TEXT.replace(">daily<", ">seldom<"), raw="<raw>Gulls chase small boats.</raw>"))
    assert anchored(document, "w5") == []
    assert "tokens-not-in-text" in codes(document.findings)


def test_offsets_that_count_utf16_units():
    document = read(words(at("🐦", 0, 2), at("cry", 3), raw="🐦 cry"))
    assert_triples(document, "<#w1> ag:anchor <#char=0,1> . <#w2> ag:anchor <#char=2,5> .")


def test_carriage_returns_leave_the_text_and_come_back():
    document = read(words(at("a", 0), at("b", 3), at("a", 5), at("b", 8), raw="a&#13;\nb&#13;a&#13;\nb"))
    assert document.text == "a\nb\na\nb"
    assert [token.spans for token in document.of_type("ag:Token")] == [((n, n + 1),) for n in (0, 2, 4, 6)]
    assert not document.findings


@pytest.mark.parametrize(
    ("stated", "raw", "text"),
    [
        ([at("Gulls", 2), at("cry", 9), at(".", 12)], None, "  Gulls  cry."),
        ([at("-LRB-", 0, 1), at("a", 1)], None, "(a"),
        ([("Go", 'sent="1"'), ("!", 'sent="1"'), ("No", 'sent="2"')], None, "Go !\nNo"),
        ([at("Go", 0), at("No", 0)], "", "Go No"),
        ([at("Go", 0), at("far", 10**15)], " ", "Go far"),
        ([("Go", 'offset="x" length="02"'), ("on", 'offset="-4"')], None, "Go on"),
    ],
)
def test_text_is_rebuilt(stated, raw, text):
    document = read(words(*stated, raw=raw))
    assert document.text == text
    assert_triples(document, "<> ag:textRebuilt true .")


def test_a_given_text_stands_in_for_the_raw_layer():
    document = read(words(("Gulls", ""), ("cry", "")), text=b"Oh, Gulls  cry")
    assert_triples(document, "<#w2> ag:anchor <#char=11,14> .")


def test_sentences_counted_anew_in_each_paragraph_are_apart():
    places = [("s1", 1), ("s2", 1), ("s1", 2), ("s1", 3)]
    document = read(
        words(*((form, f'sent="{s}" para="{p}"') for form, (s, p) in zip("abcd", places, strict=True)))
    )
    assert [document.text_of(s).split() for s in document.of_type("ag:Sentence")] == [
        ["a"],
        ["b"],
        ["c", "d"],
    ]
    assert len(document.of_type("ag:Paragraph")) == 3


@pytest.mark.parametrize(("name", "data"), saved_variants(HARBOUR).items(), ids=list(saved_variants(HARBOUR)))
def test_saved_variants_give_the_same_graph(name, data):
    assert triples(annograph.read(data, name="wrong.txt")) == triples(annograph.read(HARBOUR.encode())), name


def test_a_log_line_before_the_xml_is_named():
    with pytest.raises(annograph.InputError, match="malformed XML") as refusal:
        annograph.read(b"Loading the model\n" + naf().encode())
    assert refusal.value.line == 1


def test_deep_elements_and_deep_trees_are_refused():
    nested = "<externalRef>" * 500 + "</externalRef>" * 500
    chain = "".join(f'<nt id="n{n}" label="X"/><edge from="n{n}" to="n{n - 1}"/>' for n in range(1, 500))
    for layers in (
        f"<entities><entity>{span('t1')}<externalReferences>{nested}</externalReferences></entity></entities>",
        f'<constituency><tree><nt id="n0" label="X"/>{chain}</tree></constituency>',
    ):
        with pytest.raises(annograph.InputError) as refusal:
            annograph.read(naf(layers).encode())
        assert refusal.value.code == "too-deep"


def test_nesting_just_within_the_limit_round_trips():
    nested = "<x>" * 190 + span("t1") + "</x>" * 190
    assert len(read(naf(f"<deep>{nested}</deep>")).of_type("ag:Structure")) == 190
