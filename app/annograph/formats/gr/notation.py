"""The spellings of a relation and of a word, and the order of a relation's arguments."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

TEXT_MARKS = {"text": "% text = ", "tokens": "% tokens = "}
"""The comments that give a sentence: as it was written, or with a space between all tokens."""
EMPTY = "_"
FIRST, LAST = "introducer-first", "introducer-last"
"""Carroll and Briscoe put the introducer first, and the XCES paper last."""
LISTS, STANFORD = "rasp", "stanford"
"""``(|ncsubj| |sell| |captain| _)`` and ``nsubj(sold-3, captain-2)``."""

_WITH_INITIAL = frozenset({"subj", "ncsubj", "xsubj", "csubj", "dobj", "subj_or_dobj"})
_ARGUMENT = r"""(?:"(?:[^"\\\n]|\\.)*+"[^,()\s]*+|[^,()\n]*+)"""
_CALL = re.compile(rf"([^\s(),]++) ?\(\s*+((?:{_ARGUMENT}\s*+,\s*+)*+{_ARGUMENT})\s*+\)[\s.,;]*+")
_ARGUMENTS = re.compile(rf"\s*({_ARGUMENT})\s*(?:,|$)")
_LIST = re.compile(r"\(((?:\s*+(?:\|[^|]*+\||[^\s()|]++))++)\s*+\)\s*+")
_LIST_ITEM = re.compile(r"\|([^|]*)\||([^\s()|]+)")
_STANFORD = re.compile(r"([^\s(),]++)\((\S+-\d{1,9}'*), ?(\S+-\d{1,9}'*)\)")
_QUOTED = re.compile(r'"((?:[^"\\]|\\.)*)"(.*)', re.DOTALL)
_NUMBERED = re.compile(r"(.*?)(?:\+([a-z]*))?:([1-9]\d{0,8})(?:_([^\s_]+))?", re.DOTALL)
_STANFORD_WORD = re.compile(r"(.+)-(\d{1,9})('*)", re.DOTALL)
_NEEDS_QUOTES = re.compile(r'[(),"\n]|^\s|\s$|^_?$')


class Relation(NamedTuple):
    label: str
    arguments: list[str]
    line: int
    style: str | None = None


class Word(NamedTuple):
    """``sell+ed:3_VVD`` is a lemma, an affix, the word's number in its sentence, and a tag."""

    name: str
    affix: str | None = None
    number: int | None = None
    tag: str | None = None


def parse_line(line: str, number: int) -> tuple[list[Relation], str]:
    """The relations that open the line, and what is left of it."""
    if len(line) < 1000 and (found := _STANFORD.fullmatch(line)) and not _is_three_place(line):
        return [Relation(found[1], [found[2], found[3]], number, STANFORD)], ""
    relations, position = [], 0
    while True:
        if (found := _CALL.match(line, position)) and "," in found[2]:
            arguments = [match[1].strip() for match in _ARGUMENTS.finditer(found[2] + ",")][:-1]
            relations.append(Relation(found[1], [argument or EMPTY for argument in arguments], number))
        elif (found := _LIST.match(line, position)) and len(items := _LIST_ITEM.findall(found[1])) > 1:
            label, *arguments = (barred or bare for barred, bare in items)
            relations.append(Relation(label, [argument or EMPTY for argument in arguments], number, LISTS))
        else:
            return relations, line[position:]
        position = found.end()


def _is_three_place(line: str) -> bool:
    return ", " not in line and line.count(",") > 1


def parse_word(argument: str, style: str | None) -> Word:
    if style == STANFORD and (found := _STANFORD_WORD.fullmatch(argument)):
        return Word(found[1], found[3] or None, int(found[2]))
    if style != LISTS and (quoted := _QUOTED.fullmatch(argument)):
        name = re.sub(r"\\(.)", r"\1", quoted[1])
        if not quoted[2]:
            return Word(name)
        if (found := _NUMBERED.fullmatch(quoted[2])) and not found[1]:
            return Word(name, found[2], int(found[3]), found[4])
    if (found := _NUMBERED.fullmatch(argument)) and found[1]:
        return Word(found[1], found[2], int(found[3]), found[4])
    return Word(argument)


def spell_word(word: Word, style: str | None) -> str:
    if style == STANFORD and word.number is not None:
        return f"{word.name}-{word.number}{word.affix or ''}"
    suffix = ""
    if word.number:
        affix = "" if word.affix is None else "+" + word.affix
        suffix = f"{affix}:{word.number}" + (f"_{word.tag}" if word.tag else "")
    if style == LISTS:
        return f"|{word.name}{suffix}|"
    name = word.name.replace("\n", " ")
    if _NEEDS_QUOTES.search(name) or parse_word(name + suffix, None).name != name:
        name = '"' + re.sub(r'(["\\])', r"\\\1", name) + '"'
    return name + suffix


def spell_relation(label: str, arguments: Iterable[str], style: str | None) -> str:
    if style == LISTS:
        return f"(|{label}| {' '.join(arguments)})"
    return f"{label}({', '.join(arguments)})"


def takes_introducer(label: str) -> bool:
    return label.lower() not in _WITH_INITIAL


def slots(label: str, count: int, order: str) -> list[str]:
    """What each of a relation's arguments is. Beyond the known ones, they are ``other``."""
    if count < 3:
        names = ["head", "dependent"]
    elif not takes_introducer(label):
        names = ["head", "dependent", "initial"]
    elif order == LAST:
        names = ["head", "dependent", "introducer", "initial"]
    else:
        names = ["introducer", "head", "dependent", "initial"]
    if label.lower() == "conj" and count > 3:
        conjuncts = ["head", "dependent", *["conjunct"] * (count - 3)]
        names = [*conjuncts, "introducer"] if order == LAST else ["introducer", *conjuncts]
    return (names + ["other"] * count)[:count]
