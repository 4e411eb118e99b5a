"""The candidate noises, and how probable each is held to be before the data are seen.

Real noise is quick and slow at once, so a candidate is the sum of two independent noises. Its
autocorrelation is (1 - a) * quick + a * slow, where a is the slow part's share of the variance.
There are 90. The book's methods page draws their prior, and says how it was tuned.

These numbers are fixed, so that a published result can be repeated. Another prior needs another
`NAME`.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

import numpy as np

from trendkit.core.arrays import Floats
from trendkit.noise.long_memory import fractional_correlation

NAME = "trendkit 0.3.0"


@dataclass(frozen=True)
class Autoregressive:
    """AR(1) noise. With rho = 0 it is white."""

    rho: float

    def correlation(self, lag: Floats) -> Floats:
        sign = np.cos(np.pi * lag) if self.rho < 0 else 1  # A lag need not be whole.
        return sign * abs(self.rho) ** lag


@dataclass(frozen=True)
class Wave:
    """AR(2) noise, whose autocorrelation is a wave that shrinks by `decay` with each step."""

    decay: float
    period: float

    def correlation(self, lag: Floats) -> Floats:
        turn = 2 * np.pi / self.period
        sine_weight = (1 - self.decay**2) / (1 + self.decay**2) / np.tan(turn)
        return self.decay**lag * (np.cos(turn * lag) + sine_weight * np.sin(turn * lag))


@dataclass(frozen=True)
class Fractional:
    """Fractional Gaussian noise, whose memory fades as a power of the lag."""

    hurst: float

    def correlation(self, lag: Floats) -> Floats:
        return fractional_correlation(self.hurst, lag)


WHITE = Autoregressive(0)


@dataclass(frozen=True)
class Candidate:
    quick: Autoregressive | Wave = WHITE
    slow: Autoregressive | Fractional = WHITE
    #: The slow part's share of the variance: 0 for quick noise alone, and 1 for slow noise alone.
    share: float = 0.0
    #: The prior probability.
    probability: float = 1.0

    def correlation(self, lag: Floats) -> Floats:
        """The correlation between two values that are `lag` steps apart."""
        quick, slow = self.quick.correlation(lag), self.slow.correlation(lag)
        return (1 - self.share) * quick + self.share * slow

    @cached_property
    def lag_one(self) -> float:
        return self.correlation(np.ones(1)).item()

    @cached_property
    def family(self) -> str:
        if 0 < self.share < 1:
            is_ar1_plus_white = self.quick == WHITE and isinstance(self.slow, Autoregressive)
            return "ar1_plus_white" if is_ar1_plus_white else "quick_plus_slow"
        alone = self.slow if self.share else self.quick
        return {Autoregressive: "ar1", Wave: "wave", Fractional: "fractional"}[type(alone)]


Prior = tuple[Candidate, ...]

_QUICK: list[Autoregressive | Wave] = [
    *(Autoregressive(rho) for rho in (-0.4, 0, 0.15, 0.3, 0.45, 0.6, 0.75)),
    *(Wave(decay, period) for decay in (0.5, 0.7, 0.88) for period in (4, 6, 9, 14)),
]
_SLOW: list[Autoregressive | Fractional] = [
    *(Autoregressive(r) for r in (0.8, 0.9, 0.97, 0.995)),
    *(Fractional(hurst) for hurst in (0.65, 0.8, 0.92)),
]
_QUICK_IN_SUMS: list[Autoregressive | Wave]
_QUICK_IN_SUMS = [WHITE, Autoregressive(0.3), Wave(0.5, 4), Wave(0.5, 6)]
_SLOW_IN_SUMS: list[Autoregressive | Fractional]
_SLOW_IN_SUMS = [Autoregressive(0.9), Autoregressive(0.97), Fractional(0.8), Fractional(0.92)]
_SHARES = (0.04, 0.15, 0.4, 0.7)

CANDIDATES = (
    *(Candidate(quick=quick) for quick in _QUICK),
    *(Candidate(slow=slow, share=1) for slow in _SLOW),
    *(Candidate(*parts) for parts in product(_QUICK_IN_SUMS, _SLOW_IN_SUMS, _SHARES)),
)

#: Up to a constant, a candidate's log prior is the sum of its `terms` times these coefficients.
COEFFICIENTS = {
    "white alone": 4.2,
    "wave alone": 1.5,
    "slow alone": 1.9,
    "AR(1) plus slow": -4.0,  # White noise counts as AR(1) here.
    "wave plus slow": 0.2,
    "rho": 4.8,
    "share": 4.9,
    "persistence, alone": 0.3,
    "persistence, in a sum": 2.2,
    "fractional": 0.2,
    "hurst": -2.5,
}


def terms(candidate: Candidate) -> dict[str, float]:
    """The terms that apply to a candidate. Those that vary are centred on a typical value."""
    quick, slow, share = candidate.quick, candidate.slow, candidate.share
    found: dict[str, float] = {}
    if share == 1:
        found["slow alone"] = 1
    elif share > 0:
        found["wave plus slow" if isinstance(quick, Wave) else "AR(1) plus slow"] = 1
        found["share"] = share - 0.4
    elif isinstance(quick, Wave):
        found["wave alone"] = 1
    elif quick == WHITE:
        found["white alone"] = 1

    if isinstance(quick, Autoregressive):
        found["rho"] = quick.rho
    if isinstance(slow, Fractional):
        found["fractional"] = 1
        found["hurst"] = slow.hurst - 0.8
    elif share > 0:
        found["persistence, alone" if share == 1 else "persistence, in a sum"] = (
            np.arctanh(slow.rho) - 1.5
        )
    return found


def make_prior(weights: Mapping[Candidate, float]) -> Prior:
    """The candidates, with probabilities in proportion to their weights."""
    total = sum(weights.values())
    return tuple(replace(each, probability=weight / total) for each, weight in weights.items())


def _weight(candidate: Candidate) -> float:
    return float(np.exp(sum(COEFFICIENTS[name] * x for name, x in terms(candidate).items())))


def _walk(ratio: float) -> Candidate:
    """A random walk in white noise. `ratio` is the variance of its increments over the noise's."""
    r = 0.99999  # So close to 1 that no record here can tell the difference.
    return Candidate(slow=Autoregressive(r), share=1 / (1 + 2 * (1 - r) / ratio))


PRIOR = make_prior({each: _weight(each) for each in CANDIDATES})
#: For each value of the option noise=.
PRIORS = {
    "unknown": PRIOR,
    "ar1": make_prior({each: each.probability for each in PRIOR if each.family == "ar1"}),
    "white": (Candidate(),),
    # These lean toward the plain walk, since too small a ratio is what raises false alarms.
    "random_walk": make_prior(
        {
            _walk(np.inf): 12,
            _walk(1): 8,
            _walk(0.3): 5,
            _walk(0.1): 3,
            _walk(0.03): 2,
            _walk(0.01): 1,
        }
    ),
}
