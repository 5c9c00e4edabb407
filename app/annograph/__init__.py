"""Linguistic annotation as RDF under one ontology."""

from annograph.diagnostics import AnnographError, Finding, InputError, LimitError, LossError
from annograph.model import Document, Node
from annograph.reading import read
from annograph.version import __version__

__all__ = [
    "AnnographError",
    "Document",
    "Finding",
    "InputError",
    "LimitError",
    "LossError",
    "Node",
    "__version__",
    "read",
]
