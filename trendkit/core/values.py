"""Turn the values of a series into floats, with NaN for those that are missing."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from trendkit.core.arrays import Floats
from trendkit.core.errors import InputError, name_some, warn
from trendkit.core.options import real_number, real_numbers

#: The attributes by which a netCDF file says how its numbers are stored.
STORAGE = {"_FillValue", "missing_value", "scale_factor", "add_offset", "_Unsigned"}
STORAGE |= {"valid_range", "valid_min", "valid_max"}
_LOW_MARKS = -np.array([99, 99.9, 99.99, 999, 999.9, 999.99, 9999, 9999.9, 99999, 32768])
_HIGH_MARKS = np.array([999.9, 9999, 9999.9, 99999, 9.96921e36])
LARGEST = 1e140  # Its square still fits in a float.
_LOG_OF_ZERO = (
    "If that is the logarithm of a zero, do not drop it, since that would bias the trend: test the "
    "square roots, or fit a Poisson or negative-binomial model for counts (lesson 22). "
)
MARK_ADVICE = "If it marks a missing value, replace it with NaN, or read the file with read_series."


def as_floats(series: pd.Series, labels: pd.Index) -> Floats:
    if series.dtype.kind in "mMc":
        raise InputError(f"The values must be real numbers, not {series.dtype}.")
    if series.dtype.kind not in "biuf":
        values = _from_objects(series.astype(object), labels)
    elif series.attrs.keys() & STORAGE and isinstance(series.dtype, np.dtype):
        check_storage(series.dtype, series.attrs)
        values = decode(series.to_numpy(), series.attrs)
    else:
        values = series.to_numpy(dtype=float, na_value=np.nan, copy=True)
    if np.isinf(values).any():
        advice = _LOG_OF_ZERO if np.isneginf(values).any() else ""
        raise InputError(
            f"The value is infinite at {name_some(labels[np.isinf(values)])}. {advice}"
            "Replace it with NaN if it is missing."
        )
    if (huge := np.abs(values) > LARGEST).any():
        raise InputError(f"The value at {name_some(labels[huge])} is too large. {MARK_ADVICE}")
    if not np.isnan(mark := suspected_marks(values[None])[0]):
        warn(
            f"{mark:g} at {name_some(labels[values == mark])} lies far from the other values, "
            f"and was used as data. {MARK_ADVICE}"
        )
    return values


def check_squares(values: Floats) -> None:
    """Refuse values whose squares would round to zero, which would look like no noise at all."""
    if 0 < np.abs(values).max() < 1 / LARGEST:
        raise InputError("The values are too small to be squared. Change their unit.")


def _from_objects(series: pd.Series, labels: pd.Index) -> Floats:
    series = series.mask(np.array([item is np.ma.masked for item in series], dtype=bool))
    try:
        numbers = pd.to_numeric(series, errors="coerce")
    except (TypeError, OverflowError):
        raise InputError("Expected a list of numbers, but some items are not.") from None
    if (unread := (numbers.isna() & series.notna()).to_numpy()).any():
        raise InputError(
            f"The value {series[unread].iloc[0]!r} at {name_some(labels[unread][:1])} is not "
            "a number. If it marks a missing value, replace it with NaN."
        )
    if numbers.dtype.kind == "c":
        raise InputError("The values must be real numbers, not complex ones.")
    return numbers.to_numpy(dtype=float, na_value=np.nan, copy=True)


def check_storage(dtype: np.dtype, attrs: Mapping[Any, Any]) -> None:
    """Whole numbers are still packed. Floats may or may not be, since attrs outlive arithmetic."""
    scale, offset = _scaling(attrs)
    if dtype.kind == "f" and (scale, offset) != (1, 0):
        warn(
            f"The attrs declare scale_factor={scale:g} and add_offset={offset:g}, but the values "
            "are floats, which may have been unpacked already. They were used as they stand. If "
            "they are still packed, apply xarray.decode_cf; if not, delete those attrs."
        )


def decode(stored: np.ndarray, attrs: Mapping[Any, Any]) -> Floats:
    """Apply the fill values and the packing that the CF conventions declare."""
    missing = np.zeros(stored.shape, dtype=bool)
    for key in {"_FillValue", "missing_value"} & attrs.keys():
        for mark in real_numbers(key, attrs[key]).ravel():
            # A mark of 1e20 is not quite the same number in single precision.
            missing |= np.abs(stored - mark) <= 1e-7 * abs(mark) * (stored.dtype.kind == "f")
    if stored.dtype.kind == "i" and str(attrs.get("_Unsigned")).lower() == "true":
        stored = stored.astype(f"u{stored.dtype.itemsize}")
    values = stored.astype(float)
    if stored.dtype.kind in "iu":
        limits = attrs.get("valid_min", -np.inf), attrs.get("valid_max", np.inf)
        valid = real_numbers("valid_range", attrs.get("valid_range", limits))
        if valid.min() == valid.flat[0]:
            missing |= (values < valid.min()) | (values > valid.max())
        scale, offset = _scaling(attrs)
        values = values * scale + offset
    values[missing] = np.nan
    return values


def _scaling(attrs: Mapping[Any, Any]) -> tuple[float, float]:
    scale, offset = (
        real_number(key, np.ravel(attrs.get(key, default))[0])
        for key, default in (("scale_factor", 1), ("add_offset", 0))
    )
    return scale, offset


def suspected_marks(rows: Floats) -> Floats:
    """For each row, a number such as -999 that lies far from all its others; or else NaN."""
    found = np.full(len(rows), np.nan)
    for extreme, marks in ((np.fmin, _LOW_MARKS), (np.fmax, _HIGH_MARKS)):
        ends = extreme.reduce(rows, axis=1, dtype=float, initial=np.nan)
        for row in np.flatnonzero((np.abs(ends[:, None] / marks - 1) < 1e-6).any(axis=1)):
            others = rows[row][np.abs(rows[row] - ends[row]) > 0].astype(float)
            if len(np.unique(others)) >= 5:
                apart = np.abs(others - ends[row]).min() > 2 * np.ptp(others)
                found[row] = ends[row] if apart or ends[row] < 0 <= others.min() else found[row]
    return found


def tame_range(values: Floats) -> float:
    """Beyond this distance from the median, a value's rounding error would drown the others."""
    distances = np.abs(values - np.nanmedian(values))
    return 1e8 * float(np.median(distances[distances > 0])) if np.nanmax(distances) else np.inf


def has_wild_values(values: Floats) -> bool:
    return bool(np.nanmax(values) - np.nanmin(values) > tame_range(values))


def without_rounding(result: Floats, source: Floats, centre: float = 0.0) -> Floats:
    """Make a result constant if it varies only by the rounding error of its source.

    Otherwise a test of ranks, which sees no difference in size, would find a trend in that error.
    """
    present = result[~np.isnan(result)]
    rounding = 64 * np.spacing(np.nanmax(np.abs(source)))
    if not present.size or np.ptp(present) > rounding:
        return result
    level = np.median(present)
    return np.where(np.isnan(result), np.nan, centre if abs(level - centre) <= rounding else level)
