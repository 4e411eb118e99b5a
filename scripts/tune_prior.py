"""Repeat the tuning of the prior's coefficients: python course.py weights

It looks for the most power that keeps the false alarms near the limits of `cells`, and prints the
coefficients beside those in use. It changes no file, since a released prior is fixed. It needs the
control runs, and uses only those that are set aside for tuning.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import scipy

from scripts.measure import control_runs
from scripts.measure.changes import change_shape, detectable_size
from scripts.measure.worlds import DAYS, PROMISED, World, detectable_slope, seed
from trendkit.core.arrays import Floats
from trendkit.core.record import as_record
from trendkit.noise import AR, FGN
from trendkit.unknown_noise.design import set_up
from trendkit.unknown_noise.prior import COEFFICIENTS, PRIOR, terms
from trendkit.unknown_noise.regression import regress
from trendkit.unknown_noise.search import Search

#: A row for each candidate, and a column for each coefficient.
TERMS = np.array([[terms(each).get(name, 0) for name in COEFFICIENTS] for each in PRIOR])
#: The price of a coefficient's square, which keeps the prior from growing needlessly steep.
RIDGE = 5e-4


@dataclass(frozen=True)
class Rate:
    """The share of some records that are significant, as a function of the prior."""

    #: For each candidate and record: the likelihood, and that times a one-sided p-value.
    likelihood: Floats
    weighted_tail: Floats

    @classmethod
    def of(cls, job: str, series: Floats) -> "Rate":
        """`job` is "slope", "bend" or "step". Each row of `series` is a record."""
        record = as_record(series[0], minimum=1)
        line = set_up(record, record.elapsed[:, None])
        search = None if job == "slope" else Search(record, job, None, PRIOR)
        logs, tails = [], []
        for part in np.array_split(series, 1 + len(series) // 100):
            if search is None:
                fits = regress(part.T, line, PRIOR)
                slope = fits.term(0)
                logs.append(fits.log_likelihood)
                tails.append(scipy.special.stdtr(fits.df, -slope.centre / slope.se))
            else:
                everywhere = np.ones(len(search.places), dtype=bool)
                by_place, pvalues = search.scan(part.T, search.design, everywhere)
                logs.append(scipy.special.logsumexp(by_place, axis=1))
                tails.append(pvalues / 2)
        likelihood = scipy.special.softmax(np.hstack(logs), axis=0)
        return cls(likelihood, likelihood * np.hstack(tails))

    def at(self, prior: Floats) -> tuple[float, Floats]:
        """The rate, smoothed a little, and its gradient in the coefficients."""
        evidence = prior @ self.likelihood
        tail = (prior @ self.weighted_tail / evidence).clip(1e-12, 1 - 1e-12)
        nearer = np.minimum(tail, 1 - tail)
        softness = 0.08
        significant = scipy.special.expit(np.log(0.025 / nearer) / softness)
        by_tail = -significant * (1 - significant) / softness / nearer * np.sign(0.5 - tail)
        pull = by_tail / evidence / len(tail)
        by_log_prior = prior * (self.weighted_tail @ pull - self.likelihood @ (pull * tail))
        return float(significant.mean()), by_log_prior @ TERMS


@dataclass(frozen=True)
class Cell:
    """One kind and length of noise, and what is wanted of the prior there."""

    false_alarms: Rate
    limit: float
    #: How heavily false alarms above the limit count.
    strictness: float = 100
    power: Rate | None = None
    #: How much its power counts, and the power below which it counts for more.
    worth: float = 0
    floor: float = 0

    def loss(self, prior: Floats) -> tuple[float, Floats]:
        alarms, by_alarms = self.false_alarms.at(prior)
        excess = max(alarms - self.limit, 0)
        loss, gradient = self.strictness * excess**2, 2 * self.strictness * excess * by_alarms
        if self.power:
            power, by_power = self.power.at(prior)
            shortfall = max(self.floor - power, 0)
            loss += 3 * shortfall**2 - self.worth * power / 45
            gradient = gradient - (6 * shortfall + self.worth / 45) * by_power
        return loss, gradient


def simulated(
    job: str, world: World, n: int, size: int, limit: float, worth: float, floor: float
) -> Cell:
    noise = world.draw(n, size, seed("tuning", job, world, n))
    if job == "slope":
        signal = detectable_slope(world, np.arange(n)) * np.arange(n)
    else:
        signal = detectable_size(job, world, n, 0.4) * change_shape(job, n, 0.4)
    power = Rate.of(job, noise[::2] + signal)
    return Cell(Rate.of(job, noise), limit, power=power, worth=worth, floor=floor)


def cells() -> Iterator[Cell]:
    real = control_runs.runs(tuned_on=True).values()
    for n in (30, 50, 100):
        yield Cell(Rate.of("slope", control_runs.stretches(real, n, 3)), 0.075, strictness=1000)
        for name, world in PROMISED.items():
            yield simulated("slope", world, n, 4000, 0.066, 3 if name == "White" else 1, 0.5)
    for n in (200, 365):
        for name in ("White", "AR(1) 0.6", "AR(1) 0.8", "Fractional 0.65", "Fractional 0.8"):
            yield simulated("slope", PROMISED[name], n, 2000, 0.07, 1, 0.5)
    for n in (100, 200, 365):
        yield simulated("slope", World(FGN(0.87)), n, 2000, 0.074, 1, 0.5)
    for phi in ([0.6, -0.25], [1.05, -0.45], [1.1, -0.65]):
        for n in (50, 100):
            yield simulated("slope", World(AR(phi)), n, 1000, 0.066, 0.3, 0.3)
    for name, days in DAYS.items():
        yield Cell(Rate.of("slope", days.draw(3650, 1500, seed("tuning", name))), 0.11)
    for job in ("bend", "step"):
        yield Cell(Rate.of(job, control_runs.stretches(real, 100, 4)), 0.1, strictness=1000)
        for name in ("White", "AR(1) 0.6", "AR(1) 0.8, 50% white", "Fractional 0.8"):
            for n in (50, 100):
                yield simulated(job, PROMISED[name], n, 1000, 0.085, 0.3, 0.35)


def tune() -> Floats:
    scored = list(cells())

    def loss(coefficients: Floats) -> tuple[float, Floats]:
        prior = scipy.special.softmax(TERMS @ coefficients)
        losses, gradients = zip(*(cell.loss(prior) for cell in scored), strict=True)
        ridge = RIDGE * coefficients @ coefficients
        return float(sum(losses) + ridge), sum(gradients) + 2 * RIDGE * coefficients

    start = np.zeros(len(COEFFICIENTS))
    return np.asarray(scipy.optimize.minimize(loss, start, jac=True, method="L-BFGS-B").x)


if __name__ == "__main__":
    tuned = tune()
    print(f"{'Term':18}{'In use':>8}{'Tuned':>8}")
    for (term, in_use), found in zip(COEFFICIENTS.items(), tuned, strict=True):
        print(f"{term:18}{in_use:8.1f}{found:8.1f}")
