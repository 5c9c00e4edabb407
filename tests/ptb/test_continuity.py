"""Trees from other formats, whose phrases may have gaps."""

from hypothesis import given
from hypothesis import strategies as st
from nltk import Tree

import annograph
from annograph.writing import write


def brackets(words, phrases):
    """`phrases` gives for each word the number of its phrase, or 0 for the root."""
    tokens = "".join(f'<wf id="w{n}" sent="1">{word}</wf>' for n, word in enumerate(words))
    span = '<span><target id="{}"/></span>'.format
    terms = "".join(f'<term id="t{n}">{span(f"w{n}")}</term>' for n in range(len(words)))
    nodes = [f'<nt id="n{n}" label="{"NP" if n else "S"}"/>' for n in sorted({0, *phrases})]
    nodes += [f'<t id="l{n}">{span(f"t{n}")}</t>' for n in range(len(words))]
    nodes += [f'<edge from="n{n}" to="n0"/>' for n in sorted(set(phrases) - {0})]
    nodes += [f'<edge from="l{n}" to="n{phrase}"/>' for n, phrase in enumerate(phrases)]
    tree = f"<constituency><tree>{''.join(nodes)}</tree></constituency>"
    return write(
        annograph.read(f"<NAF><text>{tokens}</text><terms>{terms}</terms>{tree}</NAF>".encode()), "ptb"
    )


def test_punctuation_on_the_root_sinks_and_a_stranded_word_rises():
    written = brackets(["a", ",", "b", "c", "d"], [1, 0, 1, 2, 1])
    tree = Tree.fromstring(written.data.decode())
    assert [child.leaves() for child in tree] == [["a", ",", "b"], ["c"], ["d"]]
    assert any("2 of ag:parent" in finding.message for finding in written.findings)


@given(st.lists(st.tuples(st.sampled_from("abc,"), st.integers(0, 3)), min_size=1, max_size=8))
def test_words_keep_their_order(leaves):
    words, phrases = zip(*leaves, strict=True)
    assert Tree.fromstring(brackets(words, phrases).data.decode()).leaves() == list(words)
