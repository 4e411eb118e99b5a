"""The cubic smoothing spline."""

from __future__ import annotations

from functools import partial

import numpy as np
import pandas as pd
import scipy
from numpy.typing import ArrayLike

from trendkit._fast.banded_spline import banded_spline
from trendkit.core.arrays import Floats
from trendkit.core.errors import InputError
from trendkit.core.line import fit_line
from trendkit.core.matching import on_labels
from trendkit.core.options import between, real_numbers, share
from trendkit.core.record import Data, Record, Times, as_record
from trendkit.fit.bands import Linear
from trendkit.fit.result import Fit, make_fit


def spline(
    y: Data,
    wavelength: float | None = None,
    *,
    fraction: float | None = None,
    p: float | None = None,
    response: float = 0.5,
    weights: ArrayLike | None = None,
    time: Times = None,
) -> Fit:
    r"""Fit the curve that best trades closeness to the data against bending.

    The curve :math:`m` minimises :math:`p\sum w_t (y_t - m_t)^2 + (1-p)\int m''(t)^2\,dt`. With
    steps of one unit of time, it keeps this share of a wave of frequency :math:`f` (equation 8 of
    Meko's notes; his equation 9 is the same, solved for :math:`p`):

    .. math:: u(f) = \left[1 + 12\,\frac{1-p}{p}\,
              \frac{(\cos 2\pi f - 1)^2}{\cos 2\pi f + 2}\right]^{-1}.

    The code measures time in steps (for uneven times, the mean gap), and calls
    :math:`k = (1-p)/(p\,\text{step}^3)` the stiffness.

    Give one of `wavelength`, `fraction` and `p`. With none, ``fraction=0.67``. Time and memory
    grow in step with the length.

    Parameters
    ----------
    y : Series, array or list
        The values. Gaps and uneven times are allowed; the curve is stiffer where values are sparse.
    wavelength : float, optional
        The length, in units of time, of the wave that the curve keeps half of.
    fraction : float, optional
        That wavelength as a fraction of the record's length.
    p : float, optional
        From 0, the least-squares line, to 1, a curve through every value. As in MATLAB's
        ``csaps``, its meaning depends on the unit of time.
    response : float
        The share that is kept at the wavelength, if not a half.
    weights : array, optional
        How much each value counts. The wavelength is as stated where the weights are 1.
    time : array, optional
        Numbers or dates, one for each value. The default is the index of `y`.

    Returns
    -------
    Fit
        It has a `gain`, a `band` and a `rate`. `params` holds ``p``, ``response`` and
        ``wavelength``, which is None if even the shortest wave is kept by more than `response`.

    References
    ----------
    Cook, E. R. and Peters, K. (1981). "The smoothing spline: a new approach to standardizing forest
    interior tree-ring width series for dendroclimatic studies". *Tree-Ring Bulletin* 41, 45-53.

    de Boor, C. (1978). *A Practical Guide to Splines*. Springer.

    Meko, D. M. "Detrending", sections 7.2 and 7.3. Notes for *Applied Time Series Analysis*,
    University of Arizona.

    Examples
    --------
    >>> f"{spline(range(300), wavelength=100).params['p']:.4e}"
    '1.5585e-05'
    """
    record = as_record(y, time, minimum=3)
    present = ~np.isnan(record.values)
    seen, step = record.observed(), record.step
    response = between("response", response, 0, 1)
    k, wavelength = _stiffness(seen, step, wavelength, fraction, p, response)
    clock = (record.elapsed - seen.elapsed[0]) / step
    w = _weights(weights, y, record)[present]
    if np.count_nonzero(w) < 2 or (k == 0 and not w.all()):
        raise InputError("Too many weights are zero: two values must count, or all of them at p=1.")

    smooth = partial(_at_every_row, clock, present, w, k)
    p = 1 / (1 + k * step**3)
    method = f"Spline, p = {p:.3g}"
    if wavelength is not None and np.isfinite(wavelength):
        method = f"Spline, {response:.0%} at {wavelength:.4g} {record.axis.units}"
    params = {"p": p, "wavelength": wavelength, "response": response}
    linear, gain = Linear(smooth, seen.values, cubic=True), partial(_response, k)
    return make_fit(record, method, smooth(seen.values), params, response=gain, linear=linear)


def _roughness(frequency: Floats | float) -> Floats:
    """12 (cos 2πf - 1)² / (cos 2πf + 2), in sines, which keep their digits for very long waves."""
    sine_squared = np.sin(np.pi * np.asarray(frequency)) ** 2
    return 48 * sine_squared**2 / (3 - 2 * sine_squared)


def _response(k: float, frequency: Floats) -> Floats:
    if np.isinf(k):
        return (frequency == 0).astype(float)
    return 1 / (1 + k * _roughness(frequency))


def _stiffness(
    seen: Record,
    step: float,
    wavelength: float | None,
    fraction: float | None,
    p: float | None,
    response: float,
) -> tuple[float, float | None]:
    """The stiffness k, and the wavelength that goes with it."""
    if sum(option is not None for option in (wavelength, fraction, p)) > 1:
        raise InputError("Give only one of wavelength=, fraction= and p=.")
    lost = (1 - response) / response
    if p is not None:
        if share("p", p) in (0, 1):
            return (0.0, None) if p else (np.inf, np.inf)
        k = (1 - p) / p / step**3
        # With x the squared sine, the roughness g at the wavelength gives 48x² + 2gx - 3g = 0.
        g = lost / k
        sine_squared = 3 * g / (g + np.sqrt(g**2 + 144 * g))
        reached = sine_squared <= 1
        return k, float(step * np.pi / np.arcsin(sine_squared**0.5)) if reached else None
    if wavelength is None:
        advice = "For a 67% spline, write fraction=0.67."
        fraction = between("fraction", 0.67 if fraction is None else fraction, 0, 10, advice)
        wavelength = fraction * (np.ptp(seen.elapsed) + step)
    advice = f"It is in {seen.axis.units}, and two steps is the shortest wave that data can show."
    wavelength = between("The wavelength", wavelength, 2 * step * (1 - 1e-9), np.inf, advice)
    return float(lost / _roughness(step / wavelength)), wavelength


def _weights(weights: ArrayLike | None, y: Data, record: Record) -> Floats:
    if weights is None:
        return np.ones(len(record))
    if (
        isinstance(weights, pd.Series)
        and isinstance(y, pd.Series)
        and not weights.index.equals(y.index)
    ):
        if not weights.index.is_unique:
            raise InputError("The weights have labels that repeat. Give them the index of y.")
        weights = on_labels(weights, y.index)
    if np.shape(weights) != (len(record),):
        raise InputError(f"Give one weight for each of the {len(record)} values.")
    w = real_numbers("weights", weights)[record.rows]
    if not np.all((np.isfinite(w) & (w >= 0)) | np.isnan(record.values)):
        raise InputError("Every value needs a weight that is a number, zero or more.")
    return w


def _at_every_row(t: Floats, present: np.ndarray, w: Floats, k: float, y: Floats) -> Floats:
    """Between the values, the spline is the natural cubic through its own heights."""
    m = np.full(len(t), np.nan)
    m[present] = _smooth(t[present], y, w, k)
    if not present.all():
        curve = scipy.interpolate.CubicSpline(t[present], m[present], bc_type="natural")
        m[~present] = curve(t[~present])
    return m


def _smooth(t: Floats, y: Floats, w: Floats, k: float) -> Floats:
    """The spline at the times t, for the stiffness k.

    A line does not bend, so the spline keeps it whole. Only what is left needs smoothing.
    """
    if k == 0:
        return y
    fit = fit_line(t, y, lambda x: x * np.sqrt(w))  # By weighted least squares.
    line = fit.middle + fit.slope * fit.centred
    return line if np.isinf(k) else line + solve_spline(t, y - line, w, k)


def solve_spline(t: Floats, y: Floats, w: Floats, k: float) -> Floats:
    """The heights m that minimise the sum of w (y - m)², plus k times the bending.

    Between neighbouring times, h apart, the best curve is a cubic. Its second derivatives c at the
    inner times satisfy R c = Qᵀm. Here Qᵀ takes the change of slope at each, and R has
    (h before + h after)/3 on its diagonal and h/6 beside it. The bending, the integral of the
    squared second derivative, is then cᵀR c = mᵀQ R⁻¹Qᵀm. Setting the derivative of the whole sum
    to zero leaves (W + k Q R⁻¹Qᵀ) m = W y, where W has w on its diagonal.
    """
    h = np.diff(t)
    # The same answer, faster for a long record, and with all its digits for a stiff curve.
    if len(t) > 40 or k > 1e4 * w.min() * h.min() ** 3:
        return banded_spline(t, y, w, k)
    slopes = np.diff(np.eye(len(t)), axis=0) / h[:, None]
    q = np.diff(slopes, axis=0).T
    r = np.diag((h[:-1] + h[1:]) / 3) + np.diag(h[1:-1] / 6, 1) + np.diag(h[1:-1] / 6, -1)
    bending = q @ np.linalg.solve(r, q.T)
    return np.asarray(np.linalg.solve(np.diag(w) + k * bending, w * y), dtype=float)
