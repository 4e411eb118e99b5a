"""What the report leads with: the scale, the shape, the latest rate and the band."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from trendkit.core.arrays import Floats
from trendkit.core.errors import InputError, held_warnings
from trendkit.core.results import StepTest, TrendTest
from trendkit.fit.polynomial import polynomial
from trendkit.fit.result import band_about_mean
from trendkit.identify.mann_kendall import mann_kendall, sen_slope
from trendkit.identify.pettitt import pettitt
from trendkit.identify.trend_test import trend_test
from trendkit.report.means import Means, average
from trendkit.report.scale import calls_for_logs, logarithms, mostly_tied, outliers
from trendkit.report.season import Tested, smooth_trend
from trendkit.report.shape import LEVEL, Shape, find_shape, pvalue_if_walk
from trendkit.report.units import Estimate, Units, choose_units


@dataclass(frozen=True)
class Summary:
    """Slopes and levels are as fitted. `units` turns them into what is reported."""

    scale: str
    means: Means
    #: The means less any season that is still in them.
    adjusted: Floats
    shape: Shape
    #: The options, of "scale" and "shape", that the user has set.
    asked: set[str]
    #: How many means are outliers, and how many were pulled in before the search for a shape.
    outliers: int
    pulled_in: int
    #: One straight line through the whole record, on this scale.
    line: TrendTest
    #: The slope over the last stretch, and the place among the means where that begins.
    slope: Estimate
    since: int
    units: Units
    #: A smooth curve through the means, with limits about its own mean; and its slope, with limits.
    band: pd.DataFrame
    rate: pd.DataFrame
    published: TrendTest | StepTest
    #: The p-value of the conclusion under a random walk, if one is plausible and overturns it.
    walk_pvalue: float | None


def summarise(tested: Tested, plain: TrendTest, wanted: str | None, scale: str | None) -> Summary:
    """`plain` is the straight line through the values as they are."""
    asked = {name for name, value in {"shape": wanted, "scale": scale}.items() if value}
    logs = scale == "log" or (scale is None and calls_for_logs(tested.seen))
    y = logarithms(tested.series) if logs else tested.series
    means = searched = average(tested, y)
    shape, line = find_shape(means, wanted), plain

    count, excess = outliers(shape.residual)[0], np.zeros(len(means.values))
    noisy = np.std(shape.residual) > 1e-9 * np.ptp(means.values)
    if scale is None:
        scale = "log" if logs else "plain"
        if count and noisy and not logs and not mostly_tied(means.values):
            scale = "robust"
    if scale == "robust":
        # A wild value drags a fit, so it is first pulled toward Sen's line, which it cannot drag.
        values = shape.trend + shape.residual
        excess = outliers(values - sen_slope(means.elapsed, values) * means.elapsed)[1]
        second = find_shape(replace(means, values=means.values - excess), wanted)
        recount, excess = outliers(second.residual + excess)
        count, searched = recount or count, replace(means, values=means.values - excess)
        shape = find_shape(searched, wanted)
        line = trend_test(means.values, period=means.period, robust=True)
    elif logs:
        line = trend_test(y, period=tested.period)

    adjusted = shape.trend + shape.residual + (means.values - searched.values).to_numpy()
    if shape.kind == "line":  # Show the slope that is reported, which is not that of least squares.
        rise = line.slope * means.elapsed
        centre = np.median if scale == "robust" else np.mean
        shape = replace(shape, trend=rise + centre(adjusted - rise))

    slope, since = Estimate.of(shape.beside_steps or line), 0
    if shape.slopes:
        slope, since = shape.slopes[-1], shape.changes[-1].place
    steepest = max(abs(each.value) for each in [slope, *shape.slopes])
    band, rate = _band(searched)
    return Summary(
        scale=scale,
        means=means,
        adjusted=adjusted,
        shape=shape,
        asked=asked,
        outliers=count * bool(noisy),
        pulled_in=int(np.count_nonzero(excess)) if scale == "robust" else 0,
        line=line,
        slope=slope,
        since=since,
        units=choose_units(tested.seen.axis, tested.seen.unit, logs, steepest, tested.too_short),
        band=band,
        rate=rate,
        published=_published(means, shape, since),
        walk_pvalue=_overturned_by_a_walk(searched, shape, line),
    )


def _band(means: Means) -> tuple[pd.DataFrame, pd.DataFrame]:
    wavelength = max(np.ptp(means.elapsed) / 2, 3 * means.tested.cycle)
    try:
        fit = smooth_trend(means.values, means.period, wavelength)
        return band_about_mean(fit), fit.rate()
    except InputError:  # There are too few values to judge the noise around a curve.
        fit = polynomial(means.values, period=means.period)
        return band_about_mean(fit), fit.rate()


def _published(means: Means, shape: Shape, since: int) -> TrendTest | StepTest:
    """The usual rank test for the same question, corrected for serial correlation if it can be."""
    y, period = means.values, means.period
    if period and shape.kind != "line":
        y, period = pd.Series(shape.trend + shape.residual, y.index), None
    if shape.levels:
        return pettitt(y)
    if shape.kind == "step":
        since = shape.changes[-1].place + 1
    y = y.iloc[since:]
    with held_warnings():  # The result names the method that was really used.
        try:
            correction = "hirsch_slack" if period else "hamed_rao"
            if len(y) >= 10 * (means.tested.seasons.count if period else 1):
                return mann_kendall(y, period=period, correction=correction)
        except InputError:
            pass
        return mann_kendall(y, period=period)


def _overturned_by_a_walk(means: Means, shape: Shape, line: TrendTest) -> float | None:
    if shape.kind == "line":
        significant = line.pvalue < LEVEL and line.details["random_walk"]
        pvalue = line.details["pvalue_random_walk"] if significant else None
    else:
        pvalue = pvalue_if_walk(means, shape) if (shape.pvalue or 0) < LEVEL else None
    return pvalue if pvalue is not None and pvalue >= LEVEL else None
