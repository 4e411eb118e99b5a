"""The rules for input, held against every test for trend."""

import datetime
from functools import partial

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st

import trendkit as tk

CLASSIC_TESTS = [tk.ols_trend, tk.mann_kendall]
SLOPE_TESTS = [
    *CLASSIC_TESTS,
    tk.trend_test,
    *(
        partial(tk.ols_trend, errors=errors)
        for errors in (
            "newey_west",
            "newey_west_prewhitened",
            "effective_n",
            "ar1",
            tk.noise.FGN(0.7),
        )
    ),
]
CORRECTED_TESTS = [
    *(
        partial(tk.mann_kendall, correction=correction)
        for correction in (
            "hamed_rao",
            "yue_wang",
            "yue_wang_lag1",
            "prewhiten",
            "trend_free",
            "bias_corrected",
        )
    ),
    partial(tk.mann_kendall, correction="hirsch_slack", period=2),
    partial(tk.mann_kendall, correction="sieve_bootstrap", rng=0),
]
pytestmark = pytest.mark.filterwarnings(
    "ignore:This record cannot be told",
    "ignore:correction=.* gave a variance",
    "ignore:The corrected rho",
)
each_classic_test = pytest.mark.parametrize("test", CLASSIC_TESTS)
each_slope_test = pytest.mark.parametrize("test", SLOPE_TESTS)
each_test = pytest.mark.parametrize("test", [*SLOPE_TESTS, *CORRECTED_TESTS, tk.pettitt])
seeds = st.integers(0, 2**16)
VALUES = [3, 1, 4, 1, 5, 9, 2, 6, 5, 8, 9, 7]


def noisy(seed, n=24):
    return np.random.default_rng(seed).normal(size=n) + 0.05 * np.arange(n)


@each_classic_test
def test_uneven_years(test):
    assert test([0, 1, 2, 10, 20], time=[2000, 2001, 2002, 2010, 2020]).slope == pytest.approx(1)


@each_slope_test
def test_quarters_give_a_slope_per_year(test):
    result = test(pd.Series(range(8), pd.date_range("2000", periods=8, freq="QS")))
    assert (result.slope, result.unit) == (pytest.approx(4), "per year")


@each_classic_test
@pytest.mark.parametrize("resolution", ["s", "us", "ns"])
def test_the_resolution_of_dates_does_not_matter(test, resolution):
    result = test(range(5), time=pd.date_range("2000", periods=5, freq="YS", unit=resolution))
    assert (result.slope, result.intercept) == pytest.approx((1, -2000))


@pytest.mark.parametrize("test", [*SLOPE_TESTS, *CORRECTED_TESTS])
@pytest.mark.parametrize("value", [7, 0.1, 1e9 + 0.1])
def test_a_constant_has_no_slope(test, value):
    result = test([value] * 10)
    assert (result.slope, result.pvalue, result.ci) == (0, 1, (0, 0))


@pytest.mark.parametrize("test", [*SLOPE_TESTS, *CORRECTED_TESTS])
def test_a_line_with_a_gap_is_found(test):
    t = np.r_[0:15, 25:40]
    result = test(3 + 0.1 * t, time=t)
    assert (result.slope, result.intercept) == pytest.approx((0.1, 3))
    assert result.pvalue < 0.001


@each_test
def test_a_missing_value_is_the_same_as_an_absent_row(test):
    y = pd.Series(noisy(0)).mask(np.isin(range(24), [0, 7, 8, 15]))
    assert test(y).statistic == pytest.approx(test(y.dropna()).statistic)


@pytest.mark.parametrize("test", CORRECTED_TESTS)
@given(seeds)
@pytest.mark.slow
def test_corrections_ignore_order_origin_and_scale(test, seed):
    # A power of two leaves rounding, and so the ties among detrended values, as it was.
    y, order = noisy(seed), np.random.default_rng(seed).permutation(24)
    assert test(2.0**-30 * y[order], time=2_460_000 + order).pvalue == pytest.approx(test(y).pvalue)


@each_classic_test
def test_missing_values_do_not_close_up_time(test):
    result = test([0, 1, 2, *[np.nan] * 4, 7, 8, 9])
    assert (result.slope, result.n) == (pytest.approx(1), 6)


@each_test
@pytest.mark.parametrize(("y", "found"), [([1], 1), ([np.nan] * 5, 0), ([], 0), ([None, 2], 1)])
def test_too_few_values(test, y, found):
    with pytest.raises(tk.InputError, match=rf"found {found}\b.* at least \d"):
        test(y)


@each_test
@pytest.mark.parametrize(
    "form",
    [
        tuple,
        np.array,
        lambda v: pd.Series(v, dtype="Int64"),
        lambda v: pd.Series([*v, pd.NA], dtype="Float32"),
        lambda v: pd.Series([*v, pd.NA], dtype=object),
        lambda v: np.array(v, dtype=np.uint8),
        lambda v: np.ma.masked_equal([*v, -999], -999),
        lambda v: pd.DataFrame({"flow": v}),
        lambda v: pd.Series(v).rename_axis("t")[::-1],
        lambda v: np.array(v, dtype=">f4"),
        lambda v: list(np.ma.masked_equal([*v, -999], -999)),
        lambda v: pd.Series(np.array(v, ">i2"), np.arange(len(v), dtype=">i4")),
        lambda v: xr.DataArray(v[::-1], coords={"t": range(len(v))[::-1]}),
    ],
)
def test_every_form_gives_the_same_answer(test, form):
    assert test(form(VALUES)).statistic == pytest.approx(test(VALUES).statistic, rel=1e-12)


@each_slope_test
@pytest.mark.parametrize(
    "time",
    [
        pd.period_range("2001-03", periods=12, freq="M"),
        pd.date_range("2001-03", periods=12, freq="ME"),
        pd.date_range("2001-03", periods=12, freq="BMS"),
        pd.date_range("2001-03", periods=12, freq="MS", tz="Europe/Berlin"),
        [datetime.date(2001, month, 15) for month in range(1, 13)],
        [f"2001-{month:02}" for month in range(1, 13)],
    ],
)
def test_months_are_equal_steps(test, time):
    assert test(VALUES, time=time).slope == pytest.approx(12 * test(VALUES).slope, rel=1e-9)


@each_slope_test
@given(seeds, st.sampled_from([1e-9, -3.0, 1e9]), st.sampled_from([0, 2_460_000, 10**18]))
@pytest.mark.slow
def test_scale_order_and_origin_do_not_matter(test, seed, scale, origin):
    y, order = noisy(seed), np.random.default_rng(seed).permutation(24)
    plain, moved = test(y), test(scale * y[order], time=origin + order)
    assert moved.pvalue == pytest.approx(plain.pvalue, rel=1e-6)
    assert sorted(np.divide(moved.ci, scale)) == pytest.approx(plain.ci, rel=1e-6)


@each_slope_test
@given(seeds)
@pytest.mark.slow
def test_a_large_offset_does_not_matter(test, seed):
    y = np.round(noisy(seed) * 1024) / 1024
    assert test(y + 1e9).ci == pytest.approx(test(y).ci, rel=1e-9)


@each_slope_test
@given(seeds, st.floats(-5, 5))
@pytest.mark.slow
def test_adding_a_line_adds_its_slope(test, seed, slope):
    tilted = test(noisy(seed) + slope * np.arange(24))
    assert tilted.ci == pytest.approx(np.add(test(noisy(seed)).ci, slope), abs=1e-7)


@each_test
def test_the_callers_data_is_untouched(test):
    y = pd.Series([*VALUES, np.nan], index=range(2013, 2000, -1))
    before = y.copy()
    test(y)
    pd.testing.assert_series_equal(y, before)


@each_test
@pytest.mark.parametrize(
    ("y", "time", "message"),
    [
        ([*VALUES, np.inf], range(1990, 2003), "infinite at 2002"),
        ([*VALUES, "n/a"], range(1990, 2003), "'n/a' at 2002"),
        (VALUES, [*range(11), 7], "more than once: 7"),
        (VALUES, [*range(11), np.nan], "missing in row 11"),
        (VALUES, range(5), "12 values but 5 times"),
        (VALUES, "year", "one for each value"),
        (VALUES, [f"01/{m:02}/2020" for m in range(1, 13)], "Cannot read '01/01/2020'"),
        (pd.DataFrame({"a": VALUES, "b": VALUES}), None, "columns a, b"),
        (np.ones((12, 2)), None, r"shape \(12, 2\)"),
        ("flow.csv", None, "got a str"),
        (np.array(VALUES) * 1j, None, "real numbers"),
    ],
)
def test_bad_input_is_named(test, y, time, message):
    with pytest.raises(tk.InputError, match=message):
        test(y, time=time)


@each_slope_test
@pytest.mark.parametrize("level", [95, 0, 1, np.nan, "high"])
def test_bad_level(test, level):
    with pytest.raises(tk.InputError, match="level must"):
        test(VALUES, level=level)


def test_the_logarithm_of_a_zero_count_points_to_the_models_for_counts():
    with pytest.raises(tk.InputError, match=r"do not drop it.*Poisson"):
        tk.trend_test([1.1, 0.7, -np.inf, 0, 1.4, 1.1, 0.7, 1.6, 1.9])
