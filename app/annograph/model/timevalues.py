"""What a TIMEX value means in XSD and on the calendar."""

import calendar
import re
from datetime import date, time, timedelta

from annograph.model.values import Literal

_YEAR = re.compile(r"(\d{4})(?:-(\d\d))?", re.ASCII)
_DAY = re.compile(r"(\d{4})-(\d\d)-(\d\d)(?:T(.*))?|(\d{4})(\d\d)(\d\d)(?:T(.*))?", re.ASCII)
_CLOCK = re.compile(r"(\d\d):(\d\d)(?::(\d\d)(\.\d+)?)?(Z|[+-](?:0\d|1[0-3]):[0-5]\d)?", re.ASCII)
_WEEK = re.compile(r"(\d{4})-W(\d\d?)(-WE)?", re.ASCII)
_PART = re.compile(r"(\d{4})-(?:Q([1-4])|H([12]))", re.ASCII)
_DECADE = re.compile(r"(\d{2,3})X{0,2}", re.ASCII)
_DURATION = re.compile(
    r"P(?=.)(\d{1,9}Y)?(\d{1,9}M)?(\d{1,9}D)?(T(?=.)(\d{1,9}H)?(\d{1,9}M)?(\d{1,9}S)?)?", re.ASCII
)
_WEEKS = re.compile(r"P(\d{1,8})W", re.ASCII)


def _clock(stated: str) -> str | None:
    found = _CLOCK.fullmatch(stated)
    if not found:
        return None
    hour, minute, second, fraction, zone = found.groups("")
    time(int(hour), int(minute), int(second or 0))
    return f"{hour}:{minute}:{second or '00'}{fraction}{zone}"


def _day(found: re.Match[str]) -> tuple[date, str | None]:
    year, month, day, clock = found.groups()[:4] if found[1] else found.groups()[4:]
    return date(int(year), int(month), int(day)), clock


def typed_value(value: str) -> Literal | None:
    """The value with its XSD type, where it has one."""
    try:
        if (found := _YEAR.fullmatch(value)) and date(int(found[1]), int(found[2] or 1), 1):
            return Literal(value, "xsd:gYearMonth" if found[2] else "xsd:gYear")
        if found := _DAY.fullmatch(value):
            day, stated_clock = _day(found)
            if stated_clock is None:
                return Literal(day.isoformat(), "xsd:date")
            clock = _clock(stated_clock)
            return Literal(f"{day.isoformat()}T{clock}", "xsd:dateTime") if clock else None
        if clock := _clock(value.removeprefix("T")):
            return Literal(clock, "xsd:time")
    except ValueError:
        return None
    if found := _WEEKS.fullmatch(value):
        return Literal(f"P{int(found[1]) * 7}D", "xsd:duration")
    return Literal(value, "xsd:duration") if _DURATION.fullmatch(value) else None


def _months(year: int, first: int, last: int) -> tuple[date, date]:
    return date(year, first, 1), date(year, last, calendar.monthrange(year, last)[1])


def day_range(value: str) -> tuple[date, date] | None:
    """The first and last day of the period that the value names, if it is on the calendar."""
    try:
        if found := _YEAR.fullmatch(value):
            return _months(int(found[1]), int(found[2] or 1), int(found[2] or 12))
        if found := _DAY.fullmatch(value):
            day = _day(found)[0]
            return day, day
        if found := _WEEK.fullmatch(value):
            sunday = date.fromisocalendar(int(found[1]), int(found[2]), 7)
            return sunday - timedelta(1 if found[3] else 6), sunday
        if found := _PART.fullmatch(value):
            size = 3 if found[2] else 6
            last = int(found[2] or found[3]) * size
            return _months(int(found[1]), last - size + 1, last)
        if found := _DECADE.fullmatch(value):
            return date(int(found[1].ljust(4, "0")), 1, 1), date(int(found[1].ljust(4, "9")), 12, 31)
    except (ValueError, OverflowError):
        return None
    return None
