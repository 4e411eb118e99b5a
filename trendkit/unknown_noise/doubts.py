"""Two reasons to doubt a significant slope that the prior cannot rule out on its own."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from trendkit.core.arrays import Floats
from trendkit.core.record import Record, as_record
from trendkit.unknown_noise.design import FEWEST_SPARE_VALUES, Design, set_up
from trendkit.unknown_noise.prior import PRIOR, PRIORS, WHITE
from trendkit.unknown_noise.regression import Regressions, regress


@dataclass(frozen=True)
class Doubts:
    """Each has one entry for each series."""

    could_walk: np.ndarray
    walk_pvalue: Floats
    #: NaN where the yearly means were not tested.
    yearly_pvalue: Floats
    #: The slope is significant, but not if the noise is that walk, or not in the yearly means.
    walk_overturns: np.ndarray
    years_overturn: np.ndarray


def find_doubts(
    record: Record,
    values: Floats,
    design: Design,
    fits: Regressions,
    significant: np.ndarray,
    level: float,
) -> Doubts:
    """`fits` are those of the columns of `values`, under the prior that the user chose."""
    walks = regress(values, design, PRIORS["random_walk"])
    stationary = regress(values, design, PRIOR) if fits.prior == walks.prior else fits
    plausible, walk_pvalue = could_walk(stationary, walks), walks.term(0).pvalue()

    yearly = np.full(values.shape[1], np.nan)
    if fits.prior == PRIOR and significant.any():  # Any other prior is the user's word.
        yearly[significant] = _yearly_pvalue(record, values[:, significant], design)
    walk_overturns = significant & plausible & (walk_pvalue >= 1 - level)
    return Doubts(plausible, walk_pvalue, yearly, walk_overturns, yearly >= 1 - level)


def could_walk(stationary: Regressions, walks: Regressions, odds: float = 3) -> np.ndarray:
    """For each series, whether the odds against a random walk are shorter than these."""
    # A faint enough walk can hide in any record, so it must also hold its own against white noise.
    white = [(each.quick, each.share) for each in stationary.prior].index((WHITE, 0))
    best = np.maximum(stationary.log_evidence, stationary.log_likelihood[white])
    return stationary.noisy & (best - walks.log_evidence < np.log(odds))


def _yearly_pvalue(record: Record, values: Floats, design: Design) -> Floats | float:
    """The p-value of the slope of each series' yearly means, or NaN if there are too few.

    Among many values a year, slow noise can be too faint to see and still make a false trend. It
    stands out in the yearly means.
    """
    if record.axis.unit != "year":
        return np.nan
    dates = record.axis.dates
    year = np.floor(record.time) if dates is None else dates.year.to_numpy()
    years, counts = np.unique(year, return_counts=True)
    full = counts >= 0.75 * np.median(counts)
    if np.median(counts) < 4 or full.sum() < FEWEST_SPARE_VALUES + 2:
        return np.nan
    # Average what is left around the line, so that neither the season nor a gap can tilt a mean.
    _, slopes, residual = design.split(values)
    t = (years[full] - years[0]).astype(float)[:, None]
    means = pd.DataFrame(residual).groupby(year).mean().to_numpy()[full] + slopes[0] * t
    yearly = set_up(as_record(means[:, 0], t[:, 0], minimum=1), t)
    return regress(means, yearly, PRIOR).term(0).pvalue()
