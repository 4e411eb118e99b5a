"""`trend_test` as earlier versions had it, so that students keep their data and their marks.

Version 0.1.0 selects the wells of the first assignment. The hidden tests accept the numbers of
version 0.2.0 beside today's. Nothing here may change.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from trendkit.core.cycles import find_cycle
from trendkit.core.record import Record, as_record
from trendkit.unknown_noise.design import set_up
from trendkit.unknown_noise.prior import (
    Autoregressive,
    Candidate,
    Fractional,
    Prior,
    Wave,
    make_prior,
)
from trendkit.unknown_noise.regression import Regressions, regress

_RHOS = (0.99999, -0.6, -0.3, 0, 0.15, 0.3, 0.45, 0.6, 0.7, 0.8, 0.87, 0.93, 0.97, 0.99)  # fmt: skip
_SHARES = (0.25, 0.5, 0.75, 0.9)
_PERIODS = (4, 5.5, 7.5, 10, 14, 22)


def _prior(
    ar1: list[float],
    ar1_plus_white: dict[float, list[float]],
    fractional: dict[float, float],
    waves: dict[float, list[float]],
) -> Prior:
    weights = {
        Candidate(Autoregressive(rho)): weight
        for rho, weight in zip(_RHOS, ar1, strict=True)
    }
    for rho, row in ar1_plus_white.items():
        for share, weight in zip(_SHARES, row, strict=True):
            weights[Candidate(slow=Autoregressive(rho), share=share)] = weight
    for hurst, weight in fractional.items():
        weights[Candidate(slow=Fractional(hurst), share=1)] = weight
    for decay, row in waves.items():
        for period, weight in zip(_PERIODS, row, strict=True):
            weights[Candidate(Wave(decay, period))] = weight
    return make_prior(weights)


# fmt: off
_PRIOR_0_1_0 = _prior(
    ar1=[0.3, 1.6, 14, 4.7, 24, 0.6, 4, 16, 0.3, 2, 5.8, 0.8, 1.1, 0.7],
    ar1_plus_white={
        0.6: [0.2, 0.2, 0.2, 0.2],
        0.8: [0.2, 0.2, 0.2, 0.2],
        0.9: [0.2, 0.3, 1.2, 3.2],
        0.97: [0.3, 0.3, 0.4, 2.5],
        0.995: [1.3, 0.9, 0.3, 0.2],
    },
    fractional={0.6: 0.3, 0.7: 0.3, 0.8: 10, 0.9: 0.8, 0.97: 0.2},
    waves={},
)
_PRIOR_0_2_0 = _prior(
    ar1=[0.49, 0.67, 0.15, 4.4, 0.91, 0.051, 2.3, 0.34, 3, 10, 0.36, 0.99, 3.2, 1],
    ar1_plus_white={
        0.6: [0.2, 0.11, 1.1, 0.25],
        0.8: [0.2, 1.9, 0.084, 0.31],
        0.9: [0.18, 0.077, 0.043, 0.076],
        0.97: [0.06, 0.063, 0.038, 0.029],
        0.995: [0.018, 0.029, 0.04, 0.032],
    },
    fractional={
        0.6: 0.18, 0.7: 0.032, 0.75: 0.08, 0.8: 0.58, 0.85: 0.79, 0.9: 3.3, 0.97: 0.78,
    },
    waves={
        0.5: [0.5, 10, 12, 0.34, 0.63, 0.89],
        0.65: [14, 0.19, 0.39, 0.87, 0.4, 0.14],
        0.8: [2.7, 7.8, 4.2, 1.1, 0.55, 0.089],
        0.92: [0.64, 0.64, 1.1, 0.9, 0.55, 0.58],
    },
)
# fmt: on


@dataclass(frozen=True)
class Slope:
    slope: float
    ci: tuple[float, float]
    pvalue: float


def _lines(record: Record, prior: Prior) -> Regressions:
    design = set_up(record, record.elapsed[:, None])
    return regress(record.values[:, None], design, prior)


def trend_test_0_1_0(y: np.ndarray) -> tuple[float, bool]:
    """The p-value, and whether the test had a doubt."""
    record = as_record(y, minimum=1)
    fits = _lines(record, _PRIOR_0_1_0)
    like_a_walk = fits.log_likelihood.max() - fits.log_likelihood[0, 0] < 2.5
    doubted = like_a_walk or find_cycle(record, fits.residual[:, 0])
    return fits.term(0).pvalue().item(), bool(doubted)


def trend_test_0_2_0(y: pd.Series, level: float = 0.95) -> Slope:
    posterior = _lines(as_record(y, minimum=1), _PRIOR_0_2_0).term(0)
    slope, lower, upper = (each.item() for each in posterior.interval(level))
    return Slope(slope, (lower, upper), posterior.pvalue().item())
