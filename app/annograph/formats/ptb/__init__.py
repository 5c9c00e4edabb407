"""Penn Treebank brackets."""

import re

from annograph.text.source import Source

HOLDS: tuple[str, ...] = ("ag:Sentence", "ag:Token", "ag:Term", "ag:Constituent", "ag:EmptyElement")

COMMENT_LINE = r"(?:\*x\*|#|;|%|//|<[^\n]*>[ \t]*$)[^\n]*"
_LEADING_COMMENTS = re.compile(rf"(?:\s*+{COMMENT_LINE})*+\s*", re.MULTILINE)
_LABEL = r"[^\s()a-z][^\s()]*+"
_NESTED = re.compile(rf"\(\s*+(?:{_LABEL}\s*+)?(?:[^\s()]++\s++){{0,8}}\({_LABEL}[\s(]")
_STACKED = re.compile(r"\(\s*+[^\s(),]*+\s*+\([^\s(),]++\s[^()]*+[()]")
_LEAF = re.compile(r"\([^\s()a-z]++\s++[^()\n]++\)[ \t]*+(?:$|[()])", re.MULTILINE)
# Grammatical relations are also written in brackets, but flat and with lower-case names.
_PHRASE_LINE = re.compile(
    r"^[^\n()]{0,40}\(\s*+(?:[A-Z][^\s()]*+\s*+)?\([A-Z][^\s()]*+\s[^\n]*\)\)[ \t]*$", re.M
)


def detect(source: Source) -> str | None:
    comments = _LEADING_COMMENTS.match(source.text)
    start = comments.end() if comments else 0
    head = source.text[start : start + 20000]
    if _STACKED.match(head) or _LEAF.match(head) or head.startswith("(())"):
        return "ptb"
    if _NESTED.match(head) and head.count("(") * 40 > len(head):
        return "ptb"
    return "ptb" if _PHRASE_LINE.search(head, 0, 4000) else None
