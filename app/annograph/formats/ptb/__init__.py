"""Penn Treebank brackets."""

import re

from annograph.text.source import Source

HOLDS: tuple[str, ...] = ()


def detect(source: Source) -> str | None:
    return "ptb" if re.match(r"\s*\(", source.text) else None
