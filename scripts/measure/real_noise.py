"""False alarms on noise that we did not simulate: control runs, and long real records."""

from collections.abc import Callable, Iterable
from functools import partial

import numpy as np
import pandas as pd
from scipy import signal

import trendkit as tk
from scripts.measure.changes import share_found
from scripts.measure.control_runs import runs, stretches
from scripts.measure.worlds import trend_tests
from trendkit.core.arrays import Floats
from trendkit.core.errors import held_warnings

LENGTHS = [f"n = {n}" for n in (30, 50, 70, 100)]
TESTS: dict[str, Callable[..., tk.TrendTest]] = {
    "t-test": tk.ols_trend,
    "Mann-Kendall": tk.mann_kendall,
    "Hamed-Rao": partial(tk.mann_kendall, correction="hamed_rao"),
    "Fitted AR(1)": partial(tk.ols_trend, errors="ar1"),
    "`trend_test`": tk.trend_test,
}
CENTRES = {"Centres left out": False, "Centres tuned on": True}
SUMMARIES = ("With no warning", "Median model", "Worst model", "Centres tuned on")
BANDS: dict[str, Callable[[tk.Fit], np.ndarray | np.bool]] = {
    "Band covers": lambda fit: _holds_zero(fit.band()),
    "Band about its mean covers": lambda fit: _holds_zero(fit.band(baseline="mean")),
    "Rate covers": lambda fit: _holds_zero(fit.rate()),
    "Simultaneous band about its mean covers": lambda fit: _holds_zero(
        fit.band(baseline="mean", simultaneous=True)
    ).all(),
}
CHANGES = {"False bends": "bend", "False steps": "step"}
OTHER_NOISES: dict[str, Callable[[], Iterable[Floats]]] = {
    "Models: outgoing heat": lambda: runs(False, "rlut").values(),
    "Models: reflected sunlight": lambda: runs(False, "rsut").values(),
    "Nile minima": lambda: [_less_line("nile_minima")],
    "Bristlecone rings": lambda: [_less_line("bristlecone")],
}


def _less_line(name: str) -> Floats:
    return np.asarray(signal.detrend(tk.datasets.load(name).to_numpy()))


def _holds_zero(table: pd.DataFrame) -> np.ndarray:
    _, lower, upper = table.to_numpy().T
    return np.asarray((lower <= 0) & (upper >= 0))


def _false_trends(
    records: Iterable[Floats], column: str, test: Callable[..., tk.TrendTest] = tk.trend_test
) -> float:
    series = stretches(records, int(column.removeprefix("n = ")), 5)
    return 100 * float(np.mean(trend_tests(series, test=test).pvalue < 0.05))


def trend_cell(test: str, column: str) -> str:
    return f"{_false_trends(runs(False).values(), column, test=TESTS[test]):.1f}"


def summary_cell(row: str, column: str) -> str:
    if row == "Centres tuned on":
        return f"{_false_trends(runs(True).values(), column):.1f}"
    if row == "With no warning":
        table = trend_tests(stretches(runs(False).values(), int(column.removeprefix("n = ")), 5))
        return f"{100 * np.mean((table.pvalue < 0.05) & ~table.caution):.1f}"
    each = [_false_trends([run], column) for run in runs(False).values()]
    return f"{np.median(each) if row == 'Median model' else max(each):.1f}"


def shape_cell(row: str, centres: str) -> str:
    records = runs(CENTRES[centres]).values()
    if row in CHANGES:
        return f"{100 * share_found(CHANGES[row], stretches(records, 100, 10)):.1f}"
    with held_warnings():
        held = [BANDS[row](tk.spline(y, 50)) for y in stretches(records, 100, 25)]
    return f"{100 * np.mean(held):.1f}"


def other_cell(noise: str, column: str) -> str:
    records = list(OTHER_NOISES[noise]())
    ours, plain = (_false_trends(records, column, test=t) for t in (tk.trend_test, tk.mann_kendall))
    return f"{ours:.1f} / {plain:.0f}"
