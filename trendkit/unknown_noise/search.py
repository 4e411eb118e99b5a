"""`plain.one_change` beside any other terms: try a change at every date, and pay for the search."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import ArrayLike

from trendkit._fast.student import student_tail
from trendkit._fast.whitening import whitening
from trendkit.core.arrays import Floats, Integers
from trendkit.core.record import Record
from trendkit.core.seasons import Period
from trendkit.unknown_noise.design import Design, set_up
from trendkit.unknown_noise.prior import Prior
from trendkit.unknown_noise.regression import log_det, log_prior, regress, whitened


def change_terms(kind: str, t: Floats, places: ArrayLike, at: Floats | None = None) -> Floats:
    """The columns of a model with a change after each of these values, at the times `at`."""
    at = t if at is None else at
    since = at[:, None] - t[np.asarray(places, dtype=int)]
    if kind == "bend":  # A line, and a hinge for each change.
        return np.column_stack([at, np.maximum(since, 0)])
    return np.where(since > 0, 1.0, 0.0)


def shortest_stretch(count: int) -> int:
    """The fewest of `count` rows that may lie between two changes, or beyond the last."""
    return max(4, round(count / 10))


@dataclass(frozen=True)
class Change:
    """The best further change. A place is the position of the last value before it."""

    pvalue: float
    places: Integers
    #: The posterior probability of each of those places.
    probabilities: Floats

    @property
    def place(self) -> int:
        return int(self.places[self.probabilities.argmax()])

    def limits(self, level: float) -> tuple[int, int]:
        """The middle part of the places' probabilities, widened to hold the likeliest."""
        ends = np.searchsorted(np.cumsum(self.probabilities), [(1 - level) / 2, (1 + level) / 2])
        earliest, latest = self.places.take(ends, mode="clip").tolist()
        return min(earliest, self.place), max(latest, self.place)


class Search:
    """A search of one record for bends or for steps. The costly part is done once, here."""

    def __init__(self, record: Record, kind: str, period: Period, prior: Prior) -> None:
        self.record, self.kind, self.period, self.prior = record, kind, period, prior
        #: The design without a change. Its rows are the values, or their block means.
        self.design = set_up(record, change_terms(kind, record.elapsed, []), period)
        self.shortest = shortest_stretch(len(self.design.clock))
        self.places = self.design.edges[self.shortest : -self.shortest] - 1
        changes = change_terms(kind, record.elapsed, self.places)[:, -len(self.places) :]
        self._white = whitening(self.design.clock, prior)[0] @ self.design.average(changes)

    def next_change(self, others: Sequence[int] = (), *, line: bool = False) -> Change | None:
        """One more change, beside those at other places, and beside a line if that is asked for.

        None if there is no room for one, or if those terms leave nothing to explain.
        """
        record = self.record
        terms = change_terms(self.kind, record.elapsed, others)
        if line and self.kind == "step":  # A model of bends has its line already.
            terms = np.column_stack([record.elapsed, terms])
        design = set_up(record, terms, self.period)
        distances = np.arange(len(self.places))[:, None] - np.searchsorted(self.places, others)
        free = np.all(np.abs(distances) >= self.shortest, axis=1)
        values = record.values[:, None]
        if not free.any() or not regress(values, design, self.prior).noisy.item():
            return None

        log_likelihood, pvalues = self.scan(values, design, free)
        joint = scipy.special.softmax(log_prior(self.prior) + log_likelihood[..., 0])
        pvalue = min(float(joint.sum(axis=1) @ pvalues[:, 0]), 1.0)
        return Change(pvalue, self.places[free], joint.sum(axis=0))

    def scan(self, values: Floats, design: Design, free: np.ndarray) -> tuple[Floats, Floats]:
        """Add a change at each free place in turn, for each column of `values`.

        Returns the log-likelihoods, by candidate, place and series; and the p-values of the best
        place, by candidate and series.
        """
        without = regress(values, design, self.prior)
        _, q, r, log_det_l = whitened(design, self.prior)
        white = self._white if free.all() else self._white[..., free]
        shared = q.mT @ white  # The part of each change that the design has already.

        def products(first: slice, second: slice) -> Floats:
            """Between two sets of changes, once the shared parts are taken out."""
            whole, known = (
                np.einsum("kij,kij->kj", part[..., first], part[..., second])
                for part in (white, shared)
            )
            return whole - known

        length = np.sqrt(np.maximum(products(slice(None), slice(None)), 1e-150))
        correlation = products(slice(-1), slice(1, None)) / (length[:, :-1] * length[:, 1:])

        df, rss_without = without.df - 1, (without.variance * without.df)[:, None]
        gain = (white.mT @ without.shocks / length[..., None]) ** 2
        rss = np.maximum(rss_without - gain, 1e-14 * rss_without + 1e-300)
        # The geometric mean of the lengths, so that no date is favoured for being hard to see.
        constant = log_det_l + log_det(r) + np.log(length).mean(axis=1)
        log_likelihood = -constant[:, None, None] - df / 2 * np.log(rss)
        largest = np.sqrt(df * (gain / rss).max(axis=1))
        return log_likelihood, _pvalue_of_largest(largest, df, correlation.clip(-0.999, 1))


def _pvalue_of_largest(t: Floats, df: int, correlation: Floats) -> Floats:
    """The p-value of the largest of a row of t statistics. `correlation` is between neighbours.

    Each further date counts only by the chance that it passes `t` when its neighbour has not.
    """
    tan_half_angle = np.sqrt((1 - correlation) / (1 + correlation))[..., None]
    threshold = (t / np.sqrt(2 + 2 * t**2 / df))[:, None]
    tests = 1 + scipy.special.erf(tan_half_angle * threshold).sum(axis=1)
    return -np.expm1(tests * np.log1p(-np.minimum(2 * student_tail(df, t), 1 - 1e-12)))
