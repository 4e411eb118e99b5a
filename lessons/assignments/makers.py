"""Simulated data for the assignments: a different table for every student.

A draw that would leave a decision in doubt is thrown away, so that every ID has a clear answer.
Any change here changes the students' data: make none while an assignment is out.
"""

from collections.abc import Callable

import numpy as np
import pandas as pd

import trendkit as tk
from trendkit.learn.content import lesson_module
from trendkit.noise import AR1

_EARLIER = lesson_module("assignments/earlier_tests.py")


def _years(n: int) -> pd.Index:
    return pd.Index(np.arange(2021 - n, 2021), name="year")


def _well(rng: np.random.Generator, falling: bool) -> np.ndarray:
    """A level that the t-test says is falling, and that `trend_test` clearly does or does not."""
    t = np.arange(60)
    while True:
        noise = AR1(0.55 if falling else 0.7).simulate(t.size, rng=rng)
        level = noise - (0.06 * t if falling else 0)
        plain = tk.ols_trend(level)
        if plain.slope > 0 or plain.pvalue > 0.01:
            continue
        # Scaled, so that the size of the fall does not give the answer away.
        level = (
            rng.uniform(20, 40) - level * rng.uniform(0.02, 0.05) / plain.slope
        ).round(3)
        pvalue, doubted = _EARLIER.trend_test_0_1_0(level)
        if not doubted and (pvalue < 0.01 if falling else pvalue > 0.15):
            return level


def _identify(rng: np.random.Generator) -> pd.DataFrame:
    t = np.arange(60)
    nitrate = 8 + rng.uniform(0.05, 0.15) * t + rng.normal(0, 0.6, t.size)
    nitrate[rng.integers(2, 12)] *= 10
    closed = rng.integers(20, 30)
    nitrate[closed : closed + 10] = np.nan
    falling = rng.permutation([True, False, rng.random() < 0.5])
    names = ["north", "east", "south"]
    wells = {
        name: _well(rng, fall)
        for name, fall in zip(names, falling, strict=True)
    }
    return pd.DataFrame({"nitrate": nitrate, **wells}, index=_years(t.size))


def _fit(rng: np.random.Generator) -> pd.DataFrame:
    dates = pd.date_range("2001-01-01", periods=240, freq="MS", name="month")
    t = np.arange(dates.size)
    u = t / t.size
    multiplies = rng.random() < 0.5
    while True:
        level = rng.uniform(30, 60) * (
            1 + rng.uniform(1.5, 2) * u + rng.uniform(0.5, 1) * u**2
        )
        angle = 2 * np.pi * (t - rng.uniform(5, 8)) / 12
        season = (
            0.25 * np.cos(angle)
            + 0.05 * np.cos(2 * angle)
            + rng.normal(0, 0.025, t.size)
        )
        passengers = level + season * (level if multiplies else 1.5 * level[0])
        left = tk.moving_average(passengers, 12).residual.to_numpy()
        growth = left[-48:-12].std() / left[12:48].std()
        if growth > 2 if multiplies else 0.8 < growth < 1.2:
            break
    fuel = rng.uniform(50, 70) + 8 * u + 4 * np.sin(rng.uniform(5, 8) * u)
    fuel += rng.uniform(
        -1, 1, t.size
    )  # Bounded, so that no honest month looks like a fault.
    start = rng.integers(30, 200)
    fuel[start : start + rng.integers(3, 6)] += rng.uniform(18, 25)
    return pd.DataFrame({"passengers": passengers, "fuel": fuel}, index=dates)


def _remove(rng: np.random.Generator) -> pd.DataFrame:
    t = np.arange(200)
    order = int(rng.integers(1, 3))
    while True:
        speed = rng.normal(0, rng.uniform(1, 2), t.size)
        if order == 2:
            speed = 0.3 * speed.cumsum()
        marker = (speed - speed.min()).cumsum()
        spread = tk.variance_by_order(marker, 3).sd
        if spread.drop(order).min() > 1.25 * spread[order]:
            break
    cycle = np.sin(
        2 * np.pi * (rng.integers(8, 21) * t / t.size + rng.random())
    )
    climate = 0.15 * cycle + rng.normal(0, 0.07, t.size)
    table = {"marker": marker}
    for tree in "abcd":
        curve = rng.uniform(0.5, 0.9) + rng.uniform(2, 4) * np.exp(
            -t / rng.uniform(30, 50)
        )
        table[f"oak_{tree}"] = curve * np.exp(
            climate + rng.normal(0, 0.08, t.size)
        )
    return pd.DataFrame(table, index=_years(t.size))


def _quantify(rng: np.random.Generator) -> pd.DataFrame:
    t = np.arange(80)
    lake = (
        9
        + rng.uniform(0.015, 0.035) * t
        + 0.35 * AR1(0.4).simulate(t.size, rng=rng)
    )
    enough = rng.random() < 0.5
    while True:
        noise = AR1(0.3 if enough else 0.75).simulate(t.size, rng=rng)
        bay = 11 + 0.01 * t + rng.uniform(0.15, 0.5) * noise
        left = tk.polynomial(bay, 1).residual
        wait = tk.length_to_detect(0.03, left.std(), noise=AR1(left.autocorr()))
        if wait <= 26 if enough else wait >= 38:
            break
    truth = 9 + rng.uniform(1, 2) * (t / t.size) ** 2
    run = truth + 0.3 * AR1(0.7).simulate(t.size, rng=rng)
    table = {"lake": lake, "bay": bay, "model_run": run, "model_trend": truth}
    return pd.DataFrame(table, index=_years(t.size))


MAKERS: dict[str, Callable[[np.random.Generator], pd.DataFrame]] = {
    "identify": _identify,
    "fit": _fit,
    "remove": _remove,
    "quantify": _quantify,
}
