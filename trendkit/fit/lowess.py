"""Lowess: a small weighted regression at every time."""

from __future__ import annotations

from functools import partial

import numpy as np

from trendkit._fast.local_sums import local_fits_by_sums
from trendkit.core.arrays import Floats
from trendkit.core.errors import InputError, warn
from trendkit.core.limits import MOST_TERMS
from trendkit.core.options import share, whole_number
from trendkit.core.record import Data, Times, as_record
from trendkit.core.values import tame_range
from trendkit.fit.bands import Linear
from trendkit.fit.filters import filter_response
from trendkit.fit.result import Fit, make_fit


def lowess(
    y: Data, fraction: float = 2 / 3, *, degree: int = 1, iterations: int = 3, time: Times = None
) -> Fit:
    r"""Estimate the trend at each time from a regression on the values nearest to it.

    A neighbour at distance :math:`d` has the tricube weight :math:`(1 - |d/h|^3)^3`, where
    :math:`h` is the distance to the furthest neighbour. Each further pass refits with that tricube
    weight times a fresh robustness weight :math:`(1 - u^2)^2`, where :math:`u` is the value's last
    residual over six times the median absolute residual. It is zero if :math:`|u| > 1`.

    Parameters
    ----------
    y : Series, array or list
        The values. Gaps and uneven times are allowed.
    fraction : float
        The share of the values that count as neighbours: the span. Larger is smoother.
    degree : {0, 1, 2}
        Fit a local mean, line or parabola.
    iterations : int
        Robustness passes after the first fit. With 0, outliers count in full.
    time : array, optional
        Numbers or dates, one for each value. The default is the index of `y`.

    Returns
    -------
    Fit
        It has a `band` and a `rate`; and with equal steps and ``iterations=0``, a `gain`. `params`
        holds ``neighbours`` and ``robustness``, each value's weight in the last pass.

    Warns
    -----
    TrendWarning
        If the robustness passes discard a quarter of the values, or the wet days among dry ones.

    References
    ----------
    Cleveland, W. S. (1979). "Robust locally weighted regression and smoothing scatterplots".
    *Journal of the American Statistical Association* 74(368), 829-836.

    Examples
    --------
    >>> import trendkit as tk
    >>> round(float(tk.lowess(tk.datasets.load("nile_flow"), iterations=0).trend[1871]), 1)
    1159.6
    """
    degree, iterations = (
        whole_number("degree", degree, 0),
        whole_number("iterations", iterations, 0, MOST_TERMS),
    )
    if degree > 2:
        raise InputError(f"degree must be 0, 1 or 2, not {degree}. For more bends, lower fraction.")
    # The furthest neighbour on each side may have no weight.
    fewest = degree + 3
    record = as_record(y, time, minimum=fewest)
    seen = record.observed()
    neighbours = int(share("fraction", fraction) * len(seen) + 1e-7)
    if neighbours < fewest:
        enough = np.ceil(1e3 * fewest / len(seen)) / 1e3
        raise InputError(
            f"fraction={fraction:g} of {len(seen)} values leaves {neighbours} neighbours, and "
            f"degree {degree} needs {fewest}. Use at least {enough:g}."
        )
    level = np.median(seen.values)  # Taken off, so that a large offset costs no digits.
    anomalies, present = seen.values - level, ~np.isnan(record.values)
    smooth = partial(local_fits, seen.elapsed, record.elapsed, neighbours, degree)

    # The first fit only shows which values are outliers, so one that is millions of times further
    # out than the rest can be reined in, before its rounding error drowns them.
    tame = tame_range(seen.values) if iterations else np.inf
    robustness, cutoff = np.ones(len(seen)), np.inf
    trend = smooth(robustness, anomalies.clip(-tame, tame))
    for _ in range(iterations):
        residual = np.abs(anomalies - trend[present])
        if 6 * np.median(residual) <= 1e-12 * np.abs(anomalies.clip(-tame, tame)).mean():
            break  # Most values are fitted exactly, so there is no scale to judge the rest by.
        cutoff = 6 * np.median(residual)
        u = np.minimum(residual, cutoff) / cutoff
        robustness = (1 - u**2) ** 2
        again = smooth(robustness, anomalies)
        trend = np.where(np.isnan(again), trend, again)
    _check_discarded(anomalies, robustness == 0)

    method = f"Lowess, fraction {fraction:.3g}" + (f", degree {degree}" if degree != 1 else "")
    by_row = np.full(len(record), np.nan)
    by_row[present] = robustness
    params = {"neighbours": neighbours, "robustness": record.series(by_row, unit="")}
    is_filter = iterations == 0 and record.axis.steps is not None
    response = partial(_response, neighbours // 2, degree) if is_filter else None
    tamed = anomalies.clip(trend[present] - cutoff, trend[present] + cutoff)
    linear = Linear(partial(smooth, robustness), tamed)
    return make_fit(record, method, trend + level, params, response=response, linear=linear)


def local_fits(
    t: Floats, targets: Floats, neighbours: int, degree: int, robustness: Floats, y: Floats
) -> Floats:
    """At each target time, the height of a weighted regression. NaN if nothing has any weight."""
    if len(t) > 12:  # The same answer, faster.
        return local_fits_by_sums(t, y, targets, neighbours, degree, robustness)
    return np.array([local_fit(t - at, y, neighbours, degree, robustness) for at in targets])


def local_fit(d: Floats, y: Floats, neighbours: int, degree: int, robustness: Floats) -> float:
    """One regression on the distance d from the target. Its constant is the height there."""
    h = np.sort(np.abs(d))[neighbours - 1]
    weights = (1 - np.minimum(np.abs(d / h), 1) ** 3) ** 3 * robustness
    terms = min(degree + 1, int(np.sum(weights > 1e-12)))  # One value cannot hold a line.
    if terms == 0:
        return np.nan
    root = np.sqrt(weights)
    powers = np.vander(d / h, terms, increasing=True)
    return float(np.linalg.lstsq(root[:, None] * powers, root * y)[0][0])


def _check_discarded(anomalies: Floats, discarded: np.ndarray) -> None:
    """Where most values are the same, such as zero, all the others look like outliers."""
    mostly_one_value = np.mean(anomalies == 0) > 0.4 and discarded.mean() > 0.02
    if discarded.sum() > 5 and (mostly_one_value or discarded.mean() > 0.25):
        warn(
            f"The robustness passes gave no weight to {discarded.mean():.0%} of the values, so the "
            "curve follows the commonest values and may be far from the mean. For skewed data "
            "such as daily rain, pass iterations=0."
        )


def _response(reach: int, degree: int, frequency: Floats) -> np.ndarray:
    """What lowess keeps of a wave. Away from the ends, it is a weighted moving average."""
    d = np.arange(-reach, reach + 1) / reach
    root = np.sqrt((1 - np.abs(d) ** 3) ** 3)
    weights = np.linalg.pinv(root[:, None] * np.vander(d, degree + 1, increasing=True))[0] * root
    return filter_response(weights, reach, frequency).real
