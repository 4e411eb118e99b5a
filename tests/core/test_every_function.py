"""What the rules for input promise, held against every public function that takes data."""

import dataclasses
import inspect
import tempfile
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as st

import trendkit as tk

SCRATCH = tempfile.TemporaryDirectory()
PAGE = Path(SCRATCH.name) / "page"
#: Each function, as a call on a series with nothing else left to choose.
CALLS = {
    "trend_test": lambda y: tk.trend_test(y, period=4),
    "ols_trend": lambda y: tk.ols_trend(y, errors="effective_n"),
    "mann_kendall": lambda y: tk.mann_kendall(y, correction="yue_wang"),
    "pettitt": lambda y: tk.pettitt(y).pvalue,
    "change_points": lambda y: tk.change_points(y, period=4, level=0.3).segments.iloc[:, 2:],
    "prewhiten": tk.prewhiten,
    "polynomial": lambda y: tk.polynomial(y, 2, period=4).forecast(3),
    "negative_exponential": lambda y: tk.negative_exponential(y).residual,
    "moving_average": lambda y: tk.moving_average(y, 3).residual,
    "linear_filter": lambda y: tk.linear_filter(y, [0.7, 0.3], centered=False).residual,
    "lowess": lambda y: tk.lowess(y).residual,
    "spline": lambda y: tk.spline(y).residual,
    "terms": lambda y: tk.polynomial(y, 2).terms(),
    "band": lambda y: tk.polynomial(y, 2).band()[np.asarray(pd.notna(y)).ravel()],
    "rate": lambda y: tk.moving_average(y, 5).rate(),
    "robust": lambda y: tk.trend_test(y, robust=True).pvalue,
    "decompose": lambda y: tk.decompose(y, 4, smoother=tk.spline).residual,
    "exponential_smoothing": lambda y: tk.exponential_smoothing(y, trend=True).forecast(3),
    "detrend": tk.detrend,
    "detrend, of a grid": lambda y: tk.detrend(as_grid(y), how="ratio"),
    "difference": lambda y: tk.difference(y, lag=[1, 2]),
    "undifference": lambda y: tk.undifference(tk.difference(y), y),
    "variance_by_order": lambda y: tk.variance_by_order(y, 2),
    "spectrum": tk.spectrum,
    "ring_indices": lambda y: tk.ring_indices(y, "line", how="difference"),
    "chronology": lambda y: tk.chronology(y).chronology,
    "running_trends": lambda y: tk.running_trends(y, 3).slope,
    "series_with_running_trends": lambda y: tk.series_with_running_trends(y, [1, 2]),
    "residual_checks": tk.residual_checks,
    "serial_correlation": lambda y: tk.serial_correlation(y, 3),
    "noise_parameters": tk.noise_parameters,
    "detrending_error": lambda y: tk.detrending_error(y, 1, size=20, rng=0).estimates.estimate,
    "detrending_scan": lambda y: tk.detrending_scan(y, [1], size=20, rng=0).estimate,
    "compare_fits": lambda y: tk.compare_fits(y, {"line": tk.polynomial}, ahead=3),
    "trend_table": lambda y: tk.trend_table(y).pvalue,
    "trend_map": lambda y: tk.trend_map(as_grid(y)).pvalue,
    "write_report": lambda y: list(tk.write_report(y, PAGE)["trend_test"].values()),
}
WITHOUT_A_SERIES = {"difference_gain", "length_to_detect", "variance_inflation", "random_trend"}
WITHOUT_A_SERIES |= {"detrending_ensemble", "read_series", "read_table", "read_rwl", "write_rwl"}
FUNCTIONS = (CALLS.keys() | WITHOUT_A_SERIES) - {
    "band",
    "rate",
    "terms",
    "robust",
    "detrend, of a grid",
}
#: The same quarters, written in other ways.
LABEL_FORMS = [
    lambda dates: dates.as_unit("s"),
    lambda dates: dates.as_unit("ns"),
    lambda dates: dates.to_period("Q"),
    lambda dates: dates.tz_localize("Australia/Sydney"),
    lambda dates: pd.Index(dates.date),
    lambda dates: dates.strftime("%Y-%m-%d"),
    lambda dates: dates.strftime("%Y%m"),
    lambda dates: dates.strftime("%Y%m%d").astype(int),
    lambda dates: pd.CategoricalIndex(dates),
    lambda dates: pd.Index(dates.year + (dates.month - 1) / 12, name="year"),
]
ODD_VALUES = [None, "x", -1, 0, 1, 2.5, 10**9, 10**400, np.nan, np.inf, True, [], [1, "x"], {}, len]
each_call = pytest.mark.parametrize("name", CALLS)


def as_grid(y):
    return (
        xr.DataArray(y.rename_axis("time")) if type(y) is pd.Series and y.index.nlevels == 1 else y
    )


def outcome(name, y):
    """The sorted numbers of a result, since their order follows the caller's; and the warnings."""
    with warnings.catch_warnings(record=True, action="always", category=tk.TrendWarning) as caught:
        try:
            result = CALLS[name](y)
        except tk.InputError:
            return None, []
    if isinstance(result, tk.TrendTest):
        result = [result.slope, *result.ci, result.pvalue]
    numbers = np.ravel(np.asarray(result, dtype=float))
    return np.sort(numbers[~np.isnan(numbers)]), [str(each.message) for each in caught]


def examples(name):
    return settings(max_examples=4 if name == "write_report" else 25)


def test_no_function_is_left_out():
    functions = {name for name in tk.__all__ if inspect.isfunction(getattr(tk, name))}
    assert functions == FUNCTIONS


@each_call
@pytest.mark.slow
def test_the_form_of_a_record_does_not_matter(name):
    @examples(name)
    @given(st.integers(0, 2**16), st.sampled_from(LABEL_FORMS), st.booleans(), st.booleans())
    def check(seed, form, shuffled, gappy):
        rng = np.random.default_rng(seed)
        dates = pd.date_range("1990", periods=40, freq="QS")
        y = pd.Series(20 + rng.normal(size=40) - np.arange(40) / 20, dates)
        y.iloc[rng.integers(2, 38, 3 * gappy)] = np.nan
        other = y.dropna().set_axis(form(y.dropna().index))
        expected, usual = outcome(name, y)
        found, warned = outcome(
            name, other.sample(frac=1, random_state=seed) if shuffled else other
        )
        if expected is None:
            assert gappy
            assert found is None
        elif not (name == "running_trends" and len(warned) > len(usual)):
            assert len(expected) > 0
            assert found == pytest.approx(expected, rel=1e-5, abs=1e-7)

    check()


values = st.one_of(
    st.lists(st.sampled_from([0, 1, np.nan]), max_size=30),
    st.lists(st.floats(-1e6, 1e6, width=32) | st.none(), min_size=20, max_size=30),
    st.lists(st.integers(-3, 3), min_size=20, max_size=30),
)
gaps = st.lists(st.sampled_from([1, 1, 1, 2, 7, 0.5, 1000]), min_size=30, max_size=30)


@each_call
@pytest.mark.slow
def test_an_untidy_record_never_gives_a_traceback(name):
    @examples(name)
    @given(values, gaps | st.just([1] * 30), st.sampled_from(["year", "age_BP", "D", "h", "delta"]))
    def check(numbers, waits, kind):
        times = np.cumsum(waits)[: len(numbers)]
        if kind in ("year", "age_BP"):
            index = pd.Index(times, name=kind)
        else:
            index = pd.to_timedelta(times, "h" if kind == "h" else "D")
            index = index if kind == "delta" else index + pd.Timestamp("2000")
        y = pd.Series(numbers, index, dtype=float)
        before = y.copy()
        outcome(name, y)
        pd.testing.assert_series_equal(y, before)

    check()


NOT_SERIES = [
    *ODD_VALUES,
    {1, 2, 3},
    iter(range(30)),
    [[1, 2], [3]],
    [{}] * 30,
    [1j] * 30,
    [10**400] * 30,
    np.ones((30, 2)),
    np.zeros(30, dtype=[("a", float), ("b", float)]),
    xr.Dataset({"a": ("t", np.arange(30.0))}),
    pd.Series(list("abc") * 10),
    pd.Series(pd.Categorical([1, 2, 3] * 10)),
    pd.Series(range(30), pd.MultiIndex.from_product([range(10), range(3)])),
    pd.Series(range(30), pd.interval_range(0, 30)),
    pd.Series(range(30), [*range(29), "total"]),
    pd.Series(range(30), [0] * 30),
    pd.Series(pd.date_range("2001", periods=30)),
    pd.DataFrame({"site": ["Mill"] * 30, "date": ["1/2/2001"] * 30, "flow": range(30)}),
]


@each_call
@pytest.mark.slow
def test_what_is_no_series_gives_a_result_or_an_input_error(name):
    refused = [outcome(name, y)[0] is None for y in NOT_SERIES]
    assert sum(refused) > len(NOT_SERIES) - 8


@pytest.mark.slow
def test_an_odd_option_never_gives_a_traceback(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    y = tk.datasets.load("nile_flow")[:40]
    y.to_csv("nile.csv")
    needed = {
        **dict.fromkeys(["y", "residuals", "slopes", "start", "source", "data"], y),
        **dict.fromkeys(["rings", "indices", "frame"], y.to_frame() / 100),
        **{"grid": as_grid(y), "last_values": [1, 2], "weights": [1], "path": "nile.csv"},
        **{"window": 5, "period": 4, "max_lag": 3, "smoother": tk.polynomial, "degrees": [1]},
        **{"smoothers": {"line": tk.polynomial}, "slope": 1, "sigma": 1, "frequency": 0.1},
        **{"process": tk.noise.White(), "n": 110, "parts": 2, "steps": 2, "centre": 1890},
        **{"rho": 0.5, "hurst": 0.7, "coefficients": [0.5], "rho1": 0.4, "rho2": 0.3},
        "changes": tk.difference(y),
    }
    tk.write_rwl(needed["rings"].set_axis(["A1"], axis=1), "rings.rwl")
    fit, running, noise = tk.spline(y), tk.running_trends(y, 35), tk.noise.AR1(0.5)
    functions = [getattr(tk, name) for name in sorted(FUNCTIONS)]
    functions += [fit.detrend, fit.gain, tk.polynomial(y).forecast, running.residuals]
    functions += [fit.band, fit.rate, tk.polynomial(y).terms, tk.trend_test(y).correlogram]
    functions += [running.bootstrap, noise.acf, noise.acf_sum, noise.simulate]
    functions += filter(dataclasses.is_dataclass, vars(tk.noise).values())
    crashes = []
    for function in functions:
        arguments = inspect.signature(function).parameters
        named = {n: a for n, a in arguments.items() if a.kind != a.VAR_KEYWORD}
        usual = {n: needed[n] for n, a in named.items() if a.default is a.empty}
        usual |= {n: value for n, value in {"size": 20, "n": 110}.items() if n in named}
        usual |= {"path": "rings.rwl"} if function is tk.read_rwl else {}
        with warnings.catch_warnings(action="ignore", category=tk.TrendWarning):
            function(**usual)  # If this were refused, no odd option would be reached.
        for name in named.keys() - {"progress", "average_repeats"}:
            for odd in ODD_VALUES[:-1]:
                try:
                    with warnings.catch_warnings(action="ignore", category=tk.TrendWarning):
                        function(**usual | {name: odd})
                except tk.InputError:
                    pass
                except Exception as error:
                    crashes.append(f"{function.__name__}({name}={odd!r:.9}): {error!r:.70}")
    assert not crashes, "\n".join(crashes)
