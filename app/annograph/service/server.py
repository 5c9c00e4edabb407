"""Running the service on uvicorn until a signal ends it."""

from __future__ import annotations

import resource
import signal
import socket
from contextlib import suppress
from urllib.parse import urlsplit

import uvicorn

from annograph.diagnostics import InputError
from annograph.service.app import create_app
from annograph.service.guards import is_loopback
from annograph.service.observation import configure_logging
from annograph.service.state import log
from annograph.settings import Settings, unknown_variables
from annograph.store import open_store

_MAX_HEAD_BYTES = 256 * 1024
_OPEN_FILES = 65536


def _bind(host: str, port: int) -> socket.socket:
    try:
        addresses = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM, proto=socket.IPPROTO_TCP)
        family, kind, protocol, _, address = min(addresses, key=lambda found: found[0])
        # Only on a socket that names its protocol does asyncio switch off Nagle's delay of 40 ms.
        listener = socket.socket(family, kind, protocol)
        try:
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            listener.bind(address)
            listener.listen(2048)
        except OSError:
            listener.close()
            raise
    except (OSError, UnicodeError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"cannot listen on {host}, port {port}: {cause}", code="cannot-listen") from None
    return listener


def _allow_more_files() -> None:
    """RocksDB takes nearly all of the usual 1,024 descriptors in a large store, and clients need some."""
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = _OPEN_FILES if hard == resource.RLIM_INFINITY else min(hard, _OPEN_FILES)
    if 0 < soft < wanted:
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))


def _warn_of_open_doors(settings: Settings) -> None:
    for name in unknown_variables():
        log.warning("%s is no setting of the service, and is ignored", name)
    if settings.token:
        return
    if not is_loopback(settings.host):
        consequence = "anyone can write" if settings.allow_anonymous_writes else "writes are refused"
        log.warning("listening off loopback without ANNOGRAPH_TOKEN: %s", consequence)
    elif settings.public_url and not is_loopback(urlsplit(settings.public_url).hostname or ""):
        log.warning("no ANNOGRAPH_TOKEN is set: anyone who reaches the public URL can write")


def serve(settings: Settings) -> None:
    """At SIGTERM or SIGINT, running requests finish, and the store is closed."""
    _allow_more_files()
    store = open_store(settings.data, url=settings.store, query_seconds=settings.query_timeout)
    with store, _bind(settings.host, settings.port) as listener:
        configure_logging(settings.log_level)
        config = uvicorn.Config(
            create_app(settings, store),
            log_config=None,
            access_log=False,
            server_header=False,
            ws="none",
            timeout_keep_alive=30,
            timeout_graceful_shutdown=settings.shutdown_timeout,
            h11_max_incomplete_event_size=_MAX_HEAD_BYTES,
        )
        server = uvicorn.Server(config)
        # uvicorn raises the signal again once it has shut down, which must not cut the closing short.
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, lambda *_: setattr(server, "should_exit", True))
        host, port = listener.getsockname()[:2]
        url = f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
        fields = {"url": url, "data": str(settings.data), "documents": len(store.catalogue)}
        log.info("serving at %s", url, extra={"fields": fields})
        _warn_of_open_doors(settings)
        server.run([listener])
    log.info("stopped")
