"""Regression on time: a polynomial trend, with or without a season."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import scipy
from numpy.polynomial import Legendre, Polynomial, legendre

from trendkit.core.arrays import Floats, Integers
from trendkit.core.errors import InputError
from trendkit.core.limits import MOST_TERMS, check_size
from trendkit.core.options import whole_number
from trendkit.core.record import Data, Record, Times, as_record
from trendkit.core.seasons import Drift, Seasons, check_repeats, find_seasons, season_means
from trendkit.core.time_axis import TimeAxis
from trendkit.fit.bands import Linear
from trendkit.fit.result import Fit, make_fit
from trendkit.fit.terms import derivatives_at_middle

# With less than this to tell the terms apart, rounding error would swamp the curve.
_LEAST_SUPPORT = 1e-12


def polynomial(
    y: Data,
    degree: int = 1,
    *,
    period: float | str | None = None,
    harmonics: int | None = None,
    time: Times = None,
) -> Fit:
    r"""Fit a polynomial trend by least squares, together with a season if you name one.

    The trend is :math:`b_0 + b_1 t + \dots + b_d t^d`. It is computed in Legendre polynomials of
    rescaled time, so it stays accurate at high degree and on calendar years.

    Parameters
    ----------
    y : Series, array or list
        The values. Gaps and uneven times are allowed.
    degree : int
        0 for a constant, 1 for a line, 2 for a parabola, and so on.
    period : float or str, optional
        A seasonal cycle: ``"year"``, ``"week"``, ``"day"``, or its steps. Alone, it gives each
        season its own effect (dummy variables), and the effects sum to zero. For dates, the
        seasons follow the calendar.
    harmonics : int, optional
        Describe the season by this many pairs of sines and cosines instead, from 1 to half the
        period. The period then need not be whole.
    time : array, optional
        Numbers or dates, one for each value. The default is the index of `y`.

    Returns
    -------
    Fit
        It can `forecast`, and has a `band` and a `rate`. To report its coefficients, use `terms`.
        `params` holds ``degree``, ``coefficients`` (:math:`b_0` first; for
        reading only, since plain powers lose digits at high degree), ``sigma``, ``df``,
        ``adjusted_r_squared``, and ``aic`` and ``bic`` as R defines them.

    References
    ----------
    Lyubchich, V. and Gel, Y. R. *Time Series Analysis: Lecture Notes with Examples in R*, section
    3.5.

    Examples
    --------
    >>> polynomial([1, 2, 5, 10, 17], degree=2).params["coefficients"].round(6) + 0
    array([1., 0., 1.])
    """
    degree = whole_number("degree", degree, 0, MOST_TERMS)
    record = as_record(y, time, minimum=degree + 2)
    seen = record.observed()
    basis = _basis(seen, degree, period, harmonics)
    check_size("The record's length times the terms", len(record) * (degree + 2 * basis.harmonics))
    model = _least_squares(seen, basis, seen.values)
    trend, seasonal = model.parts(record.axis)

    n, size = len(seen), len(seen) - model.df
    squares, variance = model.sigma**2 * model.df, np.var(seen.values, ddof=1)
    with np.errstate(all="ignore"):  # An exact fit has no deviance, and high powers may overflow.
        deviance = float(n * (np.log(2 * np.pi * squares / n) + 1))
        curve = Legendre([model.level, *model.beta[:degree]], domain=seen.time[[0, -1]])
        powers = curve.convert(kind=Polynomial).coef
    params = {
        "degree": degree,
        "coefficients": np.pad(powers, (0, degree + 1 - len(powers))),
        "sigma": float(model.sigma),
        "df": model.df,
        "adjusted_r_squared": float(1 - model.sigma**2 / variance) if variance else 0.0,
        "aic": deviance + 2 * (size + 1),
        "bic": deviance + float(np.log(n)) * (size + 1),
    }
    smooth = partial(_trend_of, seen, basis, record.axis)
    dummies = None if basis.harmonics else period
    columns = basis.columns(seen.axis)
    linear = Linear(smooth, seen.values, dummies, columns, cubic=True)
    return make_fit(
        record,
        basis.name,
        trend,
        params,
        seasonal=seasonal,
        forecaster=model.forecast,
        linear=linear,
        terms=partial(derivatives_at_middle, seen, columns, degree, dummies, model.wave_origin),
    )


def polynomial_trends(
    seen: Record,
    columns: Floats,
    degree: int = 1,
    period: float | str | None = None,
    harmonics: int | None = None,
) -> Floats:
    """The trend that `polynomial` gives each column of values at these times, in one solve."""
    if len(seen) < degree + 2:
        raise InputError(
            f"Too few values: found {len(seen)}, but this method needs at least {degree + 2}."
        )
    basis = _basis(seen, int(degree), period, harmonics)
    return _least_squares(seen, basis, columns).trend(seen.axis)


@dataclass(frozen=True)
class _Basis:
    """The terms of the regression, for any times: the polynomial first, then any harmonics."""

    degree: int
    first: float
    last: float
    seasons: Seasons
    harmonics: int

    @property
    def name(self) -> str:
        names = {0: "Mean", 1: "Straight line"}
        curve = names.get(self.degree, f"Polynomial of degree {self.degree}")
        if self.harmonics:
            return f"{curve} with {self.harmonics} harmonic{'s' * (self.harmonics > 1)}"
        return f"{curve} with {self.seasons.count} seasons" if self.seasons.count > 1 else curve

    @property
    def dummies(self) -> Seasons:
        """The groups that each have a level of their own. There may be just one."""
        return Seasons(1, 1) if self.harmonics else self.seasons

    def columns(self, axis: TimeAxis) -> Floats:
        scaled = 2 * (axis.elapsed - self.first) / (self.last - self.first) - 1
        powers = np.asarray(legendre.legvander(scaled, self.degree)[:, 1:], dtype=float)
        if not self.harmonics:
            return powers
        waves = self.seasons.waves(axis, self.harmonics)
        # At two steps to a cycle the sine is always zero.
        last_sine = 2 * self.harmonics < round(self.seasons.length, 2) or self.seasons.drifts
        return np.hstack([powers, waves if last_sine else waves[:, :-1]])


def _basis(seen: Record, degree: int, period: float | str | None, harmonics: int | None) -> _Basis:
    if period is None and harmonics is not None:
        raise InputError("harmonics= needs period=, the number of steps in a cycle.")
    seasons = find_seasons(seen, period, whole=harmonics is None)
    check_repeats(seen, seasons)
    harmonics = 0 if harmonics is None else whole_number("harmonics", harmonics, 1, MOST_TERMS)
    if harmonics > seasons.count / 2:
        raise InputError(f"A period of {period} has at most {seasons.count // 2} harmonics.")
    return _Basis(degree, seen.elapsed[0], seen.elapsed[-1], seasons, harmonics)


@dataclass(frozen=True)
class _Model:
    """Fitted to columns of values, each estimate has a last axis with an entry for each."""

    basis: _Basis
    beta: Floats
    #: The constant of the trend, and what each group adds to it; NaN for a group never seen.
    level: Any
    effects: Floats
    drift: Drift
    sigma: Any
    df: int
    #: For the limits: each group's mean terms and its size, and the R of the terms' QR.
    centres: Floats
    sizes: Integers
    r: Floats
    #: The values of the harmonics at which the season counts as zero.
    wave_origin: Floats

    def trend(self, axis: TimeAxis) -> Floats:
        degree = self.basis.degree
        return self.level + self.basis.columns(axis)[:, :degree] @ self.beta[:degree]

    def parts(self, axis: TimeAxis) -> tuple[Floats, Floats]:
        """The trend and the season."""
        terms, degree = self.basis.columns(axis), self.basis.degree
        effect = self.effects[self.basis.dummies.of(axis)] + self.drift(axis)
        return self.trend(axis), effect + terms[:, degree:] @ self.beta[degree:]

    def forecast(self, axis: TimeAxis, level: float) -> tuple[Floats, Floats, Floats]:
        group = self.basis.dummies.of(axis)
        with np.errstate(all="ignore"):  # A high degree soon runs off to infinity.
            unusual = (self.basis.columns(axis) - self.centres[group]) @ np.linalg.inv(self.r)
            leverage = 1 / self.sizes[group] + np.sum(unusual**2, axis=1)
            quantile = scipy.special.stdtrit(self.df, (1 + level) / 2)
            middle, margin = (
                np.add(*self.parts(axis)),
                quantile * self.sigma * np.sqrt(1 + leverage),
            )
            return middle, middle - margin, middle + margin


def _least_squares(seen: Record, basis: _Basis, values: Floats, drifting: bool = True) -> _Model:
    """Taking each group's mean off the terms and the values does the work of dummy variables."""
    groups, terms = basis.dummies, basis.columns(seen.axis)
    group = groups.of(seen.axis)
    sizes = np.bincount(group, minlength=groups.count)
    size = terms.shape[1] + np.count_nonzero(sizes)
    if len(seen) <= size:
        raise InputError(
            f"This model has {size} coefficients, so it needs at least {size + 1} values, but "
            f"found {len(seen)}. Lower the degree, or use fewer harmonics=."
        )
    drift = groups.drift(seen.axis, values * drifting)
    y = values - values[0] - drift(seen.axis)
    centres, means = (season_means(each, group, groups.count) for each in (terms, y))
    terms, y = terms - centres[group], y - means[group]
    q, r = np.linalg.qr(terms)
    if r.size and np.linalg.svd(r, compute_uv=False)[-1] < _LEAST_SUPPORT * np.sqrt(len(seen)):
        raise InputError(
            "These times cannot tell the model's terms apart. "
            "Lower the degree, or use fewer harmonics=."
        )
    beta = np.linalg.solve(r, q.T @ y)
    df = int(len(seen) - size)
    levels = means - centres @ beta
    level = np.nanmean(levels, axis=0)
    origin = np.zeros(terms.shape[1] - basis.degree)
    if basis.harmonics and _misses_part_of_the_cycle(seen, basis.seasons):
        # Nothing holds the waves where there are no values, so centre them where there are.
        origin = centres[0, basis.degree :]
        level += origin @ beta[basis.degree :]
    sigma = np.linalg.norm(y - terms @ beta, axis=0) / np.sqrt(df)
    height = values[0] + level
    return _Model(basis, beta, height, levels - level, drift, sigma, df, centres, sizes, r, origin)


def _trend_of(seen: Record, basis: _Basis, axis: TimeAxis, values: Floats) -> Floats:
    """The same fit, to other values. Their drift is too small to matter, and is not linear."""
    return _least_squares(seen, basis, values, drifting=False).trend(axis)


def _misses_part_of_the_cycle(seen: Record, seasons: Seasons) -> bool:
    phase = np.unique(seasons.phase(seen.axis))
    return bool(np.diff(phase, append=phase[0] + 1).max() > max(0.2, 1.5 / seasons.length))
