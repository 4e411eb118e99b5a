"""Jobs whose size is the point: a million values, a global grid, and a grid larger than memory."""

import time
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import dask.array as da
import numpy as np
import psutil
import xarray as xr
from dask.distributed import Client, LocalCluster

import trendkit as tk
from scripts.measure.timing import peak_memory

_WORKER_MEMORY = 600_000_000


def _sen(ties: bool) -> Callable[[], object]:
    y = 1e-6 * np.arange(10**6) + np.random.default_rng(0).normal(size=10**6)
    return lambda: tk.mann_kendall(y.round() if ties else y)


def _global_grid() -> Callable[[], object]:
    values = tk.noise.AR1(0.5).simulate(60, 180 * 360, rng=0).reshape(180, 360, 60)
    return lambda: tk.trend_map(xr.DataArray(values, dims=("lat", "lon", "time")))


def _trend_test(n: int) -> Callable[[], object]:
    tk.trend_test(tk.noise.AR1(0.5).simulate(20, rng=0))  # Loads SciPy, on other times.
    y = tk.noise.AR1(0.5).simulate(n, rng=0)
    return lambda: tk.trend_test(y)


_JOBS: dict[str, Callable[[], Callable[[], object]]] = {
    "`trend_test`, 100 values": lambda: _trend_test(100),
    "`trend_test`, a century of days": lambda: _trend_test(36_525),
    "Sen's slope and interval, a million values": lambda: _sen(ties=False),
    "The same, rounded to whole numbers": lambda: _sen(ties=True),
    "`trend_map` with `trend_test`, 1° global grid of 60 years": _global_grid,
    "`detrending_ensemble`, 1,000 series of 3,000": lambda: (
        lambda: tk.detrending_ensemble(rng=0, progress=False)
    ),
}


def _run_alone(name: str) -> list[str]:
    with warnings.catch_warnings(action="ignore"):
        run, start = _JOBS[name](), time.perf_counter()
        peak = peak_memory(run, [psutil.Process()])
    return [name, f"{time.perf_counter() - start:.2g}", f"{peak / 1e6:.0f}"]


def _larger_than_memory() -> list[str]:
    values = da.random.default_rng(0).standard_normal((720, 720, 1200), chunks=(40, 40, 1200))
    grid = xr.DataArray(values, dims=("lat", "lon", "time"))
    local = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
    }
    with (
        LocalCluster(
            n_workers=2, threads_per_worker=1, memory_limit=_WORKER_MEMORY, **local
        ) as cluster,
        Client(cluster),
    ):
        workers = [psutil.Process(worker.pid) for worker in cluster.workers.values()]
        start = time.perf_counter()
        peak = peak_memory(tk.trend_map(grid, test=tk.ols_trend).compute, workers)
        taken = time.perf_counter() - start
    job = f"`trend_map` with `ols_trend`, {values.nbytes / 1e9:.1f} GB through two Dask workers"
    job += f" of {_WORKER_MEMORY / 1e9:g} GB each"
    return [job, f"{taken:.2g}", f"{peak / 1e6:.0f}"]


def large_jobs() -> Iterator[list[str]]:
    yield ["Job", "Time (s)", "Peak memory of the process (MB)"]
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        yield from pool.map(_run_alone, _JOBS)
    yield _larger_than_memory()
