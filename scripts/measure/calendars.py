"""Trendless records with a strong season, on the kinds of dates that real records have."""

from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

import trendkit as tk
from trendkit.core.errors import held_warnings

Schedule = Callable[[pd.DatetimeIndex], pd.DatetimeIndex]


def in_months(first: int, last: int, every: int = 1) -> Schedule:
    return lambda days: days[::every][days[::every].month.isin(range(first, last + 1))]


def sometimes_late(days: pd.DatetimeIndex) -> pd.DatetimeIndex:
    weeks = days[::7]
    return weeks + pd.to_timedelta(np.random.default_rng(0).random(len(weeks)) // 0.9, "D")


def restarted(every: int, last: int = 12) -> Schedule:
    return lambda days: days[(days.day_of_year % every == 1) & (days.month <= last)]


def at_random(days: pd.DatetimeIndex) -> pd.DatetimeIndex:
    return days[np.random.default_rng(0).random(len(days)) < 0.05]


#: From every day to the days that have a value.
SCHEDULES: dict[str, Schedule] = {
    "Monthly, complete": lambda days: days[days.day == 1],
    "Daily": lambda days: days,
    "Daily, March to May": in_months(3, 5),
    "Working days": lambda days: days[days.day_of_week < 5],
    "Weekly": in_months(1, 12, every=7),
    "Weekly, April to September": in_months(4, 9, every=7),
    "Weekly, March to May": in_months(3, 5, every=7),
    "Weekly, one in ten a day late": sometimes_late,
    "Fortnightly": in_months(1, 12, every=14),
    "Fortnightly, March to May": in_months(3, 5, every=14),
    "Every 7 days from 1 January": restarted(7),
    "Every 8 days from 1 January": restarted(8),
    "Every 16 days from 1 January, to June": restarted(16, last=6),
    "One day in twenty, at random": at_random,
}
SEASONAL_TESTS: dict[str, Callable[..., tk.TrendTest]] = {
    "`trend_test`": tk.trend_test,
    "Mann-Kendall": tk.mann_kendall,
}


def dates_of(schedule: str, years: int) -> pd.DatetimeIndex:
    return SCHEDULES[schedule](pd.date_range("1991-01-01", f"{1990 + years}-12-31"))


def yearly_wave(dates: pd.DatetimeIndex) -> np.ndarray:
    return -12 * np.cos(2 * np.pi * dates.day_of_year.to_numpy() / 365.25)


def false_alarms(schedule: str, test: str, years: int, size: int, seed: int) -> float:
    dates = dates_of(schedule, years)
    noise = np.random.default_rng(seed).normal(0, 2, (len(dates), size))
    table = pd.DataFrame(yearly_wave(dates)[:, None] + noise, dates)
    with held_warnings():
        pvalues = tk.trend_table(table, partial(SEASONAL_TESTS[test], period="year")).pvalue
    return float(np.mean(pvalues < 0.05)) if pvalues.notna().all() else np.nan
