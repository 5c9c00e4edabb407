"""A small annotated text in each variant, and a comparison of files that does not use the reader."""

import annograph

TEXT = (
    "Ines said the ferry sank even though it was new.\n"
    "The café closed.\n"
    "That is why prices rose.\n"
    "The café is old.\n"
    "Gulls cry.\n"
)
TREES = """\
((S (NP (NNP Ines)) (VP (VBD said) (S (NP (DT the) (NN ferry)) (VP (VBD sank)
   (SBAR (RB even) (IN though) (S (NP (PRP it)) (VP (VBD was) (ADJP (JJ new)))))))) (. .)))
((S (NP (DT The) (NN café)) (VP (VBD closed)) (. .)))
((S (NP (DT That)) (VP (VBZ is) (SBAR (WHADVP (WRB why)) (S (NP (NNS prices)) (VP (VBD rose))))) (. .)))
((S (NP (DT The) (NN café)) (VP (VBZ is) (ADJP (JJ old))) (. .)))
((S (NP (NNS Gulls)) (VP (VBP cry)) (. .)))
"""

BLOCK1 = """\
____Explicit____
25..36
0,1,1,1,1,0;0,1,1,1,1,1
#### Features ####
Ot
Fact
Pos
though
##################
____Sup1____
0..9
0,0;0,1,0;0,2
____Arg1____
10..24
0,1,1,0;0,1,1,1,0
#### Features ####
Inh
Null
Pos
##################
____Arg2____
37..47
0,1,1,1,1,2
#### Features ####
Inh
Inh
Neg
##################
____Implicit____
49
1
#### Features ####
Wr
NonFact
Pos
so
Consequence
then
Temporal
##################
____Arg1____
0..9;20..24
0,0;0,1,0;0,1,1,1,0
#### Features ####
Ot
Inh
Pos
##################
____Arg2____
49..64
1
#### Features ####
Inh
Inh
Pos
##################
____Sup2____
91..106
3
____AltLex____
66..77
2,0;2,1,0;2,1,1,0
#### Features ####
Wr
Fact
Pos
Consequence
##################
____Arg1____
49..64
1
#### Features ####
Inh
Inh
Pos
##################
____Arg2____
66..89
2
#### Features ####
Inh
Inh
Pos
##################
____EntRel____
91
3
____Arg1____
66..89
2
____Arg2____
91..106
3
____NoRel____
108
4
____Arg1____
91..106
3
____Arg2____
108..117
4
"""

RULE = "_" * 56
BLOCK2 = f"""\
{RULE}
____Explicit____
25..36
0,1,1,1,1,0;0,1,1,1,1,1
#### Text ####
even though
##############
#### Features ####
Ot, Comm, Null, Null
0..9
0,0;0,1,0;0,2
#### Text ####
Ines said
##############
though, Comparison.Concession.Expectation, Comparison.Contrast
____Arg1____
10..24
0,1,1,0;0,1,1,1,0
#### Text ####
the ferry sank
##############
#### Features ####
Inh, Null, Null, Null
____Arg2____
37..47
0,1,1,1,1,2
#### Text ####
it was new
##############
#### Features ####
Inh, Null, Neg, Indet
{RULE}
{RULE}
____Implicit____
66
2
#### Features ####
Wr, Comm, Null, Null
so, in short, Contingency.Cause.Result
then, Temporal.Asynchronous.Precedence, Expansion.Conjunction
____Arg1____
0..64
0;1
#### Text ####
Ines said the ferry sank even though it was new.
The café closed
##############
#### Features ####
Ot, PAtt, Null, Null
0..4
0,0
#### Text ####
Ines
##############
____Arg2____
66..89
2
#### Text ####
That is why prices rose
##############
#### Features ####
Inh, Null, Null, Null
____Sup2____
91..106
3
#### Text ####
The café is old
##############
{RULE}
{RULE}
____AltLex____
66..77
2,0;2,1,0;2,1,1,0
#### Text ####
That is why
##############
#### Features ####
Wr, Comm, Null, Null
Contingency.Pragmatic cause.Justification
____Arg1____
49..64
1
#### Text ####
The café closed
##############
#### Features ####
Inh, Null, Null, Null
____Arg2____
66..89
2
#### Text ####
That is why prices rose
##############
#### Features ####
Inh, Null, Null, Null
{RULE}
{RULE}
____NoRel____
108
4
____Arg1____
91..106
3
#### Text ####
The café is old
##############
____Arg2____
108..117
4
#### Text ####
Gulls cry
##############
{RULE}
"""


def row(width, cells):
    return "|".join(cells.get(number, "") for number in range(width)) + "\n"


def run(first, values):
    """Neighbouring cells, from the column `first`."""
    return dict(enumerate(values.split("|"), first))


EXPLICIT_2 = (
    run(0, "Explicit|00|07|25..36|0,1,1,1,1,0;0,1,1,1,1,1|even though|||though")
    | run(11, "Comparison.Concession.Expectation||||Ot|Comm|Null|Null|0..9|0,0;0,1,0;0,2|Ines said")
    | run(22, "10..24|0,1,1,0;0,1,1,1,0|the ferry sank|Inh|Null|Null|Null")
    | run(32, "37..47|0,1,1,1,1,2|it was new|Inh|Null|Neg|Indet")
)
IMPLICIT_2 = (
    run(0, "Implicit|00|07||||66|2||so|then|Contingency.Cause.Result|Expansion|Temporal|Comparison")
    | run(22, "49..64|1|The café closed")
    | run(32, "66..89|2|That is why prices rose")
    | run(42, "0..4|0,0|Ines|91..106|3|The café is old")
)
PIPE2 = row(48, EXPLICIT_2) + row(48, IMPLICIT_2)

EXPLICIT_3 = (
    run(0, "Explicit|25..36|Ot|Comm|Null|Null|0..9|though|Comparison.Concession.Arg1-as-denier")
    | run(14, "10..24|Inh|Null|Null|Null||37..47|Inh|Null|Neg|Indet")
    | run(29, "ARGM-ADV|sink|25..36|PDTB3|LINK1")
)
IMPLICIT_3 = {0: "Implicit", 7: "so", 8: "Contingency.Cause.Result", 14: "49..64", 20: "66..89", 31: "66"}
PIPE3 = row(34, EXPLICIT_3) + row(34, IMPLICIT_3)

SAMPLES = {"block1": BLOCK1, "block2": BLOCK2, "pipe2": PIPE2, "pipe3": PIPE3}


def read(content, text=TEXT, trees=TREES, **options):
    companions = {"text": text, "trees": trees}
    encoded = {role: given.encode() for role, given in companions.items() if given is not None}
    return annograph.read(content.encode(), iri="urn:x:d", **encoded, **options)


def content_lines(text):
    """A file's lines, without blank ones and the rules that only lay it out."""
    lines = text.replace("\r\n", "\n").removeprefix("\ufeff").split("\n")
    return [line.rstrip(" \t") for line in lines if line.strip() and line.strip("#") and line.strip("_")]
