"""The quantiles of many mixtures of t distributions at once."""

import numpy as np
import scipy

from trendkit._fast.student import student_cdf
from trendkit.core.arrays import Floats


def mixture_quantiles(
    weights: Floats, centres: Floats, ses: Floats, df: int, share: float
) -> Floats:
    """By Halley's method, kept inside a bracket."""
    each = centres + ses * scipy.special.stdtrit(df, share)
    low, high, guess = each.min(axis=0), each.max(axis=0), np.sum(weights * each, axis=0)
    height = 1 / (np.sqrt(df) * scipy.special.beta(0.5, df / 2))
    guess[ses[0] == 0] = centres[0, ses[0] == 0]
    open_ = np.flatnonzero(ses[0] > 0)
    for _ in range(100):
        if not open_.size:
            break
        weight, se, now = weights[:, open_], ses[:, open_], guess[open_]
        t = (now - centres[:, open_]) / se
        excess = np.sum(weight * student_cdf(df, t), axis=0) - share
        densities = weight * height / se * (1 + t * t / df) ** (-(df + 1) / 2)
        density = np.maximum(densities.sum(axis=0), 1e-100)
        bend = -(df + 1) * np.sum(densities * t / se / (df + t * t), axis=0) / density
        step = now - excess / density / np.clip(1 - excess / density * bend / 2, 0.5, 2)
        low[open_], high[open_] = np.where(excess < 0, (now, high[open_]), (low[open_], now))
        inside = (low[open_] <= step) & (step <= high[open_])
        guess[open_] = np.where(inside, step, (low[open_] + high[open_]) / 2)
        # The error is cubed at each step, so one that starts this close ends at rounding.
        close = np.abs(excess) <= 1e-4 * min(share, 1 - share)
        open_ = open_[~(close & inside) & (np.abs(excess) > 1e-14)]
    return guess
