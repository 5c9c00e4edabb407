"""Answers on real files, against counts taken from the files without our readers."""

import re
from collections import Counter

import conllu
import nltk
import pytest
from lxml import etree

import annograph
from annograph.analysis.merge import merge
from tests.queries.running import OWN, answers, solutions, store_of
from tests.support import CORPUS, corpus_files, needs_corpus


def counts(rows, column):
    return {row[column].value: int(row["count"].value) for row in rows}


@needs_corpus
def test_conllu():
    path = CORPUS / "conllu/gum_news_iodine.conllu"
    store = store_of(annograph.read(path, iri=OWN))
    sentences = [s.filter(id=lambda id: isinstance(id, int)) for s in conllu.parse(path.read_text())]
    words = [word for sentence in sentences for word in sentence]
    nouns = Counter(word["lemma"] for word in words if word["upos"] in ("NOUN", "PROPN"))
    assert counts(solutions(store, "nouns-by-lemma"), "lemma") == nouns
    subjects = Counter(
        f"{sentence[word['head'] - 1]['form']} | {word['form']}"
        for sentence in sentences
        for word in sentence
        if "subj" in word["deprel"] and sentence[word["head"] - 1]["lemma"] == "say"
    )
    assert subjects
    assert answers(store, "subjects-of-verb", {'"sell" "sold"': '"say"'}) == subjects
    hits = solutions(store, "concordance", {'"boat"': '"iodine"'})
    assert len(hits) == sum(word["form"] == "iodine" for word in words) > 0


@needs_corpus
def test_brackets():
    path = CORPUS / "ptb/gum_voyage_athens.ptb"
    store = store_of(annograph.read(path))
    phrases = list(nltk.Tree.fromstring(f"(ALL {path.read_text()})").subtrees())

    def is_a(tree, *labels):
        return isinstance(tree, nltk.Tree) and tree.label().split("-")[0] in labels

    assert len(solutions(store, "phrases-by-type")) == sum(is_a(p, "PP", "WHPP") for p in phrases)
    objects = [child for p in phrases if is_a(p, "VP") for child in p if is_a(child, "NP", "WHNP")]
    assert len(solutions(store, "phrase-under-phrase")) == len(objects) > 0


@needs_corpus
def test_naf():
    path = CORPUS / "naf/y3_en_2014.naf"
    store, tree = store_of(annograph.read(path)), etree.parse(path)
    nouns = Counter(tree.xpath("//term[@pos='N' or @pos='R']/@lemma"))
    assert counts(solutions(store, "nouns-by-lemma"), "lemma") == nouns
    # R-A0 and C-A1 are a relative pronoun for a role and the continuation of one.
    frames = tree.xpath("//predicate[role[contains(@semRole, 'A0')] and role[contains(@semRole, 'A1')]]/@id")
    assert frames
    assert {row["frame"].value.partition("#")[2] for row in solutions(store, "who-did-what")} == set(frames)


@needs_corpus
def test_timeml():
    path = CORPUS / "timeml/te3tb_wsj_0586.tml"
    store, tree = store_of(annograph.read(path)), etree.parse(path)
    reporting = solutions(store, "events-by-class", {"{ dcr:Occurrence }": "{ dcr:Reporting }"})
    assert len(reporting) == len(tree.xpath("//EVENT[@class='REPORTING']")) > 0
    between_events = tree.xpath("//TLINK[@eventInstanceID and @relatedToEventInstance]/@relType")
    ordered = sum(relation.endswith(("BEFORE", "AFTER")) for relation in between_events)
    assert len(solutions(store, "event-order")) == ordered > 0


@pytest.mark.parametrize("path", corpus_files("pdtb/gum_bio_byron.pipe", "pdtb/gum_news_iodine.pipe"))
def test_subjects_in_causal_arg2_of_merged_files(path):
    treebank = CORPUS / "conllu" / f"{path.stem}.conllu"
    text = path.with_suffix(".txt").read_text()
    subjects, end = [], 0
    for sentence in conllu.parse(treebank.read_text()):
        for word in sentence.filter(id=lambda id: isinstance(id, int)):
            begin = text.index(word["form"], end)
            end = begin + len(word["form"])
            if "subj" in word["deprel"]:
                subjects.append((begin, end))
    expected = Counter(
        text[begin:end]
        for row in (line.split("|") for line in path.read_text().splitlines())
        if any(re.match(r"contingency\.cause", cell, re.IGNORECASE) for cell in row)
        for first, last in re.findall(r"(\d+)\.\.(\d+)", row[20])
        for begin, end in subjects
        if int(first) <= begin and end <= int(last)
    )
    assert expected
    discourse = annograph.read(path.read_bytes(), text=path.with_suffix(".txt"))
    rows = solutions(store_of(merge([discourse, annograph.read(treebank)])), "subjects-in-causal-arg2")
    assert Counter(row["subject"].value for row in rows) == expected


@needs_corpus
def test_naf_links_between_predicates():
    path = CORPUS / "naf/y3_en_gm.naf"
    store, tree = store_of(annograph.read(path)), etree.parse(path)
    ordering = "[@fromType='event' and @toType='event'][@relType='BEFORE' or @relType='AFTER']"
    found = {row["link"].value.rpartition("#")[2] for row in solutions(store, "event-order")}
    assert found == set(tree.xpath(f"//tlink{ordering}/@id")) != set()
    assert solutions(store, "events-before-date")
    assert solutions(store, "before-event", {'"repaired"': '"declared"'})
    assert solutions(store, "subject-verb-object")
