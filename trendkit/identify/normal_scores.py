"""The robust form of `trend_test`: the same test, on the normal scores of the ranks.

Take a trial slope out of the values, rank what is left, and give each rank the value that it would
have in a normal sample. The estimate is the slope that leaves these scores no trend, and the limits
are those that leave one just short of significant. A value far from the line says little about
the trend, so its score fades to zero between 2.5 and 4 standard deviations from a first fit.
"""

from collections.abc import Callable

import numpy as np
import pandas as pd
import scipy

from trendkit.core.arrays import Floats
from trendkit.unknown_noise.design import Design
from trendkit.unknown_noise.prior import Prior
from trendkit.unknown_noise.regression import Regressions, regress


def by_ranks(
    y: Floats, design: Design, prior: Prior, level: float
) -> tuple[Regressions, Floats, Floats, float]:
    """The fits; a row of estimate, limits and p for each term; the scores tested; the median."""
    x, count = design.terms, design.terms.shape[1]
    # When one coefficient moves, the others follow it as they would in least squares.
    inverse = np.linalg.inv((x / x.std(axis=0)).T @ (x / x.std(axis=0))) / np.outer(
        *[x.std(axis=0)] * 2
    )
    directions = inverse / np.diag(inverse)[:, None]
    distances = np.abs(y - np.median(y))
    strides = np.median(distances[distances > 0]) * np.sqrt(np.diag(inverse))
    beta, fade = np.zeros(count), np.ones(len(y))

    def scores_with(j: int, b: float) -> Floats:
        left = _less_season(y - x @ (beta + (b - beta[j]) * directions[j]), design)
        scores = scipy.special.ndtri(scipy.stats.rankdata(left) / (len(y) + 1))
        return (fade * scores)[:, None]

    def fits_with(j: int, b: float) -> Regressions:
        return regress(scores_with(j, b), design, prior)

    def leaving(j: int, share: float) -> float:
        """The coefficient that leaves this share of belief in one below it."""

        def excess(b: float) -> float:
            return fits_with(j, b).term(j).below_zero().item() - share

        return _crossing(excess, beta[j], strides[j])

    for sweep in range(2 if count == 1 else 4):
        if sweep == 1:  # The first fit shows which values lie far out.
            fade = _fade(_less_season(y - x @ beta, design))
        for j in range(count):
            beta = beta + (leaving(j, 0.5) - beta[j]) * directions[j]
    rows = []
    for j in range(count):
        lower, upper = leaving(j, (1 - level) / 2), leaving(j, (1 + level) / 2)
        pvalue = fits_with(j, 0).term(j).pvalue().item()
        rows.append([beta[j], min(lower, beta[j]), max(upper, beta[j]), pvalue])
    return fits_with(0, beta[0]), np.array(rows), scores_with(0, 0), float(np.median(y - x @ beta))


def _less_season(values: Floats, design: Design) -> Floats:
    """Otherwise the ranks would mostly tell the season."""
    if design.seasons.count == 1:
        return values
    values = values - design.seasons.drift(design.axis, values)(design.axis)
    return np.asarray(values - pd.Series(values).groupby(design.season).transform("median"))


def _fade(residual: Floats) -> Floats:
    distance = np.abs(residual - np.median(residual))
    if distance.any():
        distance /= np.median(distance[distance > 0]) / 0.6745  # In standard deviations, robustly.
    return np.interp(distance, [2.5, 4], [1, 0])


def _crossing(rising: Callable[[float], float], start: float, stride: float) -> float:
    """Walk from `start`, in ever longer strides, to where a rising function crosses zero."""
    side = np.sign(rising(start))
    if side == 0:
        return start
    near = start
    for doubling in range(40):
        far = start - side * stride * 2.0**doubling
        if np.sign(rising(far)) != side:
            # Ranks move in jumps, so more digits than these would mean nothing.
            found = scipy.optimize.brentq(rising, near, far, xtol=1e-4 * stride)
            return 0.0 if abs(found) < 1e-3 * stride else float(found)
        near = far
    return float(-side * np.inf)
