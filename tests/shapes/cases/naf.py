import annograph
from tests.naf.files import TERMS, naf, span
from tests.shapes.harness import Case, anchor, change, dangle

FEELING = '<sentiment polarity="Positive" strength="-0.5" subjectivity=""/>'
LAYERS = f"""
<topics><topic>birds</topic></topics>
<markables><mark id="m1">{span("w1")}
  <externalReferences><externalRef reference="gull"/></externalReferences></mark></markables>
<srl><predicate id="pr1">{span("t2")}</predicate><predicate id="pr2">{span("t4")}</predicate></srl>
<opinions><opinion id="o1"><opinion_expression id="x1">{span("t3")}</opinion_expression></opinion></opinions>
<attribution><statement id="a1">
  <statement_target id="said">{span("t3", "t2")}</statement_target></statement></attribution>
<temporalRelations><predicateAnchor id="an1">{span("pr1")}</predicateAnchor></temporalRelations>
<causalRelations><clink id="c1" from="pr1" to="pr2"/></causalRelations>
<factualities><factuality id="f1">{span("t2")}<factVal id="v1" value="CT+"/></factuality></factualities>
"""


def good():
    return annograph.read(naf(LAYERS, terms=TERMS.replace("</term>", FEELING + "</term>", 1)).encode())


CASES = [
    Case("sentiment's polarity", change("sentiment=1", "ag:polarity", "good")),
    Case("sentiment's strength", change("sentiment=1", "ag:strength", "huge")),
    Case("sentiment's subjectivity", change("sentiment=1", "ag:subjectivity", "yes")),
    Case("term's type", change("t1", "ag:kind", "ajar")),
    Case("is a component of", dangle("t1", "ag:componentOf")),
    Case("neither an entry nor a resource", change("externalRef=1", "ag:value", None)),
    Case("markable covers no text", anchor("m1")),
    Case("topic has no name", change("topic=1", "ag:label", None)),
    Case("what was stated", change("a1", "ag:statementTarget", None)),
    Case("part of a statement", anchor("said")),
    Case("expression covers no text", anchor("x1")),
    Case("factuality covers no text", anchor("f1")),
    Case("factuality has no value", change("f1", "ag:factualityValue", None)),
    Case("factuality value is empty", change("v1", "ag:value", None)),
    Case("has no start", change("c1", "ag:source", None)),
    Case("has no end", change("c1", "ag:target", None)),
    Case("points at no predicate", change("an1", "ag:covers", None)),
    Case("target of a span has no id", change("target=1", "ag:spanTarget", None)),
]
