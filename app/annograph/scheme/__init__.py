"""A project's own data categories and XML dialect, both stated in Turtle."""

from __future__ import annotations

from annograph.model import Document
from annograph.text.source import Source


def apply_scheme(document: Document, source: Source) -> None:
    """Give the project's tags their categories, and have validation check the scheme's restrictions."""
    from annograph.scheme.mapping import apply_tags
    from annograph.scheme.shapes import generate_shapes
    from annograph.scheme.specification import load_scheme

    scheme = load_scheme(source)
    apply_tags(document, scheme.vocabulary)
    document.scheme_shapes = generate_shapes(scheme)
