"""Decide which columns of a table give the time."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from trendkit.core.errors import InputError, name_some
from trendkit.core.labels import PART_NAMES, YEAR_NAME, lasting, runs_backward, unpack
from trendkit.io.table.dates import calendar, read_dates, time_of_day, week_starts
from trendkit.io.table.numbers import to_numbers
from trendkit.io.table.table import Table
from trendkit.io.table.tokens import CLOCK, DATE, MONTHS, is_number

_SEASONS = "DJFMAMJJASONDJ"  # Three months running, such as DJF, count as the middle one.
_OF_THE_FILE = re.compile("updat|check|modif|publi|issue|retriev|creat|releas", re.IGNORECASE)
_OF_THE_DAY = re.compile(
    r"hour.*|(hh|hr|he|time)( .*)?|(?!time)\w*(period|interval)", re.IGNORECASE
)
_YEAR_PAIR = re.compile(r"([12]\d{3})([-/–.])(\d{1,4})")
TIME_NAMES = {
    "year": YEAR_NAME,
    "date": r"(.*[_ ])?(date|datum|fecha|datetime|time|timestamp|period)|data|dt|t|epoch|unix.*",
    "month": rf"{PART_NAMES['month']}|mm|mn|mnth|mese|maand|seas",
    "quarter": r"quarter|qtr|q",
    "week": r"(.*[_ ])?(iso|epi|mmwr|year)?(week|wk|woche|semaine|semana)([_ ](no|num|number))?|kw",
    "day": rf"{PART_NAMES['day']}|dy|da",
    "hour": r"hour|hh|hr|hour.ending",
    "minute": r"minutes?|min|mm|mn",
    "day of the year": r"doy|yday|jday|julian.*|day.of.(the.)?year",
}
_AGE_EXPLAINED = re.compile(
    r"(?i)\bages?\b.{0,40}?\b([km]a|[km]yr|(?:(?:thousand|million)s? (?:of )?)?years|yr)s?[ ,]*"
    r"(before (the )?(present|1950|2000)|b\.?p\b|b2k)"
)


@dataclass(frozen=True)
class Times:
    index: pd.Index
    columns: list[int]
    how: str


def find_times(table: Table, chosen: list[int] | None, dayfirst: bool | None) -> Times:
    """Dates first, then a calendar in several columns, then any column that counts upward."""
    columns = list(range(len(table.names))) if chosen is None else chosen
    rows = Times(pd.RangeIndex(len(table.cells)), [], "the row number")
    if not columns:
        return rows
    for column in sorted(columns, key=lambda k: bool(_OF_THE_FILE.search(table.names[k]))):
        if table.names[column].lower() == "date" and table.sample[column].str.isdigit().all():
            found = _from_long_numbers(table, column, _counts(table.cells[column]))
            if found and not chosen:
                return _with_time_of_day(table, found, columns)
        if found := _from_year_pairs(table, column) or _from_year_and_week(table, column):
            return found
        if _mostly(table.sample[column], DATE) and (chosen or _advances(table, column)):
            return _with_time_of_day(table, _from_dates(table, column, dayfirst), columns)
    numbers = {
        column: _counts(table.cells[column])
        for column in columns
        if (column in columns[:12] or any(is_named(table, column, part) for part in TIME_NAMES))
        and _counts(table.sample[column]).notna().all()
    }
    numbers = {column: values for column, values in numbers.items() if values.notna().all()}
    for column in sorted(numbers, key=lambda column: _rank(table, column, numbers[column])):
        values, name = numbers[column], _with_its_origin(table, column)
        if runs_backward(pd.Index(values, name=name)):
            return Times(_index(values, name), [column], "ages, counted back from the present")
        if found := _from_long_numbers(table, column, values):
            return _with_time_of_day(table, found, columns)
        looks_right = _like_years(table, column, values) and (chosen or len(columns) > 1)
        if is_named(table, column, "year") or looks_right or len(chosen or []) > 1:
            return _from_years(table, column, numbers, chosen)
    named = [k for k in numbers if re.match(r"(age|time|t|day)\b", table.names[k], re.I)]
    for column in named + list(numbers)[:1]:
        values = numbers[column]
        runs_on = _in_order(values) and values.is_unique
        restarts = column in named and (values.diff() > 0).mean() > 0.6
        if chosen or (len(columns) > 1 and (runs_on or restarts)):
            return Times(_index(values, table.names[column] or None), [column], "numbers")
    if len(columns) == 1 and chosen is None:
        return rows
    listed = name_some([f"{k}: {table.label(k)}" for k in columns], 12)
    advice = "or, if the rows are evenly spaced and oldest first, count them with time=[]"
    if rising := [k for k, values in numbers.items() if (values.diff() > 0).mean() > 0.8]:
        advice = f"as in time={rising[0]}"
    for year in (k for k, values in numbers.items() if values.between(1800, 2100).all()):
        parts = [k for k, most in ((year + 1, 12), (year + 2, 31)) if _within(numbers.get(k), most)]
        advice = f"as in time={[year, *parts]} if those begin with the year"
    raise InputError(f"No column reads as a time, from {listed}. Name it with time=, {advice}.")


def _with_its_origin(table: Table, column: int) -> str:
    """A column named just "Age" is often explained above the table, as years before 1950."""
    name, remarks = table.names[column], "\n".join(table.remarks[:300])
    said = name.lower() == "age" and _AGE_EXPLAINED.search(f"age {table.units[column]}\n{remarks}")
    if not said:
        return name
    unit = {"thousand": "ka", "million": "Ma"}.get(said[1].lower().split()[0].rstrip("s"), said[1])
    return f"{name} ({unit} BP)"


def _within(values: pd.Series | None, most: int) -> bool:
    return values is not None and _are_whole(values) and bool(values.between(1, most).all())


def is_named(table: Table, column: int, what: str) -> bool:
    """A name may be given in two languages, as Jahr/Year, or with a remark, as Date (UTC)."""
    name = table.names[column]
    bare = re.sub(r"\s*[(\[][^()\[\]]*[)\]]$", "", name) if what != "year" else name
    halves = [half.strip() for half in name.split("/")]
    in_two = len(halves) == 2 and (not halves[0].isascii() or what == "date")
    forms = [name, bare, *halves * in_two]
    return any(re.fullmatch(TIME_NAMES[what], form, re.IGNORECASE) for form in forms)


def _rank(table: Table, column: int, values: pd.Series) -> int:
    """A column whose name says that it is the time is tried before those that only look so."""
    if is_named(table, column, "date") and values.min() > 1e5:
        return 0
    if is_named(table, column, "year") and values.between(1000, 2300).all():
        return 1
    return 2 if runs_backward(pd.Index(values, name=_with_its_origin(table, column))) else 3


def _like_years(table: Table, column: int, values: pd.Series) -> bool:
    if not 1000 <= values.min() <= values.max() <= 2300:
        return False
    # Years may start again for each series, but mostly they go in single steps.
    stacked = values.nunique() <= len(values) / 2 and (values.diff().abs() == 1).mean() > 0.6
    if column + 1 < len(table.names) and is_named(table, column + 1, "month"):
        return True
    runs = _in_order(values) or stacked or is_named(table, column, "date")
    return (runs and values.nunique() > 1) or (column == 0 and not table.names[0])


def _mostly(cells: pd.Series, pattern: re.Pattern[str]) -> bool:
    return bool(np.mean([bool(pattern.fullmatch(cell)) for cell in cells]) > 0.8)


def _advances(table: Table, column: int) -> bool:
    """A date that seldom changes, such as that of the last update, only labels the rows."""
    sample = table.sample
    if column + 1 < len(table.names):
        is_clock = _mostly(sample[column + 1], CLOCK)
        if is_clock or (_OF_THE_DAY.fullmatch(table.names[column + 1]) and len(table.names) > 2):
            return not _OF_THE_FILE.search(table.names[column]) or is_clock
    rivals = [
        sample[k].nunique()
        for k in sample
        if _mostly(sample[k], DATE) or is_named(table, k, "year") or is_named(table, k, "date")
    ]
    return sample[column].nunique() > max(1, max(rivals) / 4)


def _in_order(values: pd.Series) -> bool:
    return values.is_monotonic_increasing or values.is_monotonic_decreasing


def _counts(cells: pd.Series) -> pd.Series:
    """Numbers, with month names and Q1 to Q4 as numbers too."""
    if cells.dtype != object:
        return cells.astype(float)

    def plain(cell: str) -> str:
        if re.fullmatch(
            rf"({'|'.join(MONTHS)})(|\.|t|ch|il|e|y|ust|u?ary|ruary|\w*ber)", cell, re.I
        ):
            return str(MONTHS.index(cell[:3].lower()) + 1)
        if len(cell) == 3 and cell in _SEASONS:
            return str(_SEASONS.index(cell) + 1)
        return re.sub(r"^[QqMW](?=\d\d?$)", "", cell.replace(",", "."))

    codes, distinct = pd.factorize(cells)
    counts = to_numbers(pd.Series(list(map(plain, distinct)), dtype=object))
    return pd.Series(counts.to_numpy()[codes], cells.index)


def _index(values: pd.Series, name: str | None) -> pd.Index:
    return pd.Index(values.astype(np.int64) if _are_whole(values) else values).rename(name)


def _are_whole(values: pd.Series) -> bool:
    return np.array_equal(values, np.rint(values))


def _from_dates(table: Table, column: int, dayfirst: bool | None) -> Times:
    cells = table.cells[column]
    is_text = cells.dtype == object
    dates, how = read_dates(cells, dayfirst) if is_text else (pd.DatetimeIndex(cells), "dates")
    return Times(dates.rename("date"), [column], how)


def _with_time_of_day(table: Table, days: Times, columns: list[int]) -> Times:
    """From the next column: a clock, an hour, or a count of the day's equal periods."""
    for other in columns[columns.index(days.columns[0]) + 1 :][:1]:
        beside, name, since = table.cells[other], table.names[other], None
        if beside.dtype == object and all(map(CLOCK.fullmatch, beside.unique())):
            since = time_of_day(beside)
        elif _OF_THE_DAY.fullmatch(name):
            counts = _counts(beside)
            usual = counts.groupby(days.index.to_numpy()).max().median()
            if not (counts.min() >= 0 and counts.notna().all() and _are_whole(counts)):
                break
            if is_named(table, other, "hour") and counts.max() <= 24:
                since = lasting(counts, "h")
            elif usual in (24, 48, 96, 288) and counts.min() == 1:
                since = lasting((counts - 1) * 1440 / usual, "m")
            elif 100 < usual <= counts.max() <= 2400 and (counts % 100 < 60).all():  # As 1330.
                since = lasting(counts // 100 * 60 + counts % 100, "m")
        if since is not None:
            return Times(days.index.normalize() + since, [*days.columns, other], days.how)
    return days


def _from_year_and_week(table: Table, column: int) -> Times | None:
    """2020-37 or 202037, in a column whose name speaks of weeks."""
    if not is_named(table, column, "week"):
        return None
    parts = table.text(column).str.extract(r"^([12]\d{3})[-_/]?(\d\d)$").astype(float)
    if not parts[1].between(1, 53).all():
        return None
    dates, how = week_starts(parts[0].to_numpy(), parts[1].to_numpy(), table.names[column])
    return Times(dates, [column], how)


def _from_year_pairs(table: Table, column: int) -> Times | None:
    """Years that are written as 1990/91, or with their month as 1990.01 to 1990.12."""
    if not all(_YEAR_PAIR.fullmatch(cell.removesuffix("e0")) for cell in table.sample[column]):
        return None
    parts = table.text(column).str.extract(f"^{_YEAR_PAIR.pattern}(?:e0)?$")
    if parts.isna().any(axis=None):
        return None
    years, is_point = parts[0].astype(int), (parts[1] == ".").all()
    if not is_point and ((parts[2].astype(int) - years) % 100 == 1).all():
        return Times(_index(years, "year"), [column], "split years, by the first of each")
    months = parts[2].str.ljust(2, "0").astype(int)  # A spreadsheet shortens 1990.10 to 1990.1.
    if is_point and months.between(1, 12).all() and (years.groupby(years).size() > 1).mean() > 0.3:
        return Times(calendar(years.to_numpy(), months.to_numpy()), [column], "year.month")
    return None


def _from_long_numbers(table: Table, column: int, values: pd.Series) -> Times | None:
    """Digits that spell a date, a spreadsheet's day numbers, or Unix time."""
    low, high, name = values.min(), values.max(), table.names[column]
    if re.fullmatch(r"(?i)[mhb]?jd|julian.da\w+", name) and low > 10_000:
        days = values - (40_587 if name[0] in "mM" else 2_440_587.5)
        if days.between(-100_000, 50_000).all():
            since = np.datetime64(0, "us") + lasting(np.rint(days * 86_400), "s")
            return Times(pd.DatetimeIndex(since, name="date"), [column], "Julian dates")
    if low < 10_000 or low == high or (low < 100_000 and not is_named(table, column, "date")):
        return None
    if len(f"{low:.0f}") % 2 == 0 and (dates := unpack(_index(values, name))) is not None:
        return Times(dates.rename("date"), [column], "dates")
    if high <= 60_000 and re.fullmatch("date|datum|fecha|data", name, re.IGNORECASE):
        days = pd.Timestamp("1899-12-30") + pd.to_timedelta(values, "D").dt.round("s")
        return Times(pd.DatetimeIndex(days, name="date"), [column], "a spreadsheet's day numbers")
    per_second = 1000 if low > 1e11 else 1
    by_the_minute = (values.diff().iloc[1:] % (60 * per_second) == 0).mean() > 0.9
    runs_first = _in_order(values) and (by_the_minute or (column == 0 and name in ("", "column 0")))
    if (is_named(table, column, "date") or runs_first) and 3e8 < high / per_second < 4.2e9:
        since = np.datetime64(0, "us") + lasting(values * (1e6 / per_second), "us")
        return Times(pd.DatetimeIndex(since, name="date"), [column], "Unix time, in UTC")
    return None


def _from_years(
    table: Table, column: int, numbers: dict[int, pd.Series], chosen: list[int] | None
) -> Times:
    years = numbers[column]
    if not _are_whole(years):
        return _from_decimal_years(years, column)
    used = [column]
    counts = {k: v.max() for k, v in numbers.items() if v.min() >= 0 and _are_whole(v)}

    def next_part(names: list[str], largest: int, so_far: pd.Index | pd.Series) -> pd.Series | None:
        """A column so named; or the next one, if the times would repeat without it."""
        fitting = [k for k, most in counts.items() if k not in used and most <= largest]
        named = [k for k in fitting if any(is_named(table, k, name) for name in names)]
        beside = [
            k
            for k in fitting
            if chosen or (k in (used[-1] + 1, column - 1) and _counts_up(table, k, numbers[k]))
        ]
        is_needed = chosen or not so_far.is_unique or (named and names in (["day"], ["hour"]))
        if len(used) + 1 == len(table.names) or not is_needed:
            return None  # What is left must be values: in a yearly table, "mm" is rainfall.
        used.extend((named or beside)[:1])
        return numbers[used[-1]] if named or beside else None

    parts = next_part(["month", "quarter"], 12, years)
    if parts is None:
        parts = next_part(["week", "day of the year", "day"], 366, years)
    if parts is None or parts.min() < 1:
        return Times(_index(years, "year"), [column], "years")
    year, part = years.to_numpy(), parts.to_numpy()
    by_day = is_named(table, used[-1], "day of the year") or part.max() > 53
    if not by_day and (is_named(table, used[-1], "week") or part.max() >= 52):
        dates, how = week_starts(year, part, table.names[used[-1]])
        return Times(dates, used, how)
    if by_day:
        dates, how = (
            calendar(year, part * 0 + 1) + lasting(part - 1, "D"),
            "year and day of the year",
        )
    elif part.max() > 12 or is_named(table, used[-1], "day"):
        raise InputError(
            f"Cannot tell what {table.label(used[-1])} counts. Give the file a date column."
        )
    elif _is_quarter(table, used[-1], years, parts):
        return Times(calendar(year, 3 * part - 2), used, "year and quarter")
    else:
        dates, how = calendar(year, part), "year and month"
        if (days := next_part(["day"], 31, dates)) is None:
            return Times(dates, used, how)
        dates, how = dates + lasting(days - 1, "D"), "year, month and day"
        if (wrong := dates.month != part).any():
            raise InputError(
                f"Line {parts.index[wrong][0]} has a day that its month lacks. Remove it."
            )
    if (hours := next_part(["hour"], 24, dates)) is not None:
        dates, how = dates + lasting(hours, "h"), f"{how}, and time of day"
        if (minutes := next_part(["minute"], 59, dates)) is not None:
            dates += lasting(minutes, "m")
    return Times(dates.rename("date"), used, how)


def _counts_up(table: Table, column: int, values: pd.Series) -> bool:
    """Is this a part of the date? Numbered sites, and small counts, can look like months."""
    if not table.names[column] or not is_number(table.sample[column].iloc[0]):
        return values.min() < values.max()
    like_months = (
        set(values.unique()) == set(range(1, 13)) and (values.diff().abs() == 1).mean() > 0.8
    )
    return (like_months and not table.names_a_series(column)) or is_named(table, column, "date")


def _is_quarter(table: Table, column: int, years: pd.Series, parts: pd.Series) -> bool:
    written = table.sample[column].iloc[0]
    if is_named(table, column, "quarter") or written[0] in "Qq":
        return True
    once_each = not (12 * years.to_numpy() + parts).duplicated().any()
    unnamed = is_number(written) and not is_named(table, column, "month")
    return bool(parts.max() <= 4 and once_each and unnamed)


def _from_decimal_years(years: pd.Series, column: int) -> Times:
    """Monthly and quarterly decimal years become dates, wherever in the month they fall."""
    values = years.to_numpy()
    for per_year, name in ((12, "months"), (4, "quarters")):
        scaled = values * per_year
        phase = np.angle(np.mean(np.exp(2j * np.pi * scaled))) / (2 * np.pi)
        offset = phase + (phase < -0.25)
        slots = np.round(scaled - offset)
        gaps = np.diff(slots[np.unique(values, return_index=True)[1]])
        if (
            gaps.size
            and gaps.min() > 0
            and np.median(gaps) == 1
            and np.abs(scaled - offset - slots).max() < 0.12
        ):
            dates = calendar(slots // per_year, slots % per_year * (12 // per_year) + 1)
            return Times(dates, [column], f"decimal years, read as {name}")
    return Times(_index(years, "year"), [column], "decimal years")
