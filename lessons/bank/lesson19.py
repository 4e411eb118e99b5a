"""Answers to the exercises of lesson 19."""

from functools import cache

import numpy as np
import trendkit as tk
from trendkit.core.arrays import Floats
from trendkit.learn.exercises import Exercise


@cache
def _weights(wavelength: float) -> Floats:
    spikes = np.eye(len(tk.datasets.load("global_temperature")))
    return np.column_stack([tk.spline(spike, wavelength).trend for spike in spikes])


def _error(weights: Floats, sigma: float, rho: float) -> float:
    steps = np.arange(len(weights))
    correlations = rho ** np.abs(steps[:, None] - steps)
    return float(sigma * np.sqrt(weights @ correlations @ weights))


def _first_rising_year(level: float) -> int:
    rate = tk.spline(tk.datasets.load("global_temperature"), 30).rate(level)
    return int(rate.index[rate.lower > 0][0])


def _first_warm_year(level: float) -> int:
    band = tk.spline(tk.datasets.load("global_temperature"), 30).band(level)
    return int(band.index[band.lower > 0][0])


EXERCISES = {
    "19-trace": Exercise(
        lambda: np.trace(_weights(60)),
        hint="Build smoother_matrix(60), and add up its diagonal.",
        mistakes={
            "That is the 30-year spline. Build a new matrix.": lambda: np.trace(_weights(30)),
            "That is the sum of all the weights. Add only the diagonal.": (
                lambda: _weights(60).sum()
            ),
            "That is the sum of the squared weights. Add the diagonal, unsquared.": (
                lambda: np.sum(_weights(60) ** 2)
            ),
        },
        rtol=0.002,
    ),
    "19-rise": Exercise(
        lambda early, late, sigma, rho: _error(late - early, sigma, rho),
        hint="The rise has the weights late - early. Put those in the double sum.",
        mistakes={
            "That treats the two heights as independent. Subtract their weights first.": (
                lambda early, late, sigma, rho: np.hypot(
                    _error(early, sigma, rho), _error(late, sigma, rho)
                )
            ),
            "That subtracts the standard errors. Subtract the weights instead.": (
                lambda early, late, sigma, rho: _error(late, sigma, rho) - _error(early, sigma, rho)
            ),
            "That is for white noise. Each pair of values has the correlation rho ** lag.": (
                lambda early, late, sigma, rho: _error(late - early, sigma, 0)
            ),
            "That is the variance. Take its square root.": (
                lambda early, late, sigma, rho: _error(late - early, sigma, rho) ** 2
            ),
            "That is the margin. Leave out the 1.96.": (
                lambda early, late, sigma, rho: 1.96 * _error(late - early, sigma, rho)
            ),
        },
        cases=[
            (np.array([0.5, 0.3, 0.2, 0]), np.array([0, 0.2, 0.3, 0.5]), 2.0, 0.7),
            (np.array([0.6, 0.4, 0]), np.array([0.1, 0.3, 0.6]), 0.5, 0.3),
        ],
    ),
    "19-strict": Exercise(
        lambda: _first_rising_year(1 - 0.05 / 12),
        hint="Call fit.rate(level=1 - 0.05 / 12), and find where lower > 0.",
        mistakes={
            "That is for the pointwise 95% limits. Pass the stricter level.": (
                lambda: _first_rising_year(0.95)
            ),
            "That is from the band for the height. Use fit.rate, not fit.band.": (
                lambda: _first_warm_year(1 - 0.05 / 12)
            ),
        },
        rtol=0.0001,
        formerly=[(2008.7, 2009.3)],
    ),
}
