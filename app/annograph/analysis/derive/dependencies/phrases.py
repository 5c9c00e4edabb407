"""Any format's tree in the terms of the head rules: Penn labels, a tag on every word, no punctuation."""

from __future__ import annotations

from dataclasses import dataclass, field

from annograph import registry
from annograph.analysis.derive.dependencies.rules import GROUPS, SAME_AS, WORDS
from annograph.model import Node
from annograph.model.trees import Tree, penn_label, penn_tag, split_label, untyped_trace_of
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
    marks_subject: bool = False
    """Whether a child has the function tag SBJ."""
    has_subject: bool = False
    """Whether a child with words is a subject, by its function tag or for want of one."""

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
    if tree.is_leaf or (tree.node.is_a("ag:EmptyElement") and not tree.children):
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
    phrase.marks_subject = any("SBJ" in child.functions for child in phrase.children)
    phrase.has_subject = any(
        not child.is_empty and ("SBJ" in child.functions or (child.kind == "NP" and not child.functions))
        for child in phrase.children
    )
    return phrase if phrase.children else None


def _phrase_label(tree: Tree) -> tuple[str, frozenset[str]]:
    label = split_label(penn_label(tree.node))
    return label.base.partition("|")[0], frozenset(label.functions)


def _leaf(tree: Tree, parent_label: str) -> Phrase | None:
    holder = tree.terminal or tree.node
    if holder.is_a("ag:TreeNote"):
        return None
    is_phrase = registry.is_under(tree.node.categories(), "dcr:PhraseType") or untyped_trace_of(tree.node)
    label, functions = _phrase_label(tree) if is_phrase else (parent_label, frozenset())
    if holder.is_a("ag:EmptyElement"):
        words = [Phrase(EMPTY, form=tree.word or "*", term=holder, is_empty=True)]
    elif is_phrase:
        # In NAF and XCES the words of a phrase need not have nodes of their own.
        terms = tree.terms()
        forms = (
            [tree.word]
            if len(terms) == 1
            else [term.string("ag:form") or term.string("ag:lemma") for term in terms]
        )
        words = [_word(form or "word", term, None, label) for form, term in zip(forms, terms, strict=True)]
    else:
        words = [_word(tree.word or "", tree.terms()[0], penn_tag(tree.node), label)]
    if not is_phrase:
        words[0].node = tree.node
        return words[0]
    words = [word for word in words if word.label not in GROUPS["punctuation"]]
    return Phrase(label, words, functions, tree.node, is_empty=words[0].is_empty) if words else None


def _word(form: str, term: Node, tag: str | None, parent_label: str) -> Phrase:
    word = Phrase("", form=unescape(form), term=term)
    word.label = tag or penn_tag(term) or _guessed_tag(word, SAME_AS.get(parent_label, parent_label))
    return word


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
