"""How well could any test do on the promised kinds of noise?

Among tests that ignore the offset and scale of the data, the best one compares two blends of
likelihoods, with and without the trend (the Neyman-Pearson lemma). Moving weight toward whichever
noise is doing worst finds the blends that make the lowest power as high as it can be.
"""

import numpy as np
import scipy

from scripts.measure.worlds import PROMISED, World, detectable_slope
from trendkit.core.arrays import Floats


def _log_likelihoods(series: Floats, world: World) -> tuple[Floats, Floats]:
    """Without and with a trend of either sign, once offset and scale are integrated out."""
    n = series.shape[1]
    correlations = scipy.linalg.toeplitz(world.process.acf(n - 1))
    precision = np.linalg.inv(correlations)
    sums = precision.sum(axis=0)
    precision -= np.outer(sums, sums) / sums.sum()
    squares = np.sum(series @ precision * series, axis=1)
    determinants = np.linalg.slogdet(correlations)[1] + np.log(sums.sum())
    without = -(determinants + (n - 1) * np.log(squares)) / 2
    rise = detectable_slope(world, np.arange(n)) * np.arange(n)
    match = (series @ precision @ rise) ** 2 / squares
    gain = np.log(scipy.special.hyp1f1((n - 1) / 2, 0.5, match / 2)) - rise @ precision @ rise / 2
    return without, without + gain


def best_lowest_power(n: int, false_alarms: float, size: int, seed: int) -> float:
    """The most power that a test can have on every noise, if it keeps this limit on each."""
    worlds = list(PROMISED.values())
    trendless = np.array([world.draw(n, size, seed + k) for k, world in enumerate(worlds)])
    slopes = np.array([detectable_slope(world, np.arange(n)) for world in worlds])
    series = np.array([trendless, trendless + slopes[:, None, None] * np.arange(n)]).reshape(-1, n)
    logs = np.array([_log_likelihoods(series, world) for world in worlds]).transpose(1, 2, 0)
    without, with_trend = np.exp(logs - logs[0].max(axis=1, keepdims=True))

    guard, favour = np.zeros((2, len(worlds)))
    for _ in range(1500):
        rejects = with_trend @ scipy.special.softmax(favour) > without @ np.exp(guard)
        alarms, power = rejects.reshape(2, len(worlds), size).mean(axis=2)
        guard += 2 * (alarms - false_alarms)
        favour -= 0.5 * (power - power.min())
    return float(power @ scipy.special.softmax(favour))
