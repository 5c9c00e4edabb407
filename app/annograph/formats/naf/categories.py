"""NAF's tags as categories of the registry. A file never says which tagsets it uses."""

from __future__ import annotations

from annograph import registry, tags
from annograph.model import Iri, Node, Value

TAGSETS = {
    "entity": "entity-type",
    "event": "timeml-event",
    "timex": "timeml-timex",
    "tlink": "timeml-tlink",
}


class Categories:
    """Looks each tag up once."""

    def __init__(self) -> None:
        self._known: dict[tuple[object, ...], tuple[Iri, ...]] = {}

    def assign(self, node: Node, tagset: str) -> None:
        properties = node.properties
        key = (tagset, properties.get("ag:label"), properties.get("ag:fineLabel"))
        found = self._known.get(key)
        if found is None:
            found = self._known[key] = _look_up(tagset, node.string("ag:label"), node.string("ag:fineLabel"))
        if found:
            properties["ag:category"] = found[0] if len(found) == 1 else list[Value](found)


def categorise_dependencies(dependencies: list[Node]) -> None:
    """The labels of a layer together tell which scheme they are from."""
    labels = {str(d.properties["ag:label"]) for d in dependencies if "ag:label" in d.properties}
    category_of = tags.relation_reader(labels)
    categories: dict[object, Iri | None] = {label: category_of(label) for label in labels}
    for dependency in dependencies:
        if category := categories.get(dependency.properties.get("ag:label")):
            dependency.properties["ag:category"] = category


def _look_up(tagset: str, label: str | None, fine_label: str | None) -> tuple[Iri, ...]:
    if tagset == "pos":
        category = tags.part_of_speech(label, fine_label)
    elif not label:
        category = None
    elif tagset == "phrase":
        return tags.phrase(label)
    elif tagset == "leaf":
        # The term beneath has the part of speech; a second would count each word twice in queries.
        return () if tags.word_tag(label) else tags.phrase(label)
    elif tagset == "role":
        category = tags.role(label)
    else:
        category = registry.tagset(TAGSETS[tagset]).category(label)
    return (category,) if category else ()
