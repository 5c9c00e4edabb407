"""Annotation that follows from a document's own. Each result goes into a derived layer."""

from collections.abc import Iterable
from importlib import import_module

from annograph.diagnostics import InputError
from annograph.model import Document

# Each derivation's steps, as module and function. They are imported on demand.
DERIVATIONS = {
    "dependencies": (("dependencies", "derive_dependencies"),),
    "gorn": (("gorn", "derive_gorn"),),
    "time": (("time_functions", "evaluate_time_functions"), ("time_closure", "derive_time_closure")),
}


def derivation_names(names: str | Iterable[str]) -> list[str]:
    """The known derivations that `names` lists, with or without commas."""
    listed = names if isinstance(names, str) else ",".join(names)
    chosen = [name.strip().lower() for name in listed.split(",") if name.strip()]
    for name in chosen:
        if name not in DERIVATIONS:
            message = f"unknown derivation {name!r}; the derivations are {', '.join(DERIVATIONS)}"
            raise InputError(message, code="unknown-derivation")
    return list(dict.fromkeys(chosen))


def derive(document: Document, names: str | Iterable[str]) -> None:
    """Add ``dependencies``, ``gorn`` or ``time`` to the document."""
    for name in derivation_names(names):
        for module, function in DERIVATIONS[name]:
            getattr(import_module(f"{__name__}.{module}"), function)(document)
