"""Simulated bends and steps, and the search that knows the noise, to measure ours against."""

from functools import cache

import numpy as np
import scipy

import trendkit as tk
from scripts.measure.worlds import World, seed
from trendkit.core.arrays import Floats
from trendkit.core.errors import held_warnings


def change_shape(kind: str, n: int, at: float) -> Floats:
    """A change of size 1, after a share `at` of the record."""
    since = np.arange(float(n)) - (round(at * n) - 1)
    return since.clip(0, None if kind == "bend" else 1)


def trial_terms(kind: str, n: int) -> tuple[Floats, Floats]:
    """The terms that are there without a change, and a change at each date that is searched."""
    trim = max(4, round(n / 10))
    changes = [change_shape(kind, n, count / n) for count in range(trim, n - trim + 1)]
    return np.arange(float(n))[:, None][:, : int(kind == "bend")], np.transpose(changes)


def largest_t(kind: str, world: World, series: Floats) -> Floats:
    """The best date's t statistic, by generalised least squares with this noise."""
    n = series.shape[1]
    fixed, changes = trial_terms(kind, n)
    w = np.linalg.inv(np.linalg.cholesky(scipy.linalg.toeplitz(world.process.acf(n - 1))))
    q = np.linalg.qr(w @ np.column_stack([np.ones(n), fixed]))[0]
    w -= q @ q.T @ w
    y, x = series @ w.T, w @ changes
    gain = ((y @ x) ** 2 / np.sum(x**2, axis=0)).max(axis=1)
    return np.sqrt(gain / (np.sum(y**2, axis=1) - gain) * (n - q.shape[1] - 1))


@cache
def detectable_size(kind: str, world: World, n: int, at: float) -> float:
    """The size that a 5% search finds 80% of the time, if it knows the noise."""
    noise = world.draw(n, 3000, seed("known noise", kind, n))
    critical, shape = np.quantile(largest_t(kind, world, noise), 0.95), change_shape(kind, n, at)

    def shortfall(size: float) -> float:
        return float(
            np.quantile(largest_t(kind, world, noise[:1500] + size * shape), 0.2) - critical
        )

    return float(scipy.optimize.brentq(shortfall, 0, 50, rtol=1e-3))


def share_found(kind: str, series: Floats, noise: str = "unknown") -> float:
    """The share of the rows in which `change_points` finds a change."""
    with held_warnings():
        return float(np.mean([bool(tk.change_points(y, kind, noise=noise).times) for y in series]))


def search_rates(
    kind: str, world: World, n: int, size: int, noise: str = "unknown"
) -> tuple[float, float]:
    """False alarms, and power for a change 40% or 65% of the way through the record."""
    flat = world.draw(n, size, seed("search", kind, world, n))
    changes = [
        detectable_size(kind, world, n, at) * change_shape(kind, n, at) for at in (0.4, 0.65)
    ]
    some = flat[: size // 4]  # A power near a half need not be known as closely as 5% is.
    changed = some + np.resize(changes, some.shape)
    return share_found(kind, flat, noise), share_found(kind, changed, noise)


def coverage(kind: str, world: World, times: float, size: int, n: int = 100) -> tuple[float, float]:
    """Among records in which one change is found: how often its date, and each segment, is covered.

    The change is so many `times` the size that a search knowing the noise finds 80% of the time.
    """
    change = times * detectable_size(kind, world, n, 0.4)
    dates, segments = [], []
    for noise in world.draw(n, size, seed("coverage", kind, world, times)):
        with held_warnings():
            found = tk.change_points(noise + change * change_shape(kind, n, 0.4), kind, most=1)
        if found.times:
            (first, last), table = found.time_limits[0], found.segments
            dates.append(first <= round(0.4 * n) - 1 <= last)
            segments.append((table.lower <= [0, change]) & (table.upper >= [0, change]))
    return float(np.mean(dates)), float(np.mean(segments))
