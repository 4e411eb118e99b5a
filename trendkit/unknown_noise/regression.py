"""`plain.gls` for any design, under every candidate noise and for many series at once."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import scipy

from trendkit._fast.whitening import whitening
from trendkit.core.arrays import Floats
from trendkit.unknown_noise.design import Design
from trendkit.unknown_noise.posterior import Posterior
from trendkit.unknown_noise.prior import Prior
from trendkit.unknown_noise.within_blocks import add_rows_within_blocks


@dataclass(frozen=True)
class Regressions:
    """The axes are candidate, coefficient and series, in that order, as far as each has them.

    The coefficients are the height at the terms' means, and then one for each term.
    """

    prior: Prior
    beta: Floats
    #: The covariance of beta for noise of variance 1, and the variance that the noise has.
    covariance: Floats
    variance: Floats
    df: int
    log_likelihood: Floats
    #: By ordinary least squares: the first coefficient, and every value's residual.
    level: Floats
    residual: Floats
    #: What each candidate leaves of each row, made white.
    shocks: Floats

    @property
    def noisy(self) -> np.ndarray:
        return self.variance[0] > 0

    @property
    def weights(self) -> Floats:
        """The posterior probability of each candidate."""
        return scipy.special.softmax(log_prior(self.prior) + self.log_likelihood, axis=0)

    @property
    def log_evidence(self) -> Floats:
        """How well these candidates, taken together, account for each series."""
        return np.logaddexp.reduce(log_prior(self.prior) + self.log_likelihood, axis=0)

    def posterior(self, combination: Floats) -> Posterior:
        """What the data say of a weighted sum of the coefficients."""
        unit_variance = combination @ self.covariance @ combination
        se = np.sqrt(unit_variance[:, None] * self.variance)
        return Posterior(self.weights, combination @ self.beta, se, self.df)

    def term(self, which: int) -> Posterior:
        """What the data say of the coefficient of one term, counted from 0."""
        return self.posterior(np.eye(self.beta.shape[1])[1 + which])


def log_prior(prior: Prior) -> Floats:
    return np.log([candidate.probability for candidate in prior])[:, None]


def regress(values: Floats, design: Design, prior: Prior) -> Regressions:
    """Generalised least squares for each column of `values`.

    If the noise has the correlations C = LL', multiplying by W, the inverse of L, makes it white.
    Ordinary least squares of Wy on WX = QR then leaves the sum of squares RSS, and the restricted
    log-likelihood is -log|L| - log|R| - (df / 2) log RSS, apart from a constant.
    """
    # Fit what ordinary least squares leaves, which has no offset or slope to cost us digits.
    level, rough, residual = design.split(values)
    rounding = 64 * np.spacing(np.abs(values).max(axis=0))
    noisy = np.abs(residual).max(axis=0) > rounding
    rough[(np.abs(rough) * np.ptp(design.terms, axis=0)[:, None] <= rounding) & ~noisy] = 0
    residual = residual * noisy
    # Block means can cancel to nothing. A trace of the first values keeps the logarithms finite.
    y = design.average(residual) + 1e-12 * residual[: len(design.clock)]

    w, q, r, log_det_l = whitened(design, prior)
    shocks = w @ y
    explained = q.mT @ shocks
    shocks -= q @ explained
    rss = np.einsum("kij,kij->kj", shocks, shocks)
    df = len(y) - design.matrix.shape[1]

    if design.covariates and design.block > 1:
        r, explained, rss, log_scale = add_rows_within_blocks(design, residual, r, explained, rss)
        log_det_l, df = log_det_l - log_scale, df + design.covariates

    log_determinants = log_det_l + log_det(r)
    log_likelihood = -log_determinants[:, None] - df / 2 * np.log(np.where(noisy, rss, 1))
    last = slice(-1 - len(rough), None)  # R is triangular, so its last corner gives these alone.
    root = np.linalg.inv(r[:, last, last])
    beta = np.vstack([level, rough]) + root @ explained[:, last]
    return Regressions(
        prior, beta, root @ root.mT, rss / df, df, log_likelihood, level, residual, shocks
    )


@lru_cache(maxsize=2)  # A search, a table or the robust test regresses many series on one design.
def whitened(design: Design, prior: Prior) -> tuple[Floats, Floats, Floats, Floats]:
    """For each candidate: W, Q, R, and log|L|."""
    w, log_det_l = whitening(design.clock, prior)
    q, r = np.linalg.qr(w @ design.matrix)
    return w, q, r, log_det_l


def log_det(triangles: Floats) -> Floats:
    return np.log(np.abs(triangles.diagonal(axis1=1, axis2=2))).sum(axis=1)
