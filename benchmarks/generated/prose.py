"""Seeded sentences with the analysis that every format draws on: words, a tree, arcs and clauses."""

from __future__ import annotations

import random
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, timedelta

_SYLLABLES = [onset + vowel for onset in "bdfgklmnprstvz" for vowel in "aeiou"]
_VOCABULARY_SIZE = 20_000
# The shipped queries ask for these words, so they are in the vocabulary, at the rank of a common word.
_KNOWN = {
    "NN": {30: ("boat", "boat"), 60: ("hull", "hull")},
    "VBD": {20: ("sold", "sell"), 40: ("repaired", "repair")},
    "NNP": {20: ("Maria", "Maria")},
}
_ENDINGS = {"NN": "n", "VBD": "r", "JJ": "l", "NNP": "s"}


@dataclass(eq=False)
class Word:
    form: str
    lemma: str
    tag: str
    number: int
    """From 1, through the whole text."""
    begin: int
    head: Word | None = None
    relation: str = "root"

    @property
    def end(self) -> int:
        return self.begin + len(self.form)


@dataclass(eq=False)
class Phrase:
    label: str
    children: list[Phrase | Word]
    head: Word
    function: str = ""

    @property
    def words(self) -> list[Word]:
        return [w for child in self.children for w in (child.words if isinstance(child, Phrase) else [child])]


@dataclass
class Clause:
    subject: Phrase
    verb: Word
    object: Phrase


@dataclass
class Sentence:
    tree: Phrase
    words: list[Word]
    clauses: list[Clause]
    because: Word | None
    """The connective before the second clause, if there is one."""
    time: tuple[Phrase, date] | None


@dataclass
class Prose:
    """One sentence a line, and one space between tokens."""

    sentences: list[Sentence]
    words: list[Word]
    text: str

    @property
    def clauses(self) -> list[Clause]:
        return [clause for sentence in self.sentences for clause in sentence.clauses]

    def chains(self) -> Iterator[list[Phrase]]:
        """Coreference: the subjects of each three clauses in a row."""
        subjects = [clause.subject for clause in self.clauses]
        return (subjects[start : start + 3] for start in range(0, len(subjects) - 1, 3))


def compose(tokens: int, seed: int) -> Prose:
    """Whole sentences, until there are at least this many tokens."""
    composer = _Composer(random.Random(seed))
    sentences = [composer.sentence()]
    while len(composer.words) < tokens:
        sentences.append(composer.sentence())
    text = "".join(" ".join(word.form for word in sentence.words) + "\n" for sentence in sentences)
    return Prose(sentences, composer.words, text)


def _attach(dependent: Word, head: Word, relation: str) -> None:
    dependent.head, dependent.relation = head, relation


@dataclass
class _Composer:
    chance: random.Random
    words: list[Word] = field(default_factory=list)
    today: date = date(2019, 4, 1)

    def word(self, form: str, tag: str, lemma: str | None = None) -> Word:
        begin = self.words[-1].end + 1 if self.words else 0
        self.words.append(Word(form, lemma or form, tag, len(self.words) + 1, begin))
        return self.words[-1]

    def open_word(self, tag: str) -> Word:
        """A word of an open class. Its rank follows Zipf's law."""
        rank = int(_VOCABULARY_SIZE ** self.chance.random())
        if known := _KNOWN.get(tag, {}).get(rank):
            return self.word(known[0], tag, known[1])
        lemma = _ENDINGS[tag]
        while rank:
            rank, syllable = divmod(rank, len(_SYLLABLES))
            lemma = _SYLLABLES[syllable] + lemma
        lemma = lemma.capitalize() if tag == "NNP" else lemma
        return self.word(lemma + "ed" * (tag == "VBD"), tag, lemma)

    def noun_phrase(self) -> Phrase:
        if self.chance.random() < 0.2:
            name = self.open_word("NNP")
            return Phrase("NP", [name], name)
        before = [self.word(self.chance.choice(("the", "a", "this", "that", "each", "some")), "DT")]
        before += [self.open_word("JJ") for _ in range(self.chance.choice((0, 0, 1, 1, 2)))]
        noun = self.open_word("NN")
        for word in before:
            _attach(word, noun, "det" if word.tag == "DT" else "amod")
        return Phrase("NP", [*before, noun], noun)

    def day(self) -> tuple[Phrase, date]:
        """Each date is later than the last, so that none contradicts the order of the events."""
        day = self.today = self.today + timedelta(self.chance.randint(1, 3))
        number, month = self.word(str(day.day), "CD"), self.word(f"{day:%B}", "NNP")
        year = self.word(str(day.year), "CD")
        _attach(number, month, "nummod")
        _attach(year, month, "nummod")
        return Phrase("NP", [number, month, year], month), day

    def oblique(self, verb: Word, preposition: Word, noun_phrase: Phrase, function: str) -> Phrase:
        _attach(preposition, noun_phrase.head, "case")
        _attach(noun_phrase.head, verb, "obl")
        return Phrase("PP", [preposition, noun_phrase], preposition, function)

    def clause(self) -> tuple[Clause, Phrase, Phrase]:
        """The clause, its tree, and the verb phrase within that."""
        clause = Clause(self.noun_phrase(), verb := self.open_word("VBD"), self.noun_phrase())
        clause.subject.function = "SBJ"
        _attach(clause.subject.head, verb, "nsubj")
        _attach(clause.object.head, verb, "obj")
        verb_phrase = Phrase("VP", [verb, clause.object], verb)
        for _ in range(self.chance.choice((0, 1, 1, 2))):
            preposition = self.word(self.chance.choice(("in", "near", "at")), "IN")
            verb_phrase.children.append(self.oblique(verb, preposition, self.noun_phrase(), "LOC"))
        return clause, Phrase("S", [clause.subject, verb_phrase], verb), verb_phrase

    def sentence(self) -> Sentence:
        start = len(self.words)
        main, tree, verb_phrase = self.clause()
        clauses, because, time = [main], None, None
        if self.chance.random() < 0.25:
            preposition, time = self.word("on", "IN"), self.day()
            verb_phrase.children.append(self.oblique(main.verb, preposition, time[0], "TMP"))
        if self.chance.random() < 0.4:
            because = self.word("because", "IN")
            reason, subtree, _ = self.clause()
            _attach(because, reason.verb, "mark")
            _attach(reason.verb, main.verb, "advcl")
            verb_phrase.children.append(Phrase("SBAR", [because, subtree], because, "PRP"))
            clauses.append(reason)
        tree.children.append(stop := self.word(".", "."))
        _attach(stop, main.verb, "punct")
        return Sentence(tree, self.words[start:], clauses, because, time)
