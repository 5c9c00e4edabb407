import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from annograph.text.align import align_tokens
from annograph.text.offsets import Convention, OffsetMap, detect_convention
from annograph.text.runs import Runs

CONVENTIONS = st.builds(
    Convention, st.sampled_from(["characters", "utf-16", "utf-8"]), st.booleans(), st.booleans()
)


def counted(prefix, convention):
    saved = "\ufeff" * convention.bom + (prefix.replace("\n", "\r\n") if convention.crlf else prefix)
    if convention.unit == "characters":
        return len(saved)
    return len(saved.encode()) if convention.unit == "utf-8" else len(saved.encode("utf-16-le")) // 2


@given(st.text("ab \né€😀"), CONVENTIONS)
def test_offsets_agree_with_pythons_codecs(text, convention):
    offsets = OffsetMap(text, convention)
    assert Convention.named(convention.name) == convention
    for offset in range(len(text) + 1):
        assert offsets.to_stated(offset) == counted(text[:offset], convention)
        assert offsets.to_text(counted(text[:offset], convention)) == offset


@given(CONVENTIONS)
def test_the_convention_is_told_from_the_spans(convention):
    text = "Première ligne 😀 ici\nseconde ligne là\n" * 8
    words = [word.span() for word in re.finditer(r"\S+", text)]
    stated = [(counted(text[:begin], convention), counted(text[:end], convention)) for begin, end in words]
    offsets = detect_convention(text, stated)
    assert [offsets.span(*span) for span in stated] == words


@pytest.mark.parametrize(
    ("text", "forms", "found"),
    [
        ("“£5 (net)”", "`` # 5 -LRB- net -RRB- ''", "“ £ 5 ( net ) ”"),
        ("It can’t be 1/2…", r"It ca n't be 1\/2 ...", "It ca n’t be 1/2 …"),
        ("one two three four", "one extra two three four", "one - two three four"),
        ("HEADLINE here. The cat sat down", "The cat sat down", "The cat sat down"),
    ],
)
def test_tokens_find_their_words(text, forms, found):
    spans = align_tokens(text, forms.split())
    assert [text[slice(*span)] if span else "-" for span in spans] == found.split()


@given(
    st.lists(st.tuples(st.text("abc.", min_size=1, max_size=3), st.sampled_from([" ", "\n", "  "]))),
    st.integers(-3, 3),
)
def test_tokens_are_realigned_when_offsets_drift(pieces, drift):
    text = "".join(form + gap for form, gap in pieces)
    words = [word.span() for word in re.finditer(r"\S+", text)]
    stated = [begin + drift * (index + 20) for index, (begin, _) in enumerate(words)]
    assert align_tokens(text, [form for form, _ in pieces], stated) == words


def test_runs_break_only_at_text_that_is_left_out():
    assert Runs("aa bb cc dd").join([(9, 11), (0, 2), (3, 5)]) == ((0, 5), (9, 11))
