"""How often the band of a curve covers what it should, and how wide it is."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd
import scipy

import trendkit as tk
from scripts.measure.worlds import World, seed
from trendkit.core.arrays import Floats

CURVES: dict[str, Callable[[Floats], tk.Fit]] = {
    "Cubic": partial(tk.polynomial, degree=3),
    "Spline": partial(tk.spline, fraction=0.4),
    "Lowess": partial(tk.lowess, fraction=0.4),
    "Moving average": lambda y: tk.moving_average(y, len(y) // 10 * 2 + 1),
}
LIMITS: dict[str, Callable[..., pd.DataFrame]] = {
    "band": tk.Fit.band,
    "about its mean": partial(tk.Fit.band, baseline="mean"),
    "rate": tk.Fit.rate,
}


@dataclass(frozen=True)
class Coverage:
    """Shares of all times in all records, unless it says otherwise."""

    smoothed_truth: float
    #: The median width, over that of exact limits which know the noise.
    width: float
    #: For the usual limits, which take the noise to be white.
    usual: float
    #: The share of records in which the limits hold at every time at once.
    whole_curve: float
    #: The share of records in which they hold the true trend at its middle.
    truth_at_middle: float


def slow_wave(n: int) -> Floats:
    return 2 * np.sin(np.linspace(0, 4, n))


def sharp_peak(n: int) -> Floats:
    return 4 * np.exp(-np.abs(np.arange(n) - n // 2) / (n / 15))


def measure(
    curve: str,
    world: World,
    size: int,
    n: int = 100,
    limits: str = "band",
    shape: Callable[[int], Floats] = slow_wave,
) -> Coverage:
    """`limits` is a key of `LIMITS`."""
    smoother, truth = CURVES[curve], shape(n)
    linear = partial(tk.lowess, fraction=0.4, iterations=0) if curve == "Lowess" else smoother
    hat = np.transpose([linear(unit).trend for unit in np.eye(n)])
    weights = {
        "band": hat,
        "about its mean": hat - np.nanmean(hat, axis=0),
        "rate": np.gradient(hat, axis=0, edge_order=2),
    }[limits]
    kept = ~np.isnan(weights).any(axis=1)
    weights = weights[kept]
    exact = np.sqrt(np.vecdot(weights @ scipy.linalg.toeplitz(world.process.acf(n - 1)), weights))

    inside, widths, usual, at_middle = [], [], [], []
    for noise in world.draw(n, size, seed("band", curve, world, n)):
        fit = smoother(truth + noise)
        centre, lower, upper = LIMITS[limits](fit).to_numpy()[kept].T
        inside.append((lower <= weights @ truth) & (weights @ truth <= upper))
        widths.append((upper - centre) / (1.96 * exact))
        sigma = np.sqrt(
            (fit.residual**2).sum() / (fit.residual.count() - np.nansum(hat.diagonal()))
        )
        usual.append(
            np.abs(centre - weights @ truth) <= 1.96 * sigma * np.linalg.norm(weights, axis=1)
        )
        middle = np.count_nonzero(kept[: n // 2])
        at_middle.append(lower[middle] <= truth[n // 2] <= upper[middle])
    shares = (
        np.mean(inside),
        np.median(widths),
        np.mean(usual),
        np.all(inside, axis=1).mean(),
        np.mean(at_middle),
    )
    return Coverage(*map(float, shares))


def simultaneous_coverage(limits: str, world: World, size: int, n: int = 100) -> float:
    """The share of records in which a spline's limits hold the smoothed truth at every time."""
    truth, held = slow_wave(n), []
    target = LIMITS[limits](CURVES["Spline"](truth)).iloc[:, 0]
    for noise in world.draw(n, size, seed("simultaneous", limits, world)):
        table = LIMITS[limits](CURVES["Spline"](truth + noise), simultaneous=True)
        held.append(target.between(table.lower, table.upper).all())
    return float(np.mean(held))
