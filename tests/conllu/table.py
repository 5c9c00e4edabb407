"""CoNLL-U for tests, written with spaces between the columns and ``~`` for a space within one."""


def table(text):
    lines = [line.strip() for line in text.strip().split("\n")]
    rows = (line if line[:1] == "#" else "\t".join(line.split()).replace("~", " ") for line in lines)
    return "\n".join(rows) + "\n\n"


SAMPLE = table("""
    # newpar
    # sent_id = a
    # text = Ada won't row, Bo sail.
    1 Ada Ada PROPN NNP Number=Sing 4 nsubj 4:nsubj _
    2-3 won't _ _ _ _ _ _ _ _
    2 wo will AUX MD VerbForm=Fin 4 aux 4:aux _
    3 n't not PART RB _ 4 advmod 4:advmod _
    4 row row VERB VB VerbForm=Inf 0 root 0:root Gloss=a=b|SpaceAfter=No
    5 , , PUNCT , _ 6 punct 6.1:punct _
    6 Bo Bo PROPN NNP Number=Sing 4 conj 6.1:nsubj _
    6.1 will will AUX MD _ _ _ 4:conj:and:then CopyOf=2
    7 sail sail VERB VB _ 6 orphan 4:conj|6.1:xcomp SpaceAfter=No|Gloss=a=b
    8 . . PUNCT . _ 4 punct 4:punct _

    #sent_id=b
    # a remark
    1-2 du _ _ _ _ _ _ _ _
    1 de de ADP _ _ 3 case _ _
    2 le le DET _ _ 3 det _ _
    3 Cap~Horn Cap~Horn PROPN _ _ 0 root _ Checked
""")
