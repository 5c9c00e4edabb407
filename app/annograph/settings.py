"""The one table of settings. Each is read from the variable ``ANNOGRAPH_`` + its name in capitals."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any, Literal
from urllib.parse import urlsplit

from pydantic import Field, SecretStr, ValidationError, field_validator
from pydantic_settings import BaseSettings, SettingsConfigDict

from annograph import limits
from annograph.diagnostics import InputError
from annograph.model.values import absolute_iri

PREFIX = "ANNOGRAPH_"
_GIB = 1024**3


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix=PREFIX, env_ignore_empty=True, allow_inf_nan=False)

    data: Path = Field(Path("annograph-data"), description="The data folder.")
    host: str = Field("127.0.0.1", description="The address to listen on.")
    port: int = Field(8000, ge=0, le=65535, description="The port to listen on; 0 takes a free one.")
    public_url: str | None = Field(
        None,
        description="The URL at which clients reach the service, for minted IRIs. Set it behind a proxy.",
    )

    token: SecretStr | None = Field(None, description="The bearer token that writes must carry.")
    protect_reads: bool = Field(False, description="Ask for the token for reading and converting too.")
    allow_anonymous_writes: bool = Field(
        False, description="Accept writes without a token when listening off loopback."
    )
    allowed_hosts: str = Field(
        "", description="Further host names that requests may name, with commas between; `*` for any."
    )
    cors_origins: str = Field(
        "", description="Origins whose pages may call the service, with commas between; `*` lets any read."
    )

    store: str | None = Field(None, repr=False, description="The URL of a SPARQL server to keep the graphs.")
    store_kind: Literal["virtuoso", "fuseki", "graphdb", "other"] | None = Field(
        None, description="`virtuoso`, `fuseki`, `graphdb` or `other`, where the URL does not tell."
    )
    store_update_url: str | None = Field(None, description="That server's update endpoint, if unusual.")
    store_graphs_url: str | None = Field(None, description="Its Graph Store Protocol endpoint, if unusual.")
    store_user: str | None = Field(None, description="The user at that server, for Digest or Basic.")
    store_password: SecretStr | None = Field(None, description="That user's password.")
    store_timeout: float = Field(300, gt=0, le=1e7, description="Seconds to wait for that server's answer.")
    store_retries: int = Field(3, ge=0, description="How often a request is repeated if that server is away.")

    query_timeout: float = Field(
        30, gt=0, le=1e7, description="Seconds after which a query, or a run of a user's shapes, is killed."
    )
    query_memory_bytes: int = Field(2 * _GIB, gt=0, description="Memory at which a query is killed.")
    convert_timeout: float = Field(
        300, gt=0, le=1e7, description="Seconds after which a conversion or validation is killed."
    )
    convert_memory_bytes: int = Field(
        8 * _GIB, gt=0, description="Memory at which a conversion or validation is killed."
    )
    max_upload_bytes: int = Field(
        limits.DEFAULT_MAX_UPLOAD_BYTES, gt=0, description="The largest input, also after decompression."
    )
    max_depth: int = Field(
        limits.DEFAULT_MAX_DEPTH,
        gt=0,
        description=f"The deepest nesting in a file or query; at most {limits.HIGHEST_MAX_DEPTH}.",
    )
    max_query_bytes: int = Field(1024**2, gt=0, description="The longest query.")
    max_result_bytes: int = Field(2 * _GIB, gt=0, description="The largest result of a query.")
    max_queue: int = Field(
        64, ge=0, description="Requests that may wait for a worker, for queries and for conversions each."
    )
    max_jobs: int = Field(8, ge=1, description="Archive jobs that may run or wait.")
    max_archive_files: int = Field(100_000, gt=0, description="The most files in an uploaded archive.")
    stall_timeout: float = Field(60, gt=0, description="Seconds that an upload or a download may stall.")

    convert_workers: int = Field(
        0, ge=0, description="Conversions that run at once; 0 for one a core, at least 2."
    )
    query_workers: int = Field(0, ge=0, description="Queries that run at once; 0 for two a core, at least 8.")
    stream_after: float = Field(
        2, ge=0, description="Seconds for which a result is held back, so that an error can still be told."
    )
    shutdown_timeout: int = Field(30, ge=0, description="Seconds that running requests get at shutdown.")
    log_level: str = Field("info", description="`debug`, `info`, `warning` or `error`.")

    @field_validator("public_url")
    @classmethod
    def _check_url(cls, stated: str | None) -> str | None:
        if stated is None:
            return None
        url = absolute_iri(stated) or ""
        if urlsplit(url).scheme not in ("http", "https") or not urlsplit(url).hostname or {*"?#"} & {*url}:
            raise ValueError("it must be an http or https URL with no query or fragment")
        return url.rstrip("/")

    @field_validator("log_level")
    @classmethod
    def _check_level(cls, stated: str) -> str:
        if stated.lower() not in ("debug", "info", "warning", "error"):
            raise ValueError("it must be debug, info, warning or error")
        return stated.lower()


def listed(setting: str) -> list[str]:
    return [item.strip().lower().rstrip("/") for item in setting.split(",") if item.strip()]


def unknown_variables() -> list[str]:
    """A misspelt ``ANNOGRAPH_TOKEN`` must not pass in silence."""
    known = {PREFIX + name.upper() for name in (*Settings.model_fields, "traceback")}
    return sorted(name for name in os.environ if name.startswith(PREFIX) and name.upper() not in known)


def load_settings(**options: Any) -> Settings:
    """The settings from the environment. Options that are not None come first."""
    try:
        settings = Settings(**{name: value for name, value in options.items() if value is not None})
    except ValidationError as error:
        first = error.errors()[0]
        cause = first["msg"].removeprefix("Value error, ")
        message = f"{PREFIX}{str(first['loc'][0]).upper()} cannot be {first['input']!r}: {cause}"
        raise InputError(message, code="bad-setting") from None
    if settings.protect_reads and settings.token is None:
        raise InputError(f"{PREFIX}PROTECT_READS needs {PREFIX}TOKEN", code="bad-setting")
    # The library reads these two by itself, and spells numbers more strictly.
    limits.max_upload_bytes(), limits.max_depth()
    return settings
