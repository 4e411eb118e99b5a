"""The whole method on bare arrays: a slope, a band and one change, when the noise is unknown.

Each function fits its model under every candidate noise of the prior. It then averages the answers
by the candidates' posterior probabilities. `y` holds the values, and `t` their increasing times, in
steps. On up to 400 values the public functions give the same numbers, and are tested against these.
"""

import numpy as np
from scipy import optimize, special, stats

from trendkit.core.arrays import Floats
from trendkit.unknown_noise.prior import PRIOR


def correlations(t: Floats) -> list[Floats]:
    """For each candidate, the matrix C of the correlations between all pairs of values."""
    return [candidate.correlation(np.abs(t[:, None] - t)) for candidate in PRIOR]


def gls(y: Floats, X: Floats, C: Floats) -> tuple[Floats, Floats, float, float]:
    """Generalised least squares, of y = X beta + noise whose covariance is variance * C."""
    df = len(y) - X.shape[1]
    V = np.linalg.inv(X.T @ np.linalg.solve(C, X))  # The covariance of beta is variance * V.
    beta = V @ X.T @ np.linalg.solve(C, y)
    rss = (y - X @ beta) @ np.linalg.solve(C, y - X @ beta)
    # The restricted likelihood, which has beta and the variance integrated out.
    log_likelihood = (np.linalg.slogdet(V)[1] - np.linalg.slogdet(C)[1] - df * np.log(rss)) / 2
    return beta, V, rss / df, log_likelihood


def posterior(log_likelihoods: Floats | list[float]) -> Floats:
    """Bayes' rule: each candidate's prior probability times its likelihood, scaled to sum to 1."""
    return special.softmax(np.log([candidate.probability for candidate in PRIOR]) + log_likelihoods)


def quantile(share: float, weights: Floats, centres: Floats, scales: Floats, df: int) -> float:
    """The value that has this share below it, in a mixture of Student's t distributions."""
    each = stats.t.ppf(share, df, centres, scales)
    low, high = each.min() - scales.min(), each.max() + scales.min()
    return optimize.brentq(
        lambda x: weights @ stats.t.cdf(x, df, centres, scales) - share, low, high
    )


def slope(t: Floats, y: Floats) -> tuple[float, float, float, float]:
    """The slope per step, its 95% limits, and its p-value."""
    X, df = np.column_stack([np.ones(len(t)), t - t.mean()]), len(t) - 2
    fits = [gls(y, X, C) for C in correlations(t)]
    weights = posterior([log_likelihood for *_, log_likelihood in fits])
    slopes = np.array([beta[1] for beta, *_ in fits])
    errors = np.sqrt([variance * V[1, 1] for _, V, variance, _ in fits])
    median, lower, upper = (quantile(q, weights, slopes, errors, df) for q in (0.5, 0.025, 0.975))
    below_zero = weights @ stats.t.cdf(0, df, slopes, errors)
    return median, lower, upper, 2 * min(below_zero, 1 - below_zero)


def band(t: Floats, y: Floats, S: Floats, X: Floats) -> Floats:
    """The half-width of the 95% limits of the curve S @ y, at each time.

    The noise is judged from what the columns X leave. They should be as flexible as the curve: for
    a polynomial, they are the powers of t, from 0 up. For the curve less its mean, pass
    S - S.mean(axis=0).
    """
    matrices, df = correlations(t), len(y) - X.shape[1]
    fits = [gls(y, X, C) for C in matrices]
    weights = posterior([log_likelihood for *_, log_likelihood in fits])
    variances = np.array([variance for _, _, variance, _ in fits])
    errors = np.sqrt(variances[:, None] * [np.diag(S @ C @ S.T) for C in matrices])
    return np.array([quantile(0.975, weights, 0 * error, error, df) for error in errors.T])


def one_change(t: Floats, y: Floats, kind: str) -> tuple[float, float]:
    """The likeliest date of a "bend" in a line or a "step" in a level, and the p-value of any."""
    n, margin = len(t), max(4, round(len(t) / 10))  # So many values must lie on each side.
    dates = t[margin - 1 : n - margin]  # A date is the last time before the change.
    since = t[:, None] - dates
    if kind == "bend":  # A line, and a hinge at each date.
        X, Z = np.column_stack([np.ones(n), t - t.mean()]), np.maximum(since, 0)
    else:
        X, Z = np.ones((n, 1)), np.where(since > 0, 1.0, 0.0)
    df, log_likelihoods, pvalues = n - X.shape[1] - 1, [], []
    for C in correlations(t):
        _, V, variance, without_change = gls(y, X, C)
        rss_before = variance * (df + 1)
        inverse = np.linalg.inv(C)
        P = inverse - inverse @ X @ V @ X.T @ inverse  # u @ P @ u is the RSS that X leaves of u.
        information = Z.T @ P @ Z
        length = np.sqrt(np.diag(information))
        rss = rss_before - (Z.T @ P @ y / length) ** 2  # With the change at each date in turn.
        # One length serves for all the dates, so that none is favoured for being hard to see.
        gain = (df + 1) / 2 * np.log(rss_before) - df / 2 * np.log(rss) - np.log(length).mean()
        log_likelihoods.append(without_change + gain)

        # Neighbouring dates give nearly the same t test. So each further date counts only by the
        # chance that it passes the largest t statistic when its neighbour has not.
        largest = np.sqrt(df * (rss_before / rss.min() - 1))
        alike = np.diag(information, 1) / (length[:-1] * length[1:])
        apart = np.sqrt((1 - alike) / (1 + alike))
        tests = 1 + special.erf(apart * largest / np.sqrt(2 + 2 * largest**2 / df)).sum()
        pvalues.append(1 - (1 - 2 * stats.t.sf(largest, df)) ** tests)

    evidence = special.logsumexp(log_likelihoods, axis=1)  # Every date is as likely beforehand.
    weights = posterior(evidence)
    date_probabilities = weights @ special.softmax(log_likelihoods, axis=1)
    return dates[date_probabilities.argmax()], weights @ pvalues
