"""Read a column of dates, however they are written."""

import re

import numpy as np
import pandas as pd

from trendkit.core.errors import InputError, warn
from trendkit.core.labels import iso_dates, lasting
from trendkit.io.table.tokens import CLOCK, DATE, MONTHS, QUARTER, UNTIL, WEEK

_ZONE = re.compile(r"\s?(z|utc|gmt|[+-]\d\d:?(\d\d)?)$", re.IGNORECASE)
_AT_CLOCK = re.compile(rf"(.*?)(?:[tT ,]*((?<!\d)\d\d?:\d\d.*?))?(?:{UNTIL})?")
_PARTS = re.compile(r"\d+|[a-z]{3}[a-z]*")


def read_dates(column: pd.Series, dayfirst: bool | None) -> tuple[pd.DatetimeIndex, str]:
    """The dates, and how they were read. `column` is text, indexed by line number."""
    if re.match(r"\d{4}-\d\d", column.iloc[0]):
        dates = iso_dates(pd.Index(column, dtype=object))
        if not dates.hasnans:
            return dates.tz_localize(None), "dates"
    if WEEK.fullmatch(column.iloc[0]):
        years, weeks = column.str.extract(WEEK).astype(float).to_numpy().T
        if (wrong := np.isnan(years) | (weeks > 53)).any():
            raise _not_a_date(column, int(wrong.argmax()))
        return week_starts(years, weeks, "")
    # Days and times of day come again and again, so each is read once.
    halves = (match.groups("") for match in map(_AT_CLOCK.fullmatch, column) if match)
    seen: tuple[dict[str, int], dict[str, int]] = ({}, {})
    numbered = (seen[k].setdefault(two[k], len(seen[k])) for two in halves for k in (0, 1))
    day_of_row, clock_of_row = np.fromiter(numbered, np.intp).reshape(-1, 2).T
    days, clocks = (pd.Series(list(each), dtype=object) for each in seen)
    parts = {day: _parts(day.lower()) for day in days}
    readings = {}
    for order in _orders(parts, dayfirst):
        readings[order] = days.map({day: _date(each, order) for day, each in parts.items()})
    whole = {order: dates for order, dates in readings.items() if dates.notna().all()}
    if not whole:
        best = max(readings.values(), key=lambda dates: dates.count())
        raise _not_a_date(column, int(best.isna().to_numpy()[day_of_row].argmax()))
    (order, dates), *others = whole.items()
    if others and (differs := dates != others[0][1]).any():
        day = differs.idxmax()
        raise InputError(
            f"The day and month could be swapped: {days[day]!r} on line "
            f"{column.index[np.argmax(day_of_row == day)]} is {dates[day]} or {others[0][1][day]}. "
            "Set dayfirst=True or dayfirst=False."
        )
    dates = pd.Series(iso_dates(pd.Index(dates)).tz_localize(None), dates.index)
    if not days.str.contains(r"\d{4}").all():
        dates = _place_in_a_century(dates)
    how = {"dmy": ", day first", "mdy": ", month first"}.get(order, "")
    stamps = dates.to_numpy()[day_of_row] + time_of_day(clocks)[clock_of_row]
    return pd.DatetimeIndex(stamps), f"dates{how}"


def _not_a_date(column: pd.Series, row: int) -> InputError:
    return InputError(
        f"Line {column.index[row]} has {column.iloc[row]!r} where a date belongs. "
        "Mend or remove it."
    )


def calendar(years: np.ndarray, months: np.ndarray) -> pd.DatetimeIndex:
    since_1970 = 12 * (years.astype(np.int64) - 1970) + months.astype(np.int64) - 1
    return pd.DatetimeIndex(
        since_1970.astype("datetime64[M]").astype("datetime64[us]"), name="date"
    )


def week_starts(years: np.ndarray, weeks: np.ndarray, name: str) -> tuple[pd.DatetimeIndex, str]:
    """Calendars differ in which years have a week 53, so the one that runs evenly is taken."""
    new_year = calendar(years, np.ones(len(years)))
    weekday = (new_year + lasting(3, "D")).day_of_week.to_numpy()  # Of 4 January.
    shifts = {
        "ISO weeks, by their Mondays": 3 - weekday,
        "MMWR weeks, by their Sundays": 3 - (weekday + 1) % 7,
        "weeks from 1 January": 0 * weekday,
    }
    starts = {how: new_year + lasting(k + 7 * (weeks - 1), "D") for how, k in shifts.items()}

    def faults(how: str) -> tuple[int, int, bool]:
        each_week = starts[how][np.unique(100 * years + weeks, return_index=True)[1]]
        gaps = np.diff(each_week.to_numpy()) / np.timedelta64(7, "D")
        named = bool(re.search("mmwr|epi", name, re.I)) and how.startswith("MMWR")
        return int((gaps <= 0).sum()), int((gaps != 1).sum()), not named

    how = min(starts, key=faults)
    return starts[how], how


def time_of_day(clocks: pd.Series) -> np.ndarray:
    """Time since midnight, in UTC if a zone is given."""

    def read(text: str) -> float:
        if not (clock := CLOCK.match(text)):
            return 0
        hours, minutes, *seconds = map(float, re.findall(r"[\d.]+", clock[0].replace(",", ".")))
        if clock[0][-1] in "mM":
            hours = hours % 12 + 12 * (clock[0][-2] in "pP")
        if (zone := _ZONE.search(text[clock.end() :])) and zone[1][0] in "+-":
            hours -= int(zone[1][:3])
            minutes -= int(zone[1][0] + (zone[2] or "0"))
        return 3600 * hours + 60 * minutes + sum(seconds)

    codes, texts = pd.factorize(clocks)
    return lasting(np.rint(1e6 * np.array(list(map(read, texts)))), "us")[codes]


def _parts(day: str) -> list[str]:
    if quarter := QUARTER.fullmatch(day):
        part = quarter["b"] or quarter["c"]
        months = 6 if part[0] in "sh" else 3
        return [quarter["a"] or quarter["d"], str(months * (int(part[1]) - 1) + 1)]
    return _PARTS.findall(day) if DATE.fullmatch(day) else []


def _orders(parts: dict[str, list[str]], dayfirst: bool | None) -> list[str]:
    first = next(iter(parts.values()))
    if not first or (len(first[0]) == 4 and first[0].isdigit()):
        return ["ymd"]
    if len(first) == 2:
        return ["my"]
    if not "".join(first).isdigit():
        return ["dmy" if first[0].isdigit() else "mdy"]
    return ["dmy", "mdy"] if dayfirst is None else ["dmy" if dayfirst else "mdy"]


def _date(parts: list[str], order: str) -> str | None:
    """The date in ISO form, if these parts make one in this order."""
    named = {"d": "1"} | dict(zip(order, parts, strict=False))
    try:
        month = MONTHS.index(named["m"][:3]) + 1 if named["m"].isalpha() else int(named["m"])
        year = int(named["y"]) + 2000 * (len(named["y"]) == 2)
        return pd.Timestamp(year, month, int(named["d"])).date().isoformat()
    except (KeyError, ValueError):
        return None


def _place_in_a_century(dates: pd.Series) -> pd.Series:
    """Two-digit years: keep neighbouring rows close together, and the latest not in the future."""
    wraps = (dates.dt.year.diff().fillna(0) / 100).round().cumsum().astype(int)
    years = dates.dt.year - 100 * wraps
    years -= 100 * ((years.max() - pd.Timestamp.now().year + 99) // 100)
    warn(f"The years have only two digits. They were read as {years.min()} to {years.max()}.")
    return pd.to_datetime(years.astype(str) + dates.dt.strftime("-%m-%d"))
