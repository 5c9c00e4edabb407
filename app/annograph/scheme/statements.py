"""The statements of a scheme or dialect file, with errors that say which one is wrong."""

from __future__ import annotations

import re
from collections.abc import Collection
from difflib import get_close_matches

import pyoxigraph

from annograph.diagnostics import InputError
from annograph.model.values import Iri, compact
from annograph.rdf.syntax import detect_syntax, parse_quads
from annograph.text.source import Source

BASE = "urn:annograph:scheme"
"""What a relative IRI such as ``<#Clitic>`` resolves against."""


def short_name(name: str) -> str:
    """A resource as a message names it."""
    if name.startswith("_:"):
        return "a [ ] block"
    return name[:-1].replace("#", "/").rpartition("/")[2] or name if name.startswith("<") else name


class Statements:
    def __init__(self, source: Source, kind: str, settings: Collection[str]) -> None:
        """`settings` are the ``ag:`` properties that a file of this `kind` may use."""
        self.source = source
        self.kind = kind
        self.by_subject: dict[str, dict[str, list[str]]] = {}
        """Resources are `Iri`, and literals plain strings."""
        blank_nodes: dict[str, Iri] = {}

        def spelled(term: object) -> str:
            if isinstance(term, pyoxigraph.NamedNode):
                return Iri(compact(term.value))
            if isinstance(term, pyoxigraph.BlankNode):
                return blank_nodes.setdefault(term.value, Iri(f"_:{len(blank_nodes)}"))
            if isinstance(term, pyoxigraph.Literal):
                return term.value
            raise self.error("quoted triples have no meaning here")

        for subject, predicate, value, _ in parse_quads(source, detect_syntax(source) or "turtle", BASE):
            name = spelled(predicate)
            if name.startswith(("ag:", "dcr:")) and name not in settings:
                raise self.unknown("setting", name, settings)
            self.by_subject.setdefault(spelled(subject), {}).setdefault(name, []).append(spelled(value))

    def error(self, message: str, near: str | None = None) -> InputError:
        """The parser keeps no positions, so the line is that of the first mention of `near`."""
        text = self.source.text
        before = "(?<=[:#/])" if near and near.startswith("<") else ""
        found = re.search(rf"{before}{re.escape(short_name(near))}(?![\w/#-])", text) if near else None
        line = text.count("\n", 0, found.start()) + 1 if found else None
        return self.source.error(f"faulty {self.kind}: {message}", line, f"bad-{self.kind}")

    def unknown(self, what: str, name: str, known: Collection[str]) -> InputError:
        close = get_close_matches(name, list(known), 1, 0.75)
        listed = f"; there are {', '.join(sorted(known))}" if len(known) < 30 else ""
        hint = f"; did you mean {close[0]}?" if close else listed
        return self.error(f"{short_name(name)} is not a known {what}{hint}", name)

    def having(self, *names: str) -> list[str]:
        return [subject for subject, stated in self.by_subject.items() if not stated.keys().isdisjoint(names)]

    def typed(self, class_name: str) -> list[str]:
        return [subject for subject in self.by_subject if class_name in self.values(subject, "rdf:type")]

    def values(self, subject: str, name: str) -> list[str]:
        """The values, with any list ``( a b )`` among them unpacked."""
        found = []
        for value in self.by_subject.get(subject, {}).get(name, ()):
            cell, seen = value, set()
            while isinstance(cell, Iri) and "rdf:first" in self.by_subject.get(cell, ()) and cell not in seen:
                seen.add(cell)
                found += self.by_subject[cell]["rdf:first"]
                cell = self.by_subject[cell].get("rdf:rest", [""])[0]
            if not seen:
                found.append(value)
        return list(dict.fromkeys(found))

    def strings(self, subject: str, name: str) -> list[str]:
        values = self.values(subject, name)
        if any(isinstance(value, Iri) for value in values):
            raise self.error(f"{name} of {short_name(subject)} takes text in quotes, not a resource", name)
        return values

    def resources(self, subject: str, name: str) -> list[Iri]:
        values = self.values(subject, name)
        if not all(isinstance(value, Iri) and not value.startswith("_:") for value in values):
            raise self.error(f"{name} of {short_name(subject)} takes a named resource, not text", name)
        return [Iri(value) for value in values]

    def _single(self, subject: str, name: str) -> None:
        if len(self.values(subject, name)) > 1:
            raise self.error(f"{short_name(subject)} has more than one {name}", name)

    def string(self, subject: str, name: str) -> str | None:
        self._single(subject, name)
        return next(iter(self.strings(subject, name)), None)

    def resource(self, subject: str, name: str) -> Iri | None:
        self._single(subject, name)
        return next(iter(self.resources(subject, name)), None)

    def flag(self, subject: str, name: str) -> bool | None:
        stated = self.string(subject, name)
        if stated not in (None, "true", "false"):
            raise self.error(f"{name} is true or false, not {stated!r}", name)
        return None if stated is None else stated == "true"
