"""Every query on every format that has its layer. The answers are read off the examples' text."""

from collections import Counter
from functools import cache

import pytest
import rdflib

import annograph
from annograph import queries, resources
from annograph.analysis.derive import derive
from annograph.analysis.merge import merge
from tests.queries.running import OWN, answers, plain, solutions, store_of
from tests.support import EXAMPLES, REPOSITORY, select

FIRST = "The captain sold the old boat to Maria on 3 May 2019."
SECOND = "She repaired it because the hull leaked."
WORDS = "naf sty ptb conllu xml gr"
LEMMAS = "naf sty conllu xml gr"
TREES = "naf sty ptb xml"
# Brackets and Story Workbench get their dependencies from their trees.
DEPENDENCIES = "naf conllu xml gr sty+dependencies ptb+dependencies"
TIME = "naf sty tml"
ONCE = "captain sold old boat to maria on 3 may 2019 she repaired it because hull leaked"

CASES = [
    ("nouns-by-lemma", WORDS, [f"{noun} | 1" for noun in ("captain", "boat", "Maria", "May", "hull")]),
    ("word-frequencies", WORDS, ["the | 3", ". | 2", *(f"{word} | 1" for word in ONCE.split())]),
    ("forms-of-lemma", LEMMAS, ["sell | sold | 1", "the | The | 1", "the | the | 2"]),
    ("parts-of-speech", WORDS, ["dcr:Noun | 5", "dcr:Verb | 3", "dcr:Pronoun | 2", "dcr:Adjective | 1"]),
    (
        "tags-and-categories",
        "ptb xml",
        [
            *("DT | dcr:Determiner | 3", "NN | dcr:CommonNoun | 3", "NNP | dcr:ProperNoun | 2"),
            *("VBD | dcr:PastTenseVerb | 3", "JJ | dcr:Adjective | 1", "IN | dcr:Preposition | 3"),
            *("CD | dcr:CardinalNumber | 2", "PRP | dcr:PersonalPronoun | 2", ". | dcr:FinalPunctuation | 2"),
        ],
    ),
    ("concordance", WORDS, ["sold the old | boat | to Maria on"]),
    ("following-words", WORDS, ["captain | 1", "old | 1", "hull | 1"]),
    ("adjective-noun-pairs", WORDS, ["old | boat | 1"]),
    ("sentences-with-word", WORDS, [SECOND]),
    ("longest-sentences", WORDS, [f"13 | {FIRST}", f"8 | {SECOND}"]),
    ("word-senses", "naf", ["boat | boat.n.01 | 1"]),
    ("word-senses", "sty", ["boat | WID-02858304-N-01-boat | 1"]),
    ("subjects-of-verb", DEPENDENCIES, ["sold | captain"]),
    ("subject-verb-object", DEPENDENCIES, ["captain | sold | boat", "She | repaired | it"]),
    (
        "dependents-of-word",
        DEPENDENCIES.replace("gr ", ""),
        ["dcr:DeterminerModifier | the | 1", "dcr:AdjectivalModifier | old | 1"],
    ),
    ("dependents-of-word", "gr", ["dcr:DeterminerModifier | the | 1", "dcr:NonClausalModifier | old | 1"]),
    ("relation-frequencies", DEPENDENCIES, ["dcr:Subject | 3", "dcr:DirectObject | 2"]),
    ("phrases-by-type", TREES, ["to Maria", "on 3 May 2019"]),
    (
        "phrases-by-function",
        "ptb xml",
        ["dcr:TemporalModifier | on 3 May 2019", "dcr:PurposeModifier | because the hull leaked"],
    ),
    ("phrase-under-phrase", TREES, [f"the old boat | {FIRST[12:-1]}", f"it | {SECOND[4:-1]}"]),
    (
        "phrases-above-word",
        TREES,
        [
            "dcr:NounPhrase | the hull",
            "dcr:SimpleClause | the hull leaked",
            "dcr:SubordinateClause | because the hull leaked",
            "dcr:VerbPhrase | repaired it because the hull leaked",
            f"dcr:SimpleClause | {SECOND}",
        ],
    ),
    ("entities-by-type", "naf xml", ["Maria | -"]),
    ("mentions-of-entity", "naf sty xml", ["Maria | 33", "She | 54"]),
    ("coreference-chains", "naf sty xml", ["2 | Maria", "2 | the old boat"]),
    (
        "roles-of-predicate",
        "naf sty",
        [
            *("sold | dcr:Arg0 | The captain", "sold | dcr:Arg1 | the old boat"),
            *("sold | dcr:Arg2 | to Maria", "sold | dcr:TemporalRole | on 3 May 2019"),
        ],
    ),
    ("who-did-what", "naf sty", ["The captain | sold | the old boat", "She | repaired | it"]),
    ("events", TIME, ["sold | 1", "repaired | 1", "leaked | 1"]),
    ("events-by-class", "sty tml", ["sold | PAST", "repaired | PAST", "leaked | PAST"]),
    ("time-expressions", "naf tml", ["3 May 2019 | 2019-05-03"]),
    # Story Workbench has no field for a time's value.
    ("time-expressions", "sty", ["3 May 2019 | -"]),
    ("dates-in-period", "naf tml", ["2019-05-03 | 3 May 2019"]),
    ("events-before-date", "naf tml tml+time", ["sold | dcr:IsIncluded | 2019-05-03"]),
    ("event-order", f"{TIME} tml+time", ["sold | repaired", "leaked | repaired"]),
    ("before-event", f"{TIME} naf+time sty+time tml+time", ["sold | repaired", "leaked | repaired"]),
    ("causal-relations", "pipe", ["She repaired it | because | the hull leaked"]),
    ("connective-senses", "pipe", ["because | dcr:Reason | 1"]),
    ("subjects-in-causal-arg2", "pipe", ["the hull | the hull leaked"]),
    ("opinions", "kaf", ["The cabin | very clean | positive"]),
    ("annotations-on-text", "tml", ["ag:TimeExpression | DATE"]),
    ("annotations-on-text", "sty", ["ag:TimeExpression | DATE", "ag:Constituent | NP"]),
    ("documents", "naf", ["ag:Sentence | 2", "ag:Entity | 2", "ag:Event | 3"]),
    ("documents", "ptb conllu gr", ["ag:Sentence | 2"]),
]
RUNS = [
    pytest.param(name, source, rows, id=f"{name}-{source}")
    for name, sources, rows in CASES
    for source in sources.split()
]


@cache
def example(source):
    extension, _, derivation = source.partition("+")
    path = EXAMPLES / ("review.kaf" if extension == "kaf" else f"harbour.{extension}")
    document = annograph.read(path, iri=OWN + source)
    derive(document, derivation)
    return document


@cache
def stored(source):
    return store_of(example(source))


@cache
def registry_graph():
    return rdflib.Graph().parse(data=resources.registry_turtle())


@cache
def graph(source):
    return example(source).to_rdflib() + registry_graph()


def test_every_query_has_a_case():
    assert {name for name, _, _ in CASES} == set(queries.names())


@pytest.mark.parametrize(("name", "source", "rows"), RUNS)
def test_answers(name, source, rows):
    assert answers(stored(source), name) == Counter(rows)
    for row in solutions(stored(source), name):
        assert any(term and term.value.startswith(example(source).iri) for term in row)


@pytest.mark.parametrize(("name", "sources", "rows"), CASES, ids=[case[0] for case in CASES])
def test_rdflib_gives_the_same_answers(name, sources, rows):
    found = graph(sources.split()[0]).query(queries.lookup(name).text)
    assert Counter(plain("-" if term is None else str(term) for term in row) for row in found) == Counter(
        rows
    )


@pytest.mark.parametrize("query", queries.shipped(), ids=lambda query: query.name)
def test_header_names_classes_of_the_ontology(query):
    assert query.needs
    assert query.description.endswith(".")
    declared = " . ".join(f"{name} rdfs:label []" for name in query.needs)
    assert select(example("gr"), f"ASK {{ {declared} }}")


def test_documents_in_one_store_are_not_joined_by_offsets():
    apart = [
        annograph.read(
            (EXAMPLES / "harbour.pipe").read_bytes(), iri=OWN + "bare", text=EXAMPLES / "harbour.txt"
        )
    ]
    apart.append(example("conllu"))
    assert answers(store_of(*apart), "causal-relations")
    assert not answers(store_of(*apart), "subjects-in-causal-arg2")
    together = store_of(merge(apart, iri=OWN + "merged"))
    assert answers(together, "subjects-in-causal-arg2") == Counter(["hull | the hull leaked"])


def test_counts_add_up_over_documents():
    store = store_of(*map(example, WORDS.split()))
    assert answers(store, "adjective-noun-pairs") == Counter(["old | boat | 6"])
    assert answers(store, "concordance") == {"sold the old | boat | to Maria on": 6}


@pytest.mark.parametrize(
    "name",
    [
        *("nouns-by-lemma", "word-frequencies", "forms-of-lemma", "parts-of-speech"),
        *("following-words", "adjective-noun-pairs", "dependents-of-word", "events"),
    ],
)
def test_rival_layers_do_not_count_a_word_twice(name):
    merged = merge([example(source) for source in ("naf", "sty", "conllu", "tml")], iri=OWN + "merged")
    assert answers(store_of(merged), name) == answers(stored("naf"), name)


def test_the_closure_adds_what_no_link_states():
    text = (EXAMPLES / "harbour.tml").read_text()
    link = '<TLINK lid="l3" relType="BEFORE" eventInstanceID="ei3" relatedToEventInstance="ei2"/>'
    assert link in text
    changed = '<TLINK lid="l3" relType="AFTER" eventInstanceID="ei1" relatedToEventInstance="ei3"/>'
    document = annograph.read(text.replace(link, changed).encode(), iri=OWN + "chain")
    assert answers(store_of(document), "before-event") == Counter(["sold | repaired"])
    assert answers(store_of(document), "event-order") == Counter(["sold | repaired", "leaked | sold"])
    derive(document, "time")
    assert answers(store_of(document), "before-event") == Counter(["sold | repaired", "leaked | repaired"])


@pytest.mark.parametrize(
    ("day", "words"), [("2019-05-03", []), ("2019-05-04", ["sold"]), ("2019-06-01", ["repaired", "sold"])]
)
def test_the_day_itself_is_not_before_it(day, words):
    rows = solutions(stored("tml"), "events-before-date", {"2019-05-10": day})
    assert sorted(row["word"].value for row in rows) == words


def test_the_docs_list_every_query():
    page = (REPOSITORY / "docs" / "queries.md").read_text(encoding="utf-8").replace("`", "")
    for query in queries.shipped():
        assert f"| {query.name} | {query.description} | {' '.join(query.needs)} |" in page
