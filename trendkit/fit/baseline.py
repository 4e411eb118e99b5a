"""The span of time that a curve's anomalies are measured from."""

from numbers import Real
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from trendkit.core.arrays import Floats
from trendkit.core.errors import InputError, name_some, warn
from trendkit.core.record import Record

Baseline: TypeAlias = str | tuple[Any, Any] | None


def baseline_rows(record: Record, trend: Floats, baseline: Baseline) -> np.ndarray:
    """The rows of the baseline that have both a value and a curve."""
    usable = ~np.isnan(record.values) & ~np.isnan(trend)
    if isinstance(baseline, str) and baseline == "mean":
        return usable
    if not isinstance(baseline, tuple | list) or len(baseline) != 2:
        raise InputError(
            f"baseline must be 'mean', or a first and last time such as (1951, 1980), not "
            f"{baseline!r:.40}."
        )
    ends = " to ".join(name_some([label]) for label in record.labels[usable][[0, -1]])
    try:
        rows = usable & _between(record, *baseline)
        reaches_beyond = _reaches_beyond(record.take(usable), *baseline)
    except (TypeError, ValueError, KeyError):
        raise InputError(
            f"The baseline {baseline!r:.60} is not in the form of the times, which run from {ends}."
        ) from None
    if not rows.any():
        raise InputError(
            f"No value lies in the baseline {baseline!r:.60}. The curve runs from {ends}."
        )
    if reaches_beyond:
        warn(f"The curve runs only from {ends}, so just that part of the baseline was used.")
    return rows


def _between(record: Record, first: Any, last: Any) -> np.ndarray:
    """Both ends count. Dates and text are read as pandas reads them in a slice."""
    if isinstance(first, Real) and isinstance(last, Real):
        earliest, latest = sorted([float(first), float(last)])
        times = _as_numbers(record, whole_years=earliest.is_integer() and latest.is_integer())
        return np.asarray((times >= earliest) & (times <= latest))
    if record.axis.dates is None:
        raise TypeError("The times are numbers.")
    has_dates = isinstance(record.labels, pd.DatetimeIndex | pd.PeriodIndex)
    labels = record.labels if has_dates else record.axis.dates
    rows = np.zeros(len(record), dtype=bool)
    rows[labels.slice_indexer(first, last)] = True
    return rows


def _reaches_beyond(record: Record, *ends: Any) -> bool:
    """Whether an end lies a step or more outside the record. Dates are compared by their years."""
    if record.axis.dated:
        numbers = [end if isinstance(end, Real) else pd.Timestamp(str(end)).year for end in ends]
    else:
        numbers = list(ends)
    times = _as_numbers(record, whole_years=True)
    outside = max(times.min() - min(numbers), max(numbers) - times.max())
    return bool(outside >= (1 - 1e-6) * np.diff(np.unique(times)).min(initial=np.ptp(times) + 1))


def _as_numbers(record: Record, whole_years: bool) -> np.ndarray:
    """The times as the caller counts them. With `whole_years`, all of a year has its number."""
    if whole_years and record.axis.dates is not None:
        return np.asarray(record.axis.dates.year)
    # Rounded, so that a time which is rebuilt from the origin equals the one that was given.
    times = np.round(-record.time if record.axis.backward else record.time, 9)
    return np.floor(times) if whole_years and record.axis.unit == "year" else times
