"""From text to nested brackets. A bracket too many or too few affects its own tree alone."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from typing import NamedTuple

from annograph import limits
from annograph.diagnostics import Findings, Severity
from annograph.formats.ptb import COMMENT_LINE
from annograph.model.trees import WRAPPER_LABELS
from annograph.text.source import Source

# Some parsers leave a bracket in the sentence unescaped: (-LRB- ()
RAW_BRACKET = r"\((?:-?[LR]RB-?|PUNCT?|PU) [()]\)"
_raw_brackets = re.compile(RAW_BRACKET).findall
# A no-break space indents a line, but between two characters of a word it is part of the word.
_tokens = re.compile(rf"{RAW_BRACKET}|\(\s*[^\s()]*|[)\n]|[^\s()]+(?:\xa0[^\s()]+)*").findall
_OPENING = re.compile(r"\s*\(\s*([^\s()]*)")
_COMMENT = re.compile(COMMENT_LINE, re.MULTILINE)


@dataclass(slots=True)
class Bracket:
    label: str
    line: int
    children: list[Bracket | str] = field(default_factory=list)


class Entry(NamedTuple):
    """One sentence: nearly always one tree, with whatever text stands before it."""

    roots: list[Bracket]
    comments: list[str]


class _Piece(NamedTuple):
    """The text from one bracket or comment at the margin to the next."""

    text: str
    label: str | None
    balance: int


def parse(source: Source, findings: Findings) -> list[Entry]:
    """The file's trees. Comments after the last tree come as an entry with no roots."""
    parser = _Parser(source, findings)
    segments = [parser.segment(text, balance) for text, balance in _segments(source.text)]
    trees = [segment for segment in segments if segment and segment[0].roots]
    one_a_line = sum(len(segment) == 1 for segment in trees) * 2 > len(trees)
    entries = [entry for segment in segments for entry in (_as_one(segment) if one_a_line else segment)]
    return [*entries, Entry([], parser.comments)] if parser.comments else entries


def _as_one(entries: list[Entry]) -> list[Entry]:
    """Where each line is a sentence, unlike brackets side by side are a parser's partial analysis of one."""
    roots = [root for entry in entries for root in entry.roots]
    labels = {root.label for root in roots}
    if len(labels) < 2 or labels & WRAPPER_LABELS or roots[0].line != roots[-1].line:
        return entries
    return [Entry(roots, [comment for entry in entries for comment in entry.comments])]


def _balance(text: str) -> int:
    return text.count("(") - text.count(")") - sum(1 if raw[-2] == "(" else -1 for raw in _raw_brackets(text))


def _pieces(text: str, damaged: bool) -> list[_Piece]:
    first = re.search(r"^([ \t]*)\(", text, re.MULTILINE)
    margin = len(first[1]) if first and not text[: first.start()].count("(") else 0
    anywhere = r"|\((?:ROOT|TOP)\s*\(" if damaged else ""
    if damaged and "\n" not in text.strip():
        anywhere += r"|\(\s*\((?!\s*\()"
    pattern = rf"^[ \t]{{0,{margin}}}\(|^{COMMENT_LINE}{anywhere}"
    starts = [found.start() for found in re.finditer(pattern, text, re.MULTILINE)]
    pieces = []
    for begin, end in pairwise([0, *starts, len(text)]):
        if comment := _COMMENT.match(text, begin, end):
            pieces.append(_Piece(comment[0], None, 0))
            begin = comment.end()
        if piece := text[begin:end]:
            opening = _OPENING.match(piece)
            pieces.append(_Piece(piece, opening[1] if opening else None, _balance(piece)))
    return pieces


def _segments(text: str) -> Iterator[tuple[str, int]]:
    """The text cut where trees begin, with each part's balance. Layout shows a tree that is left open."""
    pieces = _pieces(text, damaged=False)
    depths = list(accumulate(piece.balance for piece in pieces))
    if damaged := depths[-1] != 0 or min(depths) < 0:
        pieces = _pieces(text, damaged=True)
    opening = [piece for piece in pieces if piece.label is not None]
    whole = sum(piece.balance == 0 and piece.text.count("(") > 1 for piece in opening)
    indented = whole * 2 >= len(opening) - (2 if damaged else 0)
    held: list[_Piece] = []
    depth = 0
    for piece in pieces:
        if held and (depth <= 0 or _starts_tree(piece, held, damaged, indented)):
            yield "".join(part.text for part in held), depth
            held, depth = [], 0
        held.append(piece)
        depth += piece.balance
    yield "".join(part.text for part in held), depth


def _starts_tree(piece: _Piece, unclosed: list[_Piece], damaged: bool, indented: bool) -> bool:
    root, before = unclosed[0], unclosed[-1].text
    if piece.label is None:
        return damaged and before.rstrip().endswith(")") and bool(_COMMENT.match(piece.text))
    if piece.label == root.label and piece.label in WRAPPER_LABELS:
        return damaged or before.rstrip().endswith(")")
    if damaged and before.rstrip(" \t").endswith("\n\n"):
        return True
    closed_line = before.rstrip().endswith(")")
    repeats_root = closed_line and piece.label == root.label
    if damaged:
        return indented or (repeats_root and len(unclosed) == 1)
    return indented and repeats_root and piece.balance == 0


class _Parser:
    def __init__(self, source: Source, findings: Findings) -> None:
        self.source = source
        self.findings = findings
        self.deepest = limits.max_depth()
        self.line = 1
        self.comments: list[str] = []

    def report(self, severity: Severity, code: str, message: str, line: int) -> None:
        # Each damaged tree has to be mended at its own line, so the first ones are not folded.
        kind = str(line) if severity == "violation" and len(self.findings) < 50 else ""
        self.findings.report(severity, code, message, line=line, file=self.source.name, kind=kind)

    def segment(self, text: str, balance: int) -> list[Entry]:
        if _COMMENT.fullmatch(text):
            self.comments.append(text.rstrip())
            return []
        entries: list[Entry] = []
        stack: list[Bracket] = []
        stray: list[str] = []
        line, surplus_line = self.line, 0
        for token in _tokens(text):
            if token == ")":
                if stack:
                    stack.pop()
                else:
                    surplus_line = surplus_line or line
            elif token[0] == "(":
                bracket = Bracket(token[1:].lstrip(), line)
                if stack:
                    stack[-1].children.append(bracket)
                elif entries and balance < 0 and bracket.label not in WRAPPER_LABELS:
                    # The tree was closed too early, and this is the rest of it.
                    entries[-1].roots[0].children += [*stray, bracket]
                    stray.clear()
                else:
                    self._keep_stray(stray, line)
                    entries.append(Entry([bracket], self.comments))
                    self.comments = []
                if token[-1] == ")":
                    bracket.label, bracket.children = token[1:-3], [token[-2]]
                    continue
                stack.append(bracket)
                line += token.count("\n")
                if len(stack) > self.deepest:
                    raise limits.too_deep(self.source.name, line)
            elif token == "\n":
                line += 1
                if stray and balance >= 0:
                    self._keep_stray(stray, line - 1)
            else:
                (stack[-1].children if stack else stray).append(token)
        if entries and balance < 0:
            entries[-1].roots[0].children += stray
        else:
            self._keep_stray(stray, line)
        self.line = line
        if surplus_line:
            where = f"the tree that starts at line {entries[0].roots[0].line}" if entries else "the file"
            message = f"{where} has a closing bracket that closes nothing; it was skipped"
            self.report("violation", "surplus-bracket", message, surplus_line)
        if stack:
            message = (
                f"the tree that starts here lacks {len(stack)} closing bracket(s); it was closed at its end"
            )
            self.report("violation", "unclosed-tree", message, stack[0].line)
        return entries

    def _keep_stray(self, words: list[str], line: int) -> None:
        if words:
            self.comments.append(" ".join(words))
            message = f"{self.comments[-1][:40]!r} stands outside any tree; it is kept as a comment"
            self.report("warning", "text-outside-tree", message, line)
            words.clear()
