"""How often a parabola's acceleration is significant, without one and with one."""

import numpy as np
import scipy

import trendkit as tk
from scripts.measure.worlds import World, seed
from trendkit.core.arrays import Floats
from trendkit.core.errors import held_warnings


def share_accelerating(series: Floats) -> float:
    with held_warnings():
        pvalues = [tk.polynomial(y, 2).terms().pvalue["acceleration"] for y in series]
    return float(np.mean(np.less(pvalues, 0.05)))


def acceleration_rates(world: World, n: int, size: int) -> tuple[float, float]:
    """False alarms; and power, for the acceleration that a test knowing the noise finds in 80%."""
    powers = np.vander(np.linspace(-1, 1, n), 3)
    correlations = scipy.linalg.toeplitz(world.process.acf(n - 1))
    variance = np.linalg.inv(powers.T @ np.linalg.solve(correlations, powers))[0, 0]
    curve = np.sqrt(variance) * scipy.special.stdtrit(n - 3, [0.975, 0.8]).sum() * powers[:, 0]
    noise = world.draw(n, size, seed("acceleration", world, n))
    return share_accelerating(noise), share_accelerating(noise[: size // 4] + curve)
