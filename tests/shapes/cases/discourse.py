from annograph.model import Document, Iri
from tests.shapes.harness import Case, anchor, change, point


def good():
    document = Document("urn:x:good", "Gulls cry because boats come.")
    layer = document.add_layer("discourse")
    first = document.add(("ag:DiscourseArgument",), layer, id="a1", spans=((0, 9),))
    second = document.add(("ag:DiscourseArgument",), layer, id="a2", spans=((18, 28),))
    properties = {"ag:label": "Explicit", "ag:category": Iri("dcr:ExplicitRelation")}
    properties |= {"ag:arg1": first, "ag:arg2": second, "ag:attributionSource": "Wr"}
    document.add(("ag:DiscourseRelation",), layer, properties, id="r", spans=((10, 17),))
    rejected = {"ag:label": "Explicit", "ag:category": Iri("dcr:ExplicitRelation")}
    document.add(("ag:DiscourseRelation",), layer, rejected | {"ag:adjudication": "Rejected"}, id="x")
    return document


CASES = [
    Case("has no Arg1", change("r", "ag:arg1", None)),
    Case("has no Arg2", anchor("a2")),
    Case("has no Arg2", change("x", "ag:adjudication", "Accepted")),
    Case("where its connective stands", anchor("r")),
    Case("more than one Arg1", point("r", "ag:arg1", "a1", "a2")),
    Case("more than one Arg2", point("r", "ag:arg2", "a1", "a2")),
    Case("is not an ag:DiscourseArgument", point("r", "ag:arg1", "r")),
    Case("type of relation is unknown", change("r", "ag:label", "Explcit")),
    Case("has no type", change("r", "ag:label", None)),
    Case("inference site is not a whole number", change("r", "ag:inferenceOffset", "soon")),
    Case("attribution source is unknown", change("r", "ag:attributionSource", "0t")),
    Case("attribution type is unknown", change("a1", "ag:attributionType", "Said")),
    Case("attribution factuality is unknown", change("a1", "ag:attributionFactuality", "True")),
    Case("attribution polarity is unknown", change("r", "ag:polarity", "No")),
    Case("attribution determinacy is unknown", change("r", "ag:determinacy", "Det")),
    Case("Gorn address list is malformed", change("a1", "ag:gornAddress", "0,,1")),
]
