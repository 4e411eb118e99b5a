"""How the time and peak memory of each public method grow from n values to 10n."""

import tempfile
import tracemalloc
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

import trendkit as tk
from scripts.measure.timing import seconds

_AR1 = tk.noise.AR1(0.5)
#: From a series to a job. What comes before the inner lambda is not timed.
Job = Callable[[pd.Series], Callable[[], object]]


def _on(function: Callable[..., object], *arguments: Any, **options: Any) -> Job:
    return lambda y: lambda: function(y, *arguments, **options)


def _after(prepare: Callable[[pd.Series], Any], function: Callable[[Any], object]) -> Job:
    def job(y: pd.Series) -> Callable[[], object]:
        prepared = prepare(y)
        return lambda: function(prepared)

    return job


def _rings(y: pd.Series) -> pd.DataFrame:
    return pd.DataFrame((y.to_numpy() / 10).round(2).reshape(-1, 200).T).add_prefix("R")


def _grid(y: pd.Series) -> xr.DataArray:
    return xr.DataArray(y.to_numpy().reshape(-1, 50), dims=("x", "time"))


def _running(y: pd.Series) -> tk.RunningTrends:
    return tk.running_trends(y, 10)


def _jobs(folder: Path) -> dict[str, tuple[int, Job]]:
    def saved(write: Callable[[pd.Series, Path], object]) -> Callable[[pd.Series], Path]:
        def save(y: pd.Series) -> Path:
            write(y, folder / "data")
            return folder / "data"

        return save

    seasonal = {"trend": True, "seasonal": "additive", "period": 12}
    big: dict[str, Job] = {
        "trend_test": _on(tk.trend_test),
        "trend_test, robust": _on(tk.trend_test, robust=True),
        "change_points": _on(tk.change_points),
        "Fit.band, of a spline": _after(tk.spline, tk.Fit.band),
        "Fit.rate, of a spline": _after(tk.spline, tk.Fit.rate),
        "ols_trend": _on(tk.ols_trend),
        **{
            f"ols_trend, {e}": _on(tk.ols_trend, errors=e)
            for e in ("newey_west", "effective_n", "ar1")
        },
        "mann_kendall": _on(tk.mann_kendall),
        **{
            f"mann_kendall, {c}": _on(tk.mann_kendall, correction=c)
            for c in ("hamed_rao", "yue_wang_lag1", "trend_free")
        },
        "mann_kendall, hirsch_slack": _on(tk.mann_kendall, period=12, correction="hirsch_slack"),
        "pettitt": _on(tk.pettitt),
        "prewhiten": _on(tk.prewhiten),
        "variance_inflation": _after(len, lambda n: tk.variance_inflation(_AR1, n)),
        "AR1.simulate": _after(len, _AR1.simulate),
        "FGN.simulate": _after(len, tk.noise.FGN(0.8).simulate),
        "polynomial": _on(tk.polynomial, 3, period=12),
        "negative_exponential": _on(tk.negative_exponential),
        "moving_average": lambda y: lambda: tk.moving_average(y, len(y) // 5),
        "linear_filter": _on(tk.linear_filter, [0.25, 0.5, 0.25]),
        "lowess": _on(tk.lowess),
        "spline": _on(tk.spline),
        "decompose": _on(tk.decompose, 12),
        "exponential_smoothing": _on(tk.exponential_smoothing, **seasonal),
        "detrend": _after(_grid, tk.detrend),
        "difference": _on(tk.difference, lag=[1, 12]),
        "undifference": _on(tk.undifference, [0]),
        "difference_gain": _after(lambda y: np.linspace(0, 0.5, len(y)), tk.difference_gain),
        "variance_by_order": _on(tk.variance_by_order),
        "spectrum": _on(tk.spectrum, smooth=5),
        "ring_indices": _after(_rings, tk.ring_indices),
        "chronology": _after(_rings, tk.chronology),
        "running_trends": lambda y: lambda: tk.running_trends(y, len(y) // 5),
        "series_with_running_trends": _on(tk.series_with_running_trends, [0, 1, 2]),
        "residual_checks": _on(tk.residual_checks),
        "serial_correlation": _on(tk.serial_correlation, 100),
        "noise_parameters": _on(tk.noise_parameters, "racf", max_lag=20),
        "random_trend": _after(len, lambda n: tk.random_trend(n, 5)),
        "compare_fits": _on(tk.compare_fits, {"spline": tk.spline}),
        "length_to_detect": _after(len, lambda n: tk.length_to_detect(10 * n**-1.5, 1)),
        "trend_table": _after(_rings, tk.trend_table),
        "trend_map": _after(_grid, tk.trend_map),
        "read_series": _after(saved(lambda y, path: y.to_csv(path)), tk.read_series),
        "read_table": _after(saved(lambda y, path: y.to_csv(path)), tk.read_table),
        "read_rwl": _after(saved(lambda y, path: tk.write_rwl(_rings(y), path)), tk.read_rwl),
        "write_rwl": _after(_rings, lambda rings: tk.write_rwl(rings, folder / "data")),
        "write_report": _on(tk.write_report, folder / "page.html"),
    }
    small: dict[str, Job] = {
        "RunningTrends.checks": _after(_running, tk.RunningTrends.checks),
        "RunningTrends.bootstrap": _after(_running, tk.RunningTrends.bootstrap),
        "RunningTrends.robust_slope": _after(_running, tk.RunningTrends.robust_slope),
    }
    middling: dict[str, Job] = {
        "ols_trend, fractional noise": _on(tk.ols_trend, errors=tk.noise.FGN(0.8)),
        "mann_kendall, sieve_bootstrap": _on(
            tk.mann_kendall, correction="sieve_bootstrap", repeats=199, rng=0
        ),
        "detrending_error": _on(tk.detrending_error, 5, size=100, rng=0),
        "detrending_scan": _on(tk.detrending_scan, [1, 2], size=100, rng=0),
        "detrending_ensemble": _after(len, lambda n: tk.detrending_ensemble(100, n, rng=0)),
    }
    sizes = ((5000, big), (400, middling), (100, small))
    return {name: (n, job) for n, jobs in sizes for name, job in jobs.items()}


def _measure(job: Job, n: int) -> tuple[float, float]:
    values = 20 + np.exp(-np.arange(n) / n) + _AR1.simulate(n, rng=0)
    run = job(pd.Series(values, pd.RangeIndex(n, name="day"), name="value"))
    taken = seconds(run, budget=0.2)
    tracemalloc.start()
    run()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return taken, peak


def growth() -> Iterator[list[str]]:
    yield ["Method", "10n", "Time (ms)", "× that at n", "Memory (MB)", "× that at n"]
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        for name, (n, job) in _jobs(Path(folder)).items():
            (time_before, peak_before), (taken, peak) = _measure(job, n), _measure(job, 10 * n)
            figures = [
                f"{1000 * taken:.0f}",
                f"{taken / time_before:.0f}",
                f"{peak / 1e6:.0f}",
                f"{peak / peak_before:.0f}",
            ]
            yield [name, f"{10 * n:,}", *figures]
