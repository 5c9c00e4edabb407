"""From brackets to text."""

from __future__ import annotations

import re

from annograph.formats.ptb import COMMENT_LINE
from annograph.formats.ptb.brackets import Bracket, Entry

_is_comment = re.compile(COMMENT_LINE).fullmatch


def escape(text: str) -> str:
    """A label or word with nothing in it that would end it."""
    return re.sub(r"\s+", "_", escape_brackets(text).strip())


def escape_brackets(text: str) -> str:
    return text.replace("(", "-LRB-").replace(")", "-RRB-")


def format_entry(entry: Entry) -> str:
    lines = [line if _is_comment(line) else escape_brackets(line) for line in entry.comments]
    if len(entry.roots) == 1:
        lines.append(_indented(entry.roots[0], "\n  "))
    elif entry.roots:
        # The parts of one sentence are known by their sharing a line.
        lines.append(" ".join(_indented(root, None) for root in entry.roots))
    return "\n".join(lines) + "\n"


def _is_flat(child: Bracket | str) -> bool:
    return isinstance(child, str) or all(isinstance(lower, str) for lower in child.children)


def _indented(bracket: Bracket, margin: str | None) -> str:
    if all(map(_is_flat, bracket.children)):
        margin = None
    parts = ["(", bracket.label]
    for child in bracket.children:
        parts.append(margin or " ")
        parts.append(child if isinstance(child, str) else _indented(child, margin and margin + "  "))
    # NLTK reads a backslash before a bracket as an escape.
    return "".join(parts) + (" )" if parts[-1].endswith("\\") else ")")
