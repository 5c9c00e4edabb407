"""Ways round the faults of Virtuoso 7.2 that would give a wrong answer instead of an error."""

from __future__ import annotations

from annograph.store.external.hierarchy import SUBCLASS, SUBCLASS_OR_SELF

_LOOSE_COMPARISONS = ("<=", ">=")


def use_closure(tokens: list[str]) -> list[str]:
    """The closure is that of the union, so paths inside GRAPH are left as they are."""
    changed: list[str] = []
    in_graph = [False]
    for token in tokens:
        if token == "{":
            in_graph.append(in_graph[-1] or changed[-2:-1] == ["GRAPH"])
        elif token == "}":
            in_graph.pop()
        if token == "*" and changed[-1:] == [SUBCLASS] and not in_graph[-1]:
            changed[-1] = SUBCLASS_OR_SELF
        else:
            changed.append(token)
    return changed


def guard_comparisons(tokens: list[str]) -> list[str]:
    """``?x <= constant`` goes wrong for a date or a string, unless the constant is an expression."""
    changed: list[str] = []
    start = 0
    while start < len(tokens):
        end = start + 1
        is_literal = tokens[start].startswith('"')
        if is_literal and end < len(tokens):
            end += 2 if tokens[end] == "^^" else tokens[end].startswith("@")
        neighbours = (*changed[-1:], *tokens[end : end + 1])
        if is_literal and any(token in _LOOSE_COMPARISONS for token in neighbours):
            changed += ["COALESCE", "(", *tokens[start:end], ")"]
        else:
            changed += tokens[start:end]
        start = end
    return changed
