"""The times that lie beyond a record."""

from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd

from trendkit.core.arrays import Integers
from trendkit.core.errors import InputError
from trendkit.core.labels import DAYS_PER_YEAR, lasting, pack, read_labels
from trendkit.core.record import Record
from trendkit.core.time_axis import TimeAxis, days_between


def labels_at(record: Record, ahead: Integers) -> pd.Index:
    """The times so many steps after the last row, of the same kind as the record's own."""
    steps = record.steps("A forecast")
    span = int(steps[-1] - steps[0])
    given = record.labels
    if isinstance(given, pd.PeriodIndex) and not record.axis.week:
        stride = (given[-1].ordinal - given[0].ordinal) // span
        future = pd.PeriodIndex.from_ordinals(given[-1].ordinal + stride * ahead, freq=given.freq)
        return future.rename(given.name)
    labels = read_labels(given)
    if isinstance(labels, pd.DatetimeIndex):
        dates = _dates_at(record, labels, ahead).rename(labels.name)
        if isinstance(given, pd.PeriodIndex):
            return dates.to_period(given.freq)
        if given.dtype.kind in "iuf":
            return pack(dates, like=given)
        with suppress(pd.errors.OutOfBoundsDatetime):  # Nanoseconds end in 2262.
            dates = dates.as_unit(labels.unit)
        return dates
    if labels.dtype.kind in "iu" and record.step.is_integer():
        stride = (int(labels[-1]) - int(labels[0])) // span
        return pd.Index(int(labels[-1]) + stride * ahead, name=labels.name)
    return pd.Index(labels[-1] + (labels[-1] - labels[0]) / span * ahead, name=labels.name)


def axis_at(record: Record, ahead: Integers) -> TimeAxis:
    """The same times, measured as the record's are."""
    axis, steps = record.axis, record.steps("A forecast")[-1] + ahead
    future = replace(axis, elapsed=axis.elapsed[-1] + record.step * ahead, steps=steps)
    if axis.dates is None:
        return future
    dates = _dates_at(record, axis.dates, ahead)
    days = days_between(axis.dates.to_numpy()[-1], dates.to_numpy())
    elapsed = future.elapsed if axis.months else axis.elapsed[-1] + days / DAYS_PER_YEAR
    return replace(future, elapsed=elapsed, dates=dates)


def _dates_at(record: Record, dates: pd.DatetimeIndex, ahead: Integers) -> pd.DatetimeIndex:
    reached = record.time[-1] + record.step * ahead
    if not np.all((reached >= 1) & (reached < 9999)):
        raise InputError("That would reach a date outside the years 1 to 9999. Use fewer steps.")
    freq, axis = dates.freq, record.axis
    dates = dates if dates.nanosecond.any() else dates.as_unit("us")
    clock = dates.tz_localize(None)
    last, days = clock.to_numpy()[-1], record.step * DAYS_PER_YEAR
    today = last.astype("datetime64[D]")
    if (
        axis.months and freq is not None and freq.rule_code[0] not in "MQYA"
    ):  # Such as business months.
        return pd.DatetimeIndex([dates[-1] + int(k) * freq for k in ahead], dtype=dates.dtype)
    if axis.months:
        day = 31 if clock.is_month_end.all() else clock.day[-1]
        found = _day_of(last.astype("datetime64[M]") + lasting(axis.months * ahead, "M"), day)
    elif axis.week:
        found = np.busday_offset(today, ahead, weekmask=axis.week)
    elif axis.per_year:
        found = _same_dates_in_other_years(record, clock, ahead)
    elif round(days) >= 1 and (clock - clock.normalize()).nunique() == 1:
        # The last visit may itself have been late, so go by where the schedule has it.
        interval = round(days) if abs(days - round(days)) < 0.1 else days
        since = days_between(last, clock.to_numpy())
        late = np.median(interval * (record.clock - record.clock[-1]) - since)
        found = today + lasting(np.rint(interval * ahead - late), "D")
    else:
        span = int(np.ptp(record.steps("A forecast")))
        return pd.DatetimeIndex(dates[-1] + (dates[-1] - dates[0]) / span * ahead)
    # Whole days follow the wall clock through a change to summer time.
    return pd.DatetimeIndex(found + (last - today)).tz_localize(
        dates.tz, ambiguous=np.ones(len(ahead), dtype=bool), nonexistent="shift_forward"
    )


def _day_of(months: np.ndarray, day: int | np.ndarray) -> np.ndarray:
    """That day of each month, or its last if it has fewer."""
    last = (months + lasting(1, "M")).astype("datetime64[D]") - lasting(1, "D")
    return np.minimum(months.astype("datetime64[D]") + lasting(day - 1, "D"), last)


def _same_dates_in_other_years(
    record: Record, dates: pd.DatetimeIndex, ahead: Integers
) -> np.ndarray:
    """For a schedule that restarts each January: count on from the latest row at the same slot."""
    steps, count = record.steps("A forecast"), record.axis.per_year
    wanted = steps[-1] + ahead
    latest = np.full(count, len(steps) - 1)  # A slot never seen is counted from the last row.
    latest[steps % count] = np.arange(len(steps))
    rows = latest[wanted % count]
    years, slots = np.divmod(wanted - steps[rows], count)
    start = dates.to_numpy()[rows].astype("datetime64[Y]") + lasting(years, "Y")
    if dates.day_of_year.nunique() < (100 * dates.month + dates.day).nunique():
        found = start + lasting(dates.day_of_year[rows] - 1, "D")
    else:
        months = start + lasting(dates.month[rows] - 1, "M")
        found = _day_of(months, dates.day.to_numpy()[rows])
    return np.asarray(found + lasting(np.rint(slots * 365 / count), "D"))
