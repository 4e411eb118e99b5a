"""Set a record up for regression: any terms, seasons beside them, and long records in blocks."""

from dataclasses import dataclass, replace

import numpy as np
import scipy

from trendkit.core.arrays import Floats, Integers
from trendkit.core.errors import InputError
from trendkit.core.record import Record
from trendkit.core.seasons import Period, Seasons, check_repeats, find_seasons, less_season_means
from trendkit.core.time_axis import TimeAxis

#: Longer records are averaged into this many blocks at most, since the work grows as n cubed.
MOST_ROWS = 400
FEWEST_SPARE_VALUES = 6


@dataclass(frozen=True, eq=False)
class Design:
    """What the values are regressed on. A row is a value, or the mean of a block of them."""

    #: The columns of the season, then a constant, then the terms.
    matrix: Floats
    #: The time of each row, in rows, which sets the correlations.
    clock: Floats
    #: For every value: the terms less their means, and its place among the seasons present.
    terms: Floats
    season: Integers
    seasons: Seasons
    axis: TimeAxis
    #: The first value of each block, and the end of the last.
    edges: Integers
    #: How many of the last terms are covariates, which may change quickly inside a block.
    covariates: int = 0

    @property
    def block(self) -> float:
        return len(self.terms) / len(self.clock)

    def average(self, columns: Floats) -> Floats:
        return _block_means(columns, self.edges)

    def split(self, values: Floats) -> tuple[Floats, Floats, Floats]:
        """The level, coefficients and residuals by ordinary least squares, for each column."""
        # First take off what a date's place within its season adds, then each season's mean.
        values = values - self.seasons.drift(self.axis, values)(self.axis)
        within = less_season_means(values - values[0], self.season)
        terms = less_season_means(self.terms, self.season)
        q, r = np.linalg.qr(terms)
        beta = np.linalg.solve(r, q.T @ within)
        means = values - within - (self.terms - terms) @ beta
        level = means[np.unique(self.season, return_index=True)[1]].mean(axis=0)
        return level, beta, within - terms @ beta


def set_up(record: Record, terms: Floats, period: float | str | None = None) -> Design:
    """`terms` has a column for each coefficient that is wanted, and a row for each value."""
    n, seasons = len(record), find_seasons(record, period)
    present, season = np.unique(seasons.of(record.axis), return_inverse=True)
    needed = max(len(present) + terms.shape[1] + FEWEST_SPARE_VALUES, 2 * len(present))
    if n < needed:
        why = f"With period={period}, each season needs its own mean, and " if period else ""
        raise InputError(f"{why}{n} values are too few. Use at least {needed} values.")
    check_repeats(record, seasons)

    blocks = n // -(-n // MOST_ROWS)
    edges = np.arange(blocks + 1) * n // blocks
    if blocks == n:
        dummies = np.eye(len(present))[season]
        cycle = dummies[:, 1:] - dummies[:, :1]
    else:
        cycle = _slow_waves(present[season], seasons.count, edges)
    terms = terms - terms.mean(axis=0)
    matrix = np.hstack([cycle, np.ones((blocks, 1)), _block_means(terms, edges)])
    clock = _block_means(record.clock[:, None], edges)[:, 0] / (n / blocks)
    return Design(matrix, clock, terms, season, seasons, record.axis, edges)


def line_with_covariates(record: Record, covariates: Floats, period: Period) -> Design:
    """Time, then the covariates. They lose their season as the values do, but keep any trend."""
    line = set_up(record, record.elapsed[:, None], period)
    count = covariates.shape[1]
    if not count:
        return line
    _, slopes, residual = line.split(covariates)
    spreads = np.linalg.norm(covariates - covariates.mean(axis=0), axis=0)
    own = residual / np.where(spreads > 0, spreads, np.inf)
    if np.linalg.svd(own, compute_uv=False)[-1] < 1e-7 or len(line.clock) <= count:
        raise InputError(
            "A covariate is constant, or is only time, the season or the other covariates over "
            "again, so its effect cannot be told from theirs. Leave it out."
        )
    terms = np.column_stack([record.elapsed, residual + line.terms @ slopes])
    return replace(set_up(record, terms, period), covariates=count)


def _slow_waves(phase: Integers, period: int, edges: Integers) -> Floats:
    """The part of a seasonal cycle that survives averaging, and so costs degrees of freedom."""
    block = len(phase) / (len(edges) - 1)
    seasons = np.count_nonzero(np.bincount(phase))
    waves = np.zeros((len(edges) - 1, 0))
    for harmonic in range(1, int(seasons / (2 * block)) + 1):
        angle = 2 * np.pi * harmonic * phase[:, None] / period
        waves = np.hstack([waves, _block_means(np.hstack([np.cos(angle), np.sin(angle)]), edges)])
    return scipy.linalg.orth(waves - waves.mean(axis=0), rcond=1e-6) if waves.size else waves


def _block_means(columns: Floats, edges: Integers) -> Floats:
    if len(columns) == len(edges) - 1:
        return columns
    return np.add.reduceat(columns, edges[:-1]) / np.diff(edges)[:, None]
