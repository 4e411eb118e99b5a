"""Answers to the exercises of lesson 22."""

import numpy as np
import statsmodels.api as sm
import trendkit as tk
from trendkit.core.arrays import Floats
from trendkit.learn.exercises import Exercise

_BIRDS = np.array([4, 7, 3, 9, 8, 14, 9, 17, 15, 22, 16, 25])
_HOURS = np.array([10, 12, 10, 15, 20, 25, 25, 35, 40, 50, 50, 70])


def _percent(slope: float) -> float:
    return float(100 * np.expm1(slope))


def _trenton_slope(robust: bool = False) -> float:
    flow = tk.datasets.load("delaware_flow", "delaware_trenton_m3s")
    return tk.trend_test(np.log(flow), robust=robust).slope


def _loss(residuals: Floats, q: float) -> float:
    return float(np.sum(residuals * (q - (residuals < 0))))


def _bird_slope(seen: Floats = _BIRDS, hours: Floats | None = _HOURS) -> float:
    columns = sm.add_constant(np.arange(len(seen)))
    model = sm.Poisson(seen, columns, exposure=hours)
    return float(model.fit(disp=False).params[1])


EXERCISES = {
    "22-trenton": Exercise(
        lambda: _percent(50 * _trenton_slope()),
        hint="Use tk.trend_test on np.log(trenton), and convert 50 times its slope.",
        mistakes={
            "That is the change in one year.": lambda: _percent(_trenton_slope()),
            "Percentages compound. Multiply the slope by 50, and then convert with np.exp.": (
                lambda: 50 * _percent(_trenton_slope())
            ),
            "That is the right share. Give it as a percentage.": (
                lambda: np.expm1(50 * _trenton_slope())
            ),
            "That is the final level, as a percentage of the first. Subtract 100.": (
                lambda: 100 + _percent(50 * _trenton_slope())
            ),
            "That looks like a slope from ranks. Use trend_test with its defaults.": (
                lambda: _percent(50 * _trenton_slope(robust=True))
            ),
        },
        formerly=[(11.30, 11.54)],
    ),
    "22-loss": Exercise(
        _loss,
        hint="A positive residual costs q times its size, and a negative one 1 - q times its size.",
        mistakes={
            "The charges are swapped. A point above the line costs q.": (
                lambda residuals, q: _loss(residuals, 1 - q)
            ),
            "That is the mean charge. Give the total.": (
                lambda residuals, q: _loss(residuals, q) / len(residuals)
            ),
            "A charge is never negative. Use the size of each residual.": (
                lambda residuals, q: np.sum(residuals * np.where(residuals > 0, q, 1 - q))
            ),
            "Those are the separate charges. Add them up.": (
                lambda residuals, q: residuals * (q - (residuals < 0))
            ),
        },
        cases=[(np.array([2.0, -1, -4, 0.5]), 0.9), (np.array([-3.0, 0, 7]), 0.25)],
    ),
    "22-birds": Exercise(
        lambda: _percent(_bird_slope()),
        hint="Fit sm.Poisson(birds, columns, exposure=hours), and convert params[1] with percent.",
        mistakes={
            "That is the trend in the counts. Pass exposure=hours.": (
                lambda: _percent(_bird_slope(hours=None))
            ),
            "Dividing by the hours gives a short survey the same say as a long one. "
            "Keep the counts, and pass exposure=hours.": (
                lambda: _percent(_bird_slope(_BIRDS / _HOURS, hours=None))
            ),
            "That is the slope of the log. Convert it with percent.": _bird_slope,
            "That is 100 times the slope. The yearly factor is np.exp(slope).": (
                lambda: 100 * _bird_slope()
            ),
        },
    ),
}
