"""A node's properties as attribute values, for both ways of writing."""

from __future__ import annotations

from annograph.formats.naf.timestamps import read_timestamp
from annograph.model import Iri, Literal, Node, Value
from annograph.model.node import spell
from annograph.model.values import expand


def spell_attribute(value: Value, node: Node) -> str:
    """A timestamp keeps the file's spelling for as long as that still means the same."""
    if isinstance(value, Literal):
        for stated in map(spell, node.values("ag:statedTime")):
            if read_timestamp(stated) == value:
                return stated
    return expand(value) if isinstance(value, Iri) else spell(value)


def unlisted_identities(node: Node) -> list[str]:
    """The node's `itsrdf:taIdentRef` links that none of its external references states."""
    identities = node.values("itsrdf:taIdentRef")
    if not identities:
        return []
    listed = {
        Iri.parse(reference.string("ag:value") or "") for reference in node.links("ag:externalReference")
    }
    return [spell_attribute(identity, node) for identity in identities if identity not in listed]
