"""Mentions, coreference and tags, and the layers that only the Workbench has."""

from __future__ import annotations

from annograph.formats.story import metadata
from annograph.formats.story.layers import LAYERS
from annograph.formats.story.recasting.draft import Draft
from annograph.model import Node

_OWN_KINDS = ("refprop", "function", "archetype", "valence", "contextrelation", "tag")
_PARTS = ("ag:occurrence", "ag:participant", "ag:member")
_NOT_COPIED = frozenset({"ag:statedOffset", "ag:statedLength", "ag:targetLayer", "ag:deletedId"})


def add_reference(draft: Draft) -> None:
    groups = draft.source.of_type("ag:Coreference")
    grouped = {mention for group in groups for mention in group.links("ag:mention")}
    for mention in draft.source.of_type("ag:Mention"):
        # A mention that is in no group may be just the words of a named entity.
        is_referring = mention in grouped or mention.layer is None or _is_refexp(mention.layer)
        if is_referring and (tokens := draft.under(mention)):
            draft.claim(mention, draft.shared_desc("refexp", tokens))
    for group in groups:
        if mentions := [draft.made[m] for m in group.links("ag:mention") if m in draft.made]:
            if rival := draft.rival(group, "coref", frozenset(mentions)):
                draft.claim_as(group, rival, draft.made[rival])
                continue
            name = group.string("ag:name") or " ".join(draft.story.text_of(mentions[0]).split())
            made = draft.desc("coref", {"ag:name": name, "ag:mention": [*dict.fromkeys(mentions)]})
            draft.claim(group, made, *["ag:label"] * group.is_a("ag:Event"))


def _is_refexp(layer: Node) -> bool:
    return (layer.string("ag:name") or "").endswith(".refexp")


def add_own_layers(draft: Draft) -> None:
    for kind in _OWN_KINDS:
        for node in draft.source.of_type(LAYERS[kind].classes[0]):
            if _is_copyable(draft, node):
                _copy(draft, node, draft.desc(kind))
    for node in (*draft.source.of_type("ag:Entity"), *draft.source.of_type("ag:Chunk")):
        if tokens := draft.under(node):
            label = (node.string("ag:label") or "").strip() or node.types[0].removeprefix("ag:").upper()
            made = draft.desc("tag", {"ag:label": label}, tokens)
            for claimed in (node, *node.links("ag:mention")):
                draft.claim(claimed, made, "ag:label")
    _add_metadata(draft)


def _is_copyable(draft: Draft, node: Node) -> bool:
    holders = (node, *node.links("ag:participant"))
    return all(target in draft.made for holder in holders for target in holder.links("ag:annotates"))


def _copy(draft: Draft, node: Node, made: Node) -> None:
    kept = {"ag:annotates", *_PARTS, *_NOT_COPIED}
    for name, value in node.properties.items():
        if name not in kept and not isinstance(value, Node | list):
            made.set(name, value)
            kept.add(name)
    if target := node.link("ag:annotates"):
        made.set("ag:annotates", draft.made[target])
    if "ag:covers" in node.properties:
        draft.cover(made, draft.under(node))
    made.spans = made.spans or node.spans
    for name in _PARTS:
        for part in node.links(name):
            if "ag:item" not in part.properties:
                _copy(draft, part, draft.part(made, name, part.types[0], []))
    draft.claim(node, made, *kept)


def _add_metadata(draft: Draft) -> None:
    """Ids are given anew, so metadata about a deleted annotation has nothing left to name."""
    layers: dict[str, Node] = {}
    for node in draft.source.nodes.values():
        target = node.link("ag:annotates")
        if node.layer and target and target in draft.made and metadata.kind_of(node):
            if draft.made[target].source_id is None:
                continue
            name = node.layer.string("ag:name") or ""
            if name not in layers:
                layers[name] = draft.story.add_layer(name)
                layers[name].types += ("ag:MetadataLayer",)
            _copy(draft, node, draft.story.add(node.types, layers[name]))
