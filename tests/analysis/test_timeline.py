import random
from collections import Counter
from itertools import combinations, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import annograph
from annograph.analysis.derive import derive, time_closure
from annograph.analysis.temporal import conflicts
from annograph.analysis.timeline import timeline
from tests.analysis.timeml_links import MEANINGS, any_links, linked, true_links
from tests.support import CORPUS, EXAMPLES, codes, needs_corpus, select, through_store, undeclared_terms

EVENTS = 8


def can_hold(links):
    """As a system of differences between points, which Bellman-Ford relaxation solves if anything does."""
    gaps = [((event, 0), (event, 1), 1) for event in range(EVENTS)]
    for source, relation, target in links:
        pairs = product(combinations(range(4), 2), repeat=2)
        one, other = next(pair for pair in pairs if MEANINGS[relation](*pair))
        for i, j in product((0, 1), repeat=2):
            if one[i] <= other[j]:
                gaps.append(((source, i), (target, j), one[i] < other[j]))
            if other[j] <= one[i]:
                gaps.append(((target, j), (source, i), other[j] < one[i]))
    times = Counter()
    for _ in range(2 * EVENTS):
        for earlier, later, gap in gaps:
            times[later] = max(times[later], times[earlier] + gap)
    return all(times[later] >= times[earlier] + gap for earlier, later, gap in gaps)


@settings(max_examples=150)
@given(any_links(EVENTS, 14))
def test_conflicts_are_real_minimal_and_complete(links):
    result = timeline(linked(links))
    assert result.consistent == can_hold(links)
    blamed = set()
    for conflict in result.conflicts:
        numbers = [int(link.id[1:]) for link in conflict]
        blamed.update(numbers)
        assert not can_hold([links[n] for n in numbers])
        assert all(can_hold([links[n] for n in numbers if n != spared]) for spared in numbers)
    assert can_hold([link for n, link in enumerate(links) if n not in blamed])


@given(st.randoms(use_true_random=False))
def test_the_order_satisfies_every_link(random):
    links = true_links(random, 9, 20)
    result = timeline(linked(links, 9))
    ranks = {int(occurrence.id[1:]): (occurrence.start, occurrence.end) for occurrence in result.order}
    assert result.consistent
    assert all(MEANINGS[relation](ranks[source], ranks[target]) for source, relation, target in links)


@pytest.mark.parametrize("example", ["harbour.tml", "harbour.naf", "harbour.sty"])
def test_every_format_gives_the_same_order(example):
    order = [occurrence.text for occurrence in timeline(annograph.read(EXAMPLES / example)).order]
    assert order.index("sold") < order.index("repaired")


def test_during_is_equality_unless_asked_otherwise():
    document = linked([(0, "DURING", 1), (1, "INCLUDES", 0)])
    assert not timeline(document).consistent
    assert timeline(document, during="included").consistent


def test_instances_of_one_event_are_told_apart():
    document = annograph.read(
        b"""<TimeML>Bells <EVENT eid="e1" class="OCCURRENCE">rang</EVENT> twice.
        <MAKEINSTANCE eiid="i1" eventID="e1"/><MAKEINSTANCE eiid="i2" eventID="e1"/>
        <TLINK lid="l1" eventInstanceID="i2" relType="AFTER" relatedToEventInstance="i1"/></TimeML>"""
    )
    assert [occurrence.id for occurrence in timeline(document).order] == ["i1", "i2"]


def test_validation_warns_of_a_contradiction():
    report = linked([(0, "BEFORE", 1), (2, "BEFORE", 3), (1, "BEFORE", 0)]).validate()
    (finding,) = (finding for finding in report.findings if finding.code == "temporal-conflict")
    assert report.conforms
    assert (finding.severity, finding.line) == ("warning", 2)
    assert "l2: 'event1' (e1) BEFORE 'event0' (e0)" in finding.message


def test_a_cycle_through_ten_thousand_links_is_one_conflict():
    result = timeline(linked([(n, "BEFORE", (n + 1) % 10_000) for n in range(10_000)]))
    assert [len(conflict) for conflict in result.conflicts] == [10_000]


def test_a_search_that_is_cut_short_says_so(monkeypatch):
    monkeypatch.setattr(conflicts, "SEARCH_BUDGET", 200)
    chance = random.Random(1)
    result = timeline(
        linked([(chance.randrange(50), "BEFORE", chance.randrange(50)) for _ in range(400)], 50)
    )
    assert result.conflicts
    assert not result.all_conflicts_listed


@needs_corpus
@pytest.mark.parametrize("tale", [1, 2, 4, 7, 9, 11, 13, 14])
def test_which_tales_are_consistent(tale):
    assert timeline(annograph.read(CORPUS / f"story/story{tale}.sty")).consistent == (tale in (2, 9, 11))


def related(document, relation):
    return set(
        select(
            document,
            f"SELECT ?a ?b {{ ?a ^prov:wasDerivedFrom/time:{relation}/prov:wasDerivedFrom ?b }}",
        )
    )


def test_the_closure_is_owl_time_in_a_layer_of_its_own():
    document = linked([(0, "IS_INCLUDED", 1), (2, "AFTER", 1), (2, "SIMULTANEOUS", 3)])
    derive(document, "time")
    derive(document, "time")
    before = {("#e0", "#e2"), ("#e0", "#e3"), ("#e1", "#e2"), ("#e1", "#e3")}
    assert related(through_store(document), "intervalBefore") == before
    assert related(document, "intervalAfter") == {(b, a) for a, b in before}
    assert related(document, "intervalDuring") == {("#e0", "#e1")}
    assert related(document, "intervalEquals") == {("#e2", "#e3"), ("#e3", "#e2")}
    assert len(document.of_type("ag:TemporalInterval")) == 4
    assert not select(
        document, "ASK { ?x time:intervalBefore [] FILTER NOT EXISTS { ?x ag:layer/a ag:DerivedLayer } }"
    )
    assert not undeclared_terms(document)
    assert document.validate().conforms


def test_nothing_is_inferred_from_contradicting_links():
    document = linked([(0, "BEFORE", 1), (1, "BEFORE", 0), (2, "BEFORE", 0)])
    derive(document, "time")
    assert related(document, "intervalBefore") == {("#e2", "#e0")}
    assert "closure-without-conflicts" in codes(document.findings)


def test_a_closure_past_the_limit_relates_linked_pairs_and_says_so(monkeypatch):
    monkeypatch.setattr(time_closure, "MAX_RELATIONS", 4)
    document = linked([(0, "BEFORE", 1), (1, "BEFORE", 2)])
    derive(document, "time")
    assert related(document, "intervalBefore") == {("#e0", "#e1"), ("#e1", "#e2")}
    assert "closure-too-large" in codes(document.findings)


def test_long_contradictions_are_listed_only_up_to_a_budget():
    chain = [(n, "BEFORE", n + 1) for n in range(1000)]
    result = timeline(linked(chain + [(1000 - n, "BEFORE", n) for n in range(200)] * 2))
    assert not result.consistent
    assert sum(map(len, result.conflicts)) < 40_000
