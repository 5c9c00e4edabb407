"""Any format's tree in the terms of the head rules: Penn labels, a tag on every word, no punctuation."""

from __future__ import annotations

from dataclasses import dataclass, field

from annograph import registry
from annograph.analysis.derive.dependencies.rules import GROUPS, SAME_AS, WORDS
from annograph.model import Node
from annograph.model.trees import Tree, split_label
from annograph.text.align import unescape

EMPTY = "-NONE-"
_TAG_BY_PHRASE = {"VP": "VB", "PP": "IN", "SBAR": "IN", "ADJP": "JJ", "ADVP": "RB", "PRT": "RP", "INTJ": "UH"}
_TAG_BY_PHRASE |= {"QP": "CD", "SQ": "VB", "SINV": "VB", "S": "RB", "CONJP": "CC"}
_TAG_BY_WORD_LIST = {"coordinator": "CC", "negation": "RB", "determiner": "DT", "possessive": "PRP$"}


@dataclass(eq=False, slots=True)
class Phrase:
    """A phrase, a word or a trace."""

    label: str
    children: list[Phrase] = field(default_factory=list)
    functions: frozenset[str] = frozenset()
    node: Node | None = None
    form: str = ""
    term: Node | None = None
    """What a dependency on this word points at; for a trace, the empty element."""
    after: str = ""
    """The punctuation mark between this child and the one before it."""
    head: Phrase | None = None
    """The word or trace that heads it, once that is known."""
    is_empty: bool = False

    @property
    def kind(self) -> str:
        return SAME_AS.get(self.label, self.label)

    @property
    def word(self) -> str:
        return self.form.lower().replace("’", "'")

    @property
    def first_leaf(self) -> Phrase:
        leaf = self
        while leaf.children:
            leaf = leaf.children[0]
        return leaf


def to_phrase(tree: Tree, parent_label: str = "") -> Phrase | None:
    """None for what holds no word and no trace."""
    if tree.is_leaf:
        return _leaf(tree, parent_label)
    label, functions = _phrase_label(tree)
    phrase = Phrase(label, [], functions, tree.node)
    mark = ""
    for subtree in tree.children:
        child = to_phrase(subtree, phrase.kind)
        if child and child.label in GROUPS["punctuation"] and not child.children:
            # A comma tells more about the structure than the quotation mark beside it.
            mark = mark if mark in (",", ";") else child.form
        elif child:
            child.after, mark = mark, ""
            phrase.children.append(child)
    phrase.is_empty = all(child.is_empty for child in phrase.children)
    return phrase if phrase.children else None


def _phrase_label(tree: Tree) -> tuple[str, frozenset[str]]:
    label = split_label(tree.label or "")
    base = label.base.partition("|")[0]
    categories = tree.node.categories()
    phrases, functions = registry.tagset("penn-phrase"), registry.tagset("penn-function")
    tags = {*label.functions, *(functions.tag([category]) or "" for category in categories)}
    return base if base in phrases else phrases.tag(categories) or base, frozenset(tags - {""})


def _leaf(tree: Tree, parent_label: str) -> Phrase | None:
    assert tree.terminal is not None and tree.word is not None
    if tree.terminal.is_a("ag:TreeNote"):
        return None
    if tree.is_empty:
        leaf = Phrase(EMPTY, form=tree.word, term=tree.terminal, is_empty=True)
    else:
        term = tree.terms()[0]
        leaf = Phrase("", form=unescape(tree.word), term=term)
        if not any(registry.is_under([category], "dcr:PhraseType") for category in tree.node.categories()):
            leaf.label = _stated_tag(tree, term)
    if not leaf.label or leaf.is_empty:
        # In NAF and XCES a word or trace can be a whole phrase, with no node of its own.
        label, functions = _phrase_label(tree)
        if label and label != EMPTY:
            leaf.label = leaf.label or _stated_term_tag(leaf) or _guessed_tag(leaf, SAME_AS.get(label, label))
            if leaf.label not in GROUPS["punctuation"]:
                return Phrase(label, [leaf], functions, tree.node, is_empty=leaf.is_empty)
    leaf.label = leaf.label or _guessed_tag(leaf, parent_label)
    leaf.node = tree.node
    return leaf


def _stated_tag(tree: Tree, term: Node) -> str:
    penn = registry.tagset("penn-pos")
    stated = (tree.label, term.string("ag:fineLabel"), term.string("ag:label"))
    if tag := next((tag for tag in stated if tag and tag in penn), None):
        return tag
    categories = tree.node.categories() + term.categories()
    return "," if registry.is_under(categories, "dcr:Punctuation") else penn.tag(categories) or ""


def _stated_term_tag(leaf: Phrase) -> str:
    return registry.tagset("penn-pos").tag(leaf.term.categories() if leaf.term else []) or ""


def _guessed_tag(leaf: Phrase, parent_label: str) -> str:
    """A stand-in tag for a tree with no part-of-speech level. It steers the rules, and is never stated."""
    word = leaf.word
    if word not in ("$", "%", "&") and not any(character.isalnum() for character in word):
        return ","
    if word == "to":
        return "TO"
    if word == "'s" and parent_label == "NP":
        return "POS"
    if word in WORDS["modal"] and parent_label != "NP":
        return "MD"
    if word in WORDS["copula"] or word in WORDS["auxiliary"]:
        return "VB"
    listed = (tag for name, tag in _TAG_BY_WORD_LIST.items() if word in WORDS[name])
    return next(listed, None) or ("CD" if word[0].isdigit() else _TAG_BY_PHRASE.get(parent_label, "NN"))
