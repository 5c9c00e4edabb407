"""``annograph formats``."""

from annograph.cli.console import show_json, show_table
from annograph.cli.options import AsJson
from annograph.formats import FORMATS


def formats(as_json: AsJson = False) -> None:
    """List the formats. Each is read and written."""
    if as_json:
        show_json([format.to_json() for format in FORMATS.values()])
        return
    rows = [
        [f.name, f.title, f.media_type, " ".join(f.extensions), " ".join(f.variants)]
        for f in FORMATS.values()
    ]
    show_table(["name", "format", "media type", "extensions", "variants (--to name:variant)"], rows)
