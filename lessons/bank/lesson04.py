"""Answers to the exercises of lesson 4."""

from collections.abc import Callable

import numpy as np
import scipy
import trendkit as tk
from trendkit.core.arrays import Floats
from trendkit.learn.exercises import Exercise

_RISING = np.array([1.0, 2, 2, 5, 4, 7, 9, 8])


def _brook_limit(test: Callable[..., tk.TrendTest], end: int = 1) -> float:
    return test(tk.datasets.load("delaware_flow", "flat_brook_m3s")).ci[end]


def _whitened_slope(y: Floats, rho: float) -> float:
    return tk.ols_trend(tk.prewhiten(y, rho)).slope


EXERCISES = {
    "04-brook": Exercise(
        lambda: 100 * _brook_limit(tk.trend_test),
        hint="The result's .ci holds the lower and upper limits, per year.",
        mistakes={
            "That is per year. Multiply by 100.": lambda: _brook_limit(tk.trend_test),
            "That limit assumes independent years.": lambda: 100 * _brook_limit(tk.ols_trend),
            "That is the lower limit.": lambda: 100 * _brook_limit(tk.trend_test, end=0),
        },
        rtol=0.02,
        formerly=[(2.761, 2.875)],
    ),
    "04-slope-back": Exercise(
        lambda y, rho: _whitened_slope(y, rho) / (1 - rho),
        hint="Fit tk.ols_trend to y[1:] - rho * y[:-1], and undo what that did to the slope.",
        mistakes={
            "That is the prewhitened slope. Divide it by 1 - rho.": _whitened_slope,
            "Prewhitening has shrunk the slope already. Divide by 1 - rho, do not multiply.": (
                lambda y, rho: _whitened_slope(y, rho) * (1 - rho)
            ),
            "That is the plain slope. Prewhiten first.": lambda y, rho: tk.ols_trend(y).slope,
            "That is GLS, which also keeps the first value. Here, drop it.": lambda y, rho: (
                tk.ols_trend(y, errors=tk.noise.AR1(rho)).slope
            ),
        },
        cases=[(_RISING, 0.5), (_RISING[::-1], 0.8)],
    ),
    "04-drift": Exercise(
        lambda y: scipy.stats.ttest_1samp(np.diff(y), 0).pvalue,
        hint="np.diff(y) gives the changes. Test them against 0, and return .pvalue.",
        mistakes={
            "Test the changes, not the values.": lambda y: scipy.stats.ttest_1samp(y, 0).pvalue,
            "That asks whether the changes have a trend. Ask whether their mean is zero.": (
                lambda y: tk.ols_trend(np.diff(y)).pvalue
            ),
        },
        cases=[(_RISING,)],
    ),
}
