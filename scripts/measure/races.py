"""The races of the benchmark: the same job for trendkit and for each of its peers."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd
import scipy
import statsmodels.api as sm
import xarray as xr
from csaps import csaps
from fastlowess import Lowess
from pymannkendall import original_test
from statsmodels.regression.rolling import RollingOLS

import trendkit as tk

Runner = Callable[[], object]


@dataclass(frozen=True)
class Peer:
    name: str
    #: Returns the answer in the form that trendkit's has, or the first part of it.
    run: Runner
    #: How far the two may differ, as a share of the largest number.
    tolerance: float = 1e-8
    #: The part of the job that it is timed on, where the whole would take minutes.
    share: float = 1.0


@dataclass(frozen=True)
class Race:
    job: str
    ours: Runner
    peers: list[Peer]


def long_series(n: int = 10_000) -> tuple[np.ndarray, np.ndarray]:
    t = np.arange(float(n))
    return t, 1e-4 * t + np.sin(6 * t / n) + np.random.default_rng(0).normal(size=n)


def kendall() -> Race:
    _, y = long_series()

    def ours() -> object:
        result = tk.mann_kendall(y)
        return [result.slope, *result.ci]

    def theil() -> object:
        result = scipy.stats.theilslopes(y)
        return [result.slope, result.low_slope, result.high_slope]

    peers = [
        Peer("pymannkendall", lambda: [original_test(y).slope]),
        Peer("SciPy theilslopes", theil),
    ]
    return Race("Mann-Kendall with Sen's slope, n = 10,000", ours, peers)


def kendall_grid() -> Race:
    rows = np.random.default_rng(0).normal(size=(64_800, 60))
    table, some = pd.DataFrame(rows.T), rows[:1620]
    peers = [
        Peer(
            "pymannkendall, in a loop", lambda: [original_test(y).slope for y in some], share=1 / 40
        ),
        Peer(
            "SciPy theilslopes, with axis",
            lambda: scipy.stats.theilslopes(some, axis=1).slope,
            share=1 / 40,
        ),
    ]
    return Race(
        "The same, 64,800 series of 60", lambda: tk.trend_table(table, tk.mann_kendall).slope, peers
    )


def detrend_grid(land: float = 0.0) -> Race:
    values = np.random.default_rng(0).normal(size=(60, 180, 360))
    values[:, :, : round(360 * land)] = np.nan
    grid = xr.DataArray(values, {"time": np.arange(1961, 2021)}, ("time", "lat", "lon"))

    def theirs() -> object:
        return grid - xr.polyval(grid.time, grid.polyfit("time", 1).polyfit_coefficients)

    job = f"The same, with {land:.0%} of it land" if land else "Detrend a 1° grid of 60 years"
    return Race(job, lambda: tk.detrend(grid), [Peer("xarray polyfit and polyval", theirs)])


def running() -> Race:
    t, y = long_series()

    def theirs() -> object:
        fit = RollingOLS(y, sm.add_constant(t), window=120).fit(use_t=True)
        return np.asarray(fit.conf_int())[119:, 0, 1]

    job = "Running trends with intervals, n = 10,000, window 120"
    return Race(
        job, lambda: tk.running_trends(y, 120).lower, [Peer("statsmodels RollingOLS", theirs, 1e-6)]
    )


def spline() -> Race:
    t, y = long_series()
    return Race(
        "Spline, n = 10,000",
        lambda: tk.spline(y, p=1e-5).trend,
        [Peer("csaps", lambda: csaps(t, y, t, smooth=1e-5))],
    )


def lowess() -> Race:
    t, y = long_series()
    peers = [
        Peer("statsmodels", lambda: sm.nonparametric.lowess(y, t, 0.3, it=0, return_sorted=False)),
        Peer(
            "fastlowess",
            lambda: (
                Lowess(fraction=0.3, iterations=0, delta=0, boundary_policy="noboundary")
                .fit(t, y)
                .y
            ),
            1e-6,
        ),
    ]
    return Race(
        "Lowess, n = 10,000, fraction 0.3", lambda: tk.lowess(y, 0.3, iterations=0).trend, peers
    )


def holt_winters() -> Race:
    y = tk.datasets.load("co2").to_numpy()[-600:]

    def ours() -> object:
        return (
            tk.exponential_smoothing(y, trend=True, seasonal="additive", period=12)
            .forecast(11)
            .forecast
        )

    def theirs() -> object:
        with warnings.catch_warnings(action="ignore"):
            return (
                sm.tsa.ExponentialSmoothing(y, trend="add", seasonal="add", seasonal_periods=12)
                .fit()
                .forecast(11)
            )

    # statsmodels fits its start values too, and updates the season differently.
    return Race(
        "Holt-Winters with fitted constants, 600 months", ours, [Peer("statsmodels", theirs, 1e-3)]
    )


RACES: list[Callable[[], Race]] = [kendall, kendall_grid, running, spline, lowess, holt_winters]
RACES += [detrend_grid, partial(detrend_grid, land=0.3)]
