"""Calendar arithmetic on days, weeks, months and longer periods."""

from __future__ import annotations

from datetime import date, timedelta
from typing import NamedTuple

from annograph.model.timevalues import day_range

WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_MONTH_NAMES = "january february march april may june july august september october november december"
MONTHS = tuple(_MONTH_NAMES.split())
SEASONS = {"spring": "SP", "summer": "SU", "autumn": "FA", "fall": "FA", "winter": "WI"}
_DAYS_IN = {"day": 1, "week": 7}
_MONTHS_IN = {"month": 1, "quarter": 3, "half": 6, "year": 12, "decade": 120, "century": 1200}
UNITS = (*_DAYS_IN, *_MONTHS_IN)


class EvaluationError(ValueError):
    """Its message says why a step has no result."""


class Period(NamedTuple):
    unit: str
    start: date

    @staticmethod
    def around(day: date, unit: str) -> Period:
        """The period of this unit in which the day lies. Weeks are ISO's, from Monday."""
        if unit in _DAYS_IN:
            return Period(unit, day - timedelta(day.weekday() if unit == "week" else 0))
        months = day.year * 12 + day.month - 1
        return Period(unit, _first_of(months - months % _MONTHS_IN[unit]))

    @staticmethod
    def named_by(value: str) -> Period | None:
        """The period that a TIMEX value names; a time of day stands for its day."""
        days = day_range(value)
        if days is None:
            return None
        length = (days[1] - days[0]).days + 1
        lengths = _DAYS_IN | {unit: months * 30.44 for unit, months in _MONTHS_IN.items()}
        return next((Period(u, days[0]) for u, usual in lengths.items() if 0.9 < length / usual < 1.1), None)

    @property
    def value(self) -> str:
        year, month = f"{self.start.year:04}", self.start.month
        week = self.start.isocalendar()
        return {
            "day": self.start.isoformat(),
            "week": f"{week.year:04}-W{week.week:02}",
            "month": f"{year}-{month:02}",
            "quarter": f"{year}-Q{(month + 2) // 3}",
            "half": f"{year}-H{(month + 5) // 6}",
            "year": year,
            "decade": year[:3],
            "century": year[:2],
        }[self.unit]

    def coerced(self, unit: str) -> Period:
        if unit not in UNITS:
            raise EvaluationError(f"{unit!r} is none of the units {', '.join(UNITS)}")
        if UNITS.index(unit) < UNITS.index(self.unit):
            raise EvaluationError(f"the {self.unit} {self.value} is not within one {unit}")
        # A week belongs to the month and the year of its Thursday.
        return Period.around(self.start + timedelta(3 if self.unit == "week" else 0), unit)

    def shifted(self, steps: int) -> Period:
        if self.unit in _MONTHS_IN:
            months = self.start.year * 12 + self.start.month - 1
            return Period(self.unit, _first_of(months + steps * _MONTHS_IN[self.unit]))
        try:
            return Period(self.unit, self.start + timedelta(steps * _DAYS_IN[self.unit]))
        except OverflowError:
            raise EvaluationError(_OFF_THE_CALENDAR) from None

    def element(self, name: str) -> str:
        """The value of a named day of a week, numbered day of a month, or month or season of a year."""
        if self.unit == "week" and name in WEEKDAYS:
            return Period("day", self.start).shifted(WEEKDAYS.index(name)).value
        if self.unit == "week" and name == "weekend":
            return f"{self.value}-WE"
        if self.unit == "month" and name.isdecimal() and day_range(day := f"{self.value}-{name:0>2}"):
            return day
        if self.unit == "year" and name in MONTHS:
            return f"{self.value}-{MONTHS.index(name) + 1:02}"
        if self.unit == "year" and name in SEASONS:
            return f"{self.value}-{SEASONS[name]}"
        raise EvaluationError(f"the {self.unit} {self.value} has no part named {name!r}")


_OFF_THE_CALENDAR = "the result lies outside the years 1 to 9999"


def _first_of(months: int) -> date:
    if not 12 <= months < 120000:
        raise EvaluationError(_OFF_THE_CALENDAR)
    return date(months // 12, months % 12 + 1, 1)
