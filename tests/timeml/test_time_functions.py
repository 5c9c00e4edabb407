from datetime import date, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

import annograph
from annograph.analysis.derive.time_functions import evaluate_time_functions
from tests.support import EXAMPLES, assert_triples, triples, undeclared_terms
from tests.timeml.samples import DRAFT2, read


def with_functions(*steps, today="03-27-96"):
    tags = "".join(
        f"<{name} tfid=tf{n} argumentID={f'tf{n - 1}' if n > 1 else 't1'} value={value}/>"
        for n, (name, value) in enumerate(map(str.split, steps), 1)
    )
    return read(
        f"<DOA tid=t1>{today}</DOA> <TIMEX3 tid=2 valueFromFunction=tf{len(steps)}>then</TIMEX3>{tags}"
    )


def derived(document):
    evaluate_time_functions(document)
    times = document.of_type("ag:TimeExpression")
    return [node.get("ag:value") for node in times if node.layer.is_a("ag:DerivedLayer")]


@pytest.mark.parametrize(
    ("steps", "value"),
    [
        ("coerceTo WEEK, predecessor 1", "1996-W12"),
        ("coerceTo WEEK, predecessor 1, getNamedElementOf THURSDAY", "1996-03-21"),
        ("coerceTo WEEK, predecessor 2", "1996-W11"),
        ("coerceTo WEEK, successor 1", "1996-W14"),
        ("coerceTo WEEK, predecessor 13", "1995-W52"),
        ("successor 5", "1996-04-01"),
        ("coerceTo MONTH, predecessor 1, getNamedElementOf 29", "1996-02-29"),
        ("coerceTo QUARTER, predecessor 1", "1995-Q4"),
        ("coerceTo YEAR, successor 1, getNamedElementOf May", "1997-05"),
        ("coerceTo YEAR, predecessor 1, getNamedElementOf SUMMER", "1995-SU"),
        ("coerceTo DECADE, successor 1", "200"),
        ("coerceTo CENTURY, predecessor 1", "18"),
    ],
)
def test_functions(steps, value):
    assert derived(with_functions(*steps.split(", "))) == [value]


@given(st.dates(date(1900, 1, 1), date(2100, 1, 1)), st.integers(0, 300))
def test_weeks_agree_with_the_standard_library(today, weeks):
    document = with_functions("coerceTo WEEK", f"predecessor {weeks}", today=today.isoformat())
    assert derived(document) == [(today - timedelta(weeks=weeks)).strftime("%G-W%V")]


@pytest.mark.parametrize(
    ("words", "relation", "magnitude", "value"),
    [
        ("Thursday", "BEFORE", "+1", "1996-03-21"),
        ("Monday", "IS_INCLUDED", "0", "1996-03-25"),
        ("month", "AFTER", "+1", "1996-04"),
        ("two weeks", "BEFORE", "2", "1996-W11"),
        ("year", "BEFORE", "-1", "1995"),
        ("October", "BEFORE", "1", "1995-10"),
    ],
)
def test_magnitude(words, relation, magnitude, value):
    document = read(
        f"<DOA tid=1>27031996</DOA> <EVENT eid=1>left</EVENT> <TIMEX tid=2 type=DATE>{words}</TIMEX>"
        f"<LINK eventID=1 relatedToTime=2 relType={relation} magnitude={magnitude}/>"
    )
    assert derived(document) == [value]


def test_a_duration_on_a_link():
    # Thursday 14 June 2001 lies in week 24.
    assert derived(read(DRAFT2)) == ["2001-W21", "2001-06-22"]


def test_results_lie_in_a_layer_of_their_own():
    document = annograph.read(EXAMPLES / "ferry-draft2.tml")
    before = triples(document)
    assert derived(document) == derived(document) == ["2019-05-21", "2019-07"]
    assert triples(document) > before
    assert {line.split()[0] for line in triples(document) - before}.isdisjoint(t.split()[0] for t in before)
    assert_triples(
        document,
        """<#evaluated=1> prov:wasDerivedFrom <#time/2>, <#tf3> ; ag:timeValue "2019-05-21"^^xsd:date .
        <#evaluated=2> prov:wasDerivedFrom <#time/3>, <#link=4> ; ag:lastDay "2019-07-31"^^xsd:date .""",
    )
    assert undeclared_terms(document) == set()
    assert document.validate().findings == []
    assert b"2019-05-21" not in document.serialize("source")
    assert b'value="2019-05-21" temporalFunction="true">Tuesday' in document.serialize("timeml:1.2.1")


def test_nothing_is_added_where_there_is_nothing_to_derive():
    document = annograph.read(EXAMPLES / "harbour.tml")
    before = triples(document)
    evaluate_time_functions(document)
    assert (triples(document), document.findings) == (before, [])


def test_a_long_chain_needs_no_recursion():
    assert derived(with_functions(*["successor 1"] * 2000)) == [str(date(1996, 3, 27) + timedelta(2000))]


@pytest.mark.parametrize(
    ("steps", "today", "cause"),
    [
        ("coerceTo WEEK", "unknown", "has no date"),
        ("coerceTo WEEK", "031996", "not within one week"),
        ("coerceTo FORTNIGHT", "03-27-96", "none of the units"),
        ("getNamedElementOf MONDAY", "03-27-96", "no part named"),
        ("successor many", "03-27-96", "not a whole number"),
        ("successor 999999999999", "03-27-96", "outside the years"),
        ("middleOf 1", "03-27-96", "'middleOf' is none of"),
    ],
)
def test_what_cannot_be_evaluated_gets_a_finding(steps, today, cause):
    document = with_functions(steps, today=today)
    assert derived(document) == []
    assert document.of_type("ag:DerivedLayer") == []
    assert document.findings[-1].code == "time-not-evaluated"
    assert cause in document.findings[-1].message


def test_a_cycle_gets_a_finding():
    document = read("<TIMEX3 tid=t2 valueFromFunction=tf1>then</TIMEX3><successor tfid=tf1 argumentID=t2/>")
    assert derived(document) == []
    assert "depends on its own result" in document.findings[-1].message
