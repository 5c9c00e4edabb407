import conllu
import pytest
from hypothesis import given

import annograph
from annograph.analysis.derive.dependencies import derive_dependencies, derived_layer
from annograph.model.attachments import attachments
from tests.ptb.brackets import TREES
from tests.support import CORPUS, EXAMPLES, codes, needs_corpus, through_rdf, triples, undeclared_terms

UNTAGGED = "((S (NP-SBJ-1 Paul) (VP intends) (S (NP-SBJ *-1) (VP to (VP leave (NP IBM)))) .))"
TAGGED = """(S (NP-SBJ-1 (NNP Paul))
  (VP (VBZ intends) (S (NP-SBJ (-NONE- *-1)) (VP (TO to) (VP (VB leave) (NP (NNP IBM)))))) (. .))"""
# The rules were tuned on the other four GUM pairs.
HELD_OUT = ("bio_byron", "court_loan", "interview_cyclone", "voyage_athens")


def derived(source):
    document = annograph.read(source.encode() if isinstance(source, str) else source)
    derive_dependencies(document)
    return document


def relations(document):
    found = []
    for node in document.of_type("ag:Dependency", derived_layer(document)):
        words = [node.link(name) for name in ("ag:head", "ag:dependent", "ag:introducer")]
        found.append(f"{node.string('ag:label')}({','.join(document.text_of(w) for w in words if w)})")
    return sorted(found)


@pytest.mark.parametrize("tree", [UNTAGGED, TAGGED])
def test_the_papers_tree_gives_its_four_relations(tree):
    document = derived(tree)
    expected = ["dobj(leave,IBM)", "subj(intends,Paul)", "subj(leave,Paul)", "xcomp(intends,leave,to)"]
    assert relations(document) == expected
    assert not document.validate().findings
    assert not undeclared_terms(document)


def test_attachments_are_the_surface_tree():
    document = through_rdf(derived(UNTAGGED))
    heads = attachments(document, derived_layer(document))
    assert {document.text_of(word): head and document.text_of(head) for word, (head, _) in heads.items()} == {
        "Paul": "intends",
        "intends": None,
        "to": "leave",
        "leave": "intends",
        "IBM": "leave",
    }


@pytest.mark.parametrize(
    ("tree", "expected"),
    [
        (
            "(S (NP-SBJ (NNS Nets)) (VP (MD may) (VP (VB be) (ADJP-PRD (JJ wet)))))",
            "aux(wet,may) cop(wet,be) subj(wet,Nets)",
        ),
        ("(S (NP-SBJ (EX There)) (VP (VBZ is) (NP (NN fog))))", "expl(is,There) subj(is,fog)"),
        (
            "(NP (NP (NNP Ada) (POS 's)) (JJ red) (CC and) (JJ blue) (NN sail))",
            "amod(sail,red) cc(blue,and) conj(red,blue) nmod:poss(sail,Ada,'s)",
        ),
        (
            "(VP (VBD gave) (NP (PRP her)) (NP (NN rope)) (NP-TMP (NN today)))",
            "dobj(gave,rope) iobj(gave,her) obl:tmod(gave,today)",
        ),
        (
            "(NP (NP (NN net)) (SBAR (WHNP-1 (WDT which)) (S (NP-SBJ (PRP we)) (VP "
            "(VBD cut) (NP (-NONE- *T*-1))))))",
            "acl:relcl(net,cut) dobj(cut,which) subj(cut,we)",
        ),
        (
            "(NP (NP (NN net)) (SBAR (WHNP-1 (-NONE- 0)) (S (NP-SBJ (PRP we)) (VP "
            "(VBD cut) (NP (-NONE- *T*-1))))))",
            "acl:relcl(net,cut) dobj(cut,net) subj(cut,we)",
        ),
        (
            "(SBARQ (WHNP-1 (WP What)) (SQ (VBD did) (NP-SBJ (PRP we)) (VP (VB sail) "
            "(PP (IN in) (NP (-NONE- *T*-1))))))",
            "aux(sail,did) obl(sail,What,in) subj(sail,we)",
        ),
        (
            "(S (NP-SBJ-1 (NN It)) (VP (VBD was) (VP (VBN cut) (NP (-NONE- *-1)) (PP "
            "(IN by) (NP-LGS (NNP Bo))))))",
            "aux(cut,was) dobj(cut,It) obl:agent(cut,Bo,by) subj(cut,It)",
        ),
        (
            "(S (NP the old crew) (VP has rowed (PP to (NP the shore))))",
            "aux(rowed,has) compound(crew,old) det(crew,the) det(shore,the) "
            "obl(rowed,shore,to) subj(rowed,crew)",
        ),
    ],
)
def test_constructions(tree, expected):
    assert relations(derived(tree)) == expected.split()


def test_the_source_is_unchanged_and_the_layer_says_where_it_came_from():
    document = annograph.read(TAGGED.encode())
    before, source = triples(document), document.layers[0]
    derive_dependencies(document)
    once = triples(document)
    derive_dependencies(document)
    assert before < once == triples(document)
    assert derived_layer(document).links("prov:wasDerivedFrom") == [source]


def test_a_document_without_trees_gets_a_warning():
    document = derived(EXAMPLES / "harbour.conllu")
    assert (derived_layer(document), codes(document.findings)) == (None, {"nothing-to-derive"})


@pytest.mark.parametrize("name", ["harbour.naf", "harbour.xml"])
def test_other_formats_trees(name):
    assert {"subj(sold,captain)", "dobj(sold,boat)", "obl(sold,Maria,to)"} <= {
        *relations(derived(EXAMPLES / name))
    }


@given(TREES)
def test_any_tree_gives_each_word_a_place_under_one_root(generated):
    document = derived("\n".join(generated))
    heads = attachments(document, derived_layer(document))
    for sentence in document.of_type("ag:Sentence"):
        tokens = [token for token in document.of_type("ag:Token") if token.link("ag:sentence") is sentence]
        assert all(token in heads or token.string("ag:label") == "QQ" for token in tokens)
        assert sum(heads[token][0] is None for token in tokens if token in heads) <= 1


@needs_corpus
def test_attachment_on_documents_that_the_rules_were_not_tuned_on():
    outcomes = []
    for name in HELD_OUT:
        document = derived(CORPUS / "ptb" / f"gum_{name}.ptb")
        heads = attachments(document, derived_layer(document))
        tokens = iter(document.of_type("ag:Token"))
        for sentence in conllu.parse((CORPUS / "conllu" / f"gum_{name}.conllu").read_text()):
            words = [word for word in sentence if isinstance(word["id"], int)]
            by_id = {0: None} | {word["id"]: next(tokens) for word in words}
            outcomes += [
                by_id[word["id"]] in heads and heads[by_id[word["id"]]][0] is by_id[word["head"]]
                for word in words
                if word["upos"] != "PUNCT"
            ]
    assert sum(outcomes) / len(outcomes) >= 0.85
