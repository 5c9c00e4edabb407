"""Where a server's three endpoints lie, and what is needed to use them."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import TYPE_CHECKING
from urllib.parse import unquote, urlsplit

from annograph.diagnostics import InputError

if TYPE_CHECKING:
    from annograph.settings import Settings


@dataclass(frozen=True)
class Address:
    """No URL here holds credentials, so each may be shown."""

    kind: str
    query: str
    update: str
    graphs: str
    user: str = field(default="", repr=False)
    password: str = field(default="", repr=False)
    timeout: float = 300
    retries: int = 3

    @property
    def is_virtuoso(self) -> bool:
        return self.kind == "virtuoso"


def address_of(settings: Settings) -> Address:
    url, user, password = _split(settings.store or "", "ANNOGRAPH_STORE")
    user = settings.store_user or user
    password = settings.store_password.get_secret_value() if settings.store_password else password
    kind = settings.store_kind or _kind(urlsplit(url).path)
    query, update, graphs = _endpoints(kind, url, bool(user))
    if settings.store_update_url:
        update = _split(settings.store_update_url, "ANNOGRAPH_STORE_UPDATE_URL")[0]
    if settings.store_graphs_url:
        graphs = _split(settings.store_graphs_url, "ANNOGRAPH_STORE_GRAPHS_URL")[0]
    limits = settings.store_timeout, settings.store_retries
    return Address(kind, query, update, graphs, user, password, *limits)


def _split(stated: str, setting: str) -> tuple[str, str, str]:
    """The bare URL, and the user and password that it held."""
    try:
        parts = urlsplit(stated.strip())
        sound = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        sound = False
    if not sound or re.search(r"[\s?#]", stated.strip()):
        # The value is not repeated, as it may hold a password.
        message = f"the store's URL ({setting}) must be an http or https URL with no query or fragment"
        raise InputError(message, code="bad-setting")
    url = f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}{parts.path.rstrip('/')}"
    return url, unquote(parts.username or ""), unquote(parts.password or "")


def _kind(path: str) -> str:
    if path in ("", "/sparql", "/sparql-auth"):
        return "virtuoso"
    return "graphdb" if re.search("/repositories/[^/]+$", path) else "fuseki"


def _endpoints(kind: str, url: str, with_credentials: bool) -> tuple[str, str, str]:
    """For queries, for updates and for the Graph Store Protocol."""
    origin, path = re.split(r"(?<=[^:/])(?=/|$)", url, maxsplit=1)
    if kind == "virtuoso":
        root = origin + re.sub("/sparql(-auth)?$", "", path)
        ending = "-auth" if with_credentials else ""
        return f"{root}/sparql{ending}", f"{root}/sparql{ending}", f"{root}/sparql-graph-crud{ending}"
    if kind == "graphdb":
        return url, f"{url}/statements", f"{url}/rdf-graphs/service"
    if kind == "fuseki":
        dataset = origin + re.sub("(?<=.)/(sparql|query)$", "", path)
        return f"{dataset}/sparql" if dataset == url else url, f"{dataset}/update", f"{dataset}/data"
    return url, url, url
