"""Grammatical relations: ``subj(intend, Paul, _)``."""

import re

from annograph.text.source import Source

HOLDS: tuple[str, ...] = ("ag:Dependency", "ag:Term", "ag:Token", "ag:Sentence")

_CALL = re.compile(r"\s*[A-Za-z][\w:.+/-]* ?\([^\n,]*,[^\n]*\)[\s.,;]*")
_LIST = re.compile(r"\s*\(\|[\w-]+\|\s[^\n]*\)\s*")
SENTENCE_MARK = re.compile(r"%\s*(text|tokens)\s*=(?=\s*\S)")


def _opening(line: str) -> str:
    """A long line may be a whole run of relations, so it is cut after one of them."""
    return line if len(line) < 1000 else line[: line.rfind(")", 0, 1000) + 1]


def detect(source: Source) -> str | None:
    """Prose has the odd line that looks like a call, so at least a third of the first lines must."""
    lines = [line for line in source.text[:8000].split("\n") if line.strip()]
    content = [_opening(line) for line in lines if not line.lstrip().startswith(("%", "#", ";"))][:40]
    relations = sum(bool(_CALL.fullmatch(line) or _LIST.fullmatch(line)) for line in content)
    is_marked = any(map(SENTENCE_MARK.match, lines))
    return "gr" if relations * 3 >= len(content) and (relations or is_marked) else None
