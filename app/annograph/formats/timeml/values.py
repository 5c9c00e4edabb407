"""Draft 2's spellings of dates and durations, and their ISO 8601 forms."""

import re
from datetime import date

_SEASONS = {"SPR": "SP", "SUM": "SU", "AUT": "FA", "WIN": "WI"}
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_CAL_DATE = re.compile(r"(?:(\d\d)?(\d\d)|(SPR|SUM|AUT|WIN))?(\d{4})", re.ASCII | re.IGNORECASE)
_ISO = re.compile(r"(\d{4})(?:-(\d\d)(?:-(\d\d))?|-(SP|SU|FA|WI))?", re.ASCII)
_ISO_DAY = re.compile(r"(\d{4})[-/](\d\d)[-/](\d\d)(?!\d)", re.ASCII)
_NUMERIC_DAY = re.compile(r"(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)(?!\d)", re.ASCII)
# Newswire's 891102, unless it is a month and a year such as 041994.
_SIX_DIGITS = re.compile(r"(?!(?:0\d|1[0-2])(?:19|20))(\d\d)(\d\d)(\d\d)", re.ASCII)
_NAMED_DAY = re.compile(
    r"(?:(\d\d?)(?:st|nd|rd|th)?\s+([a-z]{3,9})\.?|([a-z]{3,9})\.?\s+(\d\d?)(?:st|nd|rd|th)?),?\s+(\d{4})",
    re.ASCII | re.IGNORECASE,
)
_SHORT_DURATION = re.compile(r"(\d{1,9})([ymwdhs])", re.ASCII | re.IGNORECASE)
_ISO_DURATION = re.compile(r"P(\d+[YMWD])|PT(\d+[HS])", re.ASCII)
# As in POSIX, 69 is 1969 and 68 is 2068.
_FIRST_SHORT_YEAR = 69


def _day(year: int | str, month: int | str, day: int | str) -> str | None:
    try:
        return date(int(year), int(month), int(day)).isoformat()
    except ValueError:
        return None


def from_cal_date(stated: str) -> str:
    """``[[DD]MM]YYYY`` or a season and year, in ISO form; what is neither stays as it is."""
    found = _CAL_DATE.fullmatch(stated)
    if not found:
        return stated
    day, month, season, year = found.groups()
    if day:
        return (
            _day(year, month, day) or _day(year, day, month) or _day(stated[:4], year[:2], year[2:]) or stated
        )
    if month:
        return f"{year}-{month}" if _day(year, month, 1) else stated
    return f"{year}-{_SEASONS[season.upper()]}" if season else year


def to_cal_date(value: str) -> str | None:
    found = _ISO.fullmatch(value)
    if not found:
        return None
    year, month, day, season = found.groups("")
    return next((name for name, code in _SEASONS.items() if code == season), day + month) + year


def from_short_duration(stated: str) -> str:
    """``2w`` as ``P2W``; any other spelling stays as it is."""
    found = _SHORT_DURATION.fullmatch(stated)
    return f"P{'T' if found[2] in 'hsHS' else ''}{stated.upper()}" if found else stated


def to_short_duration(value: str) -> str:
    found = _ISO_DURATION.fullmatch(value)
    return (found[1] or found[2]).lower() if found else value


def _possible_days(readings: list[tuple[str, str, str]]) -> tuple[str | None, str | None]:
    """The first two of these years, months and days that the calendar has."""
    days = []
    for year, month, day in readings:
        century = "" if len(year) == 4 else "19" if int(year) >= _FIRST_SHORT_YEAR else "20"
        days.append(_day(century + year, month, day))
    first, second, *_ = (*dict.fromkeys(filter(None, days)), None, None)
    return first, second


def date_of_article(text: str) -> tuple[str | None, str | None]:
    """The day that a DOA's text spells, and another that it could mean as well."""
    if found := _ISO_DAY.search(text):
        return _day(*found.groups()), None
    if found := _NUMERIC_DAY.search(text):
        first, separator, second, year = found.groups()
        readings = [(year, first, second), (year, second, first)]
        return _possible_days(readings[::-1] if separator == "." else readings)
    if found := _SIX_DIGITS.fullmatch(text):
        first, second, third = found.groups()
        return _possible_days([(first, second, third), (third, first, second), (third, second, first)])
    if (found := _NAMED_DAY.search(text)) and (month := (found[2] or found[3])[:3].lower()) in _MONTHS:
        return _day(found[5], _MONTHS.index(month) + 1, found[1] or found[4]), None
    value = from_cal_date(text)
    return (value if _ISO.fullmatch(value) else None), None
