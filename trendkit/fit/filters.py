"""Moving averages, and other weighted sums of neighbouring values."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np
import scipy
from numpy.typing import ArrayLike

from trendkit._fast.long_windows import long_weighted_sums
from trendkit.core.arrays import Floats
from trendkit.core.errors import InputError
from trendkit.core.options import one_of, real_numbers, whole_number
from trendkit.core.record import Data, Record, Times, as_record
from trendkit.core.steps import longest_stretch, places
from trendkit.core.values import has_wild_values
from trendkit.fit.bands import Linear
from trendkit.fit.result import Fit, make_fit

# Each takes positions that would reach -1 and 1 one step beyond the window.
_KERNELS: dict[str, Callable[[Floats], Floats]] = {
    "uniform": np.ones_like,
    "triangular": lambda u: 1 - np.abs(u),
    "parabolic": lambda u: 1 - u**2,
    "hann": lambda u: np.cos(np.pi * u / 2) ** 2,
    "gaussian": lambda u: np.exp(-((3 * u) ** 2) / 2),
    "binomial": lambda u: scipy.stats.binom.pmf(np.arange(len(u)), len(u) - 1, 0.5),
}


def moving_average(
    y: Data, window: int, *, kernel: str = "uniform", centered: bool = True, time: Times = None
) -> Fit:
    """Replace each value by an average of its neighbours.

    There is no trend where the window runs off an end of the record, or holds a gap.

    Parameters
    ----------
    y : Series, array or list
        Values at equal steps, with or without gaps.
    window : int
        Steps in the average. An even window cannot be centred, so the two nearest to it are
        averaged: that makes ``window + 1`` weights, and for the uniform kernel halves the end ones.
    kernel : {"uniform", "triangular", "parabolic", "hann", "gaussian", "binomial"}
        The shape of the weights. The tapered ones let less of the fast variation through.
    centered : bool
        If False, use only the present and the past. The trend then lags the data.
    time : array, optional
        Numbers or dates, one for each value. The default is the index of `y`.

    Returns
    -------
    Fit
        It has a `gain`, a `band` and a `rate`.
        ``params["weights"]`` holds the weights, which sum to 1.

    References
    ----------
    Lyubchich, V. and Gel, Y. R. *Time Series Analysis: Lecture Notes with Examples in R*, section
    3.2.

    Examples
    --------
    >>> moving_average([1, 2, 6, 4, 5], 3).trend.round(6).tolist()
    [nan, 3.0, 4.0, 5.0, nan]
    """
    window = whole_number("window", window, minimum=1)
    one_of("kernel", kernel, _KERNELS)
    record = as_record(y, time, minimum=2)
    halved_ends = bool(centered) and window % 2 == 0
    _check_length(record, window + halved_ends, f"window={window}")
    weights = _KERNELS[kernel](np.linspace(-1, 1, window + 2)[1:-1])
    if halved_ends:
        weights = np.convolve(weights, [0.5, 0.5])
    method = f"{'Moving' if centered else 'Trailing'} average of {window}"
    method += "" if kernel == "uniform" else f", {kernel}"
    return _filter(record, weights / weights.sum(), centered, method)


def linear_filter(y: Data, weights: ArrayLike, *, centered: bool = True, time: Times = None) -> Fit:
    """Replace each value by a weighted sum of its neighbours, with weights of your own.

    Parameters
    ----------
    y : Series, array or list
        Values at equal steps, with or without gaps.
    weights : array
        From the latest value in the window to the earliest, as in R. They are used as given:
        to keep the level of the series, make them sum to 1.
    centered : bool
        If True, there must be an odd number of weights, and the middle one is for the present.
        If False, the first one is.
    time : array, optional
        Numbers or dates, one for each value. The default is the index of `y`.

    Returns
    -------
    Fit
        As for `moving_average`.

    References
    ----------
    Meko, D. M. "Detrending", section 7.2. Notes for *Applied Time Series Analysis*, University of
    Arizona.

    Examples
    --------
    >>> linear_filter([4, 8, 4, 0], [0.25, 0.5, 0.25]).trend.tolist()
    [nan, 6.0, 4.0, nan]
    """
    given = real_numbers("weights", weights)
    if given.ndim != 1 or not given.size or not np.isfinite(given).all():
        raise InputError("weights must be a list of numbers, such as [0.25, 0.5, 0.25].")
    if centered and len(given) % 2 == 0:
        raise InputError(
            f"{len(given)} weights have no middle one. Give an odd number, or pass centered=False."
        )
    record = as_record(y, time, minimum=2)
    _check_length(record, len(given), "This filter")
    return _filter(record, given.copy(), centered, f"Filter of {len(given)} weights")


def weighted_sums(values: Floats, weights: Floats) -> Floats:
    """One sum for each full window; NaN if the window holds one."""
    if len(weights) > 1000 and not has_wild_values(values):
        return long_weighted_sums(values, weights)
    return np.convolve(values, weights, mode="valid")


def filter_response(weights: Floats, lead: int, frequency: Floats) -> np.ndarray:
    """The response of weights whose first one applies `lead` steps ahead of the present."""
    turn = np.exp(-2j * np.pi * frequency)
    response = np.polynomial.polynomial.polyval(turn, weights) * turn ** (-lead)
    symmetric = 2 * lead == len(weights) - 1 and np.allclose(weights, weights[::-1], atol=0)
    return response.real if symmetric else response


def _check_length(record: Record, needed: int, what: str) -> None:
    """Refuse a window that fits nowhere between the ends and the gaps."""
    longest = longest_stretch(record.observed().steps("A moving window"))
    if needed > longest:
        stretch = "longest stretch without a gap" if longest < len(record.observed()) else "record"
        raise InputError(
            f"{what} needs {needed} values in a row, but the {stretch} has {longest}. Use a "
            "shorter window, or lowess or spline, which reach the ends and cross gaps."
        )


def _filter(record: Record, weights: Floats, centered: bool, method: str) -> Fit:
    lead, smooth = len(weights) // 2 if centered else 0, partial(_slide, record, weights, centered)
    record.check_weekends()
    values = record.observed().values
    response, linear = partial(filter_response, weights, lead), Linear(smooth, values)
    return make_fit(
        record, method, smooth(values), {"weights": weights}, response=response, linear=linear
    )


def _slide(record: Record, weights: Floats, centered: bool, values: Floats) -> Floats:
    """The weighted sum at every row, of values that stand in for those present."""
    where = places(record.steps("A moving window"), reach=1)
    grid = np.full(where[-1] + 1, np.nan)
    grid[where[~np.isnan(record.values)]] = values
    size, lead = len(weights), len(weights) // 2 if centered else 0
    return np.pad(weighted_sums(grid, weights), (size - 1 - lead, lead), constant_values=np.nan)[
        where
    ]
