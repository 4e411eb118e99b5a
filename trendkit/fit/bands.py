"""The limits of a curve and of its rate, under noise of unknown kind.

This is `unknown_noise.plain.band` for any smoother, season and length.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import scipy

from trendkit._fast.correlation_matrices import correlation_matrices
from trendkit.core.arrays import Floats
from trendkit.core.cycles import has_yearly_cycle
from trendkit.core.errors import InputError
from trendkit.core.limits import check_size
from trendkit.core.line import fit_line
from trendkit.core.record import Record
from trendkit.unknown_noise.design import Design, set_up
from trendkit.unknown_noise.posterior import Posterior
from trendkit.unknown_noise.prior import PRIOR
from trendkit.unknown_noise.regression import Regressions, regress
from trendkit.unknown_noise.simulation import draw_noise

_MOST_TIMES = 500  # The width changes slowly, so between so many times it is interpolated.
_DRAWS = 10_000
_HIGHEST_SIMULTANEOUS_LEVEL = 0.999  # Beyond this, too few of the draws lie outside.
#: From a curve to what is wanted of it, at every row: its height, its anomaly or its rate.
Measure = Callable[[Floats], Floats]


@dataclass(frozen=True)
class Linear:
    """What the band of a curve needs, if the curve is a weighted sum of the values."""

    #: From values in place of those that are present, to the curve at every row.
    smooth: Callable[[Floats], Floats]
    #: The values that are present, less any season or wild outlier; and the season's period.
    values: Floats
    period: float | str | None = None
    #: For a regression, its terms. A smoother has none.
    terms: Floats | None = None
    #: The curve has a continuous slope, so a cubic through its points gives the rate.
    cubic: bool = False


def limits(
    record: Record,
    trend: Floats,
    linear: Linear,
    measure: Measure,
    level: float,
    simultaneous: bool,
) -> tuple[Floats, Floats]:
    """At each row: that measure of the curve, and the half-width of its limits."""
    if simultaneous and level > _HIGHEST_SIMULTANEOUS_LEVEL:
        raise InputError(
            f"Simultaneous limits need a level of {_HIGHEST_SIMULTANEOUS_LEVEL} or less."
        )
    seen, t = record.observed(), record.elapsed
    period = _period(seen, linear)
    rows = set_up(seen, np.empty((len(seen), 0)), period)

    centre = measure(trend)
    defined = np.flatnonzero(~np.isnan(centre))
    if not defined.size:
        raise InputError("The curve has too few points in a row to have a rate.")
    times = defined[np.unique(np.linspace(0, len(defined) - 1, _MOST_TIMES).round().astype(int))]

    def measured(curve: Floats) -> Floats:
        return np.nan_to_num(measure(np.where(np.isnan(trend), np.nan, curve))[times])

    # Smoothing a 1 among zeros shows what each value, or block of values, adds to the curve.
    block = np.repeat(np.arange(len(rows.clock)), np.diff(rows.edges))
    present = ~np.isnan(record.values)
    smoother, df = np.empty((len(times), len(rows.clock))), 0.0
    for column in range(len(rows.clock)):
        effect = linear.smooth(np.where(block == column, 1.0, 0.0))
        smoother[:, column] = measured(effect)
        df += np.nan_to_num(effect[present][block == column]).mean()

    design = set_up(seen, _terms(seen, linear, df, rows), period)
    fits = regress(linear.values[:, None], design, PRIOR)
    quick_variance = 0.0  # What the curve keeps of the noise inside the blocks.
    if design.block > 1:
        inside = (fits.residual - design.average(fits.residual)[block])[:, 0]
        quick_variance = float(np.mean(measured(linear.smooth(inside)) ** 2))
    unit_variances = [
        np.vecdot(smoother @ c, smoother) for c in correlation_matrices(rows.clock, PRIOR)
    ]
    se = np.sqrt(fits.variance * np.clip(unit_variances, 1e-100, None) + quick_variance)
    weights = np.broadcast_to(fits.weights, se.shape)
    margin = Posterior(weights, np.zeros_like(se), se, fits.df).quantile((1 + level) / 2)
    if simultaneous and fits.noisy.item():
        margin *= _widening(smoother, rows.clock, fits, quick_variance, margin, level)
    return centre, np.interp(t, t[times], margin)


def _widening(
    smoother: Floats,
    clock: Floats,
    fits: Regressions,
    quick_variance: float,
    margin: Floats,
    level: float,
) -> float:
    """The factor on the pointwise limits that makes them hold at every time at once."""
    rng = np.random.default_rng(0)  # Fixed, so that the same record always gets the same limits.
    errors = smoother @ draw_noise(fits, clock, _DRAWS, rng)
    if quick_variance:
        errors += rng.normal(0, np.sqrt(quick_variance), errors.shape)
    errors /= np.sqrt(rng.chisquare(fits.df, _DRAWS) / fits.df)  # The variance is uncertain too.
    worst = np.max(np.abs(errors) / margin[:, None], axis=0)
    return max(float(np.quantile(worst, level)), 1.0)


def _period(seen: Record, linear: Linear) -> float | str | None:
    """A yearly cycle is no noise, whether the smoother takes it out or follows it."""
    if linear.period is not None or linear.terms is not None:
        return linear.period
    yearly = has_yearly_cycle(seen, fit_line(seen.elapsed, linear.values).residual[:, None])
    return "year" if yearly[0] and np.ptp(seen.elapsed) > 2 else None


def _terms(seen: Record, linear: Linear, df: float, rows: Design) -> Floats:
    """The noise is judged from what is left by terms as flexible as the curve itself."""
    count = round(df) + 1 if linear.terms is None else linear.terms.shape[1]
    if count > 0.5 * len(rows.clock):
        raise InputError(
            f"The curve has about {count} degrees of freedom, which leaves too little of the "
            f"record to judge the noise by. Stiffen it to {len(rows.clock) // 2} or fewer."
        )
    check_size("The record's length times the curve's degrees of freedom", len(seen) * count)
    return _b_spline_basis(seen.elapsed, count) if linear.terms is None else linear.terms


def _b_spline_basis(t: Floats, count: int) -> Floats:
    """Cubic B-splines, less the first: with a constant, they have `count` degrees of freedom."""
    knots = np.quantile(t, np.linspace(0, 1, max(count, 4) - 2))
    basis = scipy.interpolate.BSpline.design_matrix(t, np.pad(knots, 3, mode="edge"), 3)
    return np.asarray(basis.toarray()[:, 1:])


def slope_of(t: Floats, cubic: bool, curve: Floats) -> Floats:
    """The slope at each row; NaN where the curve is missing, or beside such a row."""
    defined, slope = np.flatnonzero(~np.isnan(curve)), np.full(len(t), np.nan)
    inside = slice(defined[0], defined[-1] + 1) if defined.size else slice(0)
    if cubic and defined.size == defined[-1] + 1 - defined[0]:
        slope[inside] = scipy.interpolate.CubicSpline(t[inside], curve[inside])(t[inside], 1)
    elif defined.size > 1:
        slope[inside] = np.gradient(curve[inside], t[inside])
    return np.where(np.isnan(curve), np.nan, slope)
