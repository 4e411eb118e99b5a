"""Find where a trend bends or a level steps, paying for the search and for persistence."""

from __future__ import annotations

import numpy as np

from trendkit.core.cycles import warn_of_cycle
from trendkit.core.errors import warn
from trendkit.core.options import confidence_level, one_of, whole_number
from trendkit.core.record import Data, Record, Times, as_record
from trendkit.core.seasons import Period
from trendkit.core.values import check_squares
from trendkit.identify.changes_found import ChangePoints, describe
from trendkit.unknown_noise.design import set_up
from trendkit.unknown_noise.prior import PRIORS
from trendkit.unknown_noise.search import Change, Search, change_terms

#: The factor on the p-value of a change that is tried beside one that was not significant.
_PRICE_OF_A_PAIR = 20
_MOST_ROUNDS = 5


def change_points(
    y: Data,
    kind: str = "bend",
    *,
    most: int = 3,
    noise: str = "unknown",
    period: Period = None,
    level: float = 0.95,
    time: Times = None,
) -> ChangePoints:
    r"""Test whether a trend bends, or a level steps, and say when.

    A bend at the date :math:`\tau` adds the term :math:`\max(t - \tau, 0)` to a straight line. A
    step adds a term that is 0 up to :math:`\tau` and 1 after it, to a constant level. Every date
    is tried that leaves a tenth of the values, and at least four, on each side.

    Under each candidate noise of `trend_test`, the best date has a t statistic. Its p-value is
    raised by the number of distinct tests that the search amounts to. These p-values are averaged,
    weighted by the posterior probability of each noise. If the result is significant, the change is
    kept at its likeliest date, and the search goes on for another, until one is not significant.
    Two changes that undo each other look like slow noise while only one is fitted. So before it
    stops, the search tries one more, and keeps the pair if 20 times that p-value is significant.

    The prior is that of `trend_test`, and the test is this package's own: the book's methods page
    has its false alarms and power. A smooth curve is found as one bend or more, and a steady trend
    may be found as steps. More than 400 values are searched by their block means.

    Parameters
    ----------
    y : Series, array or list
        At least 12 values. Gaps and uneven times are allowed.
    kind : {"bend", "step"}
        Straight lines that join, or constant levels.
    most : int
        The most changes to look for, up to 8.
    noise : {"unknown", "ar1", "white"}
        Choose ``"ar1"`` or ``"white"`` only if you know the noise to be of that kind.
    period : int or str, optional
        A seasonal cycle, as for `trend_test`.
    level : float
        Confidence level of the limits. A change is kept if its p-value is under ``1 - level``.
    time : array, optional
        Numbers or dates, one for each value. The default is the index of `y`.

    Warns
    -----
    TrendWarning
        If a seasonal cycle was left in, or a straight line fits better than the steps do.

    References
    ----------
    Muggeo, V. M. R. (2003). "Estimating regression models with unknown break-points". *Statistics
    in Medicine* 22(19), 3055-3071.

    Bai, J. and Perron, P. (1998). "Estimating and testing linear models with multiple structural
    changes". *Econometrica* 66(1), 47-78.

    Beaulieu, C., Gallagher, C., Killick, R., Lund, R. and Shi, X. (2024). "A recent surge in global
    warming is not detectable yet". *Communications Earth & Environment* 5.
    doi:10.1038/s43247-024-01711-1; arXiv:2403.03388.

    Examples
    --------
    >>> import trendkit as tk
    >>> tk.change_points(tk.datasets.load("nile_flow"), kind="step").times
    [1898]
    """
    one_of("kind", kind, ["bend", "step"])
    one_of("noise", noise, ["unknown", "ar1", "white"])
    most, level = whole_number("most", most, 1, 8), confidence_level(level)
    whole = as_record(y, time, minimum=12)
    record = whole.observed()
    check_squares(record.values)
    search = Search(record, kind, period, PRIORS[noise])
    most = min(most, len(record) - search.design.matrix.shape[1] - 8)
    changes, pvalues = _add_changes(search, most, 1 - level)

    changes.sort(key=lambda change: change.place)
    places, limits = [each.place for each in changes], [each.limits(level) for each in changes]
    if search.design.block > 1:  # The search saw only the edges of the blocks.
        reach = int(np.ceil(search.design.block))
        limits = [(earliest - reach, latest + reach) for earliest, latest in limits]
        if kind == "step":
            places = _within_blocks(record, places, period, reach)
    result = describe(whole, kind, places, limits, pvalues or [1.0], search.prior, period, level)
    _warn_of(result, record, period)
    return result


def _add_changes(search: Search, most: int, alpha: float) -> tuple[list[Change], list[float]]:
    """Add changes while they are significant. Returns them, and every p-value on the way."""
    kept: list[Change] = []
    pvalues: list[float] = []
    while len(kept) < most:
        places = [change.place for change in kept]
        first = search.next_change(places)
        if first is None:
            return kept, [*pvalues, 1.0]
        new, pvalue = [first], first.pvalue
        may_try_a_pair = pvalue >= alpha and len(kept) + 2 <= most
        if may_try_a_pair and (second := search.next_change([*places, first.place])):
            new, pvalue = [first, second], min(pvalue, _PRICE_OF_A_PAIR * second.pvalue)
        if pvalue >= alpha:
            return kept, [*pvalues, pvalue]
        pvalues += [pvalue] * len(new)
        kept = _settle(search, kept + new) if kept or len(new) > 1 else new
    return kept, pvalues


def _settle(search: Search, changes: list[Change]) -> list[Change]:
    """Each date was chosen without the later ones, so choose each again until none moves."""
    for _ in range(_MOST_ROUNDS):
        before = [change.place for change in changes]
        for j in range(len(changes)):
            others = [change.place for change in changes[:j] + changes[j + 1 :]]
            changes[j] = search.next_change(others) or changes[j]
        if [change.place for change in changes] == before:
            break
    return changes


def _within_blocks(record: Record, places: list[int], period: Period, reach: int) -> list[int]:
    """Move each step from the edge of a block to the value nearby that fits best."""
    for j, place in enumerate(places):
        design = set_up(record, change_terms("step", record.elapsed, places), period)
        _, sizes, residual = design.split(record.values[:, None])
        near = np.arange(place - reach + 1, place + reach + 1)
        # A value belongs before the step if it is nearer the earlier level than the later.
        above_middle = residual[near, 0] / sizes[j, 0] + np.where(near > place, 0.5, -0.5)
        places[j] = int(near[np.cumsum(above_middle).argmin()])
    return places


def _warn_of(result: ChangePoints, record: Record, period: Period) -> None:
    design = set_up(record, record.elapsed[:, None], period)
    residual = result.fit.to_frame().residual.dropna().to_numpy()
    warn_of_cycle(record, residual, design.seasons)
    around_line = design.split(record.values[:, None])[2]
    if result.kind == "step" and result.times and around_line.var() < residual.var():
        warn("A straight line fits better than these steps, so they may be a steady trend.")
