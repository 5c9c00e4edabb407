"""A scheme's restrictions as SHACL Core. Hierarchies are spelled out, so they need only the document."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from json.encoder import encode_basestring as quoted

from annograph.model import Iri
from annograph.rdf.emit import PREFIX_LINES
from annograph.scheme.specification import SPELLINGS, Placement, Scheme, ValueRule
from annograph.scheme.statements import short_name
from annograph.scheme.vocabulary import registry_categories

_HEADER = PREFIX_LINES + "@prefix sh: <http://www.w3.org/ns/shacl#> .\n"
_SPECIAL_IN_PATTERN = re.compile(r"[\\.?*+{}()\[\]|^$]")
_CLOSED_CLASSES = {
    "dcr:PartOfSpeech": "ag:Term",
    "dcr:PhraseType": "ag:Constituent",
    "dcr:GrammaticalRelation": "ag:Dependency",
    "dcr:EntityType": "ag:Entity",
    "dcr:SemanticRole": "ag:Role",
}


def generate_shapes(scheme: Scheme) -> str | None:
    """Turtle, or None for a scheme that restricts nothing."""
    shapes = list(_Generator(scheme).shapes())
    # Findings take their code from the last part of a shape's IRI.
    return (
        _HEADER
        + "".join(
            f"<urn:annograph:scheme:{number}/Scheme{kind}Shape> a sh:NodeShape ; {body} .\n"
            for number, (kind, body) in enumerate(shapes)
        )
        if shapes
        else None
    )


def _either(shapes: Iterable[str]) -> str:
    return f"sh:or ( {' '.join(shapes)} )"


def _message(text: str) -> str:
    # SHACL engines fill in what stands between braces.
    return "sh:message " + quoted(text.replace("{", "(").replace("}", ")"))


def _listed(names: Iterable[str]) -> str:
    return " or ".join(map(short_name, names))


def _some(path: str, shape: str) -> str:
    return f"[ sh:property [ sh:path {path} ; sh:qualifiedValueShape {shape} ; sh:qualifiedMinCount 1 ] ]"


def _every(path: str, constraint: str) -> str:
    return f"[ sh:property [ sh:path {path} ; {constraint} ] ]"


class _Generator:
    def __init__(self, scheme: Scheme) -> None:
        self.scheme = scheme
        self.vocabulary = scheme.vocabulary
        self.beneath: dict[str, list[str]] = {}
        if scheme.is_closed or scheme.placements or scheme.value_rules:
            for category in sorted({*registry_categories(), *self.vocabulary.parents}):
                for above in self.vocabulary.lineage(category):
                    self.beneath.setdefault(above, []).append(category)

    def shapes(self) -> Iterator[tuple[str, str]]:
        if self.scheme.is_closed:
            yield from self._closure()
        for placement in self.scheme.placements:
            yield from self._placement(placement)
        for rule in self.scheme.value_rules:
            yield from self._values(rule)
            yield from self._carriers(rule)

    def _has_category(self, categories: Iterable[str]) -> str:
        return _some("ag:category", f"[ sh:in ( {' '.join(dict.fromkeys(categories))} ) ]")

    def _is(self, places: list[Iri]) -> str:
        """A shape for whatever is of one of the classes, or of one of the categories or those beneath."""
        options = [f"[ sh:class {place} ]" for place in places if place.startswith("ag:")]
        if categories := [name for place in places for name in self.beneath.get(place, ())]:
            options.append(self._has_category(categories))
        return options[0] if len(options) == 1 else f"[ {_either(options)} ]"

    def _rule(self, target: str, condition: str, demand: str, message: str) -> str:
        return f"{target} ; {_either([f'[ sh:not {condition} ]', demand])} ; {_message(message)}"

    def _closure(self) -> Iterator[tuple[str, str]]:
        """Only the kinds that the scheme speaks of are closed: one of phrases leaves words alone."""
        picked = [name for category in self.scheme.picked for name in self.beneath[category]]
        used = [*picked, *self.vocabulary.tags, *self.vocabulary.parents]
        for top, class_name in _CLOSED_CLASSES.items():
            if members := [category for category in used if top in self.vocabulary.lineage(category)]:
                options = [self._has_category(members)]
                if class_name == "ag:Constituent":
                    options += [
                        "[ sh:class ag:Term ]",
                        self._is([Iri("dcr:PartOfSpeech"), Iri("dcr:TreeRoot")]),
                    ]
                    options.append(_every("ag:label", 'sh:in ( "-NONE-" "" )'))
                condition = _every("ag:label", "sh:minCount 1")
                message = (
                    "Its tag stands for no category of the scheme. Correct the tag, or add it with ag:tag."
                )
                yield (
                    "Category",
                    self._rule(f"sh:targetClass {class_name}", condition, f"[ {_either(options)} ]", message),
                )

    def _placement(self, placement: Placement) -> Iterator[tuple[str, str]]:
        name, target = short_name(placement.category), "sh:targetSubjectsOf ag:category"
        demands = []
        if placement.on:
            demands.append(
                (self._is(placement.on), f"The scheme allows {name} only on {_listed(placement.on)}.")
            )
        if placement.under:
            under = _every("ag:parent", f"sh:node {self._is(placement.under)}")
            demands.append(
                (under, f"The scheme allows {name} only directly under {_listed(placement.under)}.")
            )
        if placement.at_top is False:
            is_no_tree = "[ sh:not [ sh:class ag:Constituent ] ]"
            below = f"[ {_either([is_no_tree, _every('ag:parent', 'sh:minCount 1')])} ]"
            demands.append((below, f"The scheme does not allow {name} at the top of a tree."))
        elif placement.at_top and not placement.under:
            wrapper = (
                f"[ {_either([self._is([Iri('dcr:TreeRoot')]), _every('ag:label', 'sh:maxLength 0')])} ]"
            )
            demands.append(
                (
                    _every("ag:parent", f"sh:node {wrapper}"),
                    f"The scheme allows {name} only at the top of a tree.",
                )
            )
        for demand, message in demands:
            yield "Place", self._rule(target, self._is([placement.category]), demand, message)

    def _values(self, rule: ValueRule) -> Iterator[tuple[str, str]]:
        patterns = []
        if rule.values:
            # A pattern, where sh:in would tell the number 3 from the text "3".
            choices = "|".join(_SPECIAL_IN_PATTERN.sub(r"\\\g<0>", value) for value in rule.values)
            patterns.append((choices, "one of " + ", ".join(rule.values)))
        if rule.datatype and (spelling := SPELLINGS[rule.datatype]):
            patterns.append((spelling, f"an {rule.datatype}"))
        for pattern, wanted in patterns:
            constraint = f"sh:pattern {quoted(f'^({pattern})$')}"
            message = f"The scheme wants {rule.name or rule.property} to be {wanted}."
            if rule.name is None:
                body = f"sh:property [ sh:path {rule.property} ; {constraint} ; {_message(message)} ]"
                yield "Value", f"sh:targetSubjectsOf {rule.property} ; {body}"
            else:
                fits = _either([f"[ sh:not {_named(rule.name)} ]", _every("ag:value", constraint)])
                body = f"sh:property [ sh:path ag:feature ; {fits} ; {_message(message)} ]"
                yield "Value", f"sh:targetSubjectsOf ag:feature ; {body}"

    def _carriers(self, rule: ValueRule) -> Iterator[tuple[str, str]]:
        name, path = rule.name or rule.property, rule.property or "ag:feature"
        has_it = _every(path, "sh:minCount 1") if rule.name is None else _some(path, _named(rule.name))
        if rule.allowed_on:
            message = f"The scheme allows {name} only on {_listed(rule.allowed_on)}."
            yield (
                "Place",
                self._rule(f"sh:targetSubjectsOf {path}", has_it, self._is(rule.allowed_on), message),
            )
        for place in rule.required_on:
            target = (
                f"sh:targetClass {place}" if place.startswith("ag:") else "sh:targetSubjectsOf ag:category"
            )
            message = f"The scheme requires {name} on {short_name(place)}. Add it."
            yield "Required", self._rule(target, self._is([place]), has_it, message)


def _named(name: str) -> str:
    return _every("ag:name", f"sh:hasValue {quoted(name)}")
