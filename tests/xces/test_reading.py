import pytest

import annograph
from annograph.model.trees import trees
from tests.support import EXAMPLES, assert_triples, codes, saved_variants, select, triples, undeclared_terms
from tests.xces.samples import (
    CCL,
    CESDOC,
    FLAT,
    GRAF,
    POINTERS,
    RELATIONS,
    RUNNING,
    SAMPLES,
    TARGETS,
    TEXT,
    WORDS,
    assert_round_trip,
    read,
)

DEPENDENCIES = """SELECT ?label ?head ?dependent { ?d a ag:Dependency ; ag:label ?label ; ag:position ?n ;
    ag:head/ag:anchor/nif:anchorOf ?head ; ag:dependent/ag:anchor/nif:anchorOf ?dependent } ORDER BY ?n"""


def words(document, id):
    return document.text_of(document.nodes[id])


def spans(*pairs, kind="x"):
    return (
        "<cesAna>" + "".join(f'<struct type="{kind}" from="{b}" to="{e}"/>' for b, e in pairs) + "</cesAna>"
    )


def anchored(document):
    return [document.text_of(node) for node in document.nodes.values() if node.spans]


@pytest.mark.parametrize("name", SAMPLES)
def test_a_sound_file_conforms_and_reads_alike_however_it_is_saved(name):
    xml, text = SAMPLES[name]
    document = read(xml, text)
    assert document.format == "xces" and document.validate().conforms
    assert undeclared_terms(document) == set()
    for variant, data in saved_variants(xml).items():
        assert triples(annograph.read(data, text=text and text.encode())) == triples(document), variant


def test_the_example_has_no_finding():
    document = annograph.read(EXAMPLES / "harbour.xml")
    assert document.validate().findings == []
    assert ("nsubj", "sold", "captain") in select(document, DEPENDENCIES)
    mentions = "SELECT ?w { <#c2> a ag:Coreference ; ag:mention/ag:anchor/nif:anchorOf ?w }"
    assert sorted(select(document, mentions)) == [("Maria",), ("She",)]


@pytest.mark.parametrize("text", [TEXT, f"<p><s>{TEXT}</s><s>More.</s></p>"])
def test_pointers_select_from_plain_or_marked_up_text(text):
    document = read(POINTERS, text)
    assert_triples(
        document,
        """<#s1> a ag:Constituent ; ag:label "NP" ; ag:relation "SBJ" ; ag:parent <#s0> ; ag:index 0 ;
               ag:category dcr:NounPhrase, dcr:Subject ; ag:anchor <#char=0,5> .
           <#s3> ag:initialRelation "obj" . <#s7> a ag:EmptyElement ; ag:antecedent <#s1> .""",
    )
    assert words(document, "s4") == "over the café roof"
    assert " ".join(leaf.word for leaf in trees(document)[0].leaves()) == (
        "Gulls chased her over the café roof * dropping a crab beside it"
    )
    nested = "SELECT ?n ?v { <#s1> ag:feature/ag:feature [ ag:name ?n ; ag:value ?v ] }"
    assert sorted(select(document, nested)) == [("number", "plural"), ("person", "3")]
    assert [(f.code, f.line) for f in document.findings] == [("offsets-realigned", 12)]


@pytest.mark.parametrize(
    ("pointer", "text", "expected"),
    [
        ("xptr(substring(/p/s[2]/text(),1,3))", "One line.\nTwo lines.", "Two"),
        ("xptr(substring(/p/s[2]/text(),1,3))", "One here. Two there.", "Two"),
        (
            "/etc/other.xml#xptr(substring(//s[@id='b']/text(), 3, 2))",
            "<p><s>x</s> <s id='b'>a bc</s></p>",
            "bc",
        ),
        ("#xpointer(string-range(id('b'),'',1,1))", "<p><s>x</s> <s id='b'>a bc</s></p>", "a"),
        ("xptr(/p/s[1]/text()[2])", "<p><s>x <b>y</b> z</s></p>", "z"),
        ("text.xml#w4", WORDS, "visit"),
        ("#char=4,7", "One two", "two"),
    ],
)
def test_forms_of_pointer(pointer, text, expected):
    assert words(read(f'<struct id="a" type="NP" xlink:href="{pointer}"/>', text), "a").strip() == expected


@pytest.mark.parametrize("pointer", ["xptr(substring(/p/s[9]/text(),1,3))", "count(//*)", "xptr(/p/s[0])"])
def test_a_pointer_to_nothing_costs_its_own_anchor(pointer):
    xml = (
        f'<struct id="a" type="NP" xlink:href="{pointer}"/><struct id="b" type="NP" xlink:href="xptr(/p/s)"/>'
    )
    document = read(xml, "<p><s>One</s></p>")
    assert codes(document.findings) == {"unresolved-pointer"}
    assert (words(document, "a"), words(document, "b")) == ("", "One")


@pytest.mark.parametrize("text", [WORDS, "Ana hopes to visit Oslo"])
def test_a_bare_run_of_relations(text):
    document = read(RELATIONS, text)
    assert select(document, DEPENDENCIES) == [
        ("subj", "hopes", "Ana"),
        ("xcomp", "hopes", "visit"),
        ("dobj", "visit", "Oslo"),
    ]
    assert_triples(
        document,
        "<#struct=2> ag:introducer <#w3> ; ag:category dcr:OpenClausalComplement . <#w1> ag:next <#w2> .",
    )


def test_rel_and_head_on_a_phrase_relate_its_words_also_through_a_trace():
    document = read(TARGETS, WORDS)
    assert select(document, DEPENDENCIES) == [("SBJ", "hopes", "Ana"), ("SBJ", "visit", "Ana")]
    assert [leaf.word for leaf in trees(document)[0].leaves()] == ["Ana", "hopes", "*", "to", "visit", "Oslo"]


@pytest.mark.parametrize("name", ["pointers", "relations", "targets", "flat", "graf"])
def test_without_its_text_a_file_converts_and_says_so(name):
    xml = SAMPLES[name][0]
    document = read(xml)
    assert codes(document.findings) == {"missing-text"}
    assert document.validate().conforms
    assert_round_trip(xml, document)


@pytest.mark.parametrize(
    "broken",
    [
        TARGETS.replace('ref="s1"', 'ref="s99"'),
        TARGETS.replace('"w5"', '"w99"'),
        RELATIONS.replace("w5", "q"),
    ],
)
def test_a_dangling_reference_is_a_violation_and_comes_back(broken):
    document = read(broken, WORDS)
    assert not document.validate().conforms
    assert_round_trip(broken, document)


def test_flat_structs_get_their_classes():
    assert_triples(
        read(FLAT, TEXT),
        """<#t2> a ag:Token, ag:Term ; ag:form "chased" ; ag:lemma "chase" ; ag:label "VBD" ;
               ag:category dcr:PastTenseVerb ; ag:sentence <#struct=1> .
           <#t1> ag:next <#t2> . <#struct=1> a ag:Sentence .
           <#e> a ag:Entity ; ag:category dcr:Location ; ag:anchor <#char=26,30> .
           <#c> a ag:Chunk, ag:Mention ; ag:category dcr:NounPhrase .
           <#coref=1> a ag:Coreference ; ag:mention <#c>, <#it> .
           <#gap> a ag:Structure ; ag:label "pause" ; ag:statedOffset 36 ; ag:statedLength 0 .""",
    )


@pytest.mark.parametrize(("encoding", "width"), [("utf-8", 1), ("utf-16-le", 2), ("utf-32-le", 4)])
def test_offsets_may_count_bytes_code_units_or_characters(encoding, width):
    text = "🐟🐟 née à Łódź avec deux chats"
    pieces = text.split()
    begins = [len(text[: text.index(piece)].encode(encoding)) // width for piece in pieces]
    xml = spans(*((b, b + len(p.encode(encoding)) // width) for b, p in zip(begins, pieces, strict=True)))
    document = read(xml, text)
    assert anchored(document) == pieces
    assert_round_trip(xml, document)


def test_a_text_that_does_not_fit_gives_no_anchors():
    document = read(FLAT, "Something altogether different, unfortunately.")
    assert codes(document.findings) == {"text-mismatch"}
    assert anchored(document) == []
    assert_round_trip(FLAT, document)


def test_offsets_that_are_all_off_by_two_are_moved_and_kept():
    xml = spans((2, 7), (8, 14), (15, 18), (19, 23))
    document = read(xml, TEXT)
    assert anchored(document) == ["Gulls", "chased", "her", "over"]
    assert codes(document.findings) == {"offsets-realigned"}
    assert_round_trip(xml, document)


@pytest.mark.parametrize(
    ("bad", "code"),
    [((6, 900), "offsets-outside-text"), ((12, 6), "offsets-outside-text"), (("x", 5), "bad-offsets")],
)
def test_bad_offsets_cost_one_struct(bad, code):
    xml = spans((0, 5), bad, (13, 16))
    document = read(xml, TEXT)
    assert (codes(document.findings), anchored(document)) == ({code}, ["Gulls", "her"])
    assert_round_trip(xml, document)


def test_graf():
    assert_triples(
        read(GRAF, TEXT),
        """<#a2> a ag:Term ; ag:lemma "chase" ; ag:label "VBD" ; ag:annotates <#n2> ;
            ag:parent <#a4> ; ag:index 1 .
           <#a1> ag:next <#a2> . <#n2> ag:region <#r2> . <#e1> ag:source <#n4> ; ag:target <#n2> .
           <#a3> ag:anchor <#char=26,30>, <#char=48,52> . <#a4> a ag:Constituent ; ag:anchor <#char=0,12> .
           <#a5> a ag:Dependency ; ag:head <#a2> ; ag:dependent <#a1> .""",
    )


def graph(body):
    return f'<graph xmlns="http://www.xces.org/ns/GrAF/1.0/">{body}</graph>'


SEGMENTS = graph('<region xml:id="seg1" anchors="0 5"/>')
TOKENS = graph('<node xml:id="p1"><link targets="seg1"/></node><a xml:id="a" label="tok" ref="p1"/>')
NAMES = graph('<node xml:id="n"/><a xml:id="a" label="person" ref="n"/><edge from="n" to="p1"/>')


def test_graf_companions_are_found_by_the_stem(tmp_path):
    for name, held in {
        "a-b.txt": TEXT,
        "a-b-seg.xml": SEGMENTS,
        "a-b-penn.xml": TOKENS,
        "a-b-ne.xml": NAMES,
    }.items():
        (tmp_path / name).write_text(held, encoding="utf-8")
    for name, xml in (("a-b-penn.xml", TOKENS), ("a-b-ne.xml", NAMES)):
        document = annograph.read(tmp_path / name)
        assert (words(document, "a"), document.validate().findings) == ("Gulls", [])
        assert_round_trip(xml, document)


def test_segments_can_be_handed_over_or_be_missing():
    assert words(read(TOKENS, TEXT, segments=SEGMENTS), "a") == "Gulls"
    assert not read(TOKENS.replace("seg1", "seg2"), TEXT, segments=SEGMENTS).validate().conforms
    alone = read(TOKENS, TEXT)
    assert codes(alone.findings) == {"missing-segments"} and alone.validate().conforms


def test_a_header_names_its_files_and_opens_none(tmp_path):
    (tmp_path / "other.txt").write_text("Not to be read.")
    header = """<documentHeader><title>Boats</title><primaryData loc="other.txt"/>
        <annotation loc="b-penn.xml">tags</annotation></documentHeader>"""
    (tmp_path / "b.hdr").write_text(header)
    document = annograph.read(tmp_path / "b.hdr")
    assert document.text == "" and "b-penn.xml" in document.findings[0].message
    assert_triples(document, '<> dcterms:title "Boats" .')
    assert_round_trip(header, document)


def test_ccl():
    document = read(CCL)
    assert document.text == "Nowy Port."
    assert_triples(
        document,
        """<#t1> a ag:Term ; ag:lemma "nowy" ; ag:label "adj:sg" ; ag:category dcr:Adjective ;
            ag:sentence <#s> .
           <#lex=1> a ag:Reading ; ag:lemma "nów" ;
               ag:partOf <#t1> . <#t2> ag:lemma "port" . <#p> a ag:Paragraph .
           <#entity=1> a ag:Entity ; ag:anchor <#char=0,9> ; ag:category dcr:GeopoliticalEntity ;
               ag:head <#t2> .""",
    )
    assert words(read(CCL, "  Nowy\nPort ."), "s") == "Nowy\nPort ."


def test_cesdoc_with_tokens_and_with_running_text():
    tokens = read(CESDOC)
    assert_triples(tokens, '<#t2> ag:form "café" ; ag:category dcr:CommonNoun . <> ag:textRebuilt true .')
    assert len(tokens.of_type("ag:Paragraph")) == 1
    running = read(RUNNING)
    assert [words(running, id) for id in ("s1", "n", "w")] == ["We met Ana at the café.", "Ana", "café"]
    assert_triples(running, '<#n> a ag:Entity ; ag:category dcr:Person . <#w> a ag:Term ; ag:lemma "café" .')
    assert read(running.serialize("source").decode()).text == running.text


@pytest.mark.parametrize(
    ("xml", "code"),
    [
        ('<struct type="S">' * 500 + "</struct>" * 500, "too-deep"),
        ('<struct type="S"/>\n<struct type="S>', "malformed-xml"),
        ("<cesAna/><cesAna/>", "malformed-xml"),
        ('<graph><node id="a"/><edge source="a"/></graph>', "unknown-format"),
    ],
)
def test_refusals(xml, code):
    with pytest.raises(annograph.InputError) as refusal:
        read(xml)
    assert refusal.value.code == code


def test_running_text_inside_a_paragraph():
    assert read("<cesDoc><p><text><w>Ahoy</w></text></p></cesDoc>").text == "Ahoy"


def test_a_feat_may_be_named_by_its_type():
    feats = '<feat type="agreement">plural<feat type="person" value="3"/></feat>'
    word = '<struct id="w" type="tok">gulls<feat type="lemma">gull</feat></struct>'
    xml = f'<struct id="n" type="NP">{feats}{word}</struct>'
    document = annograph.read(xml.encode())
    assert list(document.nodes["n"].features()) == [("agreement", "plural")]
    assert list(document.nodes["n"].link("ag:feature").features()) == [("person", "3")]
    assert document.nodes["w"].get("ag:lemma") == "gull"
    assert feats.encode() in document.serialize("source")


def test_a_pointer_in_an_attribute_named_xlink():
    pointer = 'xlink="xptr(substring(/p/s[1]/text(),7,3))"'
    document = annograph.read(f'<struct id="v" type="VP" {pointer}/>'.encode(), text=b"Gulls cry")
    assert words(document, "v") == "cry"
    assert pointer.encode() in document.serialize("source")


def test_a_feat_with_a_value_and_content_keeps_both():
    feat = '<feat name="lemma" value="gull">a guess</feat>'
    document = annograph.read(f'<struct id="w" type="tok">gulls{feat}</struct>'.encode())
    assert feat.encode() in document.serialize("source")
