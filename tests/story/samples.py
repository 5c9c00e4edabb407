"""Small Story Workbench files. Each desc is given by its id, the words that it spans and its payload."""

from xml.sax.saxutils import escape

import annograph

TEXT = "/* A café tale */\nIna did not look the word up twice.\nShe reads (often) every day. // so far\n"
WORDS = "Ina did not look the word up twice . She reads ( often ) every day ."
"""The tokens of `TEXT`, which get the ids 1 to 17."""
TREE_1 = (
    "(ROOT (S (NP-SBJ (NNP Ina_1)) (VP (VBD did_2) (RB not_3) (VP (VB look_4) (NP (DT the_5) (NN word_6)) "
    "(PRT (RP up_7)) (ADVP (RB twice_8)))) (. ._9)))"
)
TREE_2 = (
    "(ROOT (S (NP (PRP She_10)) (VP (VBZ reads_11) (PRN (-LRB- -LRB-_12) (RB often_13) (-RRB- -RRB-_14)) "
    "(NP (DT every_15) (NN day_16))) (. ._17)))"
)


def units(text):
    return len(text.encode("utf-16-le")) // 2


class Story:
    def __init__(self, text=TEXT, words=WORDS):
        self.spans = {}
        cursor = text.find("*/") + 1
        for id, word in enumerate(words.split(), 1):
            begin = text.index(word, cursor)
            cursor = begin + len(word)
            self.spans[id] = units(text[:begin]), units(text[:cursor])
        forms = [{"(": "-LRB-", ")": "-RRB-"}.get(word, word) for word in words.split()]
        block = f'<desc id="0" len="{units(text)}" off="0">\n{escape(text)}\n</desc>'
        self.parts = [f'<rep id="edu.mit.story.char">{block}</rep>']
        self.layer("parsing.token", *((id, id, id, form) for id, form in enumerate(forms, 1)))

    def layer(self, name, *descs, inside="", attributes=""):
        """A desc is its id, its first and last token, and its payload."""
        rows = [
            f'<desc id="{id}" len="{self.spans[last][1] - self.spans[first][0]}" '
            f'off="{self.spans[first][0]}">{escape(payload)}</desc>'
            for id, first, last, payload in descs
        ]
        return self.raw("\n".join([f'<rep id="edu.mit.{name}"{attributes}>{inside}', *rows, "</rep>"]))

    def metadata(self, kind, desc_id, payload, rep="parsing.token"):
        entry = f'<metaDesc descID="{desc_id}" repID="edu.mit.{rep}">{escape(payload)}</metaDesc>'
        return self.raw(f'<metaRep id="edu.mit.story.meta.{kind}">{entry}</metaRep>')

    def raw(self, xml):
        self.parts.append(xml)
        return self

    @property
    def xml(self):
        return "\n".join(
            ['<?xml version="1.0" encoding="UTF-8"?>', '<story ver="1.0">', *self.parts, "</story>\n"]
        )

    def read(self, **options):
        return annograph.read(self.xml.encode(), iri="urn:x:story", **options)


def parsed():
    story = Story()
    story.layer("parsing.sentence", (20, 1, 9, "1~2~3~4~5~6~7~8~9"), (21, 10, 17, "10~11~12~13~14~15~16~17"))
    return story.layer("parsing.parse", (40, 1, 9, TREE_1), (41, 10, 17, TREE_2))


def full():
    """Every layer and every kind of metadata."""
    story = parsed()
    story.raw(
        '<rep id="edu.mit.story.text"><desc id="18" len="17" off="0">MULTI</desc>'
        '<desc id="19" len="66" off="17">TEXT</desc><desc id="99" len="10" off="83">SINGLE</desc></rep>'
    )
    story.layer("parsing.colloc", (22, 4, 7, "4,7"))
    story.layer(
        "parsing.pos",
        (30, 1, 1, "1 NNP"),
        (31, 2, 2, "2 VBD(aux)"),
        (32, 4, 7, "22 VB"),
        (33, 11, 11, "11 VBZ"),
        (34, 12, 12, "12 ("),
        inside='<factory id="org.example.tagger"><param model="small"><param beam="3"/></param></factory>',
    )
    story.layer("parsing.stem", (35, 2, 2, "31 do"), (36, 4, 7, "32 look up"), (37, 11, 11, "11 read"))
    story.layer(
        "wordnet.sense",
        (42, 1, 1, "NO_SENSE,,1,30,"),
        (43, 4, 7, "WID-00000123-V-0A-look_up,USER:,22,32,36"),
        (44, 11, 11, "WID-00000456-V-01-read,0.75,11,,"),
        (45, 13, 13, "WID-00000789-R-01-often,CONTEXT:nearby,13,,"),
        inside='<param wordnet="edu.princeton.wordnet.30"/>',
    )
    story.layer(
        "semantics.semroles",
        (46, 1, 7, "3 user look.05 i---a 0:1-ARG0- 4:1-ARG1- 2:0-ARGM-NEG 6:1-rel-"),
        (47, 10, 16, "1 gold read.01 vn-3a 0:1-ARG0 5:1,3:0-ARGM-TMP"),
    )
    story.layer("discourse.rep.refexp", (50, 1, 1, "1"), (51, 5, 6, "5~6"), (52, 10, 10, "10"))
    story.layer("discourse.rep.coref", (53, 1, 10, "Ina | the reader|50,52"), (54, 5, 6, "word|51"))
    story.layer("discourse.rep.refprop", (55, 5, 6, "51|CLASS|6"), attributes=' ver="0.2.0"')
    story.layer(
        "semantics.rep.event",
        (60, 2, 7, "OCCURRENCE|4,7|2~3~4,7|VERB|PAST|NONE|false|3|2|8|2"),
        (61, 11, 11, "STATE|11|11|VERB|PRESENT|NONE|true||1||"),
    )
    story.layer("semantics.timex3", (62, 15, 16, "SET|APPROX|15~16|NONE|15|13"))
    story.layer(
        "semantics.rep.timelink",
        (63, 11, 16, "TEMPORAL|IS_INCLUDED|61|62|13"),
        (64, 2, 11, "SUBORDINATING|MODAL|60|61|"),
        (65, 2, 11, "ASPECTUAL|INITIATES|60|61|"),
    )
    story.layer("parsing.tag", (70, 4, 7, "IDIOM|4,7"), inside='<param tagsetPath="own.tagset"/>')
    story.layer("semantics.rep.function", (71, 4, 11, "H1|ACTUAL:4,7|ANTECEDENT:10~11"))
    story.layer("semantics.rep.archetype", (72, 1, 10, "HERO|53"))
    story.layer("semantics.rep.valence", (73, 11, 11, "61|HELP"))
    story.layer(
        "semantics.rep.contextrelation",
        (74, 1, 6, "4|0,WORDNET,SID-00000321-N,50,0|1,PROPBANK,own.01-ARG1,51,1"),
    )
    story.metadata("check", 3, "org.example.problem.oddWord").metadata("mark", 4, "")
    story.metadata("merge", 5, "second,first").metadata("note", 500, " Gone, but <not> forgotten. ")
    story.metadata("origin", 6, "user")
    return story.metadata("timing", 7, "2019-06-01+09:30:00.250-0500|2019-06-01+09:31:00.000+0000|user")
