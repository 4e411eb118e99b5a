"""Which shape the data support: a line, bends, a smooth curve, or steps.

A line is given up only for a bend or a step that is significant beside it. Each of the two
searches gets half of the 5%.
"""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from trendkit.core.arrays import Floats
from trendkit.core.errors import InputError
from trendkit.core.matching import places_in
from trendkit.core.record import as_record
from trendkit.core.results import TrendTest
from trendkit.fit.polynomial import polynomial
from trendkit.identify.change_points import change_points
from trendkit.identify.changes_found import ChangePoints, describe
from trendkit.identify.trend_test import trend_test
from trendkit.report.means import Means
from trendkit.report.units import Estimate
from trendkit.unknown_noise.design import set_up
from trendkit.unknown_noise.doubts import could_walk
from trendkit.unknown_noise.prior import PRIOR, PRIORS
from trendkit.unknown_noise.regression import regress
from trendkit.unknown_noise.search import Search, change_terms

SHAPES = ("line", "bend", "step")
LEVEL = 0.05
#: A shape that leaves more than this share of the line's residual variance is a mere detail.
_WORTH_TELLING = 0.8
#: The best of many dates takes out a walk's widest swing, so what is left looks less like a walk,
#: and it takes longer odds than usual to rule one out.
_ODDS_AFTER_A_SEARCH = 10


class Change(NamedTuple):
    """Places among the means: the last before the change, and its 95% limits."""

    place: int
    earliest: int
    latest: int


@dataclass(frozen=True)
class Shape:
    #: "line", "bend", "curve" or "step".
    kind: str
    #: At each mean: the fitted shape, and what it and the season leave.
    trend: Floats
    residual: Floats
    #: The variance that the shape leaves by least squares. Shapes are compared by this, since each
    #: one's own fit weighs the values by another noise.
    misfit: float
    #: Against one straight line, having paid for both searches. None if there was no search.
    pvalue: float | None = None
    changes: list[Change] = field(default_factory=list)
    #: Between the changes: the slopes, or the levels. A step on a sloping line has neither.
    slopes: list[Estimate] = field(default_factory=list)
    levels: list[Estimate] = field(default_factory=list)
    #: For steps: the line with the steps held fixed, whose covariates are their sizes.
    beside_steps: TrendTest | None = None
    #: For a line: steps that fit better than it does, though not significantly.
    rival: list[Change] = field(default_factory=list)

    @property
    def jumps(self) -> list[Estimate]:
        """The size of each step."""
        if self.beside_steps is None:
            return []
        effects = self.beside_steps.details["covariates"][["effect", "lower", "upper"]]
        return [Estimate(*row) for row in effects.to_numpy().tolist()]

    @property
    def cost(self) -> float:
        """Schwarz's criterion. A step's date counts twice, since it can chase the noise."""
        each = 3 if self.kind == "step" else 2
        n, terms = len(self.residual), each * len(self.changes) + (not self.levels)
        return float(n * np.log(self.misfit + 1e-300) + terms * np.log(n))


def find_shape(means: Means, wanted: str | None = None) -> Shape:
    """`wanted` is one of `SHAPES`, or None to decide."""
    fit = polynomial(means.values, period=means.period)
    line = Shape(
        "line", fit.trend.to_numpy(), fit.residual.to_numpy(), float(fit.residual.var(ddof=0))
    )
    try:
        as_record(means.values, minimum=fewest_for_search(means))
        bends = change_points(means.values, "bend", period=means.period)
        steps = change_points(means.values, "step", period=means.period)
        step_pvalue, best_step = beside_line(means, "step")
    except InputError as error:
        if wanted in ("bend", "step"):
            raise InputError(f"No {wanted} can be fitted. {error}") from None
        return line

    levels = _as_shape(steps, means)
    # Two steps that undo each other look like slow noise while only one stands beside the line.
    if len(levels.changes) > 1 and levels.misfit < line.misfit / 2:
        step_pvalue = min(step_pvalue, max(steps.pvalues[: len(steps.times)]))
    pvalue = min(1.0, 2 * min(bends.pvalue, step_pvalue))
    if wanted == "bend":
        return replace(_bent(means, bends), kind="bend", pvalue=pvalue)
    if wanted == "step":
        return replace(_stepped(means, levels, best_step), pvalue=pvalue)
    if wanted is None and pvalue < LEVEL:
        # Either search can be set off by the other's shape, so the better fit decides.
        bent, stepped = _bent(means, bends), _stepped(means, levels, best_step)
        left = [shape.misfit / line.misfit for shape in (bent, stepped)]
        found = [bent] if left[0] < _WORTH_TELLING or bends.pvalue < LEVEL / 2 else []
        if left[1] < (1 if stepped.levels and step_pvalue < LEVEL / 2 else _WORTH_TELLING):
            found.append(stepped)
        if found:
            return replace(min(found, key=lambda shape: shape.cost), pvalue=pvalue)

    if not levels.changes:
        levels = _as_shape(_at(means, "step", best_step), means)
    # Steps pay for their dates, unless there is just one and it is significant against a constant.
    fits_better = levels.cost < line.cost
    if len(steps.times) == 1:
        fits_better = levels.misfit < line.misfit
    return replace(line, pvalue=pvalue, rival=levels.changes if fits_better else [])


def fewest_for_search(means: Means) -> int:
    return 12 + 2 * (means.tested.seasons.count if means.period else 0)


def beside_line(means: Means, kind: str, noise: str = "unknown") -> tuple[float, Change]:
    """The p-value of one bend or step added to a straight line, and its likeliest place."""
    record = as_record(means.values, minimum=12)
    search = Search(record, kind, means.period, PRIORS[noise])
    if found := search.next_change(line=True):
        return found.pvalue, Change(found.place, *found.limits(0.95))
    return 1.0, Change(len(record) // 2, *search.places[[0, -1]].tolist())


def pvalue_if_walk(means: Means, shape: Shape) -> float | None:
    """The p-value of the bends or steps if the noise is a random walk; None if it cannot be."""
    kind = "step" if shape.kind == "step" else "bend"
    record = as_record(means.values, minimum=12)
    terms = np.column_stack([record.elapsed, _terms(means, kind, shape.changes)])
    design = set_up(record, terms, means.period)
    stationary = regress(record.values[:, None], design, PRIOR)
    walks = regress(record.values[:, None], design, PRIORS["random_walk"])
    if not could_walk(stationary, walks, _ODDS_AFTER_A_SEARCH).item():
        return None
    return min(1.0, 2 * beside_line(means, kind, "random_walk")[0])


def _terms(means: Means, kind: str, changes: list[Change]) -> pd.DataFrame:
    terms = change_terms(kind, means.elapsed, [change.place for change in changes])
    return pd.DataFrame(terms[:, -len(changes) :], means.values.index).add_prefix(kind)


def _bent(means: Means, bends: ChangePoints) -> Shape:
    if not bends.times:  # None is significant, so take the likeliest.
        bends = _at(means, "bend", beside_line(means, "bend")[1])
    shape = _as_shape(bends, means)
    # A smooth curve is found as several bends the same way, or as one that a parabola beats.
    turns = np.sign(np.diff([slope.value for slope in shape.slopes]))
    parabola = polynomial(means.values, 2, period=means.period).residual
    smooth = abs(turns.sum()) == len(turns) > 1 or np.var(parabola) < shape.misfit
    return replace(shape, kind="curve") if smooth else shape


def _stepped(means: Means, levels: Shape, best: Change) -> Shape:
    """Constant levels, unless there is a significant slope beside the steps."""

    def sloping(changes: list[Change]) -> Shape:
        terms = _terms(means, "step", changes)
        test = trend_test(means.values, covariates=terms, period=means.period)
        trend = test.slope * means.elapsed + terms.to_numpy() @ test.details["covariates"].effect
        rest = polynomial(means.values - trend, 0, period=means.period)
        trend += rest.trend.to_numpy()
        misfit = _misfit(means, np.column_stack([means.elapsed, terms]))
        residual = rest.residual.to_numpy()
        return Shape("step", trend, residual, misfit, changes=changes, beside_steps=test)

    tried = [sloping(changes) for changes in (levels.changes, [best]) if changes]
    shape = min(tried, key=lambda shape: shape.cost)
    if shape.beside_steps and shape.beside_steps.pvalue < LEVEL:
        return shape
    if shape.changes != levels.changes:
        levels = _as_shape(_at(means, "step", best), means)
    return replace(levels, beside_steps=shape.beside_steps)


def _at(means: Means, kind: str, change: Change) -> ChangePoints:
    record, limits = as_record(means.values, minimum=12), (change.earliest, change.latest)
    return describe(record, kind, [change.place], [limits], [1.0], PRIOR, means.period, 0.95)


def _as_shape(found: ChangePoints, means: Means) -> Shape:
    changes = [
        Change(*places_in(means.values.index, [time, *limits]).tolist())
        for time, limits in zip(found.times, found.time_limits, strict=True)
    ]
    rows = [Estimate(*row) for row in found.segments.iloc[:, 2:].to_numpy().tolist()]
    slopes, levels = (rows, []) if found.kind == "bend" else ([], rows)
    trend, residual = found.fit.trend.to_numpy(), found.fit.residual.to_numpy()
    terms = change_terms(found.kind, means.elapsed, [change.place for change in changes])
    return Shape(found.kind, trend, residual, _misfit(means, terms), None, changes, slopes, levels)


def _misfit(means: Means, terms: Floats) -> float:
    record = as_record(means.values, minimum=1)
    _, _, residual = set_up(record, terms, means.period).split(record.values[:, None])
    return float(np.var(residual))
