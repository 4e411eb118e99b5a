"""Answers to the exercises of lesson 20."""

import numpy as np
import trendkit as tk
from trendkit.core.arrays import Floats
from trendkit.learn.exercises import Exercise


def _slope_and_change() -> Floats:
    """The slope before 1960 and its change then, per decade."""
    temperature = tk.datasets.load("global_temperature")
    since = temperature.index.to_numpy() - 1960
    columns = np.column_stack([np.ones(len(since)), since, np.maximum(since, 0)])
    return np.asarray(10 * np.linalg.lstsq(columns, temperature.to_numpy())[0][1:])


def _separate_slope() -> float:
    return 10 * tk.ols_trend(tk.datasets.load("global_temperature").loc[1960:]).slope


def _best_split(y: Floats, fewest: int = 3) -> int:
    return _best_among(y, range(fewest, len(y) - fewest + 1))


def _best_among(y: Floats, splits: range) -> int:
    return min(splits, key=lambda k: float(k * y[:k].var() + (len(y) - k) * y[k:].var()))


def _widest_gap(y: Floats) -> int:
    return max(range(3, len(y) - 2), key=lambda k: float(abs(y[:k].mean() - y[k:].mean())))


def _least_variances(y: Floats) -> int:
    return min(range(3, len(y) - 2), key=lambda k: float(y[:k].var() + y[k:].var()))


def _jump(first_year: int = 1960, lake: str = "michigan_huron_m") -> float:
    level = tk.datasets.load("great_lakes", lake)
    result = tk.trend_test(level, covariates={"step": 1.0 * (level.index >= first_year)})
    return float(result.details["covariates"].loc["step", "effect"])


def _jump_in_white_noise() -> float:
    level = tk.datasets.load("great_lakes", "michigan_huron_m")
    columns = np.column_stack([np.ones(len(level)), level.index, level.index >= 1960])
    return float(np.linalg.lstsq(columns, level.to_numpy())[0][2])


def _gap_between_means() -> float:
    level = tk.datasets.load("great_lakes", "michigan_huron_m")
    return float(level.loc[1960:].mean() - level.loc[:1959].mean())


EXERCISES = {
    "20-rate-after": Exercise(
        lambda: _slope_and_change().sum(),
        hint="fit_bend gives the intercept, the earlier slope and the change of slope, per year.",
        mistakes={
            "That is the change of slope. Add the earlier slope.": lambda: _slope_and_change()[1],
            "That is the slope before the bend.": lambda: _slope_and_change()[0],
            "That is per year. Multiply by ten.": lambda: _slope_and_change().sum() / 10,
            "That line was fitted to the later years alone. Use a hinge, so that the lines join.": (
                _separate_slope
            ),
        },
    ),
    "20-best-step": Exercise(
        _best_split,
        hint="For each k from 3 to len(y) - 3, add the RSS of y[:k] to that of y[k:].",
        mistakes={
            "Try the last split too, which leaves exactly three values after it.": (
                lambda y: _best_among(y, range(3, len(y) - 3))
            ),
            "That is the position of the last value before the step. Return the count.": (
                lambda y: _best_split(y) - 1
            ),
            "That split has the widest gap between the means. Compare the RSS.": _widest_gap,
            "Add sums of squares, not variances: the two parts differ in length.": _least_variances,
            "Leave at least three values on each side.": lambda y: _best_split(y, 1),
        },
        cases=[
            (np.array([1.0, 2, 1, 2, 1, 6, 5, 6, 5]),),
            (np.array([0.0, 0, 0, 1, 1, 1, 4, 2, 1, 4, 2, 3, 2, 3]),),
            (np.array([0.0, 1, 0, 2, 2, 1, 2, 3, 4, 3, 3, 4, 3, 4, 4, 3]),),
            (np.array([2.0, 1, 2, 1, 2, 1, 2, 2, 12]),),
            (np.array([8.0, 9, 8, 2, 1, 2, 1, 2]),),
            (np.array([12.0, 2, 2, 1, 2, 1, 2, 1, 2]),),
            (np.array([5.0, 4, 5, 1, 4, 7, 2, 4, 5, 2]),),
        ],
    ),
    "20-wrong-lake": Exercise(
        _jump,
        hint="Pass covariates={'regulated': regulated}, and look in details['covariates'].",
        mistakes={
            "That step begins in 1961. The column should be 1 from 1960 on.": lambda: _jump(1961),
            "That is Ontario's step. Use lakes.michigan_huron_m.": lambda: _jump(lake="ontario_m"),
            "That is ordinary least squares. Use trend_test, which allows for persistence.": (
                _jump_in_white_noise
            ),
            "That is the gap between two means. Use trend_test, which allows for a line too.": (
                _gap_between_means
            ),
        },
        formerly=[(0.4758, 0.4855)],
    ),
}
