"""Keep what averaging in blocks would lose of a quick covariate, such as weekends or holidays.

The block means show only a covariate's slow part. Its effect is therefore also estimated from the
ups and downs inside the blocks, and that estimate joins the regression as one more row for each
covariate.
"""

import numpy as np
import scipy

from trendkit.core.arrays import Floats, Integers
from trendkit.noise.correlation import autocorrelation
from trendkit.noise.short_memory import AR
from trendkit.unknown_noise.design import Design

#: The order of the autoregression that makes the quick noise white.
_LAGS = 8


def add_rows_within_blocks(
    design: Design, residual: Floats, r: Floats, explained: Floats, rss: Floats
) -> tuple[Floats, Floats, Floats, Floats]:
    """For one series, each candidate's R, Q'y and RSS with the new rows; and their log Jacobian."""
    rows, spread = _rows(design, residual[:, 0])
    # The new rows must have the same noise variance as each candidate's own.
    sigma = np.sqrt(rss[:, 0] / (len(design.clock) - r.shape[-1]))
    scale = sigma / spread if spread else np.ones(len(r))
    old = np.concatenate([r, explained], axis=2)
    new = np.zeros((len(r), len(rows), old.shape[2]))
    new[..., -rows.shape[1] :] = scale[:, None, None] * rows
    both = np.linalg.qr(np.concatenate([old, new], axis=1)).R
    rss = rss + both[:, -1:, -1] ** 2
    return both[:, :-1, :-1], both[:, :-1, -1:], rss, len(rows) * np.log(scale)


def _rows(design: Design, residual: Floats) -> tuple[Floats, float]:
    """The regression inside the blocks as a few rows [X | y], and the spread of its noise."""
    n, seasons = len(residual), design.season.max() + 1
    rho = autocorrelation(residual, np.arange(n), _LAGS)[1:]
    phi = scipy.linalg.solve_toeplitz(np.append(1, rho[:-1]), rho)  # Yule-Walker
    columns = np.column_stack([design.terms[:, -design.covariates :], residual])
    news = columns - _predicted_by_blocks(columns, design.edges, AR(phi).acf(n - 1))
    q, triangle = np.linalg.qr(scipy.signal.lfilter([1, *-phi], [1], news, axis=0))
    df = (n - len(design.clock) - design.covariates) * (1 - seasons / n)
    spread = max(abs(triangle[-1, -1]) / np.sqrt(df), 1e-9 * np.abs(residual).max())

    # Where the sampling or the noise changes, one autoregression does not fit throughout. The
    # blocks' own scores then vary more than it expects (a sandwich estimate), and the rows shrink.
    scores = np.add.reduceat(q[:, :-1] * q[:, -1:], design.edges[:-1]) * np.sqrt(df)
    inflation, directions = np.linalg.eigh(scores.T @ scores)
    rows = directions.T @ triangle[:-1] / np.sqrt(np.maximum(inflation, 1))[:, None]
    return rows, float(spread)


def _predicted_by_blocks(columns: Floats, edges: Integers, acf: Floats) -> Floats:
    """The best guess at each value from the sums of all the blocks, in noise like this.

    What it leaves is independent of those sums, so no evidence is counted twice.
    """
    # The variance of a sum of k values gives the covariance of any two sums.
    of_sum = np.append(0, np.cumsum(2 * np.cumsum(acf) - 1))
    spans = of_sum[np.abs(edges[:, None] - edges)]
    covariances = -np.diff(np.diff(spans, axis=0), axis=1) / 2
    by_block = np.linalg.solve(covariances, np.add.reduceat(columns, edges[:-1]))
    return np.asarray(
        scipy.linalg.matmul_toeplitz(acf, np.repeat(by_block, np.diff(edges), axis=0))
    )
