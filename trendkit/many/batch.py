"""One test on many series that share their times, with the results that each would get alone."""

import functools
import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from trendkit._fast.pair_columns import compare_pairs_of_rows, tie_variance
from trendkit.core.arrays import Floats, Integers
from trendkit.core.covariates import matched
from trendkit.core.cycles import has_yearly_cycle
from trendkit.core.errors import InputError, held_warnings
from trendkit.core.line import fit_line
from trendkit.core.record import Record
from trendkit.core.results import TrendTest
from trendkit.core.seasons import Period, check_repeats, find_seasons
from trendkit.core.values import decode, suspected_marks
from trendkit.identify.mann_kendall import (
    FEW_PAIRS,
    count_pairs,
    mann_kendall,
    score_variance,
    wanted_ranks,
    z_test,
)
from trendkit.identify.ols_trend import ols_trend
from trendkit.identify.trend_test import trend_test
from trendkit.many.series import AT_A_TIME, same_gaps
from trendkit.unknown_noise.design import FEWEST_SPARE_VALUES, set_up
from trendkit.unknown_noise.doubts import find_doubts
from trendkit.unknown_noise.prior import NAME, PRIORS
from trendkit.unknown_noise.regression import regress

FIELDS = ("slope", "lower", "upper", "pvalue", "n", "caution")
Test = Callable[..., TrendTest]


@dataclass(frozen=True)
class Batch:
    """A test with its options, ready for any series on these times."""

    test: Test
    options: dict[str, Any]
    record: Record
    #: How the numbers are stored, if they have yet to be decoded.
    storage: Mapping[Any, Any]

    @classmethod
    def prepare(
        cls, test: Test, options: dict[str, Any], record: Record, storage: Mapping[Any, Any]
    ) -> "Batch":
        """Try the test on a full series, so that a bad option is an error, not a blank map."""
        if isinstance(test, functools.partial) and not test.args:
            options, test = test.keywords | options, test.func
        if options.get("covariates") is not None:  # Each series is tested in time order.
            options = options | {"covariates": matched(record, options["covariates"])}
        trial = record.in_time(np.random.default_rng(0).normal(size=len(record)))
        try:
            inspect.signature(test).bind(trial, **options)
        except (TypeError, ValueError) as error:
            raise InputError(
                f"test= must be a test for trend that takes these options: {error}."
            ) from None
        with held_warnings():
            if not isinstance(test(trial, **options), TrendTest):
                raise InputError("test= must return a TrendTest, as tk.trend_test does.")
        if test in (trend_test, mann_kendall):
            find_seasons(record, options.get("period"))  # Any doubt about it is raised once.
        return cls(test, options, record, storage)

    @property
    def provenance(self) -> dict[str, str]:
        """For a result's attributes: the name of the prior, if the test has one."""
        return {"prior": NAME} if self.test is trend_test else {}

    def as_rows(self, values: np.ndarray) -> Floats:
        """One series in each row, decoded."""
        series = values.reshape(-1, values.shape[-1])
        return decode(series, self.storage) if self.storage else series

    def __call__(self, values: Floats) -> Floats:
        """Time is the last axis of `values`. In the result, that axis holds the `FIELDS`."""
        series = self.as_rows(values)
        present = np.isfinite(series)[:, self.record.rows]
        results = np.full((len(series), len(FIELDS)), np.nan)
        results[:, 4], results[:, 5] = present.sum(axis=1), 0
        with held_warnings():
            for seen, some in same_gaps(self.record, present):
                if len(seen) >= 3:
                    columns = series[some][:, seen.rows].T.astype(float, order="C")
                    results[some[:, None], [0, 1, 2, 3, 5]] = self._run(seen, columns).T
                    results[some[~np.isnan(suspected_marks(columns.T))], 5] = 1
        return results.reshape(*values.shape[:-1], len(FIELDS))

    def _run(self, seen: Record, columns: Floats) -> Floats:
        """Slope, limits, p-value and caution. NaN where this test refuses these gaps."""
        options = {name: value for name, value in self.options.items() if value is not None}
        level, period = options.pop("level", 0.95), options.get("period")
        try:
            plain = "covariates" not in options and not options.get("robust")
            if self.test is trend_test and plain and len(seen) >= FEWEST_SPARE_VALUES + 2:
                return _unknown_noise(seen, columns, period, options.get("noise", "unknown"), level)
            if self.test is ols_trend and options in ({}, {"errors": "independent"}):
                return _least_squares(seen.elapsed, columns, level)
            if self.test is mann_kendall and "correction" not in options:
                seasons = find_seasons(seen, period)
                check_repeats(seen, seasons)
                season = seasons.of(seen.axis)
                if not seasons.drifts and 0 < count_pairs(season) <= FEW_PAIRS:
                    return _kendall(seen.elapsed, columns.T.copy(), season, level)
        except InputError:
            pass
        return np.transpose([self._one(seen, column) for column in columns.T])

    def _one(self, seen: Record, values: Floats) -> list[float]:
        series = np.full(len(self.record), np.nan)
        series[seen.rows] = values
        with held_warnings() as caught:
            try:
                result = self.test(self.record.in_time(series[self.record.rows]), **self.options)
            except InputError:
                return [np.nan] * 4 + [0]
        return [result.slope, *result.ci, result.pvalue, bool(caught)]


def _unknown_noise(
    seen: Record, columns: Floats, period: Period, noise: str, level: float
) -> Floats:
    design, results = set_up(seen, seen.elapsed[:, None], period), []
    size = max(1, AT_A_TIME // (12 * len(design.clock)))  # Every candidate has its own copy.
    for start in range(0, columns.shape[1], size):
        values = columns[:, start : start + size]
        fits = regress(values, design, PRIORS[noise])
        slope = fits.term(0)
        pvalue = slope.pvalue()
        doubts = find_doubts(seen, values, design, fits, pvalue < 1 - level, level)
        caution = doubts.walk_overturns | doubts.years_overturn
        caution |= has_yearly_cycle(seen, fits.residual, design.seasons)
        results.append([*slope.interval(level), pvalue, caution])
    return np.hstack(results)


def _least_squares(time: Floats, columns: Floats, level: float) -> Floats:
    line = fit_line(time, columns.T)
    lower, upper, _, pvalue = line.t_test(level)
    return np.array([line.slope, lower, upper, pvalue, np.zeros_like(pvalue)])


def _kendall(time: Floats, rows: Floats, season: Integers, level: float) -> Floats:
    ties = sum(tie_variance(rows[:, season == each]) for each in np.unique(season))
    variance = score_variance(np.bincount(season)) - ties
    ranks = wanted_ranks(count_pairs(season), variance, level)
    score, picked = compare_pairs_of_rows(time, rows, season, ranks)
    slope, pvalue = picked[:, 1:3].mean(axis=1), z_test(score, variance)[1]
    lower, upper = np.minimum(picked[:, 0], slope), np.maximum(picked[:, 3], slope)
    return np.array([slope, lower, upper, pvalue, (slope == 0) & (pvalue < 1 - level)])
