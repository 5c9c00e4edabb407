"""Files as people save, edit and break them."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import annograph
from annograph.formats.story import detect
from annograph.text.source import Source
from tests.story.content import content
from tests.story.samples import TEXT, Story, full, parsed
from tests.support import assert_triples, codes, saved_variants, through_rdf, triples

FULL = full().xml


def round_trips(xml):
    written = through_rdf(annograph.read(xml.encode())).serialize("source", strict=True)
    return content(written) == content(xml)


def texts(document):
    return {id: document.text_of(node).split() for id, node in document.nodes.items()}


@pytest.mark.parametrize(("name", "data"), saved_variants(FULL).items(), ids=saved_variants(FULL))
def test_saved_variants_give_the_same_graph(name, data):
    assert triples(annograph.read(data, name="tale.txt")) == triples(annograph.read(FULL.encode()))


def test_offsets_count_utf16_units():
    xml = Story("\U0001f6a2 sails \U0001d400 on", "\U0001f6a2 sails \U0001d400 on").xml
    assert '<desc id="4" len="2" off="12">on' in xml
    document = annograph.read(xml.encode())
    assert_triples(document, '<> ag:offsetConvention "utf-16" . <#4> ag:anchor <#char=10,12> .')
    assert document.findings == []
    assert round_trips(xml)


def test_escaped_carriage_returns_count():
    xml = Story("Gulls\r\ncry\r\nloudly", "Gulls cry loudly").xml.replace("\r", "&#13;")
    document = annograph.read(xml.encode())
    assert (document.text, document.nodes["3"].spans, document.findings) == (
        "Gulls\ncry\nloudly",
        ((10, 16),),
        [],
    )
    assert round_trips(xml)


@pytest.mark.parametrize(
    ("old", "new"),
    [("twice.\n", "twice.   \n"), ("/* A café", "/* A  café"), ("Ina did not", "Ina did\n not")],
)
def test_every_layer_follows_its_words_when_white_space_changes(old, new):
    xml = FULL.replace(old, new, 1)
    document = annograph.read(xml.encode())
    assert codes(document.findings) == {"offsets-realigned"}
    assert texts(document) == texts(annograph.read(FULL.encode()))
    assert round_trips(xml)


def test_a_word_in_a_comment_does_not_attract_its_token():
    story = Story("/* Gulls cry */  \nGulls cry", "Gulls cry").layer("story.text", (3, 1, 1, "MULTI"))
    document = annograph.read(story.xml.replace("*/  ", "*/").encode())
    assert document.nodes["1"].spans == ((16, 21),)


def test_a_form_may_differ_from_the_text():
    document = annograph.read(Story().xml.replace(">twice<", ">thrice<").encode())
    assert (document.text_of(document.nodes["8"]), document.findings) == ("twice", [])


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (">1 NNP<", ">1<"),
        ("(. ._9)))", "(. ._9) ("),
        ("(. ._9)))", "(. ._9))) (X"),
        ("NO_SENSE,,1,30,", "NO_SENSE"),
        ("3 user look.05 i---a", "look.05"),
        (">5~6<", ">5~~6<"),
        ("|true||1||<", "|true<"),
        ("TEMPORAL|", "CAUSAL|"),
        ("|ANTECEDENT:10~11", "|ANTECEDENT"),
        ("+0000|user", "+0000"),
    ],
)
def test_a_broken_payload_costs_that_one_alone(old, new):
    xml = FULL.replace(old, new, 1)
    document = annograph.read(xml.encode())
    [finding] = [finding for finding in document.findings if finding.code == "malformed-payload"]
    assert finding.count == 1
    assert new in xml.split("\n")[finding.line - 1]
    assert len([node for node in document.nodes.values() if "ag:text" in node.properties]) == 1
    assert round_trips(xml)


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        ("4:1-ARG1-", "40:1-ARG1-", "unresolved-pointer"),
        ("4:1-ARG1-", "4:9-ARG1-", "unresolved-pointer"),
        ('<desc id="73"', '<desc id="72"', "duplicate-id"),
        ('<desc id="73"', "<desc", "malformed-desc"),
        ('<desc id="73" len="5"', '<desc id="73" len="five"', "malformed-desc"),
        ('<desc id="8" len="5" off="47"', '<desc id="8"', "malformed-desc"),
        ('<desc id="8" len="5" off="47"', '<desc id="8" len="5" off="48"', "offsets-realigned"),
        ('len="10" off="83"', 'len="10" off="830"', "offsets-outside-text"),
    ],
)
def test_faults_are_reported_and_written_back(old, new, code):
    xml = FULL.replace(old, new, 1)
    assert code in codes(annograph.read(xml.encode()).findings)
    assert round_trips(xml)


@pytest.mark.parametrize(
    ("old", "new"), [(">31 do<", ">777 do<"), (">5~6<", ">5~777<"), ("Ina_1)", "Ina_777)")]
)
def test_a_dangling_id_is_kept_and_is_a_violation(old, new):
    xml = FULL.replace(old, new, 1)
    document = annograph.read(xml.encode())
    assert [node.string("ag:value") for node in document.of_type("ag:MissingAnnotation")] == ["777"]
    assert not document.validate().conforms
    assert round_trips(xml)


def test_layers_may_come_in_any_order():
    story = full()
    story.parts.reverse()
    document = story.read()
    assert document.findings == []
    assert [document.text_of(role) for role in document.nodes["47"].links("ag:role")] == [
        "She",
        "often every day",
    ]
    assert round_trips(story.xml)


def test_without_a_tree_the_predicate_keeps_its_word():
    story = parsed().layer("semantics.semroles", (46, 1, 4, "3 user look.05 ----a 0:1-ARG0-"))
    del story.parts[3]
    document = story.read()
    assert (document.text_of(document.nodes["46"]), codes(document.findings)) == (
        "look",
        {"unresolved-pointer"},
    )
    assert round_trips(story.xml)


def test_without_a_character_layer_the_text_is_rebuilt():
    story = Story("Gulls (cry)", "Gulls ( cry )")
    del story.parts[0]
    document = story.read()
    assert (document.text, document.root.get("ag:textRebuilt")) == ("Gulls ( cry )", True)
    assert round_trips(story.xml)


def test_deep_trees_are_refused():
    story = Story().layer("parsing.parse", (40, 1, 1, "(X " * 5000 + "(NNP Ina_1)" + ")" * 5000))
    with pytest.raises(annograph.InputError) as refusal:
        story.read()
    assert refusal.value.code == "too-deep"


def test_detection():
    assert detect(Source(FULL)) == detect(Source(FULL[3:])) == "story"
    assert detect(Source(TEXT)) is detect(Source("<story><p>Once</p></story>")) is None


@settings(max_examples=150)
@given(
    st.lists(st.tuples(st.integers(0, 10**6), st.text("0139~,|:()_- \n", max_size=2)), max_size=4),
    st.booleans(),
)
def test_damage_gives_findings_or_a_refusal(edits, anywhere):
    places = [i for i, character in enumerate(FULL) if anywhere or character in "0123456789~,|:()"]
    characters = list(FULL)
    for place, replacement in edits:
        characters[places[place % len(places)]] = replacement
    try:
        document = annograph.read("".join(characters).encode())
    except annograph.InputError as refusal:
        assert refusal.message
        return
    written = through_rdf(document).serialize("source", strict=True)
    assert len(content(written)) == len(content("".join(characters).partition("?>")[2].strip()))


def test_a_token_beyond_the_text_has_no_anchor():
    xml = Story().xml.replace('len="1" off="81">.', 'len="4" off="810">rest')
    document = annograph.read(xml.encode())
    assert (document.nodes["17"].spans, codes(document.findings)) == ((), {"token-not-found"})
    assert round_trips(xml)


def test_another_root_is_refused():
    with pytest.raises(annograph.InputError, match="not <tale>"):
        annograph.read(b"<tale/>", format="story")


@pytest.mark.parametrize("ending", ["", "))"])
def test_a_tree_with_unbalanced_brackets_still_resolves_roles(ending):
    story = Story().layer("parsing.parse", (40, 1, 2, "(S (NP (NNP Ina_1)) (VP (VBD did_2))" + ending))
    document = story.layer("semantics.semroles", (41, 1, 2, "1 user do.02 ----a 0:1-\n  ARG0-")).read()
    assert [finding.code for finding in document.findings] == ["unbalanced-brackets"]
    role = document.nodes["41"].link("ag:role")
    assert (role.get("ag:label"), document.text_of(role)) == ("ARG0", "Ina")
