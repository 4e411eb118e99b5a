"""Answers to the exercises of lesson 21."""

import math
from collections.abc import Callable

import numpy as np
import pandas as pd
import trendkit as tk
from trendkit.core.arrays import Floats
from trendkit.learn.exercises import Exercise


def _recent_slope(lag: int | None) -> float:
    """In °C per decade, with El Niño held fixed unless `lag` is None."""
    recent = tk.datasets.load("global_temperature").loc[1998:2010]
    if lag is None:
        return 10 * tk.trend_test(recent).slope
    sea = tk.datasets.load("nino12").shift(lag)
    nino = sea.groupby(pd.DatetimeIndex(sea.index).year).mean()
    return 10 * tk.trend_test(recent, covariates=nino).slope


def _slope(y: Floats, x: Floats) -> float:
    return float(np.polyfit(x, y, 1)[0])


def _leftover(y: Floats, x: Floats) -> Floats:
    return np.asarray(y - np.polyval(np.polyfit(x, y, 1), x))


def _held_fixed(y: Floats, t: Floats, x: Floats) -> float:
    return float(np.linalg.lstsq(np.column_stack([np.ones(len(t)), t, x]), y)[0][1])


def _gauges() -> tuple[pd.Series, pd.Series]:
    flow = tk.datasets.load_table("delaware_flow")
    return flow["delaware_trenton_m3s"], flow["delaware_port_jervis_m3s"]


def _width(flow: pd.Series, test: Callable[..., tk.TrendTest] = tk.trend_test) -> float:
    """Of the interval for the slope of the logarithm, in per cent per decade."""
    result = test(100 * np.log(flow))
    return 10 * (result.upper - result.lower)


def _width_with_gauge_held() -> float:
    trenton, port_jervis = (100 * np.log(gauge) for gauge in _gauges())
    result = tk.trend_test(trenton, covariates=port_jervis)
    return 10 * (result.upper - result.lower)


def _ratio() -> pd.Series:
    trenton, port_jervis = _gauges()
    return trenton / port_jervis


EXERCISES = {
    "21-since-1998": Exercise(
        lambda: _recent_slope(6),
        hint="Pass covariates=el_nino(6) to tk.trend_test, and multiply the slope by 10.",
        mistakes={
            "That is per year. Multiply by 10.": lambda: _recent_slope(6) / 10,
            "That is the slope with nothing held fixed.": lambda: _recent_slope(None),
            "That uses the same calendar year. Lag El Niño by six months.": (
                lambda: _recent_slope(0)
            ),
            "That is a lag of three months. Use six.": lambda: _recent_slope(3),
            "That shifts the sea the wrong way: El Niño comes first.": lambda: _recent_slope(-6),
        },
        rtol=0.0022,  # Neighbouring lags give slopes within 1% of this one.
        formerly=[(0.2284, 0.2298)],
    ),
    "21-two-steps": Exercise(
        _held_fixed,
        hint="Find leftover(y, x) and leftover(t, x), and fit the first against the second.",
        mistakes={
            "That takes x out of y alone. Take it out of t as well.": (
                lambda y, t, x: _slope(_leftover(y, x), t)
            ),
            "That is the total trend, with nothing held fixed.": lambda y, t, x: _slope(y, t),
            "That fits t against y. np.polyfit takes the horizontal variable first.": (
                lambda y, t, x: _slope(_leftover(t, x), _leftover(y, x))
            ),
            "That is the effect of x. Swap the parts that t and x play.": (
                lambda y, t, x: _held_fixed(y, x, t)
            ),
        },
        cases=[
            (np.array([2.0, 5, 4, 9, 8, 13]), np.arange(6.0), np.array([1.0, 3, 1, 4, 4, 5])),
            (np.array([7.0, 3, 6, 1, 2]), np.array([0.0, 1, 3, 6, 7]), np.array([5.0, 2, 6, 1, 3])),
        ],
    ),
    "21-two-gauges": Exercise(
        lambda: _width(_ratio()),
        hint="Test the difference of the two columns of flow, and take 10 * (upper - lower).",
        mistakes={
            "That is per year. Multiply by 10.": lambda: _width(_ratio()) / 10,
            "That is half of the width. Go from the lower limit to the upper.": (
                lambda: _width(_ratio()) / 2
            ),
            "That treats the gauges as independent. Test their difference.": (
                lambda: math.hypot(*map(_width, _gauges()))
            ),
            "That holds one gauge fixed, which asks another question. Subtract it instead.": (
                _width_with_gauge_held
            ),
            "That is the interval for white noise. Use tk.trend_test.": (
                lambda: _width(_ratio(), tk.ols_trend)
            ),
        },
        rtol=0.002,  # Holding one gauge fixed gives a width within 1% of this one.
        formerly=[(3.975, 4.056)],
    ),
}
