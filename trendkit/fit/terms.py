"""A polynomial's level, rate and acceleration, with limits under noise of unknown kind."""

from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.polynomial import legendre

from trendkit.core.arrays import Floats
from trendkit.core.cycles import warn_of_cycle
from trendkit.core.errors import InputError
from trendkit.core.record import Record
from trendkit.core.values import check_squares
from trendkit.unknown_noise.design import set_up
from trendkit.unknown_noise.prior import NAME, PRIOR
from trendkit.unknown_noise.regression import regress

_NAMES = ("level", "rate", "acceleration")
_HIGHEST_DEGREE = 20  # Further derivatives say nothing that a reader could use.


def derivatives_at_middle(
    seen: Record,
    columns: Floats,
    degree: int,
    period: float | str | None,
    origin: Floats,
    level: float,
) -> pd.DataFrame:
    """`columns` are Legendre polynomials of time, and then any harmonics.

    `origin` holds the values of the harmonics at which the season counts as zero.
    """
    if degree > _HIGHEST_DEGREE:
        raise InputError(
            f"terms() is for a degree of up to {_HIGHEST_DEGREE}, and this is {degree}."
        )
    check_squares(seen.values)
    design = replace(set_up(seen, columns, period), covariates=len(origin))
    fits = regress(seen.values[:, None], design, PRIOR)
    warn_of_cycle(seen, fits.residual[:, 0], design.seasons)

    rows, half_span = {}, np.ptp(seen.elapsed) / 2
    for order in range(degree + 1):
        polynomials = legendre.legder(np.eye(degree + 1), order, scl=1 / half_span)
        at_middle = np.asarray(legendre.legval(0, polynomials))[1:]
        if order == 0:  # The first coefficient is the height at the columns' means.
            combination = np.append(1, np.append(at_middle, origin) - columns.mean(axis=0))
        else:
            combination = np.concatenate([[0], at_middle, np.zeros_like(origin)])
        posterior = fits.posterior(combination)
        name = _NAMES[order] if order < len(_NAMES) else f"derivative {order}"
        rows[name] = np.concatenate([*posterior.interval(level), posterior.pvalue()])

    table = pd.DataFrame.from_dict(rows, "index", columns=["estimate", "lower", "upper", "pvalue"])
    table.attrs = {
        "time": float(seen.time[[0, -1]].mean() * (-1 if seen.axis.backward else 1)),
        "units": {name: _unit(seen, order) for order, name in enumerate(rows)},
        "prior": NAME,
    }
    return table


def _unit(seen: Record, order: int) -> str:
    if order < 2:
        return seen.slope_unit if order else seen.unit
    return seen.slope_unit.replace(f"per {seen.axis.unit}", f"per {seen.axis.unit}^{order}")
