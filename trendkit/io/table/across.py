"""Tables whose times, or a part of them, run across the top. They are turned to run down."""

import re

import numpy as np
import pandas as pd

from trendkit.core.errors import InputError, warn
from trendkit.core.labels import lasting
from trendkit.io.table.cells import SPACES, Row, Sheet
from trendkit.io.table.dates import calendar
from trendkit.io.table.layout import choose_table
from trendkit.io.table.table import Table
from trendkit.io.table.times import Times, is_named
from trendkit.io.table.tokens import DATE, MONTHS, YEAR, as_text, is_data, is_number, is_time

_INITIALS = ["[jeg]", *"fmam", "[jg]", "[jl]", *"asond"]  # In most European languages.
_PART_OF_A_YEAR = re.compile(rf"q[1-4]|({'|'.join(MONTHS)})[a-z]*", re.IGNORECASE)


def find_across(sheet: Sheet, rows: list[Row]) -> Table | None:
    """If a row of times heads the table: a row for each value, with its labels and its time."""
    rows = [row for row in rows if not row.comment]
    above = (
        [row for row in sheet.rows if row.line < rows[0].line and _times_in(row)] if rows else []
    )
    rows = above[-1:] + rows  # Rows that were skipped on purpose still lie under their header.
    top = next((k for k, row in enumerate(rows[:100]) if _times_in(row)), None)
    if top is None:
        return None
    if top + 1 == len(rows):
        raise InputError(f"Line {rows[top].line} has times, but no row of values stands under it.")
    header, below, times = rows[top], rows[top + 1 :], _times_in(rows[top])
    is_data_row = any(sum(map(is_number, row.cells)) > len(times) / 2 for row in rows[:top])
    # A row of dates, such as those of publication, may stand above a table that runs down.
    runs_down = all(DATE.fullmatch(row.cells[0]) for row in below[len(below) // 2 :][:3])
    if is_data_row or runs_down or any(DATE.fullmatch(_cell(below[0], k)) for k in times):
        return None
    parts = {k: cell for k, cell in enumerate(below[0].cells) if _PART_OF_A_YEAR.fullmatch(cell)}
    if len(parts) >= len(times) and min(parts) >= min(times):  # Years above, quarters below.
        times = {k: f"{times[max(j for j in times if j <= k)]} {part}" for k, part in parts.items()}
    tables: list[list[Row]] = [[]]
    for row in below:
        if _times_in(row) == times:
            tables.append([])
        elif any(is_number(_cell(row, k)) for k in times):
            if sheet.separator == SPACES and len(row.cells) != len(header.cells):
                raise InputError(f"Line {row.line} does not line up with the times above it.")
            tables[-1].append(row)
    if not any(tables):
        return None
    data = choose_table(list(filter(None, tables)), first=True)
    after = [k for k, name in enumerate(header.cells) if k > max(times) and name]
    beside = [*range(min(times)), *after]
    names = [header.cells[k] for k in beside]
    labels = [[_cell(row, k) for k in beside] for row in data]
    if names and "\\" in names[0]:  # Eurostat packs its labels into one cell: unit,geo\time.
        packed = names[0].split("\\")[0].split(",")
        if all(len(each[0].split(",")) == len(packed) for each in labels):
            names, labels = packed + names, [each[0].split(",") + each for each in labels]
    cells = np.column_stack(
        [
            np.array(labels, object).reshape(len(data), -1).repeat(len(times), axis=0),
            np.tile(np.array(list(times.values()), object), len(data)),
            np.array([_cell(row, k) for row in data for k in times], object),
        ]
    )
    lines = np.repeat([row.line for row in data], len(times))
    names = [*names, "year" if all(map(YEAR.fullmatch, times.values())) else "date", "value"]
    remarks = [row.text for row in sheet.rows if not data[0].line <= row.line <= data[-1].line]
    return Table(pd.DataFrame(cells, lines, dtype=object), names, [""] * len(names), remarks)


def _cell(row: Row, place: int) -> str:
    return row.cells[place] if place < len(row.cells) else ""


def _times_in(row: Row) -> dict[int, str]:
    """The times in a row, by their places, if it is a row of times."""
    times = {k: cell for k, cell in enumerate(row.cells) if is_time(cell)}
    if len(set(times.values())) < 3 or sum(map(is_data, row.cells)) > len(times):
        return {}
    years = {k: match[1] for k, cell in times.items() if (match := YEAR.fullmatch(cell))}
    if all(cell.isdigit() for cell in times.values()):  # Measurements can look like years.
        steps = np.diff(np.array(list(dict.fromkeys(times.values())), np.int64))
        steady = np.mean(steps == np.median(steps)) > 0.6 and 0 < abs(np.median(steps)) <= 10
        if not steady or (len(years) == len(times) and steps.min() * steps.max() <= 0):
            return {}
    return times | years


def stack_days(table: Table) -> Table:
    """A row for each month with its days across, or for each day with the months across."""
    named = {part: _named(table, part) for part in ("year", "month", "day")}
    days = [
        k
        for k, name in enumerate(table.names)
        if re.fullmatch(r"(?i)(d|day|value)?[_ ]?\d\d?", name)
    ]
    months, first = _month_columns(table.names)
    if named["year"] is not None and named["month"] is not None and len(days) == 31:
        across, part = days, "day"
    elif named["year"] is not None and named["day"] is not None and months and first == 1:
        across, part = months, "month"
    else:
        return table
    kept = [k for k in range(len(table.names)) if k < across[0]]
    long = table.cells[kept].iloc[np.arange(len(table.cells)).repeat(len(across))].copy()
    long[len(kept)] = np.tile(np.arange(1, len(across) + 1), len(table.cells))
    values = np.column_stack([table.text(k) for k in across]).ravel()
    long[len(kept) + 1] = pd.Series(values, long.index, dtype=object)
    names = [*table.names[: len(kept)], part, "value"]
    return Table(long, names, [""] * len(names), table.remarks)


def without_impossible_days(table: Table) -> Table:
    """Some tables give every month 31 days, or 1900 a leap day, with no value in them."""
    parts = [_named(table, part) for part in ("year", "month", "day")]
    if None in parts:
        return table
    year, month, day = (pd.to_numeric(table.cells[k], errors="coerce").fillna(1) for k in parts)
    late = np.flatnonzero(day > 28)
    dates = calendar(year.to_numpy()[late], month.to_numpy()[late]) + lasting(
        day.iloc[late] - 1, "D"
    )
    kept, after = np.ones(len(day), bool), max(k or 0 for k in parts) + 1
    for row in late[dates.month != month.to_numpy()[late]]:
        values = map(as_text, table.cells.iloc[row, after:])
        kept[row] = any(
            is_number(v) and not re.fullmatch(r"-9+(\.9*0*)?(e0)?|-32768", v) for v in values
        )
    return table if kept.all() else table.take(kept)


def _named(table: Table, part: str) -> int | None:
    return next((k for k in range(len(table.names)) if is_named(table, k, part)), None)


def stack_months(table: Table, times: Times) -> tuple[Table, Times] | None:
    """A row for each year, with its months or quarters across."""
    if len(times.columns) != 1 or times.index.name != "year" or times.index.dtype.kind != "i":
        return None
    start, names = times.columns[0] + 1, table.names
    across, first = _month_columns(names)
    numbered = [re.sub("^[Mm]?0?", "", name) for name in names[start : start + 12]]
    bare = not any(names) and len(names) - start in (12, 13)
    if not across and (bare or numbered == [str(month) for month in range(1, 13)]):
        across = list(range(start, start + 12))
    quarters = [k for k, name in enumerate(names) if re.fullmatch(r"(?i)q(tr)? ?[1-4]", name)]
    if not (across := across or quarters * (len(quarters) == 4)):
        return None
    if first > 1:
        warn("The months do not begin in January, so each row was taken to end in its year.")
    in_year = np.arange(0, 12, 12 // len(across)) + (first - 12 if first > 1 else 1)
    long = table.cells.iloc[np.arange(len(table.cells)).repeat(len(across)), : across[0]].copy()
    values = np.column_stack([table.text(k) for k in across]).ravel()
    long[across[0]] = pd.Series(values, long.index, dtype=object)
    names = [*names[: across[0]], "Monthly values" if len(across) == 12 else "Quarterly values"]
    dates = calendar(times.index.to_numpy().repeat(len(across)), np.tile(in_year, len(times.index)))
    stacked = Table(long, names, [""] * len(names), table.remarks, table.title)
    return stacked, Times(dates, times.columns, times.how)


def _month_columns(names: list[str]) -> tuple[list[int], int]:
    """The twelve columns that are named after months, and the month of the first."""
    initials = "".join((name[:1] or " ").lower() for name in names)
    for first in range(12):
        if named := re.search("".join(_INITIALS[first:] + _INITIALS[:first]), initials):
            return list(range(*named.span())), first + 1
    return [], 1
