"""Which end of a ``dep`` is the head. Most tools put it in ``from``; the spec's example puts it in ``to``."""

from __future__ import annotations

import re
from collections import Counter

from annograph import registry
from annograph.model import Document, Node

# Relations whose head is a verb and whose dependent, as a rule, is not.
_is_verb_argument = re.compile(
    r"(?:.*/)?(?:(?:n|nc)?subj|sbj|su|[di]?obj[12]?)", re.IGNORECASE | re.DOTALL
).fullmatch
_CLEAR_MAJORITY = 4


def orient(document: Document, dependencies: list[Node], dependency_from: str) -> None:
    """Turn round those whose ``from`` is the dependent, and mark them so for the writer."""
    turned = dependencies if dependency_from == "dependent" else []
    if dependency_from == "auto":
        turned = _reversed(dependencies)
    for dependency in turned:
        head, dependent = dependency.get("ag:dependent"), dependency.get("ag:head")
        dependency.set("ag:head", head)
        dependency.set("ag:dependent", dependent)
        dependency.set("ag:fromIsDependent", True)
    if turned and dependency_from == "auto":
        labels = ", ".join(sorted({dependency.string("ag:label") or "" for dependency in turned}))
        which = "dependencies" if turned is dependencies else f"dependencies labelled {labels}"
        message = (
            f"the {len(turned)} {which} run from the dependent to the head, and were read so; "
            "--dependency-from head overrides this"
        )
        document.findings.report(
            "warning", "dependencies-reversed", message, line=turned[0].line, node=turned[0].id
        )


def _reversed(dependencies: list[Node]) -> list[Node]:
    labels = {label for label in {d.properties.get("ag:label") for d in dependencies} if label}
    telling = {label for label in labels if _is_verb_argument(str(label))}
    forward: Counter[object] = Counter()
    backward: Counter[object] = Counter()
    for dependency in dependencies:
        if (label := dependency.properties.get("ag:label")) in telling:
            start, end = _is_verb(dependency.link("ag:head")), _is_verb(dependency.link("ag:dependent"))
            if start is not None and end is not None and start != end:
                (forward if start else backward)[label] += 1
    # A head has many dependents and a dependent few heads, so the end that repeats is the head.
    repeated_from, repeated_to = (
        len(dependencies) - len({dependency.properties.get(end) for dependency in dependencies})
        for end in ("ag:head", "ag:dependent")
    )
    by_shape = _is_clear(repeated_to, repeated_from) and backward.total() >= forward.total()
    by_verbs = _is_clear(backward.total(), forward.total()) and repeated_to >= repeated_from
    if by_shape or by_verbs:
        return dependencies
    # KYOTO's parser turns its subjects round and nothing else.
    turned = {label for label in backward if _is_clear(backward[label], forward[label])}
    return [dependency for dependency in dependencies if dependency.properties.get("ag:label") in turned]


def _is_clear(evidence: int, contrary: int) -> bool:
    return evidence >= 2 and evidence > _CLEAR_MAJORITY * contrary


def _is_verb(term: Node | None) -> bool | None:
    """None for a word that tells nothing: one without a tag, or a preposition, which can govern a verb."""
    categories = term.categories() if term else []
    if not term or not term.get("ag:label") or registry.is_under(categories, "dcr:Adposition"):
        return None
    return registry.is_under(categories, "dcr:Verb")
