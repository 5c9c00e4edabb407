"""Prose as Penn Treebank brackets, PDTB, grammatical relations and CoNLL-U."""

from __future__ import annotations

from itertools import pairwise

from benchmarks.generated.prose import Phrase, Prose, Word

_UNIVERSAL = {
    "DT": ("DET", "PronType=Art"),
    "NN": ("NOUN", "Number=Sing"),
    "NNP": ("PROPN", "Number=Sing"),
    "VBD": ("VERB", "Mood=Ind|Tense=Past|VerbForm=Fin"),
    "JJ": ("ADJ", "Degree=Pos"),
    "IN": ("ADP", "_"),
    "CD": ("NUM", "NumType=Card"),
    ".": ("PUNCT", "_"),
}
_GRAMMATICAL_RELATIONS = {
    "det": "detmod(_, {head}, {dependent})",
    "nsubj": "ncsubj({head}, {dependent}, _)",
    "obj": "dobj({head}, {dependent}, _)",
    "advcl": "cmod(_, {head}, {dependent})",
}


def ptb(prose: Prose) -> str:
    def brackets(node: Phrase | Word) -> str:
        if isinstance(node, Word):
            return f"({node.tag} {node.form})"
        label = f"{node.label}-{node.function}" if node.function else node.label
        return f"({label} {' '.join(map(brackets, node.children))})"

    return "".join(f"(ROOT {brackets(sentence.tree)})\n" for sentence in prose.sentences)


def pdtb(prose: Prose) -> str:
    """The pipe format of PDTB 3. Its text and trees are companions."""

    def span(words: list[Word]) -> str:
        return f"{words[0].begin}..{words[-1].end}"

    def relation(kind: str, connective: str, word: str, sense: str, arguments: list[list[Word]]) -> str:
        first, second = (f"{span(words)}|Inh|Null|Null|Null|" for words in arguments)
        offset = connective or arguments[1][0].begin
        return (
            f"{kind}|{connective}|Wr|Comm|Null|Null||{word}|{sense}||||||{first}|{second}||||||{offset}||\n"
        )

    lines = [
        relation("Implicit", "", "then", "Temporal.Asynchronous.Precedence", [first.words, second.words])
        for first, second in pairwise(prose.sentences)
    ]
    for sentence in prose.sentences:
        if sentence.because:
            at = sentence.words.index(sentence.because)
            halves = [sentence.words[:at], sentence.words[at + 1 : -1]]
            lines.append(
                relation("Explicit", span([sentence.because]), "because", "Contingency.Cause.Reason", halves)
            )
    return "".join(lines)


def gr(prose: Prose) -> str:
    lines = []
    for sentence in prose.sentences:
        names = {word: f"{word.lemma}:{at}_{word.tag}" for at, word in enumerate(sentence.words, 1)}
        lines.append("% text = " + " ".join(word.form for word in sentence.words))
        for word in sentence.words[:-1]:
            if word.head:
                pattern = _GRAMMATICAL_RELATIONS.get(word.relation, "ncmod(_, {head}, {dependent})")
                lines.append(pattern.format(head=names[word.head], dependent=names[word]))
        lines.append("")
    return "\n".join(lines)


def conllu(prose: Prose) -> str:
    lines = []
    for number, sentence in enumerate(prose.sentences, 1):
        before = sentence.words[0].number - 1
        lines += [f"# sent_id = s{number}", "# text = " + " ".join(word.form for word in sentence.words)]
        for word in sentence.words:
            tag, features = _UNIVERSAL[word.tag]
            head = word.head.number - before if word.head else 0
            columns = (
                word.number - before,
                word.form,
                word.lemma,
                tag,
                word.tag,
                features,
                head,
                word.relation,
            )
            lines.append("\t".join(map(str, columns)) + "\t_\t_")
        lines.append("")
    return "\n".join(lines) + "\n"
