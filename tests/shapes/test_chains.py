"""Chains that would make the search for cycles slow are refused before it starts."""

import re

import pytest

from annograph import resources
from annograph.diagnostics import LimitError
from annograph.rdf.chains import FOLLOWED_PROPERTIES
from tests.shapes.sample import build


def chain(length, *, closed):
    links = {f"n{n}": ("Constituent", None, {"parent": f"#n{(n + 1) % length}"}) for n in range(length)}
    return build(**(links if closed else links | {f"n{length - 1}": ("Constituent", None, {})}))


@pytest.mark.parametrize("closed", [True, False])
def test_limit(closed, monkeypatch):
    monkeypatch.setenv("ANNOGRAPH_MAX_DEPTH", "10")
    assert len(chain(20, closed=closed).validate().results) == (20 if closed else 0)
    with pytest.raises(LimitError, match="deeper than the limit"):
        chain(21, closed=closed).validate()


def test_every_property_that_a_shape_follows_is_limited():
    followed = re.findall(r"OrMorePath (?:\[ sh:inversePath )?(\S+)", resources.shapes_turtle())
    assert set(followed) == set(FOLLOWED_PROPERTIES)
