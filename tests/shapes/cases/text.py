from tests.shapes.harness import Case, anchor
from tests.shapes.sample import build


def good():
    return build(
        w1=("Token", "gulls", {"form": "Gulls"}),
    )


CASES = [
    Case("ends before it begins", anchor("w1", (5, 2))),
    Case("before the start of the text", anchor("w1", (-3, 5))),
    Case("beyond the end of the text", anchor("w1", (22, 400))),
    Case("has no text", lambda document: setattr(document, "text", "")),
]
