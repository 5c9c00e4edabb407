"""What a child is to the head of its phrase.

Subjects and objects have the labels of Carroll and Briscoe's scheme, and the rest those of UD.
"""

from __future__ import annotations

from annograph.analysis.derive.dependencies.groups import FIXED, NAME, is_coordinator
from annograph.analysis.derive.dependencies.heads import is_adjunct, is_possessor
from annograph.analysis.derive.dependencies.phrases import Phrase
from annograph.analysis.derive.dependencies.rules import ADJECTIVE, ADVERB, CLAUSE, NOUN, VERB, WH, WORDS

_NOMINAL = NOUN | {"NP", "WHNP", "CD", "QP", "$", "DT", "UCP"}
_BY_LABEL = {"INTJ": "discourse", "UH": "discourse", "PRT": "compound:prt", "POS": "case", "LST": "discourse"}
_ANYWHERE = (
    (ADVERB | {"ADVP", "WHADVP"}, "advmod"),
    ({"PP", "WHPP"}, "obl"),
    ({"RP"}, "compound:prt"),
    ({"TO", "IN"}, "mark"),
)
_IN_NOUN_PHRASE = (
    ({"DT", "WDT", "WP"}, "det"),
    ({"PDT"}, "det:predet"),
    ({"CD", "QP"}, "nummod"),
    (ADJECTIVE | VERB | {"ADJP", "WHADJP", "UCP"}, "amod"),
    ({"PP", "WHPP"}, "nmod"),
    ({"IN", "TO"}, "case"),
    ({"VP", "S", "RRC"}, "acl"),
)


def relation(phrase: Phrase, child: Phrase, head: Phrase, before_head: bool) -> str:
    if stated := phrase.functions & {FIXED, NAME}:
        return min(stated)
    if is_coordinator(child):
        return "cc"
    if child.label in _BY_LABEL:
        return _BY_LABEL[child.label]
    if "VOC" in child.functions:
        return "vocative"
    if "SBJ" in child.functions and phrase.kind != "NP":
        return _subject(child)
    if child.label == "PRN":
        is_apposition = phrase.kind == "NP" and child.children[0].kind in _NOMINAL
        return "appos" if is_apposition else "parataxis"
    if phrase.kind in ("NP", "WHNP"):
        found = _in_noun_phrase(child, before_head)
    elif phrase.kind == "PP":
        found = _in_prepositional_phrase(child, head, before_head)
    elif phrase.kind == "QP":
        found = "compound" if child.label == "CD" else "advmod"
    else:
        found = _in_clause(phrase, child, head, before_head)
    return found or next((label for labels, label in _ANYWHERE if child.label in labels), "dep")


def _subject(child: Phrase) -> str:
    if child.first_leaf.label == "EX":
        return "expl"
    return "csubj" if child.kind in CLAUSE or child.kind == "VP" else "subj"


def _in_noun_phrase(child: Phrase, before_head: bool) -> str | None:
    if is_possessor(child):
        return "nmod:poss"
    if child.label == "SBAR":
        return "acl:relcl" if child.children[0].label in WH or child.children[0].label == "S" else "acl"
    if child.label in NOUN or child.kind == "NP":
        return "compound" if before_head else "nmod" if is_adjunct(child) else "appos"
    return next((label for labels, label in _IN_NOUN_PHRASE if child.label in labels), None)


def _in_prepositional_phrase(child: Phrase, head: Phrase, before_head: bool) -> str | None:
    if child.label in VERB or child.label in ("IN", "TO", "RP"):
        return "mark" if head.kind in CLAUSE or head.kind == "VP" else "case"
    return "nmod" if child.kind in ("PP", "NP") else None


def _in_clause(phrase: Phrase, child: Phrase, head: Phrase, before_head: bool) -> str | None:
    if child.label in VERB or child.label == "MD":
        is_copula = child.word in WORDS["copula"] and head.label != "VP" and head.label not in VERB
        return "cop" if is_copula else "aux"
    if child.kind in CLAUSE or child.kind == "VP":
        return _clause_relation(phrase, child, head, before_head)
    if child.kind == "PP":
        return "obl:agent" if any("LGS" in part.functions for part in (child, *child.children)) else "obl"
    if child.kind == "ADJP" or child.label in ADJECTIVE:
        return "xcomp" if phrase.kind == "VP" and not is_adjunct(child) else "advmod"
    if child.label == "DT" and phrase.kind == "SBAR":
        return "mark"
    if child.label not in _NOMINAL:
        return None
    if is_adjunct(child) or phrase.kind in ("ADJP", "ADVP"):
        return "obl:tmod" if "TMP" in child.functions else "obl"
    if "PRD" in child.functions:
        return "xcomp"
    if phrase.kind in ("SBAR", "SBARQ"):
        return "dobj" if head.has_subject else "subj"
    if phrase.kind in ("S", "SQ", "SINV") and not phrase.marks_subject:
        return _subject(child) if before_head or phrase.kind != "S" else "dobj"
    if phrase.kind == "FRAG" or before_head:
        return "dep"
    objects = [part for part in phrase.children[:8] if part.kind == "NP" and not part.functions]
    return "iobj" if len(objects) == 2 and child is objects[0] else "dobj"


def _clause_relation(phrase: Phrase, child: Phrase, head: Phrase, before_head: bool) -> str:
    if is_adjunct(child):
        return "advcl"
    if "TPC" in child.functions:
        return "ccomp"
    if head.kind in CLAUSE and child.label != "SBAR":
        return "parataxis"
    if child.kind == "VP" and head.kind == "VP":
        return "conj"
    if child.label == "SBAR":
        opener = child.first_leaf
        is_complement = opener.label != "IN" or opener.word in ("that", "whether", "if")
        return "ccomp" if is_complement and not before_head and child.after != "," else "advcl"
    is_open = child.kind == "VP" or (child.label == "S" and not child.has_subject)
    if is_open:
        return "advcl" if before_head or child.after == "," else "xcomp"
    return "ccomp"
