"""Files with the constructs of each dialect, and a comparison of files that uses none of our readers."""

import re

from lxml import etree

import annograph

STAG = """HARBOUR WALL GIVES WAY

  The café was
<EVENT eid=1 class=OCCURRENCE tense=PAST aspect=PERFECTIVE relatedToTime=1
timeRelType=BEFORE>
flooded
</EVENT>
after the wall
<EVENT eid=2 class=OCCURRENCE relatedToEvent=1 eventRelType=IBEFORE
relatedToEvent2=3 eventRel2Type=IS_INCLUDED signal2=1>
broke
</EVENT>
<SIGNAL sid=1>
during
</SIGNAL>
a <EVENT eid=3 class=OCCURRENCE signalID=2 relatedToTime=2 timeRelType=IS_INCLUDED relatedToEvent=4
eventRelType=ID>storm</EVENT> <SIGNAL sid=2>in</SIGNAL>
<TIMEX tid=2 type=DATE calDate=021996>February 1996</TIMEX>. Guests were
<STATE stid=1 relatedToEvent=4 eventRelType=INCLUDES signal=3>indoors</STATE> for
<TIMEX tid=3 type=COMPLEX eid=4 signalID=3 relType=AFTER>two hours <SIGNAL sid=3>after</SIGNAL> the
<EVENT eid=4 tense=null aspect= null>gale</EVENT></TIMEX>.

<DOA tid=1>
03-27-96
</DOA>
"""

DRAFT2 = """Smith & Sons <EVENT eid=1 class=REPORTING tense=PAST argEvent=2 >said</EVENT> work
<EVENT eid=2 class=ASPECTUAL tense=PAST phase=INITIATION argEvent=3>began</EVENT> on the
<EVENT eid=3 class=OCCURRENCE>dredging</EVENT> <DURATION did=1 value=3w>three weeks</DURATION>
<SIGNAL sid=1>ago</SIGNAL>, with depth < 2 m.
<LINK eventID=2 signalID=1 relatedToTime=1 relType=BEFORE
durationID=1/>
The quay is <STATE stid=1>shut</STATE> until <SIGNAL sid=2>next</SIGNAL> <TIMEX tid=2
type=DATE>Friday</TIMEX>.
<LINK stateID=1 signalID=2 relatedToTime=2 relType=AFTER magnitude=+1/>
<LINK timeID=1 relatedToEvent=3 relType=IS_INCLUDED/>
<DocCreationTime>
<TIMEX tid=1 type=DATE calDate=14062001>14 June 2001</TIMEX>
</DocCreationTime>
<CONFIDENCE tagType=DURATION tagID=1 confidenceValue=0.40/>
<CONFIDENCE tagType=EVENT tagID=1 attributeName=tense confidenceValue=0.9/>
"""

VERSION_121 = """<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE TimeML SYSTEM "TimeML.dtd">
<TimeML xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
xsi:noNamespaceSchemaLocation="TimeML_1.2.1.xsd">
<HEAD lang="en"><TIMEX3 tid="t0" type="TIME" value="2020-03-04T09:30"
functionInDocument="CREATION_TIME"/></HEAD>
<TEXT>
<s id="s1"><ENAMEX TYPE="PERSON">Renée</ENAMEX> <EVENT eid="e1" class="OCCURRENCE" stem="row">rowed</EVENT>
<SIGNAL sid="s1">on</SIGNAL> <TIMEX3 tid="t1" type="DATE" value="2020-03-02" temporalFunction="TRUE"
anchorTimeID="t0">Monday</TIMEX3> but not <TIMEX3 tid="t2" type="DATE" value="2020-03-03"
mod="START">Tuesday</TIMEX3>.</s>
<s id="s2">She <EVENT eid="e2" class="I_STATE">hopes</EVENT> to <EVENT eid="e3"
class="ASPECTUAL">resume</EVENT>
<TIMEX3 tid="t3" type="SET" value="P1W" quant="EVERY" freq="2X">twice <B>weekly</B></TIMEX3>.<BR/></s>
</TEXT>
<TIMEX3 tid="t4" type="DURATION" value="P1D" beginPoint="t1" endPoint="t2"/>
<MAKEINSTANCE eiid="ei1" eventID="e1" tense="PAST" aspect="NONE" polarity="POS" pos="VERB"/>
<MAKEINSTANCE eiid="ei2" eventID="e1" tense="PAST" aspect="NONE" polarity="NEG" pos="VERB"/>
<MAKEINSTANCE eiid="ei3" eventID="e2" tense="PRESENT" aspect="NONE" pos="VERB"/>
<MAKEINSTANCE eiid="ei4" eventID="e3" tense="INFINITIVE" aspect="NONE" pos="VERB" modality="to"
cardinality="1"/>
<TLINK lid="l1" relType="IS_INCLUDED" eventInstanceID="ei1" relatedToTime="t1" signalID="s1" origin="USER"/>
<TLINK lid="l2" relType="IS_INCLUDED" eventInstanceID="ei2" relatedToTime="t2"/>
<TLINK lid="l3" relType="BEFORE" timeID="t1" relatedToEventInstance="ei3" magnitude="t4"/>
<SLINK lid="l4" relType="MODAL" eventInstanceID="ei3" subordinatedEventInstance="ei4" syntax="to"/>
<ALINK lid="l5" relType="REINITIATES" eventInstanceID="ei4" relatedToEventInstance="ei1"/>
<CONFIDENCE tagType="TLINK" tagID="l3" confidenceValue="1"/>
</TimeML>
"""

LOOSE = """<TempEval>
<DCT><timex3 TID="t0" TYPE="date" VALUE="1999-W07">week 7</timex3></DCT>
<lex id="w1" pos="NNS" lemma="net">Nets</lex> <Event EID="e1" Class="occurrence" tense="PAST">tore</Event>,
<EVENT eid="e2" eiid="ei2" aspect="PROGRESSIVE">drifting</EVENT> <MAKEINSTANCE eiid="ei3" eid="e3"
Tense="PAST"/>
<EVENT eid="e3" polarity="POS"> and <EVENT eid="e3">sank</EVENT> </EVENT>.
<TIMEX3INTERVAL earliestBegin="1999"> </TIMEX3INTERVAL>
<TLINK relType="overlap" from="e1" to="t0" task="B"/>
<TLINK relType="BEFORE" eventInstanceID="e1" relatedToEventInstance="ei2" signalID=""/>
<TLINK relType="AFTER" eventID="ei3" timeID="t0" relatedToEvent="e9"/>
</TempEval>
"""

SAMPLES = {"stag": STAG, "draft2": DRAFT2, "1.2.1": VERSION_121, "tempeval": LOOSE}


def read(text, **options):
    return annograph.read(text.encode(), **options)


def xml_content(data):
    """Names, attributes and every character of the text, in order."""
    root = etree.fromstring(data, etree.XMLParser(remove_comments=True))
    return [(e.tag, dict(e.attrib), e.text or "", e.tail or "", len(e)) for e in root.iter()]


def draft_content(text):
    """The stretches of text, and between them each tag as its name and sorted attributes."""
    pieces = re.split(r"(</?[A-Za-z][^<>]*>)", text.rstrip())
    for index in range(1, len(pieces), 2):
        name, *attributes = re.sub(r"=\s+", "=", pieces[index][1:-1].removesuffix("/")).split()
        pieces[index] = (name, sorted(attributes))
    return pieces


def content(data):
    is_xml = re.match(rb"\s*<(\?xml|TimeML|TempEval)", data)
    return xml_content(data) if is_xml else draft_content(data.decode())
