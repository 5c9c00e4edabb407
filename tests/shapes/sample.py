"""Small, sound documents for the cases of the core classes to break."""

from annograph.model import Document, Iri
from tests.shapes.harness import Case, change, point

TEXT = "Gulls began diving on Monday."
SPANS = {"gulls": (0, 5), "began": (6, 11), "diving": (12, 18), "on": (19, 21), "monday": (22, 28)}


def build(**nodes):
    """Each node is ``id=("Class", word or None, {property: value})``; the value ``"#id"`` is a link."""
    document = Document("urn:x:good", TEXT)
    layer = document.add_layer("sample")
    for id, (name, word, _) in nodes.items():
        document.add((f"ag:{name}",), layer, id=id, spans=(SPANS[word],) if word else ())
    for id, (_, _, properties) in nodes.items():
        for name, value in properties.items():
            document.nodes[id].set(f"ag:{name}", _value(document, value))
    return document


def _value(document, value):
    if isinstance(value, str) and value.startswith("#"):
        return document.nodes[value[1:]]
    return Iri(value) if isinstance(value, str) and value.startswith("dcr:") else value


def broken_links(id, name):
    """The ways to break the link `id`, which messages call `name`."""
    return [
        Case(f"{name} has no source", change(id, "ag:source", None)),
        Case(f"{name} has no target", change(id, "ag:target", None)),
        Case(f"source of the {name} is not", point(id, "ag:source", "layer=1")),
        Case(f"target of the {name} is not", point(id, "ag:target", "layer=1")),
        Case(f"{name} names no relation", change(id, "ag:label", None)),
    ]
