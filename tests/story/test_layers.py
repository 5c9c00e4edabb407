"""Each layer and kind of metadata, as triples."""

import pytest

import annograph
from tests.story.samples import TEXT, Story, full, parsed
from tests.support import EXAMPLES, assert_triples, codes, select, undeclared_terms

TAGSET = b"""<TAGSET version="1.0" id="org.example.own" name="Own tags" scope="segment">
<TAG id="IDIOM" name="Idiom" desc="A fixed phrase"/></TAGSET>"""


@pytest.fixture(scope="module")
def document():
    return full().read()


def words(document, path):
    """The text of each anchor at the end of a property path, in the order of the text."""
    query = f"SELECT ?w {{ {path} ?n . ?n ag:anchor [ nif:anchorOf ?w ; nif:beginIndex ?b ] }} ORDER BY ?b"
    return [row[0] for row in select(document, query)]


def test_sound_files_have_no_finding(document):
    for sound in (document, annograph.read(EXAMPLES / "harbour.sty")):
        assert sound.validate().findings == []
        assert undeclared_terms(sound) == set()
        assert select(sound, "SELECT ?n { ?n ag:statedOffset|ag:statedLength ?v }") == []


def test_example_annotates_the_shared_text():
    assert annograph.read(EXAMPLES / "harbour.sty").text == (EXAMPLES / "harbour.txt").read_text()


def test_text_is_the_character_block_without_its_padding(document):
    assert document.text == TEXT


@pytest.mark.parametrize(
    "turtle",
    [
        '<> ag:sourceFormat "story" ; ag:version "1.0" . <#0> a ag:CharacterBlock .',
        '<#18> a ag:TextRegion ; ag:label "MULTI" ; ag:anchor <#char=0,17> . <#99> ag:label "SINGLE" .',
        '<#1> a ag:Token ; ag:form "Ina" ; ag:anchor <#char=18,21> ; ag:next <#2> ; ag:sentence <#20> .',
        '<#12> ag:form "-LRB-" ; ag:anchor <#char=64,65> . <#char=64,65> nif:anchorOf "(" .',
        "<#22> a ag:Multiword ; ag:covers <#4>, <#7> ; ag:anchor <#char=30,34>, <#char=44,46> .",
        "<#20> a ag:Sentence ; ag:anchor <#char=18,53> ; ag:covers <#1>, <#9> .",
        '<#30> a ag:Term ; ag:covers <#1> ; ag:label "NNP" ; ag:sentence <#20> .',
        '<#31> ag:label "VBD(aux)" ; ag:lemma "do" . <#35> a ag:Stem ; ag:stemOf <#31> .',
        '<#32> ag:multiword <#22> ; ag:covers <#4>, <#7> ; ag:lemma "look up" ; ag:sense <#43> .',
        '<#33> ag:lemma "read" ; ag:sense <#44> . <#37> ag:stemOf <#33> ; ag:covers <#11> .',
        '<#40> a ag:Constituent ; ag:label "ROOT" ; ag:sentence <#20> ; ag:anchor <#char=18,53> .',
        '<#constituent=2> ag:label "NP-SBJ" ; ag:category dcr:NounPhrase ; ag:index 0 .',
        '<#constituent=3> ag:label "NNP" ; ag:covers <#1> ; ag:parent <#constituent=2> .',
        '<#42> a ag:Sense ; ag:label "NO_SENSE" ; ag:covers <#1> ; ag:annotates <#30> .',
        '<#43> ag:synset "00000123-v" ; ag:evidenceType "USER" ; ag:senseStem <#36> .',
        '<#44> ag:confidence 0.75 . <#45> ag:evidenceType "CONTEXT" ; ag:evidence "nearby" .',
        '<#46> a ag:Predicate ; ag:label "look.05" ; ag:anchor <#char=30,34> ; ag:voiceFlag "a" .',
        "<#46> ag:role <#role=1> . <#role=1> a ag:Role ; ag:category dcr:Arg0 ; ag:covers <#constituent=2> .",
        '<#47> ag:annotator "gold" ; ag:tenseFlag "n" ; ag:personFlag "3" .',
        "<#51> a ag:Mention ; ag:covers <#5>, <#6> ; ag:anchor <#char=35,43> .",
        '<#53> a ag:Coreference ; ag:name "Ina | the reader" ; ag:mention <#50>, <#52> .',
        '<#55> a ag:ReferentProperty ; ag:annotates <#51> ; ag:label "CLASS" ; ag:covers <#6> .',
        '<#60> a ag:Event ; ag:category dcr:Occurrence ; ag:covers <#4>, <#7> ; ag:partOfSpeech "VERB" .',
        '<#60> ag:tense "PAST" ; ag:aspect "NONE" .',
        '<#60> ag:polarity "false" ; ag:cardinality "2" ; ag:modality "did" .',
        '<#62> a ag:TimeExpression ; ag:label "SET" ; ag:modifier "APPROX" ; ag:quantifier "every" .',
        '<#63> a ag:TemporalLink ; ag:label "IS_INCLUDED" ; ag:source <#61> ; ag:target <#62> .',
        "<#63> ag:signal <#signal=1> . <#signal=1> a ag:Signal ; ag:covers <#13> .",
        "<#64> a ag:SubordinationLink . <#65> a ag:AspectualLink ; ag:category dcr:Initiates .",
        '<#70> a ag:TaggedSpan ; ag:label "IDIOM" ; ag:covers <#4>, <#7> .',
        '<#71> a ag:NarrativeFunction ; ag:label "H1" ; ag:category dcr:Struggle .',
        '<#71> ag:occurrence <#functionoccurrence=2> . <#functionoccurrence=2> ag:label "ANTECEDENT" .',
        "<#72> a ag:Archetype ; ag:category dcr:Hero ; ag:annotates <#53> .",
        '<#73> a ag:Valence ; ag:label "HELP" ; ag:annotates <#61> .',
        "<#74> a ag:ContextRelation ; ag:covers <#4> ; ag:participant <#participant=1>, <#participant=2> .",
        '<#participant=2> ag:roleInventory "PROPBANK" ; ag:annotates <#51> ; ag:leadingFlag 1 .',
        '<#metadata=1> a ag:Check ; ag:annotates <#3> ; ag:value "org.example.problem.oddWord" .',
        "<#metadata=2> a ag:Mark ; ag:annotates <#4> . <#metadata=3> a ag:MergeTag .",
        '<#metadata=4> a ag:Note ; ag:deletedId "500" ; ag:targetLayer "edu.mit.parsing.token" .',
        '<#metadata=4> ag:comment " Gone, but <not> forgotten. " .',
        '<#metadata=5> a ag:Origin ; ag:madeBy "user" .',
        '<#metadata=6> a ag:Timing ; ag:editStart "2019-06-01T09:30:00.250-05:00"^^xsd:dateTime .',
    ],
)
def test_triples(document, turtle):
    assert_triples(document, turtle)


@pytest.mark.parametrize(
    ("path", "expected"),
    [
        ("<#46> ag:role", ["Ina", "not", "the word", "up"]),
        ("<#47> ag:role", ["She", "often", "every day"]),
        ("<#60> ag:extent", ["did not look", "up"]),
        ("<#60> ag:polarityCue|ag:cardinalityCue", ["not", "twice"]),
        ("<#62> ag:frequencyCue", ["often"]),
        (
            "?t a ag:Term ; ag:category/rdfs:subClassOf* dcr:Verb ; ag:covers",
            ["did", "look", "up", "reads"],
        ),
    ],
)
def test_words(document, path, expected):
    assert words(document, path) == expected


def test_factories_and_nested_parameters(document):
    query = """SELECT ?f ?n ?v ?m ?w { <#30> ag:layer/prov:wasGeneratedBy [ ag:name ?f ; ag:parameter
        [ ag:name ?n ; ag:value ?v ; ag:parameter [ ag:name ?m ; ag:value ?w ] ] ] }"""
    assert select(document, query) == [("org.example.tagger", "model", "small", "beam", "3")]


def test_merge_tags_keep_their_order(document):
    query = "SELECT ?v { <#metadata=3> ag:member [ ag:value ?v ; ag:position ?p ] } ORDER BY ?p"
    assert select(document, query) == [("second",), ("first",)]


def test_a_stem_on_an_untagged_token_is_its_term():
    document = Story().layer("parsing.stem", (30, 11, 11, "11 read")).read()
    assert_triples(document, '<#30> a ag:Term, ag:Stem ; ag:lemma "read" ; ag:covers <#11> .')


def test_pointers_may_start_at_any_leaf_and_form_chains():
    document = parsed().layer("semantics.semroles", (46, 1, 6, "3 user look.05 ----a 5:1*0:1-ARG1-")).read()
    assert words(document, "<#46> ag:role") == ["Ina", "the word"]


def test_an_unknown_layer_is_generic_structure():
    document = Story().layer("other.mood", (30, 5, 6, "glum|5~6"), inside='<param a="1" b="2"/>').read()
    assert_triples(document, '<#30> a ag:Structure ; ag:text "glum|5~6" ; ag:anchor <#char=35,43> .')
    assert codes(document.findings) == {"unknown-layer"}


def test_a_tagset_defines_tags():
    story = Story().layer("parsing.tag", (70, 4, 4, "IDIOM|4"), (71, 5, 5, "OTHER|5"))
    document = story.read(tagset=TAGSET)
    query = "SELECT ?s ?n ?c ?t { ?s ag:tagDefinition [ ag:name ?n ; ag:comment ?c ; ag:partOf/ag:name ?t ] }"
    assert select(document, query) == [("#70", "Idiom", "A fixed phrase", "Own tags")]
    assert [(finding.code, finding.node) for finding in document.findings] == [("undefined-tag", "71")]
    assert undeclared_terms(document) == set()
    assert document.serialize("story", strict=True) == story.read().serialize("story")


def test_another_file_is_no_tagset():
    with pytest.raises(annograph.InputError, match="<TAGSET>"):
        Story().read(tagset=b"<other/>")


def test_the_path_that_a_document_names_is_not_opened(tmp_path):
    (tmp_path / "own.tagset").write_bytes(TAGSET)
    path = tmp_path / "tale.sty"
    path.write_text(full().xml.replace("own.tagset", str(tmp_path / "own.tagset")), encoding="utf-8")
    assert annograph.read(path).of_type("ag:TagDefinition") == []
