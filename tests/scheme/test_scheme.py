import pytest
import rdflib

import annograph
from tests.scheme.files import EXAMPLE, turtle
from tests.support import codes, select, triples

TREE = b"(PH (SN-SUJ (ART Le) (NC capitaine)) (SV (CL la) (V vend)))"
TAGS = """dcr:Clause ag:tag "PH" . dcr:NounPhrase ag:tag "SN" . dcr:VerbPhrase ag:tag "SV" .
dcr:Subject ag:tag "SUJ" . dcr:CommonNoun ag:tag "NC" . dcr:Article ag:tag "ART" . dcr:Verb ag:tag "V" .
my:Weak rdfs:subClassOf dcr:Pronoun . my:Clitic rdfs:subClassOf my:Weak ; ag:tag "CL" .
"""
CONLLU = b"1\tbarque\tbarque\tNOUN\tNC\tGender=Fem|Count=2\t0\troot\t_\t_\n"


def under(document, category):
    query = f"SELECT DISTINCT ?w {{ ?x ag:category/rdfs:subClassOf* {category} ; ag:anchor/nif:anchorOf ?w }}"
    return [word for (word,) in select(document, query)]


@pytest.mark.parametrize("as_rdf", [False, True])
def test_tags_are_mapped_in_any_input(as_rdf):
    data = annograph.read(TREE).serialize() if as_rdf else TREE
    document = annograph.read(data, scheme=turtle(TAGS))
    assert under(document, "dcr:NounPhrase") == under(document, "dcr:Subject") == ["Le capitaine"]
    for category in ("dcr:Pronoun", "<https://example.org/my#Weak>", "<https://example.org/my#Clitic>"):
        assert under(document, category) == ["la"]
    assert all(triple.startswith(f"<{document.iri}") for triple in triples(document))
    assert document.validate().findings == []


def test_the_project_overrules_a_known_tag_only_where_its_category_fits():
    document = annograph.read(
        b"(NP (NP Ana) (NN boat))", scheme=turtle('dcr:Verb ag:tag "NN" . dcr:AgentRole ag:tag "NP" .')
    )
    assert (under(document, "dcr:Verb"), under(document, "dcr:Noun")) == (["boat"], [])
    assert under(document, "dcr:AgentRole") == []


@pytest.mark.parametrize("engine", ["native", "pyshacl"])
@pytest.mark.parametrize(
    ("data", "kept", "broken", "code"),
    [
        (TREE, "my:Weak ag:allowedUnder dcr:Phrase .", "my:Weak ag:allowedUnder dcr:NounPhrase .", "place"),
        (TREE, "dcr:Phrase ag:allowedAtTop false .", "dcr:Clause ag:allowedAtTop false .", "place"),
        (TREE, "dcr:Clause ag:allowedAtTop true .", "dcr:NounPhrase ag:allowedAtTop true .", "place"),
        (
            TREE,
            "dcr:Subject ag:allowedOn dcr:NounPhrase .",
            "dcr:Subject ag:allowedOn ag:Dependency .",
            "place",
        ),
        (
            b"(SN (NC a) (JJ b))",
            "[] ag:isClosed true ; ag:usesCategory dcr:Adjective .",
            "[] ag:isClosed true .",
            "category",
        ),
        (
            CONLLU,
            '[] ag:featureName "Gender" ; ag:allowedValue ("Fem" "a-b (c") .',
            '[] ag:featureName "Gender" ; ag:allowedValue "F.m", "Fe" .',
            "value",
        ),
        (
            CONLLU,
            '[] ag:featureName "Count" ; ag:datatype xsd:integer .',
            '[] ag:featureName "Count" ; ag:datatype xsd:date .',
            "value",
        ),
        (
            CONLLU,
            '[] ag:onProperty ag:lemma ; ag:allowedValue "barque" .',
            '[] ag:onProperty ag:lemma ; ag:allowedValue "{$x}\\"" .',
            "value",
        ),
        (
            CONLLU,
            '[] ag:featureName "Gender" ; ag:allowedOn dcr:Noun .',
            '[] ag:featureName "Gender" ; ag:allowedOn dcr:Verb .',
            "place",
        ),
        (
            CONLLU,
            '[] ag:featureName "Gender" ; ag:requiredOn dcr:Noun .',
            '[] ag:featureName "Case" ; ag:requiredOn ag:Term .',
            "required",
        ),
    ],
)
def test_restrictions(data, kept, broken, code, engine, monkeypatch):
    # pySHACL is slow on annograph's own shapes, which have tests of their own.
    monkeypatch.setattr("annograph.rdf.reference_engine._own_shapes", rdflib.Graph)
    assert annograph.read(data, scheme=turtle(TAGS + kept)).validate(engine=engine).findings == []
    report = annograph.read(data, scheme=turtle(TAGS + broken)).validate(engine=engine)
    assert codes(report.findings) == {f"shape:scheme-{code}"} and not report.conforms


def test_the_worked_example():
    files = {"scheme": EXAMPLE / "scheme.ttl", "dialect": EXAMPLE / "dialect.ttl"}
    document = annograph.read(EXAMPLE / "port.xml", **files)
    assert document.validate().findings == []
    assert sorted(under(document, "dcr:NounPhrase")) == ["Le capitaine", "Maria", "la barque"]
    broken = (EXAMPLE / "port.xml").read_bytes().replace(b"<genre>m<", b"<genre>x<")
    (finding,) = annograph.read(broken, **files).validate().findings
    assert finding.line == 6 and "one of m, f" in finding.message and "'x'" in finding.message


@pytest.mark.parametrize(
    ("statements", "message"),
    [
        ('dcr:Noun ag:tags "N" .', "ag:tags is not a known setting; did you mean ag:tag"),
        ('dcr:NounPhrse ag:tag "SN" .', "did you mean dcr:NounPhrase"),
        ('my:X ag:tag "X" .', "X is no category"),
        ("dcr:Noun ag:tag dcr:Verb .", "takes text in quotes"),
        ('dcr:Noun ag:allowedUnder "NP" .', "takes a named resource"),
        ('dcr:Noun ag:tag "N" . dcr:Verb ag:tag "N" .', "stands for both"),
        ("my:A rdfs:subClassOf my:B . my:B rdfs:subClassOf my:A .", "beneath itself"),
        ("dcr:Noun rdfs:subClassOf dcr:Verb .", "cannot be given a parent"),
        ('my:g ag:allowedValue "m" .', "needs either ag:featureName or ag:onProperty"),
        ('my:g ag:featureName "g", "h" .', "more than one"),
        ('my:g ag:featureName "g" ; ag:datatype xsd:colour .', "not a known datatype"),
        ("my:g ag:onProperty ag:lema .", "did you mean ag:lemma"),
        ("dcr:Noun ag:allowedOn ag:Trem .", "not a known class"),
        ('[] ag:isClosed "yes" .', "true or false"),
        ('my:a rdfs:label "nothing" .', "states nothing"),
        ("dcr:Noun ag:tag", "malformed RDF"),
    ],
)
def test_a_faulty_scheme_is_refused(statements, message):
    with pytest.raises(annograph.InputError, match=message) as refusal:
        annograph.read(TREE, scheme=turtle(statements))
    assert refusal.value.line in (4, None)
