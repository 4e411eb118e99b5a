"""Are the error bars of `detrending_error` the size of its true errors?"""

from functools import partial

import numpy as np

import trendkit as tk
from trendkit.core.arrays import Floats
from trendkit.core.errors import held_warnings
from trendkit.fit.smoother import Smoother
from trendkit.noise import AR1, FGN, Process

CASES: dict[str, tuple[Process, Smoother | int, int]] = {
    "AR(1) 0.6, degree 7": (AR1(0.6), 7, 1000),
    "AR(1) 0.2, degree 7": (AR1(0.2), 7, 1000),
    "AR(1) 0.9, degree 7": (AR1(0.9), 7, 1000),
    "AR(1) 0.6, spline at 30%": (AR1(0.6), partial(tk.spline, fraction=0.3), 1000),
    "AR(1) 0.2, degree 5, 100 values": (AR1(0.2), 5, 100),
    "AR(1) 0.8, degree 5, 100 values": (AR1(0.8), 5, 100),
    "AR(1) 0.6, degree 7, 100 values": (AR1(0.6), 7, 100),
    "AR(1) 0.9, degree 7, 100 values": (AR1(0.9), 7, 100),
    "AR(1) 0.6, degree 1: too stiff": (AR1(0.6), 1, 1000),
    "AR(1) 0.9, spline at 3%: too flexible": (AR1(0.9), partial(tk.spline, fraction=0.03), 1000),
    "Fractional 0.8, degree 7: wrong noise": (FGN(0.8), 7, 1000),
}


def true_over_stated(case: str, records: int = 100) -> Floats:
    """For sigma and phi: the true RMS error over the stated one. Then the share that warned."""
    noise, smoother, n = CASES[case]
    trend, rng = 2 * np.sin(np.linspace(0, 2.5 * np.pi, n)), np.random.default_rng(0)
    with held_warnings() as warned:
        tables = [
            tk.detrending_error(trend + e, smoother, size=60, rng=rng, progress=False).estimates
            for e in noise.simulate(n, records, rng)
        ]
    true = np.array([table.estimate for table in tables]) - [1, noise.acf(1)[1]]
    stated = np.array([table.total for table in tables])
    ratios = np.sqrt(np.mean(true**2, axis=0) / np.mean(stated**2, axis=0))
    return np.append(ratios, len(warned) / records)
