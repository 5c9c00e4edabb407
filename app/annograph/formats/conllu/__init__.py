"""CoNLL-U."""

import re

from annograph.text.source import Source

HOLDS: tuple[str, ...] = ()


def detect(source: Source) -> str | None:
    return "conllu" if re.match(r"\s*(#.*\n)*1(-\d+)?\t", source.text) else None
