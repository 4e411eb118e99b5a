"""Measure the false alarms and power of every test for trend: python course.py accuracy

It rewrites the tables of the book's methods and accuracy pages, through the public functions. To
redo only some, name them: python course.py accuracy promised beyond
Those of real noise are left as they are unless the control runs are at hand: see control_runs.py.
"""

import os
import sys
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from multiprocessing import get_context

import numpy as np
import pandas as pd
from statsmodels.api import OLS

import trendkit as tk
from scripts.measure import bands, changes, control_runs, real_noise
from scripts.measure.best_possible import best_lowest_power
from scripts.measure.calendars import SCHEDULES, SEASONAL_TESTS, false_alarms
from scripts.measure.error_bars import CASES, true_over_stated
from scripts.measure.terms import acceleration_rates
from scripts.measure.timing import save_table
from scripts.measure.worlds import (
    BETWEEN,
    BEYOND,
    DAYS,
    PROMISED,
    WALKS,
    World,
    detectable_slope,
    seed,
    trend_test_rates,
    trend_tests,
)
from trendkit.core.arrays import Floats
from trendkit.core.errors import held_warnings

LENGTHS = (30, 50, 100)
MANY, FEWER = 10_000, 2000
SIDE_BY_SIDE = ("White", "AR(1) 0.6", "AR(1) 0.8", "AR(1) 0.8, 50% white", "Fractional 0.8")
METHODS: dict[str, Callable[[Floats], tk.TrendTest]] = {
    "t-test": tk.ols_trend,
    "Newey-West": partial(tk.ols_trend, errors="newey_west"),
    "Newey-West, prewhitened": partial(tk.ols_trend, errors="newey_west_prewhitened"),
    "Effective n": partial(tk.ols_trend, errors="effective_n"),
    "Fitted AR(1)": partial(tk.ols_trend, errors="ar1"),
    "Mann-Kendall": tk.mann_kendall,
    "Hamed-Rao": partial(tk.mann_kendall, correction="hamed_rao"),
    "Yue-Wang": partial(tk.mann_kendall, correction="yue_wang"),
    "Yue-Wang, lag one": partial(tk.mann_kendall, correction="yue_wang_lag1"),
    "Sieve bootstrap": partial(tk.mann_kendall, correction="sieve_bootstrap", repeats=199, rng=0),
    "Prewhitening": partial(tk.mann_kendall, correction="prewhiten"),
    "Trend-free prewhitening": partial(tk.mann_kendall, correction="trend_free"),
    "Bias-corrected prewhitening": partial(tk.mann_kendall, correction="bias_corrected"),
    '`trend_test(noise="ar1")`': partial(tk.trend_test, noise="ar1"),
    "`trend_test`": tk.trend_test,
}
ROBUST_TESTS: dict[str, Callable[..., tk.TrendTest]] = {
    "Mann-Kendall": tk.mann_kendall,
    "`trend_test`": tk.trend_test,
    "`robust=True`": partial(tk.trend_test, robust=True),
}
MONTHLY: dict[str, Callable[..., tk.TrendTest]] = {
    "Seasonal Mann-Kendall": tk.mann_kendall,
    "Hirsch-Slack": partial(tk.mann_kendall, correction="hirsch_slack"),
    "`trend_test`": tk.trend_test,
}
UNTIDY = {
    **{name: PROMISED[name] for name in ("White", "AR(1) 0.8")},
    **{f"{name}, 5% wild": replace(PROMISED[name], wild=0.05) for name in ("White", "AR(1) 0.6")},
    "Lognormal": PROMISED["White"],
}
SEARCHED = {
    name: (PROMISED | BETWEEN | BEYOND)[name]
    for name in (*SIDE_BY_SIDE, "AR(1) 0.3", "AR(2) 0.9, −0.4", "Fractional 0.9", "Random walk")
}
RECORDS: dict[str, tuple[np.ndarray, int | None]] = {
    "10 values": (np.arange(10), None),
    "20 values": (np.arange(20), None),
    "400 values": (np.arange(400), None),
    "2,000 values, in blocks": (np.arange(2000), None),
    "50 of 80 steps, at random": (np.sort(np.random.default_rng(0).permutation(80)[:50]), None),
    "50 values round a gap of 30": (np.r_[0:25, 55:80], None),
    "60 months, `period=12`": (np.arange(60), 12),
    "3 years of days, `period=365`": (np.arange(1095), 365),
}


def pair(alarms: float, power: float) -> str:
    return f"{100 * alarms:.1f} / {100 * power:.0f}"


def method_cell(method: str, noise: str, n: int = 50) -> str:
    world = PROMISED[noise]
    trendless = world.draw(n, FEWER, seed("side by side", noise))
    rise = detectable_slope(world, np.arange(n)) * np.arange(n)
    test = METHODS.get(method, partial(tk.ols_trend, errors=world.process))
    tables = (trend_tests(series, test=test) for series in (trendless, trendless + rise))
    return pair(*(float(np.mean(table.pvalue < 0.05)) for table in tables))


def length_cell(worlds: dict[str, World], noise: str, column: str) -> str:
    steps = np.arange(int(column.removeprefix("n = ")))
    size = MANY if worlds.keys() == PROMISED.keys() else 2 * FEWER
    return pair(*trend_test_rates(worlds[noise], steps, size, seed(noise, column)))


def record_cell(record: str, noise: str) -> str:
    steps, period = RECORDS[record]
    return pair(*trend_test_rates(PROMISED[noise], steps, FEWER, seed(record, noise), period))


def calendar_cell(schedule: str, column: str) -> str:
    test, years = column.removesuffix(" years").split(", ")
    return f"{100 * false_alarms(schedule, test, int(years), FEWER, seed(schedule, years)):.1f}"


def level_cell(level: str, noise: str) -> str:
    alpha = float(level.removesuffix("%")) / 100
    rates = trend_test_rates(PROMISED[noise], np.arange(50), MANY, seed(level, noise), alpha=alpha)
    return pair(*rates)


def pvalues_and_warnings(series: Floats) -> tuple[Floats, np.ndarray]:
    table = trend_tests(series)
    return table.pvalue.to_numpy(), table.caution.to_numpy()


def walk_cell(noise: str, column: str) -> str:
    n = int(column.removeprefix("n = "))
    series = WALKS[noise].draw(n, 2 * FEWER, seed("walks", noise, n))
    usual, warned = pvalues_and_warnings(series)
    allowed = trend_tests(series, noise="random_walk").pvalue
    rates = np.mean(usual < 0.05), ((usual < 0.05) & ~warned).mean(), (allowed < 0.05).mean()
    return "{:.0f} / {:.0f} / {:.1f}".format(*np.multiply(rates, 100))


def warning_cell(noise: str, column: str) -> str:
    n, world = int(column.removeprefix("n = ")), PROMISED[noise]
    trendless = world.draw(n, FEWER, seed("warnings", noise, n))
    rising = trendless + detectable_slope(world, np.arange(n)) * np.arange(n)
    shares = (100 * pvalues_and_warnings(series)[1].mean() for series in (trendless, rising))
    return "{:.1f} / {:.0f}".format(*shares)


def days_cell(noise: str, column: str) -> str:
    """Ten years of days. The trend is the one that the quick noise alone would let a test find."""
    days, quick = pd.date_range("2001", periods=3650), World(tk.noise.AR1(0.75))
    series = DAYS.get(noise, quick).draw(len(days), FEWER, seed("days", noise))
    if column == "With a trend":
        series += detectable_slope(quick, np.arange(len(days))) * np.arange(len(days))
    table = trend_tests(series, days)
    found = table.pvalue < 0.05
    return f"{100 * found.mean():.1f} / {100 * np.mean(found & ~table.caution):.1f}"


def robust_cell(noise: str, test: str) -> str:
    world, t = UNTIDY[noise], np.arange(50)
    trendless = world.draw(50, 600, seed("robust", noise))
    trendless = np.exp(trendless) if "Lognormal" in noise else trendless
    run, rise = ROBUST_TESTS[test], detectable_slope(world, t) * t
    with held_warnings():
        return pair(
            *(float(np.mean([run(y + up).pvalue < 0.05 for y in trendless])) for up in (0, rise))
        )


def covariate_cell(noise: str, column: str) -> str:
    """A persistent driver with a trend of its own, and an effect of 1. The values have no other."""
    t, covered = np.arange(50), []
    drivers = tk.noise.AR1(0.6).simulate(50, 1000, seed("drivers", noise)) + 0.03 * t
    for z, e in zip(
        drivers, PROMISED[noise].draw(50, 1000, seed("covariates", noise)), strict=True
    ):
        if column == "Least squares":
            limits = OLS(z + e, np.column_stack([t, z, t**0])).fit().conf_int()[:2]
        else:
            with held_warnings():
                result = tk.trend_test(z + e, covariates=z)
            limits = np.array([result.ci, result.details["covariates"].iloc[0, 1:3]])
        covered.append((limits[:, 0] <= [0, 1]) & (limits[:, 1] >= [0, 1]))
    return "{:.0f} / {:.0f}".format(*100 * np.mean(covered, axis=0))


def seasonal_cell(method: str, noise: str) -> str:
    t, world = np.arange(240), PROMISED[noise]
    trendless, rise = (
        world.draw(240, 500, seed("seasonal", noise)),
        detectable_slope(world, t, 12) * t,
    )
    with held_warnings():
        found = [
            [MONTHLY[method](y + up, period=12).pvalue < 0.05 for y in trendless]
            for up in (0, rise)
        ]
    return pair(*np.mean(found, axis=1))


def search_cell(kind: str, noise: str, column: str) -> str:
    world, usual = SEARCHED[noise], column.startswith("As white")
    n = int(column.rpartition("= ")[2])
    return pair(*changes.search_rates(kind, world, n, 1000, "white" if usual else "unknown"))


def acceleration_cell(noise: str, column: str) -> str:
    return pair(*acceleration_rates(SEARCHED[noise], int(column.removeprefix("n = ")), 1000))


def date_cell(noise: str, column: str) -> str:
    kind, times = column.lower().split(", ×")
    shares = changes.coverage(kind, PROMISED[noise], float(times), 300)
    return "{:.0f} / {:.0f}".format(*np.multiply(shares, 100))


def band_cell(noise: str, column: str) -> str:
    curve, _, limits = column.partition(", ")
    found = bands.measure(curve, SEARCHED[noise], 100, limits=limits or "band")
    return f"{100 * found.smoothed_truth:.0f} / {found.width:.1f} / {100 * found.usual:.0f}"


def uncovered_cell(noise: str, column: str) -> str:
    peak = "peak" in column
    found = bands.measure(
        "Spline", PROMISED[noise], 200, shape=bands.sharp_peak if peak else bands.slow_wave
    )
    return f"{100 * (found.truth_at_middle if 'True' in column else found.whole_curve):.0f}"


def simultaneous_cell(noise: str, column: str) -> str:
    limits = column.removeprefix("Spline, ")
    return f"{100 * bands.simultaneous_coverage(limits, SEARCHED[noise], 200):.0f}"


def bound_cell(limit: str, column: str) -> str:
    n, alpha = int(column.removeprefix("n = ")), float(limit.removesuffix("%")) / 100
    return f"{100 * best_lowest_power(n, alpha, MANY, seed(n)):.0f}"


def error_bar_cell(case: str, _: str) -> str:
    return "{:.1f} / {:.1f} ({:.0%})".format(*true_over_stated(case))


def main(wanted: list[str]) -> None:
    os.environ["OMP_NUM_THREADS"] = "1"  # Each worker has a core to itself.
    lengths = [f"n = {n}" for n in LENGTHS]
    searches = ["n = 50", "n = 100", "As white, n = 100"]
    splines = [f"Spline, {limits}" for limits in bands.LIMITS]
    dated = [f"{kind}, ×{times}" for kind in ("Bend", "Step") for times in (1, 3)]
    uncovered = ["Whole curve at once", "True trend, slow wave", "True trend, sharp peak"]
    seasonal = [f"{test}, {years} years" for test in SEASONAL_TESTS for years in (10, 30)]
    tables: dict[str, tuple[str, Callable[[str, str], str], Iterable[str], Iterable[str]]] = {
        "promised": ("Noise", partial(length_cell, PROMISED), PROMISED, lengths),
        "beyond": ("Noise", partial(length_cell, BEYOND), BEYOND, lengths),
        "records": ("Record", record_cell, RECORDS, SIDE_BY_SIDE),
        "calendars": ("Dates", calendar_cell, SCHEDULES, seasonal),
        "levels": ("Level", level_cell, ["1%", "10%"], SIDE_BY_SIDE),
        "bound": ("False alarms allowed", bound_cell, ["6.5%", "8%"], lengths),
        "between": (
            "Noise",
            partial(length_cell, BETWEEN),
            BETWEEN,
            [f"n = {n}" for n in (35, 70, 100, 300)],
        ),
        "walks": ("Noise", walk_cell, WALKS, lengths),
        "warnings": ("Noise", warning_cell, SIDE_BY_SIDE, lengths),
        "robust": ("Noise", robust_cell, UNTIDY, ROBUST_TESTS),
        "covariates": ("Noise", covariate_cell, SIDE_BY_SIDE, ["Least squares", "`trend_test`"]),
        "seasonal": ("Method", seasonal_cell, MONTHLY, SIDE_BY_SIDE),
        "bends": ("Noise", partial(search_cell, "bend"), SEARCHED, searches),
        "steps": ("Noise", partial(search_cell, "step"), SEARCHED, searches),
        "acceleration": ("Noise", acceleration_cell, SEARCHED, lengths[1:]),
        "dates": ("Noise", date_cell, SIDE_BY_SIDE, dated),
        "bands": ("Noise", band_cell, list(SEARCHED)[:-1], [*bands.CURVES, *splines[1:]]),
        "uncovered": ("Noise", uncovered_cell, SIDE_BY_SIDE, uncovered),
        "simultaneous": ("Noise", simultaneous_cell, SIDE_BY_SIDE, splines),
        "days": ("Slow noise", days_cell, ["None", *DAYS], ["No trend", "With a trend"]),
        "error_bars": ("Noise and curve", error_bar_cell, CASES, ["sigma / phi (warned)"]),
        "methods": ("Method", method_cell, [*METHODS, "True noise known"], SIDE_BY_SIDE),
    }
    if control_runs.are_at_hand():
        real, shapes = real_noise.LENGTHS, [*real_noise.CHANGES, *real_noise.BANDS]
        tables |= {
            "control_trends": ("Test", real_noise.trend_cell, real_noise.TESTS, real),
            "control_models": ("`trend_test`", real_noise.summary_cell, real_noise.SUMMARIES, real),
            "control_shapes": ("Per cent", real_noise.shape_cell, shapes, real_noise.CENTRES),
            "other_noise": ("Noise", real_noise.other_cell, real_noise.OTHER_NOISES, real),
        }
    if unknown := [name for name in wanted if name not in tables]:
        sys.exit(f"There is no table {unknown[0]} to measure. Choose from {', '.join(tables)}.")
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        for name in wanted or tables:
            corner, measure, rows, columns = tables[name]
            jobs = {row: [pool.submit(measure, row, column) for column in columns] for row in rows}
            lines = [[row, *(job.result() for job in cells)] for row, cells in jobs.items()]
            save_table(name, [[corner, *columns], *lines])


if __name__ == "__main__":
    main(sys.argv[1:])
