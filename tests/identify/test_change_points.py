import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import trendkit as tk
from scripts.measure.changes import change_shape, coverage, search_rates, share_found
from scripts.measure.worlds import PROMISED
from tests.reference import r_cases, r_input

each_kind = pytest.mark.parametrize("kind", ["bend", "step"])


@r_cases("change_points", "*-segmented")
@pytest.mark.parametrize("noise", ["white", "unknown"])
def test_bends_are_those_of_r(case, noise):
    found, expected = tk.change_points(r_input(case["input"]), noise=noise), case["expected"]
    # R lets a bend fall between two values, and ours falls on one.
    assert found.times == pytest.approx(expected["time"], abs=1)
    errors = (found.segments.slope - expected["slopes"]) / expected["slopes_se"]
    assert errors.abs().max() < 0.5
    if noise == "white":
        widths = (found.segments.upper - found.segments.lower) / (2 * 1.98)
        assert widths.tolist() == pytest.approx(expected["slopes_se"], rel=0.1)
        assert (found.fit.residual**2).sum() == pytest.approx(expected["rss"], rel=0.002)


@r_cases("change_points", "*-breakpoints")
def test_steps_are_those_of_r(case):
    found = tk.change_points(r_input(case["input"]), "step", noise="white")
    assert found.times == case["expected"]["time"]
    assert found.segments.level.tolist() == pytest.approx(case["expected"]["means"])


def test_the_nile_stepped_after_1898():
    found = tk.change_points(tk.datasets.load("nile_flow"), "step")
    assert (found.times, found.segments.start.tolist()) == ([1898], [1871, 1899])
    assert "step after 1898" in repr(found)
    assert len(found.plot().patches) == 1


def test_warming_bent_near_1970_and_has_no_later_surge():
    warming = tk.datasets.load("global_temperature")
    assert 1960 < tk.change_points(warming).times[-1] < 1980
    assert tk.change_points(warming.loc[1970:]).times == []


@each_kind
@pytest.mark.slow
def test_the_price_of_the_search_is_right_for_white_noise(kind):
    assert 0.025 < share_found(kind, tk.noise.White().simulate(60, 3000, rng=0), "white") < 0.058


@each_kind
@pytest.mark.slow
def test_false_alarms_and_power(kind):
    noises = ("AR(1) 0.3", "AR(1) 0.8", "Fractional 0.8")
    false_alarms, power = np.transpose([search_rates(kind, PROMISED[n], 100, 600) for n in noises])
    assert false_alarms.max() <= 0.09
    assert power.mean() >= 0.35  # Far lower for mild persistence, which can hide slow noise.


@each_kind
@pytest.mark.slow
def test_the_limits_cover_the_date_and_the_segments(kind):
    assert min(coverage(kind, PROMISED["AR(1) 0.6"], times=2, size=100)) > 0.88


@each_kind
@pytest.mark.parametrize("offset", [0, 1e9])
def test_without_noise_the_change_is_exact(kind, offset):
    y = offset + 3 * change_shape(kind, 50, 0.4)
    found = tk.change_points(y, kind)
    assert found.times == [19]
    assert found.fit.trend.to_numpy() == pytest.approx(y, abs=1e-5)
    assert tk.change_points(np.full(50, offset), kind).pvalue == 1


@each_kind
@given(st.integers(0, 2**16))
@settings(max_examples=10)
@pytest.mark.slow
def test_unit_and_origin_do_not_matter(kind, seed):
    y = tk.noise.AR1(0.3).simulate(40, rng=seed) + 5 * change_shape(kind, 40, 0.5)
    plain, moved = (
        tk.change_points(y, kind),
        tk.change_points(7 - 1e-6 * y, kind, time=np.arange(1900, 1940)),
    )
    assert np.add(plain.times, 1900).tolist() == moved.times
    assert moved.pvalue == pytest.approx(plain.pvalue, rel=1e-4)


@pytest.mark.parametrize(("kind", "size", "days"), [("bend", 0.02, 400), ("step", 8, 0)])
@pytest.mark.slow
def test_weeks_with_a_season_and_gaps(kind, size, days):
    dates, rng = pd.date_range("2001", periods=700, freq="W"), np.random.default_rng(0)
    season = 10 * np.cos(dates.day_of_year.to_numpy() / 58.13)
    y = pd.Series(size * change_shape(kind, 700, 0.43) + season + rng.normal(size=700), dates)
    found = tk.change_points(y.mask(np.arange(700) % 17 == 3), kind, period="year", most=1)
    assert abs((found.times[0] - dates[300]).days) <= days
    assert found.time_limits[0][0] <= dates[300] <= found.time_limits[0][1]
    assert found.fit.residual.std() < 1.05


def test_a_steady_trend_is_not_passed_off_as_steps():
    y = 0.1 * np.arange(60) + np.random.default_rng(0).normal(size=60)
    with pytest.warns(tk.TrendWarning, match="straight line fits better"):
        tk.change_points(y, "step", noise="white", most=1)


def test_a_season_left_in_is_pointed_out():
    with pytest.warns(tk.TrendWarning, match="period=12"):
        tk.change_points(tk.datasets.load("nino12")[:120])
