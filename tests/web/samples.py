"""Documents that are awkward to show."""

from xml.sax.saxutils import escape, quoteattr

MARKUP = "<img/src=x/onerror=console.error(1)>"
MARKUP_ID = 'e"><script>console.error(2)</script>&#%/;='
WORDS = ["𝔄𝔫𝔫", "😀😀", "met", MARKUP, "=SUM(A1)", "in", "Oslo", "today"]
TEXT = " ".join(WORDS)


def _span(*numbers):
    return "<span>" + "".join(f'<target id="t{number}"/>' for number in numbers) + "</span>"


def awkward_naf():
    """Markup in text, ids, labels and links; characters beyond the BMP; overlapping and broken-up spans."""
    tokens = "".join(
        f'<wf id="w{n}" sent="1" offset="{len(" ".join([*WORDS[:n], ""]))}" length="{len(word)}">'
        f"{escape(word)}</wf>"
        for n, word in enumerate(WORDS)
    )
    terms = "".join(
        f'<term id="t{n}" lemma={quoteattr(word)} pos="N"><span><target id="w{n}"/></span></term>'
        for n, word in enumerate(WORDS)
    )
    return f"""<NAF xml:lang="en" version="v3">
<nafHeader><fileDesc title={quoteattr(MARKUP)}/></nafHeader>
<raw>{escape(TEXT)}</raw><text>{tokens}</text><terms>{terms}</terms>
<deps><dep from="t2" to="t3" rfunc={quoteattr(MARKUP)}/></deps>
<entities>
<entity id={quoteattr(MARKUP_ID)} type={quoteattr(MARKUP)}><references>{_span(3)}</references>
<externalReferences><externalRef resource="web" reference="javascript:console.error(3)"/></externalReferences>
</entity>
<entity id="city" type="LOC"><references>{_span(6)}</references></entity>
<entity id="wide" type="WIDE"><references>{_span(5, 6, 7)}</references></entity>
<entity id="split" type="SPLIT"><references>{_span(0, 2)}</references></entity>
</entities>
</NAF>"""


CONTRADICTION = """<TimeML><TEXT>The bell <EVENT eid="e1" class="OCCURRENCE">rang</EVENT> and the gate
<EVENT eid="e2" class="OCCURRENCE">opened</EVENT>.</TEXT>
<MAKEINSTANCE eiid="ei1" eventID="e1"/><MAKEINSTANCE eiid="ei2" eventID="e2"/>
<TLINK lid="l1" eventInstanceID="ei1" relatedToEventInstance="ei2" relType="BEFORE"/>
<TLINK lid="l2" eventInstanceID="ei2" relatedToEventInstance="ei1" relType="BEFORE"/>
</TimeML>"""

ARABIC = """<TimeML><TEXT>BBC <EVENT eid="e1" class="OCCURRENCE">وصلت</EVENT> السفينة إلى الميناء
<TIMEX3 tid="t1" type="DATE" value="2019-05-03">يوم الجمعة</TIMEX3> صباحا.</TEXT></TimeML>"""


def numbered_sentences(count):
    return "".join(f"(S (NP (NN boat{number})) (VP (VBD left)) (. .))\n" for number in range(1, count + 1))
