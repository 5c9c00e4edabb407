"""The categories of relation types and senses, and each release's labels for them."""

import re
from functools import lru_cache

from annograph import registry
from annograph.model import Iri

_TAGSETS = {"block1": "pdtb1-sense", "block2": "pdtb2-sense", "pipe2": "pdtb2-sense", "pipe3": "pdtb3-sense"}
_ALL = ("pdtb3-sense", "pdtb2-sense", "biodrb-sense", "pdtb1-sense", "pdtb-relation")
_SPACE_AT_DOT = re.compile(r" ?\. ?")


def type_category(label: str) -> Iri | None:
    return registry.tagset("pdtb-relation").category(label.strip())


def type_label(categories: list[Iri]) -> str | None:
    return registry.tagset("pdtb-relation").tag(categories)


@lru_cache(maxsize=1024)
def sense_category(label: str) -> Iri | None:
    """The releases never use one label in two meanings, and some corpora repeat the type as a sense."""
    tidy = _SPACE_AT_DOT.sub(".", " ".join(label.replace("_", " ").split()))
    return registry.tagset(*_ALL).category(tidy)


def sense_label(category: Iri, variant: str) -> str | None:
    """The variant's label for a category, or for the nearest one above it."""
    return registry.tagset(_TAGSETS[variant]).tag([category])


def is_sense(category: Iri) -> bool:
    return registry.is_under([category], "dcr:DiscourseSense")
