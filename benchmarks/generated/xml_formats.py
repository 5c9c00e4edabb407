"""Prose as NAF, Story Workbench, TimeML and XCES. No word has a character that XML would escape."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import count, pairwise

from benchmarks.generated.prose import Phrase, Prose, Word

_NAF_POS = {"DT": "D", "NN": "N", "NNP": "R", "VBD": "V", "JJ": "G", "IN": "P", "CD": "O", ".": "O"}


def _element(name: str, lines: Iterable[str], attributes: str = "") -> str:
    return "\n".join([f"<{name}{attributes}>", *lines, f"</{name}>"])


def _span(words: Iterable[Word], prefix: str = "t") -> str:
    return "<span>" + "".join(f'<target id="{prefix}{word.number}"/>' for word in words) + "</span>"


def _reference(resource: str, reference: str) -> str:
    inner = f'<externalRef resource="{resource}" reference="{reference}"/>'
    return f"<externalReferences>{inner}</externalReferences>"


def _naf_tree(tree: Phrase, ids: Iterator[int]) -> str:
    inner: list[str] = []
    leaves: list[str] = []
    edges: list[str] = []

    def visit(node: Phrase | Word) -> str:
        own = f"nter{next(ids)}"
        inner.append(f'<nt id="{own}" label="{node.label if isinstance(node, Phrase) else node.tag}"/>')
        if isinstance(node, Word):
            leaves.append(f'<t id="ter{node.number}">{_span([node])}</t>')
        for child in map(visit, node.children) if isinstance(node, Phrase) else [f"ter{node.number}"]:
            edges.append(f'<edge id="tre{next(ids)}" from="{child}" to="{own}"/>')
        return own

    visit(tree)
    return _element("tree", inner + leaves + edges)


def naf(prose: Prose) -> str:
    ids = count(1)
    verbs = [clause.verb for clause in prose.clauses]
    layers = {
        "text": [
            f'<wf id="w{w.number}" sent="{number}" offset="{w.begin}" length="{len(w.form)}">{w.form}</wf>'
            for number, sentence in enumerate(prose.sentences, 1)
            for w in sentence.words
        ],
        "terms": [
            f'<term id="t{w.number}" lemma="{w.lemma}" pos="{_NAF_POS[w.tag]}" morphofeat="{w.tag}">'
            f"{_span([w], 'w')}{_reference('WordNet-3.0', w.lemma + '.n.01') if w.tag == 'NN' else ''}</term>"
            for w in prose.words
        ],
        "deps": [
            f'<dep from="t{w.head.number}" to="t{w.number}" rfunc="{w.relation}"/>'
            for w in prose.words
            if w.head
        ],
        "constituency": [_naf_tree(sentence.tree, ids) for sentence in prose.sentences],
        "entities": [
            f'<entity id="e{w.number}" type="PERSON"><references>{_span([w])}</references></entity>'
            for w in prose.words
            if w.tag == "NNP" and w.relation != "obl"
        ],
        "coreferences": [
            *(
                f'<coref id="co{next(ids)}">{"".join(_span(m.words) for m in c)}</coref>'
                for c in prose.chains()
            ),
            *(f'<coref id="coevent{v.number}" type="event">{_span([v])}</coref>' for v in verbs),
        ],
        "srl": [
            f'<predicate id="pr{c.verb.number}">{_span([c.verb])}'
            f"{_reference('PropBank', c.verb.lemma + '.01')}"
            f'<role id="rl{next(ids)}" semRole="A0">{_span(c.subject.words)}</role>'
            f'<role id="rl{next(ids)}" semRole="A1">{_span(c.object.words)}</role></predicate>'
            for c in prose.clauses
        ],
        "timeExpressions": [
            f'<timex3 id="tmx{next(ids)}" type="DATE" value="{s.time[1]}">'
            f"{_span(s.time[0].words, 'w')}</timex3>"
            for s in prose.sentences
            if s.time
        ],
        "temporalRelations": [
            f'<tlink id="tlink{next(ids)}" from="coevent{first.number}" to="coevent{second.number}" '
            'fromType="event" toType="event" relType="BEFORE"/>'
            for first, second in pairwise(verbs)
        ],
    }
    parts = [f"<raw>{prose.text}</raw>", *(_element(name, lines) for name, lines in layers.items() if lines)]
    return _element("NAF", parts, ' xml:lang="en" version="v3"')


def story(prose: Prose) -> str:
    # A token's id is its word's number, and the other ids follow.
    ids = count(len(prose.words) + 1)
    reps: dict[str, list[str]] = defaultdict(list)

    def describe(rep: str, words: list[Word], data: str, id: int | None = None) -> int:
        id, begin, end = id or next(ids), min(w.begin for w in words), max(w.end for w in words)
        reps[rep].append(f'<desc id="{id}" len="{end - begin}" off="{begin}">{data}</desc>')
        return id

    def tokens(words: list[Word]) -> str:
        return "~".join(str(word.number) for word in words)

    def brackets(node: Phrase | Word) -> str:
        if isinstance(node, Word):
            return f"({node.tag} {node.form}_{node.number})"
        return f"({node.label} {' '.join(map(brackets, node.children))})"

    reps["story.char"].append(f'<desc id="0" len="{len(prose.text)}" off="0">\n{prose.text}\n</desc>')
    for word in prose.words:
        describe("parsing.token", [word], word.form, word.number)
        tagged = describe("parsing.pos", [word], f"{word.number} {word.tag}")
        if word.lemma != word.form:
            describe("parsing.stem", [word], f"{tagged} {word.lemma}")
    for sentence in prose.sentences:
        describe("parsing.sentence", sentence.words, tokens(sentence.words))
        describe("parsing.parse", sentence.words, f"(ROOT {brackets(sentence.tree)})")
        for clause in sentence.clauses:
            at = sentence.words.index
            roles = f"{at(clause.subject.words[0])}:1-ARG0- {at(clause.object.words[0])}:1-ARG1-"
            frame = f"{at(clause.verb)} user {clause.verb.lemma}.01 vp--a {roles}"
            describe("semantics.semroles", clause.subject.words + clause.object.words, frame)
    for chain in prose.chains():
        mentions = [str(describe("discourse.rep.refexp", m.words, tokens(m.words))) for m in chain]
        words = [word for mention in chain for word in mention.words]
        describe("discourse.rep.coref", words, f"{chain[0].head.form}|{','.join(mentions)}")
    events = {}
    for verb in (clause.verb for clause in prose.clauses):
        data = f"OCCURRENCE|{verb.number}|{verb.number}|VERB|PAST|NONE|true||1||"
        events[verb] = describe("semantics.rep.event", [verb], data)
    for first, second in pairwise(events):
        describe(
            "semantics.rep.timelink", [first, second], f"TEMPORAL|BEFORE|{events[first]}|{events[second]}|"
        )
    return _element("story", [_element("rep", lines, f' id="edu.mit.{rep}"') for rep, lines in reps.items()])


def timeml(prose: Prose) -> str:
    marked = {word: word.form for word in prose.words}
    verbs = [clause.verb for clause in prose.clauses]
    links = []
    for verb in verbs:
        marked[verb] = (
            f'<EVENT eid="e{verb.number}" class="OCCURRENCE" stem="{verb.lemma}">{verb.form}</EVENT>'
        )
        links.append(
            f'<MAKEINSTANCE eiid="ei{verb.number}" eventID="e{verb.number}" '
            'tense="PAST" aspect="NONE" polarity="POS" pos="VERB"/>'
        )
    for earlier, later in pairwise(verbs):
        ends = f'eventInstanceID="ei{earlier.number}" relatedToEventInstance="ei{later.number}"'
        links.append(f'<TLINK lid="l{earlier.number}" relType="BEFORE" {ends}/>')
    for sentence in prose.sentences:
        if sentence.time:
            (first, *_, last), day = sentence.time[0].words, sentence.time[1]
            marked[first] = f'<TIMEX3 tid="t{first.number}" type="DATE" value="{day}">{first.form}'
            marked[last] += "</TIMEX3>"
            ends = f'eventInstanceID="ei{sentence.clauses[0].verb.number}" relatedToTime="t{first.number}"'
            links.append(f'<TLINK lid="l{first.number}" relType="IS_INCLUDED" {ends}/>')
    text = "".join(" ".join(marked[word] for word in sentence.words) + "\n" for sentence in prose.sentences)
    return "<TimeML>" + text + "\n".join(links) + "</TimeML>"


def xces(prose: Prose) -> str:
    def struct(node: Phrase | Word) -> str:
        if isinstance(node, Word):
            return f'<struct type="{node.tag}" target="w{node.number}"/>'
        function = f' rel="{node.function}"' if node.function else ""
        return _element("struct", map(struct, node.children), f' type="{node.label}"{function}')

    lines = [f"<text>{prose.text}</text>"]
    lines += [
        f'<struct id="w{w.number}" type="tok" from="{w.begin}" to="{w.end}">'
        f'<feat name="lemma" value="{w.lemma}"/><feat name="pos" value="{w.tag}"/></struct>'
        for w in prose.words
    ]
    lines += [struct(sentence.tree) for sentence in prose.sentences]
    return _element("cesAna", lines, ' xmlns="http://www.xces.org/schema/2003" version="1.0"')
