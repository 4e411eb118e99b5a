"""What the data say of a number when the noise is unknown: a mixture of t distributions."""

from dataclasses import dataclass

import numpy as np
import scipy

from trendkit._fast.quantiles import mixture_quantiles
from trendkit._fast.student import student_cdf, student_tail
from trendkit.core.arrays import Floats


@dataclass(frozen=True)
class Posterior:
    """One row for each candidate noise, and one column for each number that is estimated."""

    #: The candidates' posterior probabilities.
    weights: Floats
    centre: Floats
    se: Floats
    df: int

    def pvalue(self) -> Floats:
        """Twice the probability that lies on the far side of zero."""
        exact = self.se[0] == 0
        t = self.centre / np.where(exact, 1, self.se)
        side = np.where(np.sum(self.weights * student_cdf(self.df, t), axis=0) > 0.5, 1, -1)
        beyond = np.sum(self.weights * student_tail(self.df, side * t), axis=0)
        return np.where(exact, self.centre[0] == 0, np.minimum(2 * beyond, 1))

    def below_zero(self) -> Floats:
        t = self.centre / np.where(self.se == 0, np.inf, self.se)
        return np.sum(self.weights * student_cdf(self.df, -t), axis=0)

    def interval(self, level: float) -> tuple[Floats, Floats, Floats]:
        """The median, and the limits of the middle part."""
        return self.quantile(0.5), self.quantile((1 - level) / 2), self.quantile((1 + level) / 2)

    def quantile(self, share: float) -> Floats:
        """The value that has a given share of the probability below it."""
        if self.centre.shape[1] > 1:
            return mixture_quantiles(self.weights, self.centre, self.se, self.df, share)

        def excess(value: float) -> float:
            below = scipy.special.stdtr(self.df, (value - self.centre) / self.se)
            return float(np.sum(self.weights * below) - share)

        # It lies among the quantiles of the single distributions.
        each = self.centre + self.se * scipy.special.stdtrit(self.df, share)
        if not self.se.all():
            return each[0]
        reach = self.se.min()
        low, high = each.min() - reach, each.max() + reach
        if not excess(low) < 0 < excess(high):  # The spread is too small to show in the digits.
            return np.sum(self.weights * each, axis=0)
        return np.array([scipy.optimize.brentq(excess, low, high, xtol=1e-13 * reach)])
