"""The test for a trend when the noise is unknown."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
import scipy

from trendkit.core.covariates import Covariates, with_covariates
from trendkit.core.cycles import find_cycle
from trendkit.core.errors import warn
from trendkit.core.options import confidence_level, one_of
from trendkit.core.record import Data, Record, Times, as_record
from trendkit.core.results import TrendTest, attach
from trendkit.core.seasons import Period
from trendkit.core.values import check_squares
from trendkit.identify.normal_scores import by_ranks
from trendkit.unknown_noise.correlogram import FittedNoise
from trendkit.unknown_noise.design import FEWEST_SPARE_VALUES, Design, line_with_covariates
from trendkit.unknown_noise.doubts import Doubts, find_doubts
from trendkit.unknown_noise.prior import NAME, PRIORS
from trendkit.unknown_noise.regression import Regressions, regress

_NOISES = {"unknown": "unknown noise", "ar1": "AR(1) noise", "random_walk": "a random walk"}


def trend_test(
    y: Data,
    *,
    noise: str = "unknown",
    period: Period = None,
    level: float = 0.95,
    time: Times = None,
    covariates: Covariates = None,
    robust: bool = False,
) -> TrendTest:
    r"""Estimate and test a straight-line trend, allowing for persistence of unknown kind.

    A candidate noise says how closely two values are correlated at each lag. There are 90: quick
    noise (AR(1), or a damped wave), slow noise (AR(1) with a long memory, or fractional), and
    sums of the two. Each has a prior probability, from one formula of eleven numbers.

    1. For each candidate, write its correlations as a matrix :math:`C`, and fit the columns
       :math:`X` (a constant and time) by generalised least squares:
       :math:`\beta = V X^T C^{-1} y`, with :math:`V = (X^T C^{-1} X)^{-1}`. The residuals :math:`e`
       leave :math:`\text{RSS} = e^T C^{-1} e`, on :math:`\nu = n - 2` degrees of freedom. The slope
       then has a t distribution about :math:`b`, of scale :math:`\sqrt{V_{bb}\,\text{RSS}/\nu}`.
    2. Weigh each candidate by its prior probability times its restricted likelihood,
       :math:`\sqrt{|V|/|C|}\;\text{RSS}^{-\nu/2}`, which measures how well it explains :math:`e`.
    3. Mix the t distributions by those weights, into the posterior :math:`F`. The slope is its
       median, the interval is its middle part, and :math:`p = 2\min(F(0), 1 - F(0))`.

    This is Bayesian model averaging, and the p-value is a posterior tail area. The prior was tuned,
    on simulated noise and on climate models, so that it behaves much like a p-value. The test is
    this package's own, and is not exact: the book's methods page has the figures, and
    ``trendkit/unknown_noise/plain.py`` has these three steps on bare arrays.

    Nothing is random. More than 400 values are first averaged, in blocks of nearly equal count,
    down to 400 or fewer. A slope depends on the slow part of the noise, which those keep. The
    effect of a covariate is also estimated inside the blocks, so a quick one is not lost.

    Parameters
    ----------
    y : Series, array or list
        At least 8 values. Gaps and uneven times are allowed.
    noise : {"unknown", "ar1", "random_walk"}
        With ``"ar1"``, only the AR(1) candidates are used; choose it only if you know the noise to
        be of that kind. With ``"random_walk"`` the noise is a running total of shocks, perhaps
        seen through white noise, and the slope is its drift.
    period : int or str, optional
        A seasonal cycle: ``"year"``, ``"week"``, ``"day"``, or its steps, such as 12 for monthly
        data. Each season gets its own mean. For dates, the seasons follow the calendar.
    level : float
        Confidence level of the interval.
    time : array, optional
        Numbers or dates, one for each value. The default is the index of `y`.
    covariates : DataFrame, Series, dict or array, optional
        Other drivers, as further columns of :math:`X`. The slope is then the trend with them held
        fixed. They are matched to `y` by label, and a time that lacks one is left out. Under
        strong persistence, the effect of a step rests mostly on the one jump at its date. A
        Categorical, or a column of words, gets an effect for each level against the first.
    robust : bool
        For skewed values and outliers. The test is run on the normal scores of the ranks, and the
        slope and limits are those which, once taken out of `y`, leave just that verdict.

    Returns
    -------
    TrendTest
        The line passes through the mean of the data, or their median if `robust`. `statistic` is
        the normal score that has the same p-value. `details` holds ``prior`` (its name),
        ``weights`` (the posterior probability of each family of noise), ``rho`` (the weighted
        lag-one correlation, of the blocks if there are any), ``block`` (values in a block),
        ``random_walk`` (True if one is plausible) and ``pvalue_random_walk`` (the p-value if it is
        one). With covariates, ``covariates`` is a table of each one's ``effect``, ``lower``,
        ``upper`` and ``pvalue``. Check the noise with `TrendTest.correlogram`.

    Warns
    -----
    TrendWarning
        If a seasonal cycle was left in. For a significant slope: if a plausible random walk would
        overturn it, or if its yearly means do not confirm it. That last check needs eight years of
        four values or more, and times that are dates or are named as years.

    References
    ----------
    Hoeting, J. A., Madigan, D., Raftery, A. E. and Volinsky, C. T. (1999). "Bayesian model
    averaging: a tutorial". *Statistical Science* 14(4), 382-417.

    Patterson, H. D. and Thompson, R. (1971). "Recovery of inter-block information when block sizes
    are unequal". *Biometrika* 58(3), 545-554.

    Harville, D. A. (1974). "Bayesian inference for variance components using only error contrasts".
    *Biometrika* 61(2), 383-385.

    van der Waerden, B. L. (1952). "Order tests for the two-sample problem and their power".
    *Indagationes Mathematicae* 14, 453-458.

    Examples
    --------
    >>> import trendkit as tk
    >>> brook = tk.datasets.load("delaware_flow", "flat_brook_m3s")
    >>> tk.ols_trend(brook).pvalue < 0.05, tk.trend_test(brook).pvalue < 0.05
    (True, False)
    """
    one_of("noise", noise, _NOISES)
    level = confidence_level(level)
    whole = as_record(y, time, minimum=FEWEST_SPARE_VALUES + 2)
    record, drivers = with_covariates(whole, covariates)
    check_squares(record.values)
    design = line_with_covariates(record, drivers.to_numpy(), period)

    values = record.values[:, None]
    fits = tested = regress(values, design, PRIORS[noise])  # Step 1
    if robust and fits.noisy.item():
        fits, rows, values, height = by_ranks(record.values, design, PRIORS[noise], level)
        tested = regress(values, design, PRIORS[noise])
    else:
        posteriors = [fits.term(j) for j in range(design.terms.shape[1])]  # Steps 2 and 3
        rows = np.hstack([[*each.interval(level), each.pvalue()] for each in posteriors]).T
        height = fits.level[0]
    slope, lower, upper, pvalue = rows[0].tolist()

    doubts = find_doubts(record, values, design, tested, np.array([pvalue < 1 - level]), level)
    details = {
        "prior": NAME,
        **_describe(fits),
        "block": design.block,
        "random_walk": doubts.could_walk.item(),
        "pvalue_random_walk": doubts.walk_pvalue.item(),
    }
    if covariates is not None:
        columns = ["effect", "lower", "upper", "pvalue"]
        details["covariates"] = pd.DataFrame(rows[1:], drivers.columns, columns)
        details["left_out"] = len(whole.observed()) - len(record)
    result = TrendTest(
        slope=slope,
        intercept=float(height - slope * record.time.mean()),
        ci=(lower, upper),
        statistic=float(np.copysign(scipy.special.ndtri(pvalue / 2), slope)),
        pvalue=pvalue,
        n=len(record),
        unit=record.slope_unit,
        method=_name(noise, robust, period, design, fits),
        details=details,
        level=level,
    )
    _warn_of(result, record, design, fits, doubts)
    held_fixed = record.values - design.terms[:, 1:] @ rows[1:, 0]
    fitted = FittedNoise(fits, design) if fits.noisy.item() else None
    return attach(result, record.in_time(held_fixed), fitted)


def _describe(fits: Regressions) -> dict[str, Any]:
    weights: dict[str, float] = {}
    rho = 0.0
    for candidate, weight in zip(fits.prior, fits.weights[:, 0].tolist(), strict=True):
        weight = weight if fits.noisy.item() else 0.0
        weights[candidate.family] = weights.get(candidate.family, 0) + weight
        rho += weight * candidate.lag_one
    return {"weights": weights, "rho": rho}


def _name(noise: str, robust: bool, period: Period, design: Design, fits: Regressions) -> str:
    parts = [f"{'Robust trend' if robust else 'Trend'} test for {_NOISES[noise]}"]
    if period:
        parts.append(f"period {period}")
    if design.covariates:
        parts.append("other drivers held fixed")
    if design.block > 1:
        parts.append(f"on {len(design.clock)} block means")
    return ", ".join(parts) + ("" if fits.noisy.item() else " (the values have no noise)")


def _warn_of(
    result: TrendTest, record: Record, design: Design, fits: Regressions, doubts: Doubts
) -> None:
    if cycle := find_cycle(record, fits.residual[:, 0], design.seasons):
        warn(
            "The test has counted a regular pattern as noise: the values have "
            f"{cycle.description}. {cycle.remedy}."
        )
    elif doubts.walk_overturns.item():
        warn(
            "This record cannot be told from a random walk around its line, and if it is one, "
            f"p = {doubts.walk_pvalue.item():.2g}. Ask whether the quantity could wander without "
            "limit. A bend or a step in the trend has the same effect: plot it."
        )
    elif doubts.years_overturn.item():
        warn(
            "The yearly means do not confirm this trend: for them, "
            f"p = {doubts.yearly_pvalue.item():.2g}. Slow noise can be too faint to see among the "
            "single values, and still make a false trend. Report both results."
        )
    if result.slope == 0 and 0 in result.ci and fits.noisy.item():
        warn("So many values are tied that the slope is pinned at zero. Trust only the p-value.")
