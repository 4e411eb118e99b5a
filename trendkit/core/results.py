"""What the tests return."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import pandas as pd

from trendkit.core.errors import InputError
from trendkit.core.summary import Summary, number, p_value

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, repr=False)
class TrendTest(Summary):
    """A slope, its interval, and a test of whether it could be zero.

    Attributes
    ----------
    slope : float
        Change per unit of time; per year if the times are dates.
    intercept : float
        Height of the trend line at time zero.
    ci : tuple of float
        Lower and upper confidence limits of the slope.
    statistic : float
        The test statistic: t for least squares, z for Mann-Kendall.
    pvalue : float
        Two-sided p-value of the hypothesis that the slope is zero.
    n : int
        Number of values used. Missing values are not counted.
    unit : str
        Unit of the slope, such as ``"°C per year"``.
    method : str
        The method that was really used.
    details : dict
        Further numbers, listed under each function.
    level : float
        Confidence level of `ci`.
    """

    slope: float
    intercept: float
    ci: tuple[float, float]
    statistic: float
    pvalue: float
    n: int
    unit: str
    method: str
    details: dict[str, Any] = field(default_factory=dict)
    level: float = 0.95

    @property
    def lower(self) -> float:
        """The lower confidence limit of the slope."""
        return self.ci[0]

    @property
    def upper(self) -> float:
        """The upper confidence limit of the slope."""
        return self.ci[1]

    def to_frame(self) -> pd.DataFrame:
        """One row, named after the method, so that ``pd.concat`` can set tests side by side."""
        return _one_row(self, "slope lower upper level pvalue statistic intercept n unit")

    def correlogram(self, max_lag: int | None = None) -> pd.DataFrame:
        """Compare the residuals of `trend_test` with the noise that it fitted to them.

        For each lag in steps, ``observed`` is the residuals' correlation. ``fitted``, ``lower``
        and ``upper`` are the median and 95% range of the same number in records simulated from
        the fitted noise, and detrended in the same way. If many lags fall outside, doubt the test.
        A long record is compared by its block means. For uneven times a lag counts values.

        Examples
        --------
        >>> import trendkit as tk
        >>> table = tk.trend_test(tk.datasets.load("nile_minima")).correlogram(20)
        >>> bool(table.observed.between(table.lower, table.upper).all())
        True
        """
        if (noise := getattr(self, "_noise", None)) is None:
            raise InputError("Only trend_test fits the noise, and only if there is some.")
        return noise.correlogram(max_lag)

    def plot(self) -> list[Axes]:
        """Draw the data with the line; and for `trend_test`, the `correlogram` below it.

        With covariates, the data are drawn with those held at their means.
        """
        from trendkit.plot.results import draw_test

        if (data := getattr(self, "_data", None)) is None:
            raise InputError("This result has no data. Use tk.plot.trend_line(y, result).")
        fitted = getattr(self, "_noise", None)
        return draw_test(self, data, None if fitted is None else self.correlogram())

    def _summary(self) -> tuple[str, dict[str, str], str]:
        lower, upper = map(number, self.ci)
        rows = {
            "slope": f"{number(self.slope)} {self.unit}",
            f"{100 * self.level:g}% interval": f"{lower} to {upper}",
            "p-value": p_value(self.pvalue),
            "values": str(self.n),
        }
        if left_out := self.details.get("left_out"):
            rows["values"] += f" ({left_out} more lack a covariate)"
        for name, row in self.details.get("covariates", pd.DataFrame()).iterrows():
            effect, low, high = map(number, row.iloc[:3])
            rows[f"effect of {name}"] = f"{effect} ({low} to {high})"
        if prior := self.details.get("prior"):
            rows["prior"] = prior
        if self.pvalue < 1 - self.level:
            direction = "a rise" if self.statistic > 0 else "a fall"
            direction += " toward the present" * self.unit.endswith("toward the present")
            finding = f"rule out a steady level in favour of {direction}"
        else:
            finding = "cannot rule out a slope of zero, nor the other slopes in the interval"
        return self.method, rows, f"If the method's assumptions hold, the data {finding}."


@dataclass(frozen=True, repr=False)
class StepTest(Summary):
    """The likeliest place for a step in level, and a test of whether there is any change.

    Attributes
    ----------
    time : number or date
        Label of the last value before the step.
    before : float
        Median of the values up to `time`.
    after : float
        Median of the later values.
    statistic : float
        The largest imbalance between earlier and later ranks.
    pvalue : float
        Approximate p-value of the hypothesis that the level never changes.
    n : int
        Number of values used.
    unit : str
        Unit of the values.
    method : str
        The method that was used.
    details : dict
        Further numbers, listed under the function.
    """

    time: Any
    before: float
    after: float
    statistic: float
    pvalue: float
    n: int
    unit: str
    method: str
    details: dict[str, Any] = field(default_factory=dict)

    def to_frame(self) -> pd.DataFrame:
        """One row, named after the method."""
        return _one_row(self, "time before after pvalue statistic n unit")

    def _summary(self) -> tuple[str, dict[str, str], str]:
        rows = {
            "best split": f"after {self.time}".removesuffix(" 00:00:00"),
            "median before": f"{number(self.before, 4)} {self.unit}".strip(),
            "median after": f"{number(self.after, 4)} {self.unit}".strip(),
            "p-value": p_value(self.pvalue),
            "values": str(self.n),
        }
        if self.pvalue < 0.05:
            finding = "rule out a constant level at the 5% level. A steady trend would do so too"
        else:
            finding = "cannot rule out a constant level, nor a step too small to see"
        return self.method, rows, f"If the values are independent, the data {finding}."


def attach(result: TrendTest, data: pd.Series, noise: object = None) -> TrendTest:
    """Keep what the figures need. It is not a field, so ``dataclasses.asdict`` gives numbers."""
    object.__setattr__(result, "_data", data)
    object.__setattr__(result, "_noise", noise)
    return result


def _one_row(result: TrendTest | StepTest, columns: str) -> pd.DataFrame:
    row = {name: getattr(result, name) for name in columns.split()}
    return pd.DataFrame([row], pd.Index([result.method], name="method"))
