"""The skeleton as a pivot, which holds a document of any format: the spellings that reader and writer share.

Whatever the skeleton's own attributes do not say is a feat named after the property, such as ``ag:tense``.
"""

from __future__ import annotations

from annograph.formats.xml import Element
from annograph.model.values import PREFIXES

PIVOT_TYPE = "annograph"
WORD_FEATURES = {"lemma": "ag:lemma", "form": "ag:form"}
REFERENCES = {
    "target": "ag:covers",
    "ref": "ag:antecedent",
    "head": "ag:head",
    "dependent": "ag:dependent",
    "introducer": "ag:introducer",
}
RELATION_CLASSES = frozenset({"ag:Dependency", "ag:RootRelation"})
# These are the shape of the model itself, and no file may state them as properties.
RESERVED = frozenset({"ag:anchor", "ag:context", "ag:layer", "ag:position", "rdf:type"})
OF_THE_FILE = frozenset({"ag:sourceFormat", "ag:dialect", "ag:defaultNamespace", "ag:projectDialect"})
DOCUMENT_ID = "#"
"""How a link to the document itself is spelled."""


def is_pivot(root: Element) -> bool:
    return root.get("type") == PIVOT_TYPE


def usual_classes(has_dependent: bool) -> tuple[str, ...]:
    """What a struct is where it has no ``class``."""
    return ("ag:Dependency",) if has_dependent else ("ag:Constituent",)


def is_property_name(name: str) -> bool:
    """Whether a feat of this name stands for a property, and not for an `ag:Feature`."""
    prefix, colon, _ = name.partition(":")
    return name in WORD_FEATURES or name.startswith("<") or (bool(colon) and prefix in PREFIXES)
