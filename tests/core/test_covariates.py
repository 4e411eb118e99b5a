"""Each value meets the covariate of its own time, and the figure holds the covariates fixed."""

import numpy as np
import pandas as pd
import pytest

import trendkit as tk

N = 60
DRIVER, OTHER, NOISE = np.random.default_rng(0).normal(size=(3, N))
VALUES = 0.1 * np.arange(N) + 3 * DRIVER + 0.1 * NOISE
MONTHS_IN = {"a month": 1, "a quarter": 3, "half a year": 6, "a year": 12}
#: The day that stands for a span, given its first day and the first of the next span.
STAMPS = {
    "first day": lambda start, following: start,
    "last day": lambda start, following: following - pd.Timedelta(days=1),
    "middle": lambda start, following: start + pd.to_timedelta((following - start).days // 2, "D"),
}


def spans(months, stamp):
    starts = pd.date_range("1991-01-01", periods=N + 1, freq=f"{months}MS")
    return STAMPS[stamp](starts[:-1], starts[1:])


def numbers(result):
    return [result.n, result.slope, *result.ci, *result.details["covariates"].to_numpy().ravel()]


def assert_matched(times, drivers_times):
    """The driver begins late and is in no order, so matching by position cannot pass."""
    y, driver = pd.Series(VALUES, times), pd.Series(DRIVER, drivers_times)
    found = tk.trend_test(y, covariates=driver.iloc[5:].sample(frac=1, random_state=0))
    by_position = tk.trend_test(y.iloc[5:], covariates=DRIVER[5:])
    assert numbers(found) == pytest.approx(numbers(by_position))
    assert (found.n, found.details["left_out"]) == (N - 5, 5)
    assert found.details["covariates"].effect.item() == pytest.approx(3, abs=0.1)


@pytest.mark.parametrize("drivers_stamp", STAMPS)
@pytest.mark.parametrize("stamp", STAMPS)
@pytest.mark.parametrize("span", MONTHS_IN)
def test_a_span_is_matched_whichever_day_stands_for_it(span, stamp, drivers_stamp):
    assert_matched(spans(MONTHS_IN[span], stamp), spans(MONTHS_IN[span], drivers_stamp))


@pytest.mark.parametrize("stamp", STAMPS)
@pytest.mark.parametrize(("code", "months"), [("M", 1), ("Q", 3), ("Y", 12)])
def test_periods_are_matched_with_dates(code, months, stamp):
    periods = pd.period_range("1991-01", periods=N, freq=code)
    assert_matched(periods, spans(months, stamp))
    assert_matched(spans(months, stamp), periods)


def test_days_and_years_are_matched_however_they_are_written():
    days, years = pd.date_range("2001-02-01", periods=N), pd.Index(range(1951, 1951 + N))
    assert_matched(days, days.strftime("%Y-%m-%d"))
    assert_matched(years, years.astype(str))


def test_quarters_are_not_matched_with_months():
    y = pd.Series(VALUES, spans(3, "first day"))
    with pytest.raises(tk.InputError, match="another kind or step"):
        tk.trend_test(y, covariates=pd.Series(DRIVER, spans(1, "middle")))


@pytest.mark.parametrize("robust", [False, True])
def test_the_figure_holds_each_driver_at_its_mean(robust):
    years = pd.Index(range(1951, 1951 + N), name="year")
    drivers = pd.DataFrame({"up": 10 + DRIVER, "down": OTHER + np.arange(N) / 20}, years)
    truth = 0.1 * np.arange(N)
    y = truth + drivers @ [3, -2] + 0.1 * NOISE
    result = tk.trend_test(y[::-1], covariates=drivers, robust=robust)
    effects = result.details["covariates"].effect
    assert effects.to_dict() == pytest.approx({"up": 3, "down": -2}, abs=0.1)

    data, line = result.plot()[0].lines
    assert list(data.get_xdata()) == list(years)
    held = y - (drivers - drivers.mean()) @ effects
    assert data.get_ydata() == pytest.approx(held.to_numpy())
    at_the_means = truth + drivers.mean() @ [3, -2]
    assert line.get_ydata() == pytest.approx(at_the_means[[0, -1]], abs=0.2)


@pytest.mark.parametrize(
    ("form", "levels"),
    [
        (pd.Categorical, [3, 1, 2]),
        (list, ["c", "a", "b"]),
        (np.array, ["c", "a", "b"]),
        (lambda sites: {"covariate": pd.Series(sites, range(1950, 2010))[::-1]}, ["c", "a", "b"]),
        (lambda sites: pd.Series(sites, range(1950, 2010), dtype="category"), [3, 1, 2]),
    ],
)
def test_a_factor_gets_an_effect_for_each_level(form, levels):
    rng = np.random.default_rng(0)
    site = rng.integers(3, size=60)
    y = pd.Series(np.array([2.0, 0, 9])[site] + rng.normal(0, 0.1, 60), range(1950, 2010))
    covariates = form([levels[each] for each in site])
    found = tk.trend_test(y, covariates=covariates)
    by_hand = tk.trend_test(y, covariates=1.0 * np.column_stack([site == 2, site == 0]))
    effects, (first, *others) = found.details["covariates"], sorted(levels)
    assert list(effects.index) == [f"covariate: {level} against {first}" for level in others]
    assert effects.to_numpy() == pytest.approx(by_hand.details["covariates"].to_numpy())
    assert effects.effect.tolist() == pytest.approx([9, 2], abs=0.1)
    assert tk.trend_table(y, covariates=covariates).slope.item() == pytest.approx(found.slope)


def test_a_level_with_no_values_and_a_missing_level_are_left_out():
    y = np.random.default_rng(0).normal(size=30)
    sites = ["a", None, *["b", "c"] * 14]
    y[0] = np.nan
    result = tk.trend_test(y, covariates={"site": sites})
    assert (result.n, list(result.details["covariates"].index)) == (28, ["site: c against b"])


@pytest.mark.parametrize(
    ("column", "message"),
    [
        (["a"] * 30, "has 1 levels"),
        ([f"sample {k}" for k in range(30)], "has 30 levels"),
        (["1.5", "n/a"] * 15, "'n/a' at 1 is not a number"),
        (["a", "b"] * 14, "each of the 30"),
    ],
)
def test_text_that_is_no_factor_is_refused(column, message):
    with pytest.raises(tk.InputError, match=message):
        tk.trend_test(np.arange(30) % 7, covariates={"site": column})
