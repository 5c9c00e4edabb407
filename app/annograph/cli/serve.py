"""``annograph serve``."""

from pathlib import Path
from typing import Annotated

from annograph.cli import options
from annograph.cli.parser import Option


def serve(
    host: Annotated[str | None, Option(metavar="H", help="The address. By default 127.0.0.1.")] = None,
    port: Annotated[int | None, Option(metavar="P", min=0, max=65535, help="By default 8000.")] = None,
    data: Annotated[
        Path | None, Option(metavar="DIR", help="The data folder. By default annograph-data.")
    ] = None,
    store: options.StoreUrl = None,
) -> None:
    """Serve conversion, validation, the store and SPARQL over HTTP. ANNOGRAPH_* variables set the rest."""
    from annograph.service import server
    from annograph.settings import load_settings

    server.serve(load_settings(host=host, port=port, data=data, store=store))
