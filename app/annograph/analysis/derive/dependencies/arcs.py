"""The arcs of one tree: first those on the surface, then those that its traces add or move."""

from __future__ import annotations

from dataclasses import dataclass

from annograph.analysis.derive.dependencies.groups import is_coordinator, regroup
from annograph.analysis.derive.dependencies.heads import conjuncts, head_child
from annograph.analysis.derive.dependencies.phrases import Phrase
from annograph.analysis.derive.dependencies.relations import relation
from annograph.analysis.derive.dependencies.rules import CLAUSE, WH, WORDS
from annograph.model import Node

# These traces mark where a moved phrase belongs. The others give a word a second role.
_MOVEMENT = ("*T*", "*ICH*", "*RNR*")
_LONGEST_CHAIN = 20


@dataclass(slots=True)
class Arc:
    head: Phrase
    dependent: Phrase
    label: str
    trace: Phrase | None = None


class TreeArcs:
    def __init__(self, tree: Phrase, common_words: set[str]) -> None:
        self._common_words = common_words
        self._phrases: dict[Node, Phrase] = {}
        self._relative_nouns: dict[Phrase, Phrase] = {}
        """For the silent wh-word of a relative clause, the noun that the clause modifies."""
        self.surface: dict[Phrase, Arc] = {}
        """By dependent."""
        self.through_traces: list[Arc] = []
        self.root = self._attach(tree, False)
        for arc in list(self.surface.values()):
            if arc.dependent.is_empty:
                del self.surface[arc.dependent]
                if not arc.head.is_empty:
                    self._follow_trace(arc)

    def _attach(self, phrase: Phrase, is_existential: bool) -> Phrase:
        """Attach the phrase's children to its head word, and return that word."""
        if phrase.node:
            self._phrases[phrase.node] = phrase
        if not phrase.children:
            phrase.head = phrase
            return phrase
        regroup(phrase, self._common_words)
        if phrase.kind != "VP":
            is_existential = phrase.kind in CLAUSE and any(
                c.first_leaf.label == "EX" for c in phrase.children
            )
        words = {child: self._attach(child, is_existential) for child in phrase.children}
        joined = [child for child in conjuncts(phrase) if not child.is_empty]
        head = joined[0] if joined else head_child(phrase, is_existential)
        phrase.head = words[head]
        later_conjuncts = set(joined[1:])
        opened: list[Phrase] = []
        before_head = True
        for child in phrase.children:
            if child is head:
                before_head = False
            elif child in later_conjuncts:
                # A conjunction, and whatever stands between it and a conjunct, belongs to that conjunct.
                for part in opened:
                    self._add(words[child], words[part], relation(phrase, part, child, True))
                opened.clear()
                later_conjuncts.remove(child)
                self._add(words[head], words[child], "conj")
            elif later_conjuncts and not before_head and (opened or is_coordinator(child)):
                opened.append(child)
            else:
                label = relation(phrase, child, head, before_head)
                if is_existential and child.kind == "NP" and label in ("dobj", "xcomp"):
                    label = "subj" if head.word in WORDS["copula"] else label
                self._add(words[head], words[child], label)
                if phrase.kind == "NP" and child.label == "SBAR" and child.children[0].label in WH:
                    self._relative_nouns[child.children[0]] = words[head]
        return phrase.head

    def _add(self, head: Phrase, dependent: Phrase, label: str) -> None:
        self.surface[dependent] = Arc(head, dependent, label)

    def _follow_trace(self, arc: Arc) -> None:
        trace = arc.dependent
        if trace.form.startswith("*EXP*"):
            return
        word, is_moved = trace, trace.form.startswith(_MOVEMENT)
        for step in range(_LONGEST_CHAIN):
            target = word.term.link("ag:antecedent") if word.term else None
            antecedent = self._phrases.get(target) if target else None
            if antecedent is None or antecedent.head is None:
                return
            word = antecedent.head
            if word.is_empty and antecedent in self._relative_nouns:
                word, is_moved = self._relative_nouns[antecedent], False
            if not word.is_empty:
                is_moved = is_moved and step == 0
                break
        if word.is_empty or word is arc.head:
            return
        if arc.head.label in ("IN", "TO") and (above := self.surface.get(arc.head)):
            # A stranded preposition headed its phrase only for want of its object.
            marker, arc = arc.head, Arc(above.head, trace, above.label)
            if is_moved and word in self.surface and not self._governs(word, marker):
                self._add(word, marker, "case")
        if word is arc.head:
            return
        if is_moved and word in self.surface and not self._governs(word, arc.head):
            self._add(arc.head, word, arc.label)
        else:
            self.through_traces.append(Arc(arc.head, word, arc.label, trace))

    def _governs(self, word: Phrase, lower: Phrase) -> bool:
        while lower is not word and lower in self.surface:
            lower = self.surface[lower].head
        return lower is word
