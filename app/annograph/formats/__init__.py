"""One sub-package for each annotation format, and the table that lists them."""

from annograph.formats.options import ReadOptions, WriteContext
from annograph.formats.table import ANNOTATION_FORMATS, FORMATS, RDF_FORMATS, Format, detect, lookup

__all__ = [
    "ANNOTATION_FORMATS",
    "FORMATS",
    "RDF_FORMATS",
    "Format",
    "ReadOptions",
    "WriteContext",
    "detect",
    "lookup",
]
