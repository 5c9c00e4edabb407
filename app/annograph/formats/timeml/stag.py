"""STAG's relations, which stand as attributes on the element that they lead from."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

_TARGET = re.compile(r"relatedTo(Event|Time|State)(\d*)", re.IGNORECASE)
_RELATION = re.compile(r"(event|time|state)Rel(\d*)Type(\d*)", re.IGNORECASE)
_SIGNAL = re.compile(r"signal(\d*)(?:ID)?(\d*)", re.IGNORECASE)


@dataclass
class InlineLink:
    target_kind: str
    number: str
    attributes: dict[str, tuple[str, str]] = field(default_factory=dict)
    """By the link's property, the attribute's name and value."""


def property_of(name: str) -> str | None:
    """The property of a link that an attribute of this name gives."""
    if _TARGET.fullmatch(name) or name.lower() == "eid":
        return "ag:target"
    if _RELATION.fullmatch(name) or name.lower() == "reltype":
        return "ag:label"
    return "ag:signal" if _SIGNAL.fullmatch(name) else None


def split_links(
    attributes: list[tuple[str, str]], on_time: bool
) -> tuple[list[tuple[str, str]], list[InlineLink]]:
    """The element's own attributes, and the links among the rest."""
    links: list[InlineLink] = []
    numbered: dict[tuple[str, str], InlineLink] = {}
    rest = []
    for name, value in attributes:
        if found := _TARGET.fullmatch(name):
            key = (found[1].lower(), found[2])
        else:
            key = ("event", "") if on_time and name.lower() == "eid" else ("", "")
        if value and key[0] and key not in numbered:
            links.append(InlineLink(*key, {"ag:target": (name, value)}))
            numbered[key] = links[-1]
        else:
            rest.append((name, value))
    if not links:
        return attributes, []
    # A signal that two relations could claim goes to the one that is stated first.
    first = {link.number: link for link in reversed(links)}
    own = []
    for name, value in rest:
        link, property_name = None, "ag:label"
        if found := _RELATION.fullmatch(name):
            link = numbered.get((found[1].lower(), found[2] + found[3]))
        elif found := _SIGNAL.fullmatch(name):
            link, property_name = first.get(found[1] + found[2]), "ag:signal"
        elif name.lower() == "reltype":
            link = first.get("")
        if link and value and property_name not in link.attributes:
            link.attributes[property_name] = (name, value)
        else:
            own.append((name, value))
    return own, links
