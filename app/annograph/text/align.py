"""Finding tokens in a text whose offsets are absent or wrong."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache

from annograph.model.node import Span

BRACKET_ESCAPES = {"-LRB-": "(", "-RRB-": ")", "-LSB-": "[", "-RSB-": "]", "-LCB-": "{", "-RCB-": "}"}
_DOUBLE_QUOTE = "(?:[\"“”„‟«»]|``|'')"
_SINGLE_QUOTE = "['`‘’‚´]"
_DASH = "(?:-{1,3}|[‐-―−])"
# What a tokeniser's spelling may stand for in the text.
_SPELLINGS = {
    **{
        escape: f"(?:{escape}|[{re.escape('([{' if 'L' in escape else ')]}')}])" for escape in BRACKET_ESCAPES
    },
    **dict.fromkeys(("``", "''"), f"(?:{_DOUBLE_QUOTE}|{_SINGLE_QUOTE})"),
    **dict.fromkeys('"“”„«»', _DOUBLE_QUOTE),
    **dict.fromkeys("'`‘’", f'(?:{_SINGLE_QUOTE}|["“”])'),
    **dict.fromkeys(("--", "–", "—"), _DASH),
    **dict.fromkeys(("...", "…"), r"(?:\. ?\. ?\.|…)"),
    "-": "[-‐-―−]",
    "\\/": r"\\?/",
    "\\*": r"\\?\*",
    "#": "[#£]",
    "$": "[$€¤]",
    "&amp;": "&(?:amp;)?",
    "&": "&(?:amp;)?",
    "_": r"(?:_|\s+)",
    " ": r"\s+",
    "\xa0": r"\s+",
}
_PIECE = re.compile("|".join(map(re.escape, sorted(_SPELLINGS, key=len, reverse=True))) + "|.", re.DOTALL)
_ESCAPE = re.compile("|".join(BRACKET_ESCAPES) + r"|\\([/*])")
_next_ink = re.compile(r"[^\s\ufeff\u200b]").search
_NEAR = 200
_CONFIRMING_TOKENS = 3


def unescape(form: str) -> str:
    """A treebank's spelling of a word without its escapes for brackets, ``/`` and ``*``."""
    return _ESCAPE.sub(lambda found: found[1] or BRACKET_ESCAPES[found[0]], form)


@lru_cache(maxsize=4096)
def _lenient(form: str) -> re.Pattern[str]:
    pieces = _PIECE.findall(re.sub(r"[\s_]{2,}", " ", form) if form.strip("_ ") else form)
    return re.compile("".join(_SPELLINGS.get(piece) or re.escape(piece) for piece in pieces), re.IGNORECASE)


def rebuild_text(forms: Sequence[str], gaps: Sequence[str]) -> tuple[str, list[Span | None]]:
    """A text made of the forms, each followed by its gap but the last, and where each form lies in it."""
    parts: list[str] = []
    spans: list[Span | None] = []
    offset = 0
    for form, gap in zip(forms, gaps, strict=True):
        spans.append((offset, offset + len(form)) if form else None)
        parts += (form, gap)
        offset += len(form) + len(gap)
    return "".join(parts[:-1]), spans


def align_tokens(
    text: str, forms: Sequence[str], stated: Sequence[int | None] | None = None
) -> list[Span | None]:
    """Where each form lies in the text, or None for one that is not there.

    Tokens are taken in order. A `stated` offset is believed where the form is at it, unless the offsets
    around it have drifted.
    """
    if stated is not None and all(
        begin is not None and begin >= 0 and text.startswith(form, begin)
        for form, begin in zip(forms, stated, strict=True)
    ):
        return [
            (b, b + len(form)) if form and b is not None else None
            for form, b in zip(forms, stated, strict=True)
        ]
    return _Aligner(text, [form.strip() for form in forms], stated or [None] * len(forms)).run()


class _Aligner:
    def __init__(self, text: str, forms: list[str], stated: Sequence[int | None]) -> None:
        self.text = text
        self.forms = forms
        self.stated = stated
        # Searches through the whole text are rationed, so that an unrelated text costs linear time.
        self.far_searches = 200

    def run(self) -> list[Span | None]:
        spans: list[Span | None] = []
        cursor = drift = 0
        text = self.text
        for index, (form, stated) in enumerate(zip(self.forms, self.stated, strict=True)):
            begin = cursor + 1 if text[cursor : cursor + 1] == " " else cursor
            if form and (stated is None or stated + drift == begin) and text.startswith(form, begin):
                cursor = begin + len(form)
                spans.append((begin, cursor))
                continue
            span = self._locate(index, cursor, None if stated is None else stated + drift) if form else None
            spans.append(span)
            if span:
                cursor = span[1]
                drift = drift if stated is None else span[0] - stated
        self._fill_single_gaps(spans)
        return spans

    def _at(self, form: str, position: int) -> Span | None:
        """The form as the next thing after `position`, in its own or an equivalent spelling."""
        ink = _next_ink(self.text, position)
        if not ink or not form:
            return None
        begin = ink.start()
        if self.text.startswith(form, begin):
            return begin, begin + len(form)
        if form[0].isalnum() and form[0].casefold() != ink[0].casefold():
            return None
        found = _lenient(form).match(self.text, begin)
        return found.span() if found else None

    def _followers(self, index: int, span: Span) -> int:
        """How many of the next tokens follow on from the span; the end of the tokens counts for all."""
        following: Span | None = span
        for count, form in enumerate(self.forms[index + 1 : index + 1 + _CONFIRMING_TOKENS]):
            if not following or not (following := self._at(form, following[1])):
                return count
        return _CONFIRMING_TOKENS

    def _locate(self, index: int, cursor: int, expected: int | None) -> Span | None:
        form, text = self.forms[index], self.text
        hinted = None
        if expected is not None and expected >= 0 and text.startswith(form, expected):
            hinted = expected, expected + len(form)
        if span := self._at(form, cursor):
            # Text that the tokeniser skipped can begin like the next token.
            if (
                hinted
                and hinted[0] > span[0]
                and self._followers(index, hinted) > self._followers(index, span)
            ):
                return hinted
            return span
        if hinted and (hinted[0] >= cursor or len(form) > 1 or self._followers(index, hinted)):
            return hinted
        return self._search(index, cursor)

    def _search(self, index: int, cursor: int) -> Span | None:
        form = self.forms[index]
        following = self._at(self.forms[index + 1], cursor) if index + 1 < len(self.forms) else None
        if following and self._followers(index + 1, following):
            return None
        pattern = _lenient(form)
        near = [found.span() for found in pattern.finditer(self.text, cursor, cursor + _NEAR + len(form))]
        best = max(near, key=lambda span: self._followers(index, span), default=None)
        if best and (self._followers(index, best) >= (1 if best[0] - cursor < 40 else 2)):
            return best
        if near and near[0][0] - cursor < 25 and self._is_whole_word(near[0]) and len(form) > 1:
            return near[0]
        if self.far_searches and len(form) > 2:
            self.far_searches -= 1
            for tries, found in enumerate(pattern.finditer(self.text, cursor)):
                if self._followers(index, found.span()) == _CONFIRMING_TOKENS:
                    self.far_searches += found.start() - cursor > _NEAR
                    return found.span()
                if tries > 200:
                    break
        return None

    def _is_whole_word(self, span: Span) -> bool:
        return (
            not self.text[span[0] - 1 : span[0]].isalnum() and not self.text[span[1] : span[1] + 1].isalnum()
        )

    def _fill_single_gaps(self, spans: list[Span | None]) -> None:
        """A lone lost token between two found ones is the one word that lies between them."""
        for index in range(1, len(spans) - 1):
            before, after = spans[index - 1], spans[index + 1]
            if spans[index] is None and self.forms[index] and before and after and after[0] - before[1] < 60:
                words = list(re.finditer(r"\S+", self.text[before[1] : after[0]]))
                if len(words) == 1:
                    spans[index] = before[1] + words[0].start(), before[1] + words[0].end()
