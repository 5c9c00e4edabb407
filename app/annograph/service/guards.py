"""Who may read and who may write, decided before any route runs or any body is read."""

from __future__ import annotations

import base64
import binascii
import hmac
import re
from ipaddress import ip_address
from urllib.parse import urlsplit

from starlette.datastructures import Headers
from starlette.requests import Request
from starlette.types import ASGIApp, Receive, Scope, Send

from annograph.diagnostics import AnnographError
from annograph.service.pages.assets import opens_document, redirect_to_page
from annograph.service.problems import problem
from annograph.settings import Settings, listed

# Any other POST counts as a write, so a new route is closed until it is listed.
READING_POSTS = frozenset(
    {"/sparql", "/convert", "/validate", "/merge", "/compare", "/timeline"}
    | {"/page/view", "/page/comparison", "/page/contexts"}
)
# These show nothing that is stored, and need no token even where reads do.
OPEN_PATHS = re.compile(r"/(health|docs|openapi\.json|formats|ontology|dcr|shapes|static/.*)?")
_HOST = re.compile(r"(?:\[([0-9a-f:.]+)\]|([a-z0-9_.-]+))(?::\d{1,5})?")


def is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def _cannot_be_rebound(name: str) -> bool:
    """Whether no outsider's DNS can answer for it: an address, or a name without a public domain."""
    try:
        return bool(ip_address(name))
    except ValueError:
        return "." not in name or name.endswith(".localhost")


class Guard:
    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self.app = app
        self.settings = settings
        self.token = settings.token.get_secret_value().encode() if settings.token else None
        self.on_loopback = is_loopback(settings.host)
        self.hosts = {re.sub(r":\d+$", "", host) for host in listed(settings.allowed_hosts)}
        self.origins = set(listed(settings.cors_origins)) - {"*"}
        if settings.public_url:
            public = urlsplit(settings.public_url.lower())
            self.hosts.add(public.hostname or "")
            self.origins.add(f"{public.scheme}://{public.netloc}")

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http" and (refusal := self._refusal(scope)):
            scope["annograph.error"] = refusal
            # A browser cannot send the token with a link that it opens. The page asks for it.
            to_page = refusal.code == "unauthorized" and opens_document(Request(scope))
            await (redirect_to_page(Request(scope)) if to_page else problem(refusal))(scope, receive, send)
        else:
            await self.app(scope, receive, send)

    def _refusal(self, scope: Scope) -> AnnographError | None:
        headers = Headers(scope=scope)
        method, path = scope["method"], scope["path"].removeprefix(scope.get("root_path", ""))
        writes = method not in ("GET", "HEAD", "OPTIONS") and path not in READING_POSTS
        host = headers.get("host", "localhost").lower()
        named = _HOST.fullmatch(host)
        if not named:
            return AnnographError("the Host header is malformed", code="bad-request")
        # No page of another site has the token, whatever name it goes by.
        if self._carries_token(headers, writes):
            return None
        if self.token and (writes or (self.settings.protect_reads and not OPEN_PATHS.fullmatch(path))):
            what = "writing" if writes else "reading"
            return AnnographError(f"{what} needs the header Authorization: Bearer TOKEN", code="unauthorized")
        name = named[1] or named[2]
        known = _cannot_be_rebound(name) or name in self.hosts or "*" in self.hosts
        if not known and (self.on_loopback or self.hosts or (writes and "origin" in headers)):
            message = (
                f"the service does not go by {name}; set ANNOGRAPH_PUBLIC_URL or ANNOGRAPH_ALLOWED_HOSTS"
            )
            return AnnographError(message, code="unknown-host")
        if writes and not (self.on_loopback or self.settings.allow_anonymous_writes):
            message = (
                "writes are refused, because the service listens off loopback and has no token; "
                "its operator can set ANNOGRAPH_TOKEN, or ANNOGRAPH_ALLOW_ANONYMOUS_WRITES=true"
            )
            return AnnographError(message, code="writes-refused")
        if writes and self._is_cross_site(headers, host):
            message = "a page of another site may not write, unless ANNOGRAPH_CORS_ORIGINS names its origin"
            return AnnographError(message, code="cross-site-write")
        return None

    def _carries_token(self, headers: Headers, writes: bool) -> bool:
        scheme, _, credentials = headers.get("authorization", "").partition(" ")
        offered = credentials.strip().encode("latin-1")
        if scheme.lower() == "basic" and not writes:
            # Many SPARQL clients know only Basic. A browser may repeat it unasked, so it cannot write.
            try:
                offered = base64.b64decode(offered).partition(b":")[2]
            except binascii.Error:
                return False
        elif scheme.lower() != "bearer":
            return False
        return self.token is not None and hmac.compare_digest(offered, self.token)

    def _is_cross_site(self, headers: Headers, host: str) -> bool:
        if "origin" in headers:
            return headers["origin"].lower() not in {f"http://{host}", f"https://{host}", *self.origins}
        return headers.get("sec-fetch-site", "none") not in ("none", "same-origin")
