"""The one result of every curve and smoother."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from trendkit.core.arrays import Floats
from trendkit.core.errors import InputError, name_some, warn
from trendkit.core.future import axis_at, labels_at
from trendkit.core.limits import MOST_AHEAD
from trendkit.core.options import confidence_level, one_of, real_numbers, whole_number
from trendkit.core.record import Record
from trendkit.core.seasons import Period
from trendkit.core.summary import Summary, number
from trendkit.core.time_axis import TimeAxis
from trendkit.core.values import without_rounding
from trendkit.fit.bands import Linear, Measure, limits, slope_of
from trendkit.fit.baseline import Baseline, baseline_rows
from trendkit.fit.removal import WAYS, without_trend
from trendkit.unknown_noise.prior import NAME

if TYPE_CHECKING:
    from matplotlib.axes import Axes

#: From frequencies in cycles per step to the complex factor that each wave is multiplied by.
Response = Callable[[Floats], np.ndarray]
#: From the future times and a level to the forecasts and their lower and upper limits.
Forecaster = Callable[[TimeAxis, float], tuple[Floats, Floats, Floats]]
#: From a level to the table of a polynomial's terms.
Terms = Callable[[float], pd.DataFrame]


@dataclass(frozen=True, repr=False, eq=False)
class Fit(Summary):
    """A series split into trend, season and what is left. Every part is on the series' own index.

    A curve is given across gaps where the method allows, but never before the first value or
    after the last.

    Attributes
    ----------
    observed : Series
        The data.
    trend : Series
        The slow part.
    seasonal : Series
        The repeating part: zero if there is none, and factors near 1 in a multiplicative model.
    fitted : Series
        Trend and season together. For exponential smoothing, the forecast made a step earlier.
    residual : Series
        ``observed - fitted``, always in the unit of the data.
    params : dict
        The settings and estimates, listed under each function.
    r_squared : float
        One minus the variance of the residuals over that of the data, where both exist.
    method : str
        The method that was really used.
    """

    observed: pd.Series
    trend: pd.Series
    seasonal: pd.Series
    fitted: pd.Series
    residual: pd.Series
    params: dict[str, Any]
    r_squared: float
    method: str
    _record: Record = field(kw_only=True)
    _response: Response | None = field(kw_only=True)
    _forecaster: Forecaster | None = field(kw_only=True)
    _linear: Linear | None = field(default=None, kw_only=True)
    _terms: Terms | None = field(default=None, kw_only=True)

    @property
    def overlap(self) -> float:
        """The share of the variance that belongs to neither the fit nor the residuals alone.

        It is twice their covariance over the variance of the data. For least squares it is zero,
        and the variance splits in two: R² is then the fit's share. Otherwise the fit's share is
        ``r_squared - overlap``, and a printed result says so.
        """
        both = self.residual.notna().to_numpy()
        fitted, residual = self.fitted.to_numpy()[both], self.residual.to_numpy()[both]
        variance = np.var(self.observed.to_numpy()[both] - self.observed.to_numpy()[both][0])
        covariance = np.mean((fitted - fitted.mean()) * residual)
        return float(2 * covariance / variance) if variance else 0.0

    def to_frame(self) -> pd.DataFrame:
        """The five parts side by side, on the times and oldest first.

        Examples
        --------
        >>> import trendkit as tk
        >>> list(tk.polynomial([2, 4, 7]).to_frame())
        ['observed', 'trend', 'seasonal', 'fitted', 'residual']
        """
        names, timed = (
            ("observed", "trend", "seasonal", "fitted", "residual"),
            self._record.in_time(),
        )
        parts = {name: getattr(self, name).to_numpy()[self._record.rows] for name in names}
        table = pd.DataFrame(parts, timed.index)
        table.attrs = timed.attrs
        return table

    def detrend(self, how: str = "difference") -> pd.Series:
        """Take the trend out. Any season stays in; `residual` has both removed.

        Parameters
        ----------
        how : {"difference", "ratio"}
            Subtract the trend, or divide by it. A ratio needs data that are not negative and
            a trend above zero, and warns where the trend is under a tenth of its mean.

        Examples
        --------
        >>> import trendkit as tk
        >>> tk.polynomial([2, 4, 6], degree=0).detrend("ratio").tolist()
        [0.5, 1.0, 1.5]
        """
        one_of("how", how, WAYS)
        record = self._record
        left = without_trend(record, self.trend.to_numpy()[record.rows], how)
        return record.series(left, unit="" if how == "ratio" else None)

    def band(
        self, level: float = 0.95, *, baseline: Baseline = None, simultaneous: bool = False
    ) -> pd.DataFrame:
        r"""How sure is the curve? Limits that allow for persistence of unknown kind.

        The curve at each time is a weighted sum :math:`a^T y`, so noise with the correlations
        :math:`C` gives it the variance :math:`\sigma^2 a^T C a`. The candidate noises of
        `trend_test` are weighed by their prior and by how well they explain the residuals, and
        their t distributions are mixed. It is for polynomials, splines, lowess and moving averages,
        alone or in `decompose`.

        The limits are for the *smoothed* truth: what this smoother would give without noise. Where
        it cuts a corner, the true trend lies outside them. They do not hold for a random walk.

        Parameters
        ----------
        level : float
            Confidence level of the limits.
        baseline : "mean" or a pair of times, optional
            Give the curve less its mean: over the whole record, or over a span such as
            ``(1951, 1980)``, which includes both ends. For dates, write years or dates. A span
            that reaches beyond the curve draws a warning. Slow noise can shift a whole record up or
            down, and much of the plain band's width is that doubt. With a baseline it drops out,
            and the limits are for the curve's shape.
        simultaneous : bool
            Make the limits hold for the whole curve at once, not for each time on its own. They
            are widened by one factor, found from 10,000 simulated noises with a fixed seed.

        Returns
        -------
        DataFrame
            The columns ``trend``, ``lower`` and ``upper``, on the index of the data.
            ``attrs["prior"]`` names the prior.

        Examples
        --------
        >>> import trendkit as tk
        >>> fit = tk.spline(tk.datasets.load("global_temperature"), 60)
        >>> bool(fit.band(baseline=(1951, 1980)).lower[2020] > 0.5)
        True
        """
        if baseline is None:
            return self._limits("trend", np.asarray, level, simultaneous)
        rows = baseline_rows(self._record, self.trend.to_numpy()[self._record.rows], baseline)
        return self._limits("trend", lambda curve: curve - curve[rows].mean(), level, simultaneous)

    def rate(self, level: float = 0.95, *, simultaneous: bool = False) -> pd.DataFrame:
        """How fast is the curve changing? Its slope per unit of time, with limits as in `band`.

        Near an end, this is an average over the last stretch and lags any recent change. To ask
        *when* the rate differs from zero, pass ``simultaneous=True``.

        Returns
        -------
        DataFrame
            The columns ``rate``, ``lower`` and ``upper``, on the index of the data.

        Examples
        --------
        >>> import trendkit as tk
        >>> round(float(tk.polynomial(tk.datasets.load("nile_flow")).rate().rate[1900]), 2)
        -2.71
        """
        cubic = self._linear is not None and self._linear.cubic
        return self._limits(
            "rate", partial(slope_of, self._record.elapsed, cubic), level, simultaneous
        )

    def _limits(
        self, name: str, measure: Measure, level: float, simultaneous: bool
    ) -> pd.DataFrame:
        if self._linear is None:
            raise InputError(
                f"'{self.method}' has no band. Polynomials, splines, lowess and moving averages do."
            )
        record, trend = self._record, self.trend.to_numpy()[self._record.rows]
        level = confidence_level(level)
        centre, margin = limits(record, trend, self._linear, measure, level, simultaneous)
        like = record.series(centre, record.slope_unit if name == "rate" else None)
        lower, upper = (record.series(centre + side * margin).to_numpy() for side in (-1, 1))
        table = pd.DataFrame({name: like.to_numpy(), "lower": lower, "upper": upper}, like.index)
        table.attrs = like.attrs | {"prior": NAME}
        return table

    def terms(self, level: float = 0.95) -> pd.DataFrame:
        """Is it speeding up? A polynomial's level, rate and acceleration, each with limits.

        They are the curve's height and derivatives at the middle of the record, so the acceleration
        is twice the coefficient of time squared. The polynomial is fitted again under the candidate
        noises of `trend_test`, which weighs the values differently, so the estimates differ a
        little from the least-squares curve's. The limits do not hold for a random walk.

        Returns
        -------
        DataFrame
            The rows ``level``, ``rate``, ``acceleration``, ``derivative 3`` and so on, up to the
            degree; and the columns ``estimate``, ``lower``, ``upper`` and ``pvalue``. `attrs` holds
            ``time`` (the middle; a decimal year, for dates), ``units`` and ``prior``.

        See Also
        --------
        rate : The rate at every time, for other smoothers too.
        trendkit.change_points : A rate that changes at one date.

        Examples
        --------
        >>> import trendkit as tk
        >>> table = tk.polynomial(tk.datasets.load("sea_level"), 2).terms()
        >>> table.loc["acceleration", ["lower", "upper"]].round(2).tolist()
        [0.01, 0.02]
        """
        if self._terms is None:
            raise InputError(
                f"'{self.method}' has no terms. Only a polynomial does; for a slope, try rate()."
            )
        return self._terms(confidence_level(level))

    def response(self, frequency: ArrayLike) -> Any:
        """What the trend keeps of a wave, as a complex number: its size is the gain.

        Its angle is the phase, which is negative if the trend lags. For a centred smoother it is
        a real number, negative where the wave comes out upside down. Detrending keeps
        ``1 - response``. It holds for equal steps, away from the ends and from gaps.

        Parameters
        ----------
        frequency : float or array
            Cycles per unit of time, so per year if the times are dates: one over the wavelength.

        Examples
        --------
        >>> import trendkit as tk
        >>> round(tk.moving_average(range(9), 3).response(0.5).real, 3)
        -0.333
        """
        if self._response is None:
            raise InputError(
                f"'{self.method}' does not treat every wave alike at all times, so it has no "
                "frequency response. Filters, splines, lowess with iterations=0 on equal steps, "
                "and exponential smoothing without a season do."
            )
        per_step = real_numbers("frequency", frequency) * self._record.step
        if not np.all(np.abs(per_step) <= 0.5 + 1e-6):
            raise InputError(
                f"These data cannot show a frequency above {0.5 / self._record.step:.4g} cycles "
                f"per {self._record.axis.unit}. For a wavelength, pass 1 / wavelength."
            )
        values = self._response(per_step.ravel()).astype(complex).reshape(per_step.shape)
        return values if values.ndim else complex(values)

    def gain(self, frequency: ArrayLike) -> Any:
        """The share of a wave's height that the trend keeps: the size of `response`.

        Examples
        --------
        >>> import trendkit as tk
        >>> round(tk.spline(range(300), wavelength=100).gain(1 / 100), 3)
        0.5
        """
        return abs(self.response(frequency))

    def forecast(self, steps: int, level: float = 0.95) -> pd.DataFrame:
        """Carry a regression or exponential smoothing on past the last value.

        Returns the columns ``forecast``, ``lower`` and ``upper``, on the future times. The limits
        are for single future values. They assume that the model goes on holding, and that its
        errors are independent.

        Examples
        --------
        >>> import trendkit as tk
        >>> line = tk.polynomial(tk.datasets.load("nile_flow"))
        >>> line.forecast(1).loc[1971].round().to_dict()
        {'forecast': 782.0, 'lower': 478.0, 'upper': 1087.0}
        """
        if self._forecaster is None:
            raise InputError(
                f"'{self.method}' says nothing about the future. "
                "To forecast, use polynomial or exponential_smoothing."
            )
        ahead = np.arange(1, whole_number("steps", steps, 1, MOST_AHEAD) + 1)
        seen = self._record.observed()
        index = labels_at(seen, ahead)
        middle, lower, upper = self._forecaster(axis_at(seen, ahead), confidence_level(level))
        if (unseen := np.isnan(middle)).any():
            warn(
                f"There is no forecast for {name_some(index[unseen], 2)}, because the record has "
                "no values in those seasons."
            )
        return pd.DataFrame({"forecast": middle, "lower": lower, "upper": upper}, index=index)

    def plot(
        self, ax: Axes | None = None, *, band: bool = False, rate: bool = False, **style: Any
    ) -> Axes:
        """Draw the trend over the data. On axes that already hold a line, add only the trend.

        With ``band=True``, shade the 95% limits of its shape, from ``band(baseline="mean")``. With
        ``rate=True``, draw the `rate` and its limits instead. Further options, such as ``color``
        and ``label``, go to matplotlib's ``plot``.
        """
        from trendkit.plot.fits import draw_fit, draw_rate

        if style.keys() & {"baseline", "simultaneous"}:
            raise InputError(
                "plot draws the pointwise band about the curve's mean. For another, call band() "
                "and pass its columns to matplotlib's fill_between."
            )
        if not (band or rate):
            return draw_fit(self, ax, None, **style)
        table, record = self.rate() if rate else band_about_mean(self), self._record
        timed = table.iloc[record.rows].set_axis(record.labels)
        timed.attrs = record.in_time().attrs | table.attrs
        return draw_rate(timed, ax, **style) if rate else draw_fit(self, ax, timed, **style)

    def _summary(self) -> tuple[str, dict[str, str], str]:
        rows = {"values": str(self.observed.count())}
        if lost := (self.observed.notna() & self.trend.isna()).sum():
            rows["with no trend"] = str(lost)
        rows["R²"] = f"{self.r_squared:.3f}"
        spread = np.nanstd(self.residual)
        rows["residual spread"] = f"{number(spread)} {self._record.unit}".strip()
        if abs(self.overlap) < 0.005:
            return self.method, rows, ""
        return (
            self.method,
            rows,
            (
                f"The variance does not split: the fit has {self.r_squared - self.overlap:.3f} of "
                f"it and the residuals {1 - self.r_squared:.3f}, because the two are correlated."
            ),
        )


def make_fit(
    record: Record,
    method: str,
    trend: Floats,
    params: dict[str, Any],
    *,
    seasonal: Floats | None = None,
    multiplicative: bool = False,
    fitted: Floats | None = None,
    response: Response | None = None,
    forecaster: Forecaster | None = None,
    linear: Linear | None = None,
    terms: Terms | None = None,
) -> Fit:
    """Assemble a `Fit` from parts that have one entry for each row of the record."""
    inside = np.full(len(record), np.nan)
    inside[record.span] = 1
    seasonal = np.zeros(len(record)) if seasonal is None else seasonal
    if fitted is None:
        fitted = trend * seasonal if multiplicative else trend + seasonal
    residual = without_rounding(record.values - fitted, record.values)
    both = ~np.isnan(residual)
    variance = np.var(record.values[both] - record.values[both][0])

    def like_the_data(values: Floats) -> pd.Series:
        series = record.series(values)
        series.attrs |= {"quantity": record.quantity} if record.quantity else {}
        return series

    return Fit(
        observed=like_the_data(record.values),
        trend=like_the_data(trend * inside),
        seasonal=record.series(seasonal, unit="" if multiplicative else None),
        fitted=like_the_data(fitted * inside),
        residual=record.series(residual),
        params=params,
        r_squared=float(1 - np.var(residual[both]) / variance) if variance else 0.0,
        method=method,
        _record=record,
        _response=response,
        _forecaster=forecaster,
        _linear=linear,
        _terms=terms,
    )


def band_about_mean(fit: Fit) -> pd.DataFrame:
    """The limits of the curve less its mean, put back around the curve, to be drawn."""
    band = fit.band(baseline="mean")
    band += np.nanmean(fit.trend.to_numpy() - band.trend.to_numpy())
    return band


def with_season(fit: Fit, adjusted: Floats, period: Period) -> Linear | None:
    """The band of a smoother that `decompose` has run on values with their season taken out."""
    return fit._linear and replace(fit._linear, values=adjusted[~np.isnan(adjusted)], period=period)
