from annograph.model import Document
from tests.shapes.harness import Case, dangle


def good():
    document = Document("urn:x:good", "Gulls cry.")
    layer = document.add_layer("words")
    token = document.add(("ag:Token",), layer, {"ag:form": "Gulls"}, id="w1", spans=((0, 5),))
    document.add(("ag:Term",), layer, {"ag:covers": token}, id="t1", spans=token.spans)
    return document


CASES = [Case("span points at an id", dangle("t1", "ag:covers"))]
