"""Decide what the labels of a series mean: numbers, dates, durations, ages, or only rows."""

import re
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from trendkit.core.errors import InputError, name_some

DAYS_PER_YEAR = 365.2425
YEAR_NAME = r"(.*[_ ])?(years?|yr|yy|yyyy|jahr|ann[ée]e|a[ñn]o)([_ ]\(?(ce|ad)\)?)?"
PART_NAMES = {"month": "months?|mon?|monat|mois|mes", "day": "day|dd|tag|jour|d[ií]a"}
#: What pandas and spreadsheets call a column that only counts the rows.
ROW_NAME = re.compile(r"none|index|level_0|unnamed: \d+|rows?|rownames|id|no\.?|", re.IGNORECASE)

_MODEL_YEARS = {"360_day": 360, "noleap": 365, "all_leap": 366, "julian": 365.25}
_PACKED = {6: "%Y%m", 7: "%Y%j", 8: "%Y%m%d", 10: "%Y%m%d%H", 12: "%Y%m%d%H%M", 14: "%Y%m%d%H%M%S"}
_UNIT_IN_NAME = re.compile(r"(?:.*[_ ])?(year|quarter|month|week|day|hour|minute|second)s?")
#: Words that can stand beside BP or BC in the name of an age. "BC fiscal year" is no age.
_OF_AGES = {"time", "date", "cal", "calendar", "calibrated", "radiocarbon", "c", "in", "of"}
_YEARS = {"year", "years", "yr", "yrs", "y", "a", "kyr", "ky", "myr", "ka"}
_LONG_UNITS = {"thousand years": {"ka", "kya", "kyr", "ky"}, "million years": {"ma", "mya", "myr"}}


def read_labels(labels: pd.Index) -> pd.Index:
    """Return the labels as numbers, dates or durations, in the order given."""
    if isinstance(labels, pd.MultiIndex):
        raise InputError("The index has several levels. Pass the times as time=.")
    if labels.hasnans:
        rows = name_some(np.flatnonzero(labels.isna()))
        raise InputError(f"The time is missing in row {rows} (counting from 0). Drop or mend it.")
    if isinstance(labels, pd.PeriodIndex):
        return _from_periods(labels)
    if isinstance(labels, pd.DatetimeIndex | pd.TimedeltaIndex):
        return labels
    if labels.dtype.kind in "iuf":
        if not np.all(np.abs(labels.to_numpy(dtype=float)) < 1e100):
            raise InputError("A time is infinite, or nearly so. Drop that row, or mend it.")
        return labels if (dates := unpack(labels)) is None else dates
    return _parse(pd.Index(list(labels), name=labels.name))


def lasting(counts: ArrayLike, unit: str) -> np.ndarray:
    """Durations that are not in nanoseconds, which could not be added to a date before 1677."""
    return np.asarray(counts).astype(np.int64).astype(f"timedelta64[{unit}]")


def iso_dates(text: pd.Index) -> pd.DatetimeIndex:
    """Dates with the year first, in UTC. NaT where the text is not one."""
    dates = pd.to_datetime(text, format="ISO8601", errors="coerce", utc=True)
    if dates.hasnans and text.str.fullmatch(r"\d{4}-\d\d(-\d\d([ T][\d:]+)?)?").all():
        try:  # pandas 2 counts in nanoseconds, which reach only from 1677 to 2262.
            return pd.DatetimeIndex(np.array(text.tolist(), "datetime64[us]"), tz="UTC")
        except ValueError:
            pass
    return dates


def _from_periods(periods: pd.PeriodIndex) -> pd.DatetimeIndex:
    try:
        return periods.to_timestamp()
    except pd.errors.OutOfBoundsDatetime:
        days = periods.asfreq("D", how="start").asi8.astype("datetime64[D]")
        return pd.DatetimeIndex(days.astype("datetime64[s]"), name=periods.name)


def _parse(labels: pd.Index) -> pd.Index:
    """Read labels that pandas holds as text, categories or plain Python objects."""
    if labels.dtype.kind in "iufmM" or isinstance(labels, pd.PeriodIndex | pd.MultiIndex):
        return read_labels(labels)
    if all(hasattr(label, "calendar") for label in labels):
        return _from_model_calendar(list(labels))
    text = labels.astype(str).str.strip()
    numbers = pd.to_numeric(text, errors="coerce")
    if not pd.isna(numbers).any():
        return read_labels(pd.Index(numbers, name=labels.name))
    if text.str.fullmatch(r"\d{4}-?Q[1-4]").all():
        return _from_periods(pd.PeriodIndex(text, freq="Q"))
    split = text.str.extract(r"^(\d{4})[-/](\d\d|\d{4})$").astype(float)
    if len(text) > 2 and ((split[1] - split[0]) % 100 == 1).all():  # 1990/91, 1991/92, ...
        return pd.Index(split[0].astype(np.int64), name="year")
    # Only year-first dates are safe: 01/02/2020 is January to some and February to others.
    dates = iso_dates(text)
    if dates.hasnans:
        raise InputError(
            f"Cannot read {labels[dates.isna()][0]!r} as a time. Use numbers or dates, for "
            "example time=pd.to_datetime(labels, format='%d/%m/%Y')."
        )
    return dates


def days_in_year(label: object) -> float:
    return _MODEL_YEARS.get(getattr(label, "calendar", ""), DAYS_PER_YEAR)


def _from_model_calendar(dates: list[Any]) -> pd.Index:
    """Decimal years from cftime dates, whose years may all have 360, 365 or 366 days."""
    first = min(dates)
    length = days_in_year(first)
    months, days = np.array([(12 * date.year + date.month - 1, date.day) for date in dates]).T
    if len(set(months)) == len(months) and np.ptp(days) <= 3:
        return pd.Index((months + (np.median(days) - 1) * 12 / length) / 12, name="year")
    new_year = first.replace(month=1, day=1, hour=0, minute=0, second=0)
    since = np.array([(date - new_year).total_seconds() for date in dates])
    return pd.Index(first.year + since / (86_400 * length), name="year")


def unpack(labels: pd.Index) -> pd.DatetimeIndex | None:
    """The dates that numbers such as 202001, 20200131 and 2020.01 stand for, if they all do."""
    if (packing := _packing(labels)) is None:
        return None
    digits, scale = packing
    number = np.rint(scale * labels.to_numpy(dtype=float)).astype(np.int64)
    years, rest = np.divmod(number, 10 ** (digits - 4))
    start = (years - 1970).astype("datetime64[Y]")
    if digits == 7:
        dates = start + lasting(rest - 1, "D")
        valid = dates.astype("datetime64[Y]") == start
    else:
        # A quarter becomes its first month. Every form is then filled out to MMDDhhmmss.
        rest, digits = (3 * rest - 2, 6) if digits == 5 else (rest, digits)
        rest = rest * 10 ** (14 - digits) + 10**6 * (digits == 6)
        month, day, hour, minute, second = (rest // 100**k % 100 for k in range(4, -1, -1))
        months = start + lasting(month - 1, "M")
        days = months + lasting(day - 1, "D")
        valid = (months.astype("datetime64[Y]") == start) & (days.astype("datetime64[M]") == months)
        valid &= (hour <= 24) & (minute < 60) & (second < 60)
        dates = days + lasting(3600 * hour + 60 * minute + second, "s")
    if not valid.all():
        return None
    return pd.DatetimeIndex(dates.astype("datetime64[us]"), name=labels.name)


def pack(dates: pd.DatetimeIndex, like: pd.Index) -> pd.Index:
    """Write dates as the same kind of number as labels that `unpack` has read."""
    digits, scale = _packing(like) or (8, 1)
    if digits == 5:
        return pd.Index(10 * dates.year.astype(np.int64) + dates.quarter, name=like.name)
    number = pd.Index(dates.strftime(_PACKED[digits]).astype(np.int64), name=like.name)
    return number if scale == 1 else number / scale


def _packing(labels: pd.Index) -> tuple[int, int] | None:
    """For numbers that all begin with a year: their digits, and the factor that makes them whole.

    Runs of plain numbers can look the same, so the rarer forms must span more than one year.
    """
    numbers = labels.to_numpy(dtype=float)
    if len(numbers) < 2 or not 1600 <= numbers.min() < 1e14 or runs_backward(labels):
        return None
    scale = 100 if numbers.max() < 2200 else 1
    whole = np.rint(scale * numbers)
    digits = len(f"{whole.max():.0f}")
    if digits not in (5, *_PACKED) or np.abs(scale * numbers - whole).max() > 0.02 * (scale > 1):
        return None
    years, rest = np.divmod(whole, 10 ** (digits - 4))
    if years.min() < 1600 or years.max() >= 2200 or rest.min() < 1:
        return None
    if (digits in (5, 7) or scale > 1) and not 1 < len(np.unique(years)) < len(years):
        return None
    return None if scale > 1 and rest.max() > 12 else (digits, scale)


def _words(labels: pd.Index) -> set[str]:
    """The words of the name, which may be run together as in AgeBP or yrBP."""
    name = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", str(labels.name)).lower().replace("b.p.", "bp")
    name = re.sub(r"cal(?=ka|k?yr?|bp)", "cal ", re.sub(r"before.(present|1950)", "bp", name))
    return set(re.findall(r"b2k|[a-z]+", re.sub(r"(?<=\w)bp\b", " bp", name)))


def runs_backward(labels: pd.Index) -> bool:
    """Are these ages, so that a larger number is an earlier time?"""
    if labels.name is None or labels.dtype.kind not in "iuf":
        return False
    words = _words(labels)
    before, long_ago = words & {"bp", "b2k", "bc", "bce"}, words & {"ka", "kya", "ma", "mya"}
    ago = (
        "ago" in words
        or (words & {"age", "ages"} and (before or long_ago or words & {"kyr", "ky", "myr"}))
        or (before and words - before <= _OF_AGES | _YEARS)
        or (long_ago and words - long_ago <= _OF_AGES)
    )
    # Some files write the past as negative numbers, which run forward already.
    return bool(ago) and bool(labels.max() > -float(labels.min()))


def unit_of(labels: pd.Index) -> str:
    """The unit of numbers that are in time order, as far as their name tells it."""
    name = str(labels.name).lower()
    if labels.name is None:
        counts_rows = labels.dtype.kind != "f" and labels[0] == 0 and labels[-1] == len(labels) - 1
        return "step" if counts_rows else "time unit"
    for unit, spellings in _LONG_UNITS.items():
        if _words(labels) & spellings and (runs_backward(labels) or "year" not in name):
            return unit
    if named := _UNIT_IN_NAME.fullmatch(
        "second" if name == "time_s" else re.sub(".ago$", "", name)
    ):
        return named[1]
    return "year" if re.fullmatch(YEAR_NAME, name) or runs_backward(labels) else "time unit"


def doubt(labels: pd.Index, chosen: bool) -> str:
    """Why numbers may not mean time, if they may not. `chosen` says that they came as time=."""
    counts_up = isinstance(labels, pd.RangeIndex) and labels.step == 1 and labels.name is None
    if counts_up or labels.dtype.kind not in "iuf" or len(labels) < 3 or runs_backward(labels):
        return ""
    words, numbers = _words(labels), labels.to_numpy(dtype=float)
    if "depth" in words or ("age" in words and numbers.max() > 1500):
        return (
            f"The times are named {labels.name!r}, and were taken to run forward. If a larger "
            "number is older, every rise is really a fall: name the index 'age_BP', or negate it."
        )
    six_digits = _packing(labels) == (6, 1)
    if six_digits and np.ptp(numbers // 100) > 0 and (numbers % 100).max() <= 53:
        return (
            f"Times such as {labels[-1]} look like a year joined to a week or a code, but were "
            "read as plain numbers, which jump at each new year. Turn them into dates."
        )
    if not chosen and _like_leftover_rows(labels):
        how = "skip rows" if labels.is_monotonic_increasing else "are out of order"
        return (
            f"The index ({name_some(labels[:3])}, …) was used as time, but it looks like row "
            f"numbers left over from a table, and they {how}. Pass the real times as time=, or "
            "use set_index. If the index is time, give it a name, as in rename_axis('day')."
        )
    return ""


def looks_like_years(numbers: np.ndarray) -> bool:
    return bool(numbers.min() >= 1000 and 1800 <= numbers.max() <= 2100)


def _like_leftover_rows(labels: pd.Index) -> bool:
    """Sorting or filtering a table keeps its old row numbers. So does dropna, and rightly."""
    if labels.dtype.kind == "f" or not ROW_NAME.fullmatch(str(labels.name)):
        return False
    numbers = labels.to_numpy(dtype=float)
    gaps = np.diff(numbers)
    years = looks_like_years(numbers) and abs(np.median(gaps)) not in (12, 24)
    if numbers.min() < 0 or numbers.max() > 1e6 or years:
        return False
    return bool(gaps.min() < 0 or np.mean(gaps == 1) < 1 / 3)
