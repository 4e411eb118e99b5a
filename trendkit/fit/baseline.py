"""The span of time that a curve's anomalies are measured from."""

from numbers import Real
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from trendkit.core.arrays import Floats
from trendkit.core.errors import InputError, name_some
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
    except (TypeError, ValueError, KeyError):
        raise InputError(
            f"The baseline {baseline!r:.60} is not in the form of the times, which run from {ends}."
        ) from None
    if not rows.any():
        raise InputError(
            f"No value lies in the baseline {baseline!r:.60}. The curve runs from {ends}."
        )
    return rows


def _between(record: Record, first: Any, last: Any) -> np.ndarray:
    """Both ends count. For dates, a number is a whole year, and text is read as pandas reads it."""
    dates = record.axis.dates
    if isinstance(first, Real) and isinstance(last, Real):
        earliest, latest = sorted([float(first), float(last)])
        times = record.time if dates is None else dates.year.to_numpy()
        times = -times if record.axis.backward else times
        slack = 1e-6 * record.step if dates is None else 0
        return np.asarray((times >= earliest - slack) & (times <= latest + slack))
    if dates is None:
        raise TypeError("The times are numbers.")
    labels = (
        record.labels if isinstance(record.labels, pd.DatetimeIndex | pd.PeriodIndex) else dates
    )
    rows = np.zeros(len(record), dtype=bool)
    rows[labels.slice_indexer(first, last)] = True
    return rows
