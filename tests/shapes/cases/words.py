from annograph.model import Iri
from tests.shapes.harness import Case, anchor, change, dangle
from tests.shapes.sample import build


def good():
    return build(
        s1=("Sentence", "gulls", {}),
        p1=("Paragraph", "gulls", {}),
        m1=("Multiword", "gulls", {}),
        w1=("Token", "gulls", {"form": "Gulls"}),
        t1=("Term", "gulls", {"covers": "#w1", "label": "N", "category": "dcr:CommonNoun"}),
    )


CASES = [
    Case("made of no token", lambda document: document.add(("ag:Term",), None, id="t2")),
    Case("no known tagset", change("t1", "ag:category", None)),
    Case("token was not found", anchor("w1")),
    Case("several forms", change("w1", "ag:form", ["Gulls", "Gull"])),
    Case("several parts of speech", change("t1", "ag:category", [Iri("dcr:Noun"), Iri("dcr:Verb")])),
    Case("sense points at an id", dangle("t1", "ag:sense")),
    Case("sentence covers no text", anchor("s1")),
    Case("paragraph covers no text", anchor("p1")),
    Case("multiword covers no text", anchor("m1")),
]
