"""How long must one watch, to find a trend?"""

from __future__ import annotations

import numpy as np
import scipy

from trendkit.core.errors import InputError
from trendkit.core.options import between, confidence_level, real_number
from trendkit.noise import Process, White
from trendkit.noise.inflation import variance_inflation

_LONGEST = 4_000_000


def length_to_detect(
    slope: float,
    sigma: float,
    *,
    noise: Process | None = None,
    power: float = 0.8,
    level: float = 0.95,
) -> int:
    """The shortest record in which a given slope would probably be found.

    It is for the best possible test, ``ols_trend(y, errors=noise)``, which knows the correlogram.
    `trend_test` does not, and needs a longer record.

    Parameters
    ----------
    slope : float
        The true change in each step.
    sigma : float
        The standard deviation of the noise, in the same unit.
    noise : noise process, optional
        From `trendkit.noise`. The default is white.
    power : float
        The wanted chance of finding the trend.
    level : float
        One minus the rate of false alarms.

    Returns
    -------
    int
        The number of steps.

    References
    ----------
    Weatherhead, E. C. et al. (1998). "Factors affecting the detection of trends: statistical
    considerations and applications to environmental data". *Journal of Geophysical Research*
    103(D14), 17149-17161. It asks the same question of AR(1) noise.

    Examples
    --------
    >>> length_to_detect(slope=0.02, sigma=0.1)
    15
    """
    if real_number("slope", slope) == 0:
        raise InputError("No record is long enough to detect a slope of zero.")
    signal = abs(slope) / between("sigma", sigma, 0, np.inf)
    level, process = confidence_level(level), White() if noise is None else noise
    power = between("power", power, 1 - level, 1)
    if not isinstance(process, Process):
        raise InputError("noise must be a process, such as tk.noise.AR1(0.6).")

    def enough(n: int) -> bool:
        c = np.arange(n) - (n - 1) / 2
        if n <= 2000:
            information = c @ scipy.linalg.solve_toeplitz(process.acf(n - 1), c)
        else:  # In so long a record, ordinary least squares is very nearly as good.
            information = c @ c / variance_inflation(process, n)
        critical = scipy.special.stdtrit(n - 2, (1 + level) / 2)
        shift = min(min(signal, 1e100) ** 2 * information, 1e6)
        return bool(scipy.stats.ncf.sf(critical**2, 1, n - 2, shift) >= power)

    short, long = 2, 4
    while not enough(long):
        if long > _LONGEST:
            raise InputError(f"That slope would take more than {_LONGEST:,} steps to detect.")
        short, long = long, 2 * long
    while long - short > 1:
        middle = (short + long) // 2
        short, long = (short, middle) if enough(middle) else (middle, long)
    return long
