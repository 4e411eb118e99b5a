"""The whole method on bare arrays: a slope, a band and one change, when the noise is unknown.

Each function fits its model under every candidate noise of the prior, and mixes the answers by the
candidates' posterior probabilities. `y` holds the values, and `t` their increasing times, in units
of the usual spacing. On up to 400 values the public functions give the same numbers, and are tested
against these.
"""

import numpy as np
from scipy import optimize, special, stats

from trendkit.core.arrays import Floats
from trendkit.unknown_noise.prior import PRIOR


def correlations(t: Floats) -> list[Floats]:
    """For each candidate, the matrix C of the correlations between all pairs of values."""
    return [candidate.correlation(np.abs(t[:, None] - t)) for candidate in PRIOR]


def gls(y: Floats, X: Floats, C: Floats) -> tuple[Floats, Floats, float, float]:
    """Generalised least squares, of y = X beta + noise whose covariance is variance * C.

    Returns beta; V, its covariance over the variance; the variance; and the log of the restricted
    likelihood (REML), up to a constant. That has beta and the log variance integrated out.
    """
    df = len(y) - X.shape[1]
    V = np.linalg.inv(X.T @ np.linalg.solve(C, X))
    beta = V @ X.T @ np.linalg.solve(C, y)
    rss = (y - X @ beta) @ np.linalg.solve(C, y - X @ beta)
    log_likelihood = (np.linalg.slogdet(V)[1] - np.linalg.slogdet(C)[1] - df * np.log(rss)) / 2
    return beta, V, rss / df, log_likelihood


def posterior(log_likelihoods: Floats | list[float]) -> Floats:
    """Bayes' rule: each candidate's prior probability times its likelihood, scaled to sum to 1."""
    return special.softmax(np.log([candidate.probability for candidate in PRIOR]) + log_likelihoods)


def quantile(q: float, weights: Floats, centres: Floats, ses: Floats, df: int) -> float:
    """The value that has the probability q below it, in a mixture of t distributions."""

    def excess(x: float) -> float:
        return weights @ stats.t.cdf(x, df, centres, ses) - q

    each, unit = stats.t.ppf(q, df, centres, ses), ses.min()
    return optimize.brentq(excess, each.min() - unit, each.max() + unit, xtol=1e-12 * unit)


def slope(t: Floats, y: Floats) -> tuple[float, float, float, float]:
    """The slope's posterior median, its 95% limits, and p: twice its smaller tail at zero."""
    X, df = np.column_stack([np.ones(len(t)), t - t.mean()]), len(t) - 2
    fits = [gls(y, X, C) for C in correlations(t)]
    weights = posterior([log_likelihood for *_, log_likelihood in fits])
    slopes = np.array([beta[1] for beta, *_ in fits])
    ses = np.sqrt([variance * V[1, 1] for _, V, variance, _ in fits])
    median, lower, upper = (quantile(q, weights, slopes, ses, df) for q in (0.5, 0.025, 0.975))
    below, above = weights @ stats.t.cdf(-slopes / ses, df), weights @ stats.t.cdf(slopes / ses, df)
    return median, lower, upper, 2 * min(below, above)


def band(t: Floats, y: Floats, S: Floats, X: Floats) -> Floats:
    """The half-width of the pointwise 95% limits of the curve S @ y. S is the smoother matrix.

    The noise is judged from the residuals on the columns X, which should be as flexible as the
    curve: for a polynomial, the powers of t from 0 up. For the curve less its mean, keep X and pass
    S - S.mean(axis=0). The limits are approximate, and leave out the smoother's bias.
    """
    matrices, df = correlations(t), len(y) - X.shape[1]
    fits = [gls(y, X, C) for C in matrices]
    weights = posterior([log_likelihood for *_, log_likelihood in fits])
    variances = np.array([variance for _, _, variance, _ in fits])
    ses = np.sqrt(variances[:, None] * [np.diag(S @ C @ S.T) for C in matrices])
    return np.array([quantile(0.975, weights, np.zeros_like(se), se, df) for se in ses.T])


def one_change(t: Floats, y: Floats, kind: str) -> tuple[float, float]:
    """The most probable date of a "bend" in a line or a "step" in a level, and p against none.

    Under each candidate, the best date has a p-value that allows for the search. Their mean, by the
    posterior of the model with a change, is p.
    """
    n, ones = len(t), np.ones((len(t), 1))
    shortest = max(4, round(n / 10))  # The fewest values on each side. A half rounds to even.
    dates = t[shortest - 1 : n - shortest]  # A date is the last time before the change.
    since = t[:, None] - dates
    X, Z = {  # The model without a change, and a column for a change at each date.
        "bend": (np.column_stack([ones, t - t.mean()]), np.maximum(since, 0)),
        "step": (ones, np.where(since > 0, 1.0, 0.0)),
    }[kind]
    df, scores, pvalues = n - X.shape[1] - 1, [], []
    for C in correlations(t):
        _, V, _, log_likelihood_without = gls(y, X, C)
        inverse = np.linalg.inv(C)
        P = inverse - inverse @ X @ V @ X.T @ inverse  # u @ P @ u is the RSS that X leaves of u.
        information, rss_without = Z.T @ P @ Z, y @ P @ y
        length = np.sqrt(np.diag(information))
        rss = rss_without - (Z.T @ P @ y / length) ** 2  # With the change at each date in turn.
        # REML would divide by each date's length, and so favour dates where a change is poorly
        # determined. Their geometric mean favours none, and still weighs the candidates.
        gain = (df + 1) / 2 * np.log(rss_without) - df / 2 * np.log(rss) - np.log(length).mean()
        scores.append(log_likelihood_without + gain)

        # Šidák's correction, for an effective number of tests. Each further date counts by roughly
        # the chance that it passes the largest t statistic when its neighbour has not.
        largest = np.sqrt(df * (rss_without / rss.min() - 1))
        correlation = np.diag(information, 1) / (length[:-1] * length[1:])
        tan_half_angle = np.sqrt((1 - correlation) / (1 + correlation))
        tests = 1 + special.erf(tan_half_angle * largest / np.sqrt(2 + 2 * largest**2 / df)).sum()
        pvalues.append(-np.expm1(tests * np.log1p(-2 * stats.t.sf(largest, df))))

    weights = posterior(special.logsumexp(scores, axis=1))  # Beforehand, every date is as likely.
    date_probabilities = weights @ special.softmax(scores, axis=1)
    return dates[date_probabilities.argmax()], weights @ pvalues
