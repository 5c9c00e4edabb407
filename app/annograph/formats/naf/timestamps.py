"""Timestamps as pipelines write them, as XSD values."""

import re
from datetime import datetime

from annograph.model import Literal

_TIMESTAMP = re.compile(
    r"(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:\d\d)?(?:[.,](\d{1,9}))?)? ?"
    r"(?:([A-Z]{1,4})|([+-])(0\d|1[0-3]):?([0-5]\d)?)?",
    re.ASCII,
)
# Abbreviations that name more than one zone, such as CST, IST and BST, are left out.
_ZONES = {
    **dict.fromkeys(("Z", "UTC", "GMT", "WET"), "Z"),
    **dict.fromkeys(("CET", "WEST"), "+01:00"),
    **dict.fromkeys(("CEST", "EET"), "+02:00"),
    **{"EEST": "+03:00", "JST": "+09:00", "EDT": "-04:00", "EST": "-05:00", "MDT": "-06:00"},
    **{"PDT": "-07:00", "PST": "-08:00"},
}


def read_timestamp(stated: str) -> Literal | str:
    """The value in the canonical spelling that a store gives back, or `stated` where it cannot be read."""
    found = _TIMESTAMP.fullmatch(stated.strip())
    if not found:
        return stated
    day, clock, second, fraction, name, sign, hours, minutes = found.groups("")
    zone = _ZONES.get(name) if name else sign and f"{sign}{hours}:{minutes or '00'}"
    moment = f"{day}T{clock or '00:00'}{second or ':00'}"
    try:
        datetime.fromisoformat(moment)
    except ValueError:
        return stated
    if zone is None or (fraction and not second):
        return stated
    zone = "Z" if zone[1:] == "00:00" else zone
    if not clock:
        return Literal(day + zone, "xsd:date")
    return Literal(moment + f".{fraction}".rstrip("0").rstrip(".") + zone, "xsd:dateTime")
