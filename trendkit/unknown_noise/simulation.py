"""Simulate noise like a record's own, from the posterior over the candidates."""

import numpy as np

from trendkit._fast.correlation_matrices import cholesky_roots
from trendkit.core.arrays import Floats
from trendkit.unknown_noise.regression import Regressions


def draw_noise(fits: Regressions, clock: Floats, size: int, rng: np.random.Generator) -> Floats:
    """A column for each draw. Each candidate makes its share of them, with its fitted variance."""
    chosen = np.searchsorted(np.cumsum(fits.weights[:, 0]), (np.arange(size) + 0.5) / size)
    used = np.unique(chosen)
    noise = rng.normal(size=(len(clock), size))
    for k, root in zip(used, cholesky_roots(clock, [fits.prior[k] for k in used]), strict=True):
        noise[:, chosen == k] = np.sqrt(fits.variance[k, 0]) * root @ noise[:, chosen == k]
    return noise
