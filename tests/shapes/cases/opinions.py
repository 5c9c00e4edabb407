from tests.shapes.harness import Case, change
from tests.shapes.sample import build


def good():
    return build(o1=("Opinion", None, {"opinionExpression": "#x"}), x=("OpinionExpression", "diving", {}))


CASES = [Case("no expression, target or holder", change("o1", "ag:opinionExpression", None))]
