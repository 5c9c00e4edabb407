"""Trees as brackets: as they were read if they came from brackets, else in the Penn Treebank's tags."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections import defaultdict

from annograph.formats.options import WriteContext
from annograph.formats.ptb.brackets import RAW_BRACKET, Bracket, Entry
from annograph.formats.ptb.coindexing import Coindexing
from annograph.formats.ptb.continuity import continuous
from annograph.formats.ptb.layout import escape, escape_brackets, format_entry
from annograph.formats.ptb.translation import Translator
from annograph.model import Document, Node
from annograph.model.trees import Tree, trees
from annograph.model.words import covered, main_layer, sentences


def write(document: Document, context: WriteContext) -> str:
    layer = main_layer(document, "ag:Constituent")
    forest = trees(document, layer) if layer else []
    if layer and (layer.string("ag:sourceFormat") or document.format) == "ptb":
        entries = _restored(forest, layer, context)
    else:
        entries = _translated(document, forest, context)
    return "\n".join(map(format_entry, entries))


def _comments(node: Node) -> list[str]:
    return [line for line in (node.string("ag:comment") or "").split("\n") if line.strip()]


def _restored(forest: list[Tree], layer: Node, context: WriteContext) -> list[Entry]:
    by_sentence: dict[Node, list[Tree]] = defaultdict(list)
    for tree in forest:
        by_sentence[tree.node.link("ag:sentence") or tree.node].append(tree)
    separator = layer.string("ag:lemmaSeparator") or " "
    entries = []
    for sentence, roots in by_sentence.items():
        indices = Coindexing(roots, context)
        context.wrote(sentence)
        brackets = [_as_root(_restore(root, indices, separator, context)) for root in roots]
        entries.append(Entry(brackets, _comments(sentence)))
    return [*entries, Entry([], _comments(layer))] if _comments(layer) else entries


def _restore(tree: Tree, indices: Coindexing, separator: str, context: WriteContext) -> Bracket | str:
    node = tree.node
    context.wrote(node)
    label = indices.label(node, escape(tree.label or ""))
    children = [_restore(child, indices, separator, context) for child in tree.children]
    if tree.word is not None:
        word = indices.trace(node) if node.is_a("ag:EmptyElement") else tree.word
        if lemma := node.string("ag:lemma"):
            word += separator + lemma
        if word not in ("(", ")") or not re.fullmatch(RAW_BRACKET, f"({label} {word})"):
            word = escape_brackets(word).replace("\n", " ")
        if not node.is_a("ag:Constituent"):
            return word
        children = [word]
    if node.get("ag:wordInBrackets"):
        children = [Bracket(child, 0) if isinstance(child, str) else child for child in children]
    # A word right after the opening bracket would be read as its label.
    return Bracket(label or ("X" if children and isinstance(children[0], str) else ""), 0, children)


def _as_root(*parts: Bracket | str) -> Bracket:
    return parts[0] if len(parts) == 1 and isinstance(parts[0], Bracket) else Bracket("X", 0, [*parts])


def _translated(document: Document, forest: list[Tree], context: WriteContext) -> list[Entry]:
    tokens = covered(forest[0].leaves()[0].terms()[0], "ag:Token") if forest and forest[0].leaves() else []
    found = sentences(document, tokens[0].layer if tokens else None)
    translator = Translator(found, context)
    parsed = []
    for tree, moved in map(continuous, forest):
        parsed.append(_as_root(*translator.tree(tree, Coindexing([tree], context))))
        if moved:
            context.lose("ag:parent", moved)
    begins: list[int] = []
    for tree in forest:
        spans = (lower.span for lower in tree.walk() if lower.span)
        begins.append(next(spans, (begins[-1] if begins else 0, 0))[0])
    # A sentence that the parser left out comes before the first tree that follows it in the text.
    before: dict[int, list[Bracket]] = defaultdict(list)
    for sentence in found:
        if translator.used.isdisjoint(sentence.words):
            span = next((word.span for word in sentence.words if word.span), None)
            before[bisect_left(begins, span[0]) if span else len(begins)].append(translator.flat(sentence))
        if sentence.node:
            context.wrote(sentence.node)
    roots = [
        root for index in range(len(parsed) + 1) for root in (*before[index], *parsed[index : index + 1])
    ]
    return [Entry([root], []) for root in roots]
