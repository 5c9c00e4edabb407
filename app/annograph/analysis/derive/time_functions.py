"""TimeML's temporal functions and magnitudes, evaluated against the document date."""

from __future__ import annotations

import re
from typing import NamedTuple

from annograph.analysis.derive.periods import MONTHS, SEASONS, UNITS, WEEKDAYS, EvaluationError, Period
from annograph.model import Document, Iri, Node
from annograph.model.completion import type_time_value

LAYER_NAME = "evaluated times"

_WORD = re.compile(r"[^\W\d]+")
_SIMPLE_DURATION = re.compile(r"P(\d{1,9})([DWMY])", re.ASCII)
_DURATION_UNITS = {"D": "day", "W": "week", "M": "month", "Y": "year"}
_DIRECTIONS = {"dcr:Before": -1, "dcr:ImmediatelyBefore": -1, "dcr:After": 1, "dcr:ImmediatelyAfter": 1}
# A named day recurs every week, and a named month or season every year.
_CYCLES = dict.fromkeys((*WEEKDAYS, "weekend"), "week") | dict.fromkeys((*MONTHS, *SEASONS), "year")
_UNIT_WORDS = {unit + ending: unit for unit in UNITS if unit != "half" for ending in ("", "s")} | {
    "centuries": "century",
    "yesterday": "day",
    "today": "day",
    "tomorrow": "day",
}


class _Result(NamedTuple):
    value: str
    anchored: Node | None
    sources: tuple[Node, ...]


def evaluate_time_functions(document: Document) -> None:
    """Add a derived layer with the dates that functions and magnitudes stand for, if there are any."""
    if any(layer.string("ag:name") == LAYER_NAME for layer in document.of_type("ag:DerivedLayer")):
        return
    evaluator = _Evaluator(document)
    results = []
    for node in document.nodes.values():
        try:
            if result := evaluator.result_for(node):
                results.append(result)
        except EvaluationError as error:
            words = document.text_of(node)[:60]
            message = f"{repr(words) if words else '#' + node.id} was given no date: {error}"
            findings = document.findings
            findings.report("warning", "time-not-evaluated", message, line=node.line, node=node.id)
    if not results:
        return
    layers = dict.fromkeys(source.layer for result in results for source in result.sources if source.layer)
    layer = document.add_derived_layer(LAYER_NAME, "temporal functions", list(layers))
    for value, anchored, sources in results:
        node = document.add(("ag:TimeExpression",), layer, kind="evaluated")
        node.spans = anchored.spans if anchored else ()
        node.properties |= {"ag:label": "DATE", "ag:category": Iri("dcr:Date"), "ag:value": value}
        for source in sources:
            node.add("prov:wasDerivedFrom", source)
        type_time_value(node)


class _Evaluator:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.creation_time = document.root.link("ag:creationTime")
        self.outcomes: dict[Node, str | EvaluationError] = {}

    def result_for(self, node: Node) -> _Result | None:
        if function := node.link("ag:valueFromFunction"):
            # TimeBank names functions that it never defines, beside a value that needs none.
            if function.is_a("ag:MissingAnnotation") and node.string("ag:value"):
                return None
            return _Result(self._value_of(function), node, (node, function))
        if not node.is_a("ag:TemporalLink") or not (target := node.link("ag:target")):
            return None
        direction = next((_DIRECTIONS[name] for name in node.categories() if name in _DIRECTIONS), 0)
        if "ag:magnitude" in node.properties:
            return self._by_magnitude(node, target, direction)
        if (distance := node.link("ag:distance")) and direction and target.is_a("ag:TimeExpression"):
            return _Result(self._by_distance(distance, target, direction), distance, (node,))
        return None

    def _by_magnitude(self, link: Node, time: Node, direction: int) -> _Result | None:
        magnitude = link.integer("ag:magnitude")
        if magnitude is None:
            raise EvaluationError(f"the magnitude {link.string('ag:magnitude')!r} is not a whole number")
        steps = direction * abs(magnitude) if direction else magnitude
        stated = time.string("ag:value") or ""
        if period := Period.named_by(stated):
            # The time is known already, and what the magnitude dates is the link's source.
            return _Result(period.shifted(steps).value, None, (link,)) if steps else None
        if not time.is_a("ag:TimeExpression"):
            raise EvaluationError("its magnitude has no unit, because the link does not lead to a time")
        text = self.document.text_of(time)
        words = _WORD.findall(f"{stated} {text}".lower())
        name = next((word for word in words if word in _CYCLES), None)
        unit = _CYCLES[name] if name else next((_UNIT_WORDS[w] for w in words if w in _UNIT_WORDS), None)
        if unit is None:
            raise EvaluationError(f"{text[:60]!r} names no calendar unit for the magnitude to count")
        if self.creation_time is None:
            raise EvaluationError("the document has no date")
        period = _period(self._value_of(self.creation_time)).coerced(unit).shifted(steps)
        return _Result(period.element(name) if name else period.value, time, (time, link))

    def _by_distance(self, distance: Node, time: Node, direction: int) -> str:
        length = _SIMPLE_DURATION.fullmatch(distance.string("ag:value") or "")
        if not length:
            raise EvaluationError("its duration is not a number of days, weeks, months or years")
        period = _period(self._value_of(time)).coerced(_DURATION_UNITS[length[2]])
        return period.shifted(direction * int(length[1])).value

    def _value_of(self, start: Node) -> str:
        """Follow arguments down to a stated value, then apply the functions on the way back."""
        pending: dict[Node, None] = {}
        node = start
        while node not in self.outcomes:
            if node in pending:
                self.outcomes[node] = EvaluationError(f"#{node.id} depends on its own result")
            elif following := self._argument(node):
                pending[node] = None
                node = following
            else:
                self.outcomes[node] = _stated_value(node)
        outcome = self.outcomes[node]
        for waiting in reversed(pending):
            if isinstance(outcome, str) and waiting.is_a("ag:TemporalFunction"):
                try:
                    outcome = _apply(waiting, _period(outcome))
                except EvaluationError as error:
                    outcome = error
            self.outcomes[waiting] = outcome
        if isinstance(outcome, EvaluationError):
            raise EvaluationError(str(outcome))
        return outcome

    def _argument(self, node: Node) -> Node | None:
        if node.is_a("ag:TemporalFunction"):
            return node.link("ag:functionArgument")
        if node.is_a("ag:MissingAnnotation"):
            # Draft 2 numbers its DOA 1 in some places and refers to it as t1 in others.
            is_document_date = self.creation_time and node.source_id == f"t{self.creation_time.source_id}"
            return self.creation_time if is_document_date else None
        return None if node.string("ag:value") else node.link("ag:valueFromFunction")


def _stated_value(node: Node) -> str | EvaluationError:
    if node.is_a("ag:MissingAnnotation"):
        return EvaluationError(f"the file does not define {node.string('ag:value')!r}")
    if node.is_a("ag:TemporalFunction"):
        return EvaluationError(f"the function #{node.id} has no argument")
    value = node.string("ag:value") if node.is_a("ag:TimeExpression") else None
    return value or EvaluationError(f"#{node.id}, on which it depends, has no date")


def _period(value: str) -> Period:
    if period := Period.named_by(value.strip()):
        return period
    raise EvaluationError(f"{value[:60]!r} is not a day, week, month or longer period of the calendar")


def _apply(function: Node, period: Period) -> str:
    name = function.string("ag:name") or ""
    parameter = (function.string("ag:value") or "").lower()
    match name.lower():
        case "coerceto":
            return period.coerced(parameter).value
        case "getnamedelementof":
            return period.element(parameter)
        case "predecessor" | "successor":
            if not re.fullmatch(r"[+-]?\d{1,18}|", parameter, re.ASCII):
                raise EvaluationError(f"the count {parameter!r} of {name} is not a whole number")
            steps = int(parameter or 1)
            return period.shifted(steps if name.lower() == "successor" else -steps).value
    raise EvaluationError(f"{name!r} is none of coerceTo, predecessor, successor and getNamedElementOf")
