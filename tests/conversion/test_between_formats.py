"""Every format to every other: what is written reads back, and what is not written is reported."""

from collections import Counter
from functools import cache

import pytest

import annograph
from annograph import registry
from annograph.formats import FORMATS
from annograph.formats.table import ANNOTATION_FORMATS
from annograph.text.align import unescape
from annograph.writing import write
from tests.conversion.table import PAGE, RECAST, refreshed_page
from tests.support import EXAMPLES, codes, corpus_files

TARGETS = [format.name for format in ANNOTATION_FORMATS]
# Other formats say what these do without a node: by a leaf, a word with no head, or on the event itself.
IMPLIED = {"ag:Structure", "ag:Feature", "ag:Terminal", "ag:RootRelation", "ag:EventInstance", "ag:State"}
SHARED_CLASSES = {name for format in ANNOTATION_FORMATS for name in format.holds} - IMPLIED
OWN_FILES = sorted(path for path in EXAMPLES.glob("*.*") if path.suffix not in (".txt", ".md"))
SOURCES = [
    *(pytest.param(path, id=path.name) for path in OWN_FILES),
    *corpus_files(
        *("naf/nwr_example.naf", "naf/opener_en.kaf", "naf/spacy_v331.naf", "story/story1.sty"),
        *("timeml/tb11_wsj_0160.tml", "timeml/te3tb_wsj_0160.tml", "pdtb/gum_bio_byron.pipe"),
        *(
            "ptb/masc_117CWL009.mrg",
            "conllu/gum_bio_byron.conllu",
            "xces/ipi_nkjp.xml",
            "xces/anc_070_coref.xml",
        ),
    ),
]
read = cache(annograph.read)


@cache
def converted(path, target):
    """The output, and the document that it reads back as; None where there was nothing to write."""
    source = read(path)
    output = write(source, target)
    if "nothing-to-write" in codes(output.findings):
        return output, None
    is_stand_off = target == "pdtb" or target == source.format == "xces"
    return output, annograph.read(output.data, text=source.text.encode() if is_stand_off else None)


def census(document):
    return Counter(name for node in document.nodes.values() for name in node.types) if document else Counter()


def referring_mentions(document):
    """Mentions by their words. One that only places a name or an event arrives as part of that."""
    holders = (*document.of_type("ag:Entity"), *document.of_type("ag:Event"))
    placing = {mention for holder in holders for mention in holder.links("ag:mention")}
    return {mention.spans for mention in document.of_type("ag:Mention") if mention not in placing}


@cache
def violations(document):
    return {finding.code for finding in document.validate().findings if finding.severity == "violation"}


def forms(document):
    """Brackets are escaped, and a space in a word is an underscore, where a format needs that."""
    tokens = document.of_type("ag:Token")
    joined = "".join(unescape(token.string("ag:form") or document.text_of(token)) for token in tokens)
    return "".join(joined.replace("_", " ").split())


def terms_with(name, document):
    return sum(name in term.properties for term in document.of_type("ag:Term")) if document else 0


def test_the_table_in_the_docs_is_current():
    assert PAGE.read_text(encoding="utf-8") == refreshed_page(), "run python -m tests.conversion.table"


@pytest.mark.parametrize("target", TARGETS)
@pytest.mark.parametrize("path", SOURCES)
def test_what_does_not_arrive_is_reported(path, target):
    source, (output, back) = read(path), converted(path, target)
    if source.format == target:
        assert output.losses == {}
        return
    before, after = census(source), census(back)
    before["ag:Mention"] = len(referring_mentions(source))
    for name in SHARED_CLASSES:
        arrived = after[RECAST.get((target, name), name)]
        assert arrived + output.losses.get(name, 0) >= before[name], name
    for name in ("ag:lemma", "ag:label"):
        had, has = terms_with(name, source), terms_with(name, back)
        assert has + output.losses.get(name, 0) + output.losses.get("ag:Term", 0) >= had, name
    assert len([f for f in output.findings if f.code == "conversion-loss"]) == len(output.losses)


@pytest.mark.parametrize("target", TARGETS)
@pytest.mark.parametrize("path", SOURCES)
def test_reads_back_sound_and_with_the_same_words(path, target):
    source, (output, back) = read(path), converted(path, target)
    if back is None:
        assert not source.of_type("ag:DiscourseRelation")
        return
    assert back.format == target
    # NAF, KAF, the pivot and a file's own format keep a defect of the source.
    keeps_defects = target in (source.format, "xces") or {target, source.format} == {"naf", "kaf"}
    assert violations(back) <= (violations(source) if keeps_defects else set())
    if target not in ("ptb", "gr", "conllu"):
        assert back.text.strip() == source.text.strip()
    elif source.of_type("ag:Token"):
        # Where a token's stated form is not what the text has, CoNLL-U follows the text.
        anchored = "".join("".join(map(source.text_of, source.of_type("ag:Token"))).split())
        assert forms(back) in (forms(source), anchored) or "ag:Token" in output.losses
    else:
        assert forms(back) == "".join(source.text.replace("_", " ").split())


@pytest.mark.parametrize("target", TARGETS)
def test_the_classes_that_a_format_holds_arrive_from_the_examples(target):
    arrived, offered = set(), set()
    for path in OWN_FILES:
        # A format's own example reaches its writer as a foreign one by way of XCES.
        source = converted(path, "xces")[1] if read(path).format == target else read(path)
        if source.format != target:
            output = write(source, target)
            text = source.text.encode() if target == "pdtb" else None
            after = census(annograph.read(output.data, text=text) if output.data else None)
            offered |= set(census(source))
            arrived |= {name for name in census(source) if after[RECAST.get((target, name), name)]}
    held = FORMATS[target].holds & offered & SHARED_CLASSES
    assert held
    assert held - arrived == set()


@pytest.mark.parametrize("target", ["naf", "story", "conllu", "xces"])
@pytest.mark.parametrize("extension", ["naf", "sty", "conllu", "xml"])
def test_each_word_keeps_its_lemma_and_open_class(extension, target):
    def words(document):
        classes = ("dcr:Noun", "dcr:Verb", "dcr:Adjective", "dcr:Pronoun")
        return [
            (
                document.text_of(term),
                term.string("ag:lemma"),
                [name for name in classes if registry.is_under(term.categories(), name)],
            )
            for term in document.of_type("ag:Term")
        ]

    path = EXAMPLES / f"harbour.{extension}"
    assert words(read(path))[2] == ("sold", "sell", ["dcr:Verb"])
    assert words(converted(path, target)[1]) == words(read(path))


@pytest.mark.parametrize(
    ("class_name", "ends", "extensions", "targets"),
    [
        ("ag:Dependency", ("ag:head", "ag:dependent"), "naf conllu xml", "naf kaf conllu gr xces"),
        ("ag:TemporalLink", ("ag:source", "ag:target"), "naf sty tml", "naf story timeml xces"),
    ],
)
def test_links_join_the_same_words(class_name, ends, extensions, targets):
    def pairs(document):
        joined = ([document.text_of(link.link(end)) for end in ends] for link in document.of_type(class_name))
        return sorted(pair for pair in joined if all(pair))

    for path in (EXAMPLES / f"harbour.{extension}" for extension in extensions.split()):
        assert len(pairs(read(path))) >= 3
        for target in targets.split():
            assert pairs(converted(path, target)[1]) == pairs(read(path)), (path.name, target)


def test_a_loss_is_counted_under_each_class_and_refused_when_strict():
    document = read(EXAMPLES / "harbour.ptb")
    # 21 tagged words and 18 phrases, the two ROOTs among them.
    assert write(document, "conllu").losses == {"ag:Constituent": 39}
    assert write(document, "timeml").losses == {
        "ag:Constituent": 39,
        "ag:Sentence": 2,
        "ag:Term": 21,
        "ag:Token": 21,
    }
    with pytest.raises(annograph.LossError, match="39 of ag:Constituent"):
        write(document, "conllu", strict=True)
