"""The result of `change_points`, and the fit with its changes in place."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from trendkit.core.arrays import Floats
from trendkit.core.errors import name_some
from trendkit.core.record import Record
from trendkit.core.seasons import Period, season_means
from trendkit.core.summary import Summary, number, p_value
from trendkit.fit.result import Fit, make_fit
from trendkit.unknown_noise.design import Design, set_up
from trendkit.unknown_noise.prior import NAME, Prior
from trendkit.unknown_noise.regression import regress
from trendkit.unknown_noise.search import change_terms

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, repr=False, eq=False)
class ChangePoints(Summary):
    """The bends or steps that a record supports.

    Attributes
    ----------
    pvalue : float
        For any change against none, after paying for the search.
    times : list
        The time of each bend, or the last time before each step, oldest first. It may be empty.
    time_limits : list of tuple
        The earliest and latest that each could be.
    segments : DataFrame
        A row for each stretch: ``start``, ``end``, its ``slope`` or ``level``, and that number's
        ``lower`` and ``upper`` limits. A slope's limits allow for the doubt in the dates.
    fit : Fit
        The joined lines or the levels, with any season.
    kind : str
        ``"bend"`` or ``"step"``.
    level : float
        Confidence level of the limits.
    pvalues : list of float
        For the first change, for a second beside it, and so on, as far as the search went.
    prior : str
        The name of the prior on the noise.
    """

    pvalue: float
    times: list[Any]
    time_limits: list[tuple[Any, Any]]
    segments: pd.DataFrame
    fit: Fit
    kind: str
    level: float
    pvalues: list[float]
    prior: str = NAME

    def to_frame(self) -> pd.DataFrame:
        """A copy of `segments`."""
        return self.segments.copy()

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the fit over the data, and shade the limits of each date."""
        from trendkit.plot.results import draw_changes

        return draw_changes(self, ax)

    def _summary(self) -> tuple[str, dict[str, str], str]:
        rows = {f"p-value of any {self.kind}": p_value(self.pvalue)}
        for time, limits in zip(self.times, self.time_limits, strict=True):
            label = f"{'bend at' if self.kind == 'bend' else 'step after'} {name_some([time])}"
            rows[label] = " to ".join(name_some([limit]) for limit in limits)
        unit, what = self.segments.attrs["unit"], self.segments.columns[2]
        for start, end, *numbers in self.segments.itertuples(index=False):
            value, lower, upper = map(number, numbers)
            label = f"{what}, {name_some([start])} to {name_some([end])}"
            rows[label] = f"{value} ({lower} to {upper}) {unit}".strip()
        rows["prior"] = self.prior
        without = "one straight line" if self.kind == "bend" else "a constant level"
        finding = f"rule out {without}"
        if not self.times:
            finding = f"cannot rule out {without}, nor a {self.kind} too small to see"
        title = f"Search for {self.kind}s, with {100 * self.level:g}% limits"
        return title, rows, f"If the method's assumptions hold, the data {finding}."


def describe(
    whole: Record,
    kind: str,
    places: list[int],
    limits: list[tuple[int, int]],
    pvalues: list[float],
    prior: Prior,
    period: Period,
    level: float,
) -> ChangePoints:
    record = whole.observed()
    t, values, labels = record.elapsed, record.values[:, None], record.labels
    terms = change_terms(kind, t, places)
    design = set_up(record, terms, period)
    fits = doubtful = regress(values, design, prior)
    beta = fits.weights[:, 0] @ fits.beta[..., 0]
    if kind == "bend" and places and fits.noisy.item():
        # Moving a bend a little adds a small step, so free steps stand for the doubt in the dates.
        free = np.hstack([terms, change_terms("step", t, places)])
        if len(record) >= design.matrix.shape[1] + len(places) + 6:
            doubtful = regress(values, set_up(record, free, period), prior)

    rows, edges = [], [0, *places, len(t) - 1]
    for j in range(len(places) + 1):
        if kind == "bend":  # The first slope, and each change of slope so far.
            combination = np.append(0, np.arange(terms.shape[1]) <= j).astype(float)
        else:
            combination = np.append(1, terms[edges[j + 1]] - terms.mean(axis=0))
        spread = doubtful.posterior(np.pad(combination, (0, doubtful.beta.shape[1] - len(beta))))
        _, lower, upper = replace(spread, centre=fits.posterior(combination).centre).interval(level)
        first = edges[j] + (kind == "step" and j > 0)
        rows.append((*labels[[first, edges[j + 1]]], combination @ beta, lower[0], upper[0]))
    what, unit = ("slope", record.slope_unit) if kind == "bend" else ("level", record.unit)
    segments = pd.DataFrame(rows, columns=["start", "end", what, "lower", "upper"])
    segments.attrs["unit"] = unit

    trend = beta[0] + (change_terms(kind, t, places, whole.elapsed) - terms.mean(axis=0)) @ beta[1:]
    times = labels[places].tolist()
    name = f"{len(places)} {kind}{'s' * (len(places) != 1)}"
    fit = make_fit(whole, name, trend, {"times": times}, seasonal=_season(whole, trend, design))
    time_limits = [tuple(labels[np.clip(pair, 0, len(t) - 1)].tolist()) for pair in limits]
    return ChangePoints(pvalues[0], times, time_limits, segments, fit, kind, level, pvalues)


def _season(whole: Record, trend: Floats, design: Design) -> Floats:
    seasons, left = design.seasons, (whole.values - trend)[~np.isnan(whole.values)]
    means = season_means(left, seasons.of(design.axis), seasons.count)
    drift = seasons.drift(design.axis, left)(whole.axis)
    return (means - np.nanmean(means))[seasons.of(whole.axis)] + drift
