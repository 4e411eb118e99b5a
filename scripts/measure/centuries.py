"""How long the methods that go beyond a straight line take, for a century of data."""

from collections.abc import Callable, Iterator

import numpy as np
import pandas as pd

import trendkit as tk
from scripts.measure.timing import seconds
from trendkit._fast.whitening import _whitening
from trendkit.core.errors import held_warnings

JOBS: dict[str, Callable[[pd.Series, int | None], object]] = {
    "`trend_test`": lambda y, period: tk.trend_test(y, period=period),
    "With `robust=True`": lambda y, period: tk.trend_test(y, period=period, robust=True),
    "With a covariate": lambda y, period: tk.trend_test(
        y, period=period, covariates=np.sin(np.arange(len(y)) / 7)
    ),
    "`change_points`, bends": lambda y, period: tk.change_points(y, period=period),
    "`change_points`, steps": lambda y, period: tk.change_points(y, "step", period=period),
    "Band of a cubic": lambda y, period: tk.polynomial(y, 3, period=period).band(),
    "Band of a spline": lambda y, _: tk.spline(y, 40).band(),
    "Simultaneous band of a spline": lambda y, _: tk.spline(y, 40).band(simultaneous=True),
    "Rate of lowess": lambda y, _: tk.lowess(y, 0.3).rate(),
    "Band of a moving average": lambda y, _: tk.moving_average(y, len(y) // 10).band(),
    "Yue-Wang, lag one": lambda y, _: tk.mann_kendall(y, correction="yue_wang_lag1"),
    "Sieve bootstrap": lambda y, _: tk.mann_kendall(y, correction="sieve_bootstrap", rng=0),
    "Hirsch-Slack (four seasons, for the years)": lambda y, period: tk.mann_kendall(
        y, period=period or 4, correction="hirsch_slack"
    ),
}


def _first_call(job: str, y: pd.Series, period: int | None) -> str:
    def run() -> None:
        _whitening.cache_clear()
        with held_warnings():
            JOBS[job](y, period)

    return f"{seconds(run, budget=0.2):.2g}"


def centuries() -> Iterator[list[str]]:
    yield ["Job", "100 years", "1,200 months"]
    years = tk.datasets.load("global_temperature").iloc[-100:]
    months = tk.datasets.load("global_temperature_monthly").iloc[-1200:]
    for job in JOBS:
        yield [job, _first_call(job, years, None), _first_call(job, months, 12)]
