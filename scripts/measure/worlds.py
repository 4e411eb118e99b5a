"""The simulated kinds of noise on which the tests for trend are measured."""

import zlib
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import scipy

import trendkit as tk
from trendkit.core.arrays import Floats
from trendkit.core.errors import held_warnings
from trendkit.noise import AR, AR1, ARMA11, FGN, Process, White


@dataclass(frozen=True)
class World:
    process: Process
    #: If set, the shocks follow Student's t with this many degrees of freedom.
    tails: int | None = None
    #: This share of the values, at random, is ten times as large.
    wild: float = 0.0

    def draw(self, n: int, size: int, seed: int) -> Floats:
        if self.wild:
            spoilt = np.random.default_rng([seed, 1]).random((size, n)) < self.wild
            return self.process.simulate(n, size, seed) * np.where(spoilt, 10, 1)
        if self.tails is None:
            return self.process.simulate(n, size, seed)
        shocks = np.random.default_rng(seed).standard_t(self.tails, (size, n))
        root = np.linalg.cholesky(scipy.linalg.toeplitz(self.process.acf(n - 1)))
        return shocks @ root.T * np.sqrt(1 - 2 / self.tails)


@dataclass(frozen=True)
class FaintSlowNoise:
    """Days of AR(1) weather, in which 3% of the variance has a memory of some years."""

    years: float

    def draw(self, n: int, size: int, seed: int) -> Floats:
        rng = np.random.default_rng(seed)
        quick, slow = AR1(0.75), AR1(np.exp(-1 / (365 * self.years)))
        return 0.97**0.5 * quick.simulate(n, size, rng) + 0.03**0.5 * slow.simulate(n, size, rng)


def seed(*names: object) -> int:
    """Each cell's seed comes from its name, so none is chosen."""
    return zlib.crc32(repr(names).encode())


def with_white(rho: float, white: float) -> World:
    return World(ARMA11((1 - white) * rho, (1 - white) * rho**2))


def walk(ratio: float) -> World:
    """A random walk in white noise. `ratio` is the variance of a step over that of the noise."""
    return with_white(1 - 1e-7, 1 / (1 + ratio / 2e-7))


PROMISED = {
    "White": World(White()),
    **{f"AR(1) {rho}": World(AR1(rho)) for rho in (0.3, 0.6, 0.8)},
    "AR(1) 0.6, 50% white": with_white(0.6, 0.5),
    **{f"AR(1) 0.8, {white:.0%} white": with_white(0.8, white) for white in (0.25, 0.5, 0.75)},
    **{f"Fractional {hurst}": World(FGN(hurst)) for hurst in (0.65, 0.8)},
}
#: None of these is among those that the prior was tuned on.
BETWEEN = {
    **{f"AR(1) {rho}": World(AR1(rho)) for rho in (0.2, 0.5, 0.75)},
    "AR(1) 0.5, 30% white": with_white(0.5, 0.3),
    "AR(1) 0.75, 60% white": with_white(0.75, 0.6),
    **{f"Fractional {hurst}": World(FGN(hurst)) for hurst in (0.58, 0.77, 0.85)},
    **{f"AR(2) {a}, −{b}": World(AR([a, -b])) for a, b in ((0.9, 0.4), (1.2, 0.5), (1.3, 0.7))},
}
DAYS = {"A memory of one year": FaintSlowNoise(1), "A memory of three years": FaintSlowNoise(3)}
WALKS = {"Random walk": World(AR1(1 - 1e-7))}
WALKS |= {f"In white noise, ratio {ratio}": walk(ratio) for ratio in (2, 0.5, 0.2, 0.05, 0.02)}
BEYOND = {
    "White, heavy tails": World(White(), tails=3),
    "AR(1) 0.6, heavy tails": World(AR1(0.6), tails=3),
    "AR(1) 0.8, heavy tails": World(AR1(0.8), tails=3),
    "AR(1) −0.4": World(AR1(-0.4)),
    "AR(1) 0.9": World(AR1(0.9)),
    "AR(1) 0.9, 50% white": with_white(0.9, 0.5),
    "Fractional 0.9": World(FGN(0.9)),
    "Random walk": World(AR1(1 - 1e-7)),
}


def detectable_slope(world: World, steps: np.ndarray, period: int | None = None) -> float:
    """The slope at which a 5% test that knew the true correlogram has a power of about 80%."""
    correlations = world.process.acf(steps[-1])[np.abs(steps[:, None] - steps)]
    design = np.column_stack([np.eye(period or 1)[steps % (period or 1)], steps])
    variance = np.linalg.inv(design.T @ np.linalg.solve(correlations, design))[-1, -1]
    df = len(steps) - design.shape[1]
    return float(np.sqrt(variance) * scipy.special.stdtrit(df, [0.975, 0.8]).sum())


def trend_tests(series: Floats, times: Any = None, **options: Any) -> pd.DataFrame:
    """`trend_test` on every row."""
    with held_warnings():
        return tk.trend_table(pd.DataFrame(series.T), time=times, **options)


def trend_test_rates(
    world: World,
    steps: np.ndarray,
    size: int,
    seed: int,
    period: int | None = None,
    alpha: float = 0.05,
) -> tuple[float, float]:
    """The false alarms and the power of `trend_test`."""
    trendless = world.draw(steps[-1] + 1, size, seed)[:, steps]
    rising = trendless + detectable_slope(world, steps, period) * steps
    false_alarms, power = (
        float(np.mean(trend_tests(series, steps, period=period).pvalue < alpha))
        for series in (trendless, rising)
    )
    return false_alarms, power
