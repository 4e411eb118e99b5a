import dataclasses
import json

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import signal, stats
from statsmodels.tsa.stattools import acf

import trendkit as tk
from scripts.measure.worlds import (
    BETWEEN,
    DAYS,
    PROMISED,
    WALKS,
    World,
    detectable_slope,
    trend_test_rates,
    trend_tests,
)
from trendkit._fast.student import student_cdf, student_tail
from trendkit.core.errors import held_warnings
from trendkit.unknown_noise import design as designs
from trendkit.unknown_noise.prior import PRIOR

pytestmark = pytest.mark.filterwarnings("ignore:This record cannot be told")


def slow_share_below(y, t, slope, period, others=()):
    """The method as its docstring tells it, with one statsmodels fit for each candidate."""
    design = np.column_stack([np.eye(period)[t % period], *others, t])
    logs, shares = [], []
    for candidate in PRIOR:
        sigma = candidate.correlation(np.abs(t[:, None] - t).astype(float))
        fit = sm.GLS(y, design, sigma).fit()
        information = design.T @ np.linalg.solve(sigma, design)
        determinants = np.linalg.slogdet(sigma)[1] + np.linalg.slogdet(information)[1]
        logs.append(
            np.log(candidate.probability) - (determinants + fit.df_resid * np.log(fit.ssr)) / 2
        )
        shares.append(stats.t.cdf(slope, fit.df_resid, fit.params[-1], fit.bse[-1]))
    return np.average(shares, axis=0, weights=np.exp(logs - np.max(logs)))


@pytest.mark.parametrize("period", [None, 4])
def test_it_equals_the_slow_and_obvious_version(period):
    t = np.delete(np.arange(60), [5, 6, 7, 30, 44])
    y = tk.noise.AR1(0.5).simulate(60, rng=0)[t] + 0.01 * t
    result = tk.trend_test(y, time=t, period=period, level=0.9)
    zero, *rest = slow_share_below(y, t, np.array([0, *result.ci, result.slope]), period or 1)
    assert rest == pytest.approx([0.05, 0.95, 0.5], abs=1e-6)
    assert result.pvalue == pytest.approx(2 * min(zero, 1 - zero), rel=1e-5)


@pytest.mark.slow
def test_false_alarms_and_power_on_the_simulated_noises():
    rates = {
        (noise, n): trend_test_rates(world, np.arange(n), size=4000, seed=n)
        for noise, world in PROMISED.items()
        for n in (30, 50, 100)
    }
    false_alarms, power = np.transpose(list(rates.values()))
    assert false_alarms.max() <= 0.08
    assert power.mean() >= 0.55
    assert rates["White", 50][1] >= 0.48


@pytest.mark.parametrize(("n", "period"), [(40, None), (900, 12)])
def test_the_table_that_is_measured_holds_the_single_tests(n, period):
    series = tk.noise.AR1(0.5).simulate(n, size=3, rng=0)
    expected = [tk.trend_test(y, period=period).pvalue for y in series]
    assert trend_tests(series, period=period).pvalue.tolist() == pytest.approx(expected)


@given(st.integers(0, 2**16), st.sampled_from(["unknown", "ar1"]))
def test_the_interval_just_reaches_zero_at_the_p_value(seed, noise):
    y = tk.noise.AR1(0.4).simulate(30, rng=seed)
    result = tk.trend_test(y, noise=noise)
    edge = tk.trend_test(y, noise=noise, level=1 - result.pvalue)
    assert min(np.abs(edge.ci)) == pytest.approx(0, abs=1e-8)
    assert tk.trend_test(y, noise=noise) == result


@pytest.mark.parametrize("n", [60, 1000])
def test_a_seasonal_pattern_changes_nothing_once_it_is_named(n):
    y = tk.noise.AR1(0.5).simulate(n, rng=0)
    pattern = np.resize([9, -4, 0, 2, -7], n)
    plain, seasonal = tk.trend_test(y, period=5), tk.trend_test(y + pattern, period=5)
    assert (*seasonal.ci, seasonal.intercept) == pytest.approx((*plain.ci, plain.intercept))


@pytest.mark.parametrize("process", [tk.noise.White(), tk.noise.AR1(0.8), tk.noise.FGN(0.8)])
@pytest.mark.slow
def test_block_means_give_nearly_the_full_answer(process, monkeypatch):
    records = process.simulate(600, 5, rng=0) + 0.001 * np.arange(600)
    blocked = [tk.trend_test(y) for y in records]
    with monkeypatch.context() as patch:
        patch.setattr(designs, "MOST_ROWS", 600)
        full = [tk.trend_test(y) for y in records]
    assert "300 block means" in blocked[0].method
    # The block means of a candidate are no candidate, so the width of a single interval can differ.
    shifts = [abs(a.slope - b.slope) / np.ptp(b.ci) for a, b in zip(blocked, full, strict=True)]
    assert np.mean(shifts) < 0.05
    false_alarms, power = trend_test_rates(World(process), np.arange(1200), size=1000, seed=0)
    assert false_alarms <= 0.09  # Long memory has about 7%, and this count is good to 0.8.
    assert power >= 0.35
    assert blocked[0].intercept == pytest.approx(full[0].intercept, abs=0.05)


def test_uneven_times_give_an_interval_like_the_exact_one():
    rng = np.random.default_rng(0)
    t = np.append(rng.uniform(0, 100, 79), 0) + 1e-9 * np.arange(80)
    y = 0.05 * t + rng.normal(size=80)
    exact = tk.ols_trend(y, time=t)
    assert tk.trend_test(y, time=t).ci == pytest.approx(exact.ci, abs=0.5 * np.ptp(exact.ci))


@pytest.mark.parametrize(
    ("y", "advice"),
    [
        (tk.datasets.load("nino12"), "period=12"),
        (tk.datasets.load("co2"), "period=12"),
        (tk.datasets.load("air_passengers").to_numpy(), "about 12 steps"),
        (pd.Series(np.resize([1.0, 5], 1000)), "about 2 steps"),
    ],
)
@pytest.mark.slow
def test_a_cycle_left_in_is_pointed_out(y, advice):
    with pytest.warns(tk.TrendWarning, match=advice):
        assert np.isfinite(tk.trend_test(y).ci).all()


def test_long_memory_is_not_taken_for_a_cycle():
    assert tk.trend_test(tk.datasets.load("nile_minima")).details["weights"]["fractional"] > 0.5


@pytest.mark.parametrize("df", [6, 7, 58, 199])
def test_the_quick_t_distribution_matches_scipy(df):
    t = np.linspace(-30, 30, 3001)
    assert student_cdf(df, t) == pytest.approx(stats.t.cdf(t, df), abs=1e-14)
    assert student_tail(df, t) == pytest.approx(stats.t.sf(t, df), rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("noise", "n", "most", "least"),
    [("AR(2) 0.9, −0.4", 100, 0.08, 0.55), ("Fractional 0.85", 300, 0.085, 0.45)],
)
@pytest.mark.slow
def test_noises_that_played_no_part_in_the_tuning(noise, n, most, least):
    false_alarms, power = trend_test_rates(BETWEEN[noise], np.arange(n), size=2000, seed=n)
    assert false_alarms <= most
    assert power >= least


@pytest.mark.parametrize("noise", WALKS)
def test_allowing_a_walk_keeps_the_false_alarms_down(noise):
    series = WALKS[noise].draw(60, 2000, seed=0)
    assert np.mean(trend_tests(series, noise="random_walk").pvalue < 0.05) < 0.08


def test_the_drift_of_a_clear_walk_is_the_mean_change():
    y = np.cumsum(tk.noise.AR1(0.2).simulate(300, rng=0) + 0.1)
    result, exact = tk.trend_test(y, noise="random_walk"), stats.ttest_1samp(np.diff(y), 0)
    assert result.ci == pytest.approx(exact.confidence_interval(), abs=0.003)
    assert tk.trend_test(y).details["pvalue_random_walk"] == result.pvalue


@pytest.mark.filterwarnings("error::trendkit.TrendWarning")
def test_a_walk_is_pointed_out_only_where_the_verdict_turns_on_it():
    with pytest.warns(tk.TrendWarning, match="random walk"):
        tk.trend_test(tk.datasets.load("nile_flow"))
    for y, period in (
        (tk.datasets.load("co2"), 12),
        (tk.datasets.load("great_lakes", "erie_m"), None),
    ):
        assert tk.trend_test(y, period=period).details["random_walk"]
    assert not tk.trend_test(tk.noise.White().simulate(100, rng=0)).details["random_walk"]


@pytest.mark.parametrize("period", [None, 4])
def test_covariates_equal_the_slow_and_obvious_version(period):
    t = np.delete(np.arange(60), [5, 6, 30])
    z, e = tk.noise.AR1(0.5).simulate(60, 2, rng=0)[:, t]
    z = z + 0.02 * t + t % 4
    result = tk.trend_test(2 * z + e, time=t, period=period, covariates={"z": z})
    shares = slow_share_below(2 * z + e, t, np.array(result.ci), period or 1, [z])
    assert shares == pytest.approx([0.025, 0.975], abs=1e-6)
    effect = result.details["covariates"].loc["z"]
    assert effect.lower < 2 < effect.upper < effect.lower + 1.5
    assert "effect of z" in repr(result)


def test_covariates_are_matched_by_time():
    sea = tk.datasets.load("nino12")[:240]
    y = 0.5 * sea + np.random.default_rng(0).normal(size=240)
    expected = tk.trend_test(y, period=12, covariates=sea.to_numpy()).ci
    for form in (
        sea[::-1],
        sea.to_period("M"),
        sea.shift(14, "D").to_frame(),
        tk.datasets.load("nino12"),
    ):
        assert tk.trend_test(y[::-1], period=12, covariates=form).ci == pytest.approx(expected)
    table = tk.trend_table(y[::-1], period=12, covariates=sea.to_numpy()[::-1])
    assert (table.lower.item(), table.upper.item()) == pytest.approx(expected)
    assert "12 more lack a covariate" in repr(tk.trend_test(y, period=12, covariates=sea[12:]))


def test_a_seasonal_covariate_of_a_long_record():
    days = pd.date_range("2001", periods=3000)
    z, e = tk.noise.AR1(0.8).simulate(3000, 2, rng=0)
    z += 5 * np.cos(days.day_of_year / 58.13)
    result = tk.trend_test(pd.Series(2 * z + e, days), period="year", covariates=z)
    assert result.details["covariates"].effect.item() == pytest.approx(2, abs=0.15)


@pytest.mark.parametrize("n", [2450, 2800])  # A block is then exactly one week.
@pytest.mark.parametrize("driver", ["weekends", "holidays", "one day", "a step"])
@pytest.mark.slow
def test_blocks_lose_nothing_of_a_quick_covariate(driver, n):
    days, rng, t = pd.date_range("2001", periods=n), np.random.default_rng(n), np.arange(n)
    z = {
        "weekends": days.day_of_week > 4,
        "holidays": rng.random(n) < 0.03,
        "one day": t == 1000,
        "a step": t > 1203,
    }[driver].astype(float)
    y = 10 * z + rng.normal(size=n)
    exact = sm.OLS(y, np.column_stack([z, t, t**0])).fit().conf_int()[0]
    effect = tk.trend_test(pd.Series(y, days), covariates=z).details["covariates"].iloc[0]
    assert [effect.lower, effect.upper] == pytest.approx(exact, abs=0.1 * np.ptp(exact))


@pytest.mark.parametrize("rho", [0.8, 0.98])
@pytest.mark.slow
def test_blocks_count_no_evidence_twice_in_persistent_noise(rho):
    t = np.arange(700)
    z = np.column_stack([t % 7 > 4, tk.noise.AR1(0.8).simulate(700, rng=0), t > 303]).astype(float)
    widths, shifts = [], []
    for y in z.sum(axis=1) + tk.noise.AR1(rho).simulate(700, 5, rng=1):
        exact = sm.GLS(y, np.column_stack([z, t, t**0]), rho ** np.abs(t[:, None] - t)).fit()
        effects = tk.trend_test(y, covariates=z).details["covariates"]
        width = np.ptp(exact.conf_int()[:3], axis=1)
        widths.append((effects.upper - effects.lower) / width)
        shifts.append(np.abs(effects.effect - exact.params[:3]) / width)
    assert 0.98 < np.mean(widths, axis=0).min() < np.mean(widths, axis=0).max() < 1.15
    assert np.max(shifts) < 0.15


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:The test has counted")
def test_a_covariate_is_covered_when_the_sampling_changes():
    t = np.r_[np.arange(0, 1500, 10), 1500 + np.arange(300)]
    drivers = tk.noise.AR1(0.9).simulate(1800, 200, rng=0)[:, t]
    noises = tk.noise.AR1(0.95).simulate(1800, 200, rng=1)[:, t]
    effects = pd.concat(
        tk.trend_test(z + e, time=t, covariates=z).details["covariates"]
        for z, e in zip(drivers, noises, strict=True)
    )
    assert np.mean((effects.lower < 1) & (effects.upper > 1)) >= 0.9


def test_a_quick_covariate_of_a_long_record_with_outliers_or_no_noise():
    weekend = (np.arange(840) % 7 > 4).astype(float)
    noise = np.random.default_rng(0).standard_t(2, 840)
    for y, robust, within in ((10 * weekend, False, 1e-9), (10 * weekend + noise, True, 0.3)):
        result = tk.trend_test(y, covariates=weekend, robust=robust)
        assert result.details["covariates"].effect.item() == pytest.approx(10, abs=within)


@pytest.mark.parametrize("memory", DAYS)
@pytest.mark.slow
def test_faint_slow_noise_among_days_seldom_makes_an_unwarned_trend(memory):
    table = trend_tests(DAYS[memory].draw(3650, 1000, seed=0), pd.date_range("2001", periods=3650))
    assert np.mean(table.pvalue < 0.05) < 0.15
    assert np.mean((table.pvalue < 0.05) & ~table.caution) < 0.06


@pytest.mark.slow
def test_the_warning_is_given_just_when_the_yearly_means_disagree():
    months = pd.date_range("2001", periods=144, freq="MS")
    records = np.random.default_rng(0).normal(size=(40, 144)) + 0.007 * np.arange(144)
    warned, expected = [], []
    for values in records:
        y = pd.Series(values, months)
        with held_warnings() as said:
            pvalue = tk.trend_test(y).pvalue
        with held_warnings():
            yearly = tk.trend_test(y.groupby(months.year).mean()).pvalue
        if not any("random walk" in message for message in said):
            warned.append(any(f"for them, p = {yearly:.2g}." in message for message in said))
            expected.append(pvalue < 0.05 <= yearly)
            assert bool(said) == trend_tests(values[None], months).caution.item() == warned[-1]
    assert warned == expected
    assert 5 < sum(expected) < 35


@pytest.mark.parametrize(
    ("covariates", "message"),
    [
        (np.arange(100), "only time"),
        (np.ones(100), "is constant"),
        ({"a": np.arange(100) % 7, "b": np.arange(100) % 7 * 2}, "other covariates"),
        (np.ones(99), "each of the 100"),
        (pd.Series(np.arange(100) % 7), "same kind of index"),
        (tk.datasets.load("nino12"), "another kind or step"),
    ],
)
def test_useless_covariates_are_refused(covariates, message):
    with pytest.raises(tk.InputError, match=message):
        tk.trend_test(tk.datasets.load("nile_flow"), covariates=covariates)


@given(st.integers(0, 2**16), st.sampled_from([None, 4]))
@settings(max_examples=10)
@pytest.mark.slow
def test_the_robust_test_ignores_the_size_of_an_outlier_and_the_unit(seed, period):
    t, wild = np.arange(40), np.arange(40) == 37
    y = tk.noise.AR1(0.3).simulate(40, rng=seed) + 5 * (t % (period or 1))
    plain = tk.trend_test(y + 50 * wild, robust=True, period=period)
    moved = tk.trend_test(1e3 * (y + 1e9 * wild + 0.5 * t), robust=True, period=period)
    assert np.divide(moved.ci, 1e3) - 0.5 == pytest.approx(plain.ci, abs=0.1 * np.ptp(plain.ci))


@pytest.mark.slow
def test_the_robust_test_regains_the_power_that_wild_values_take():
    world, t = World(tk.noise.White(), wild=0.05), np.arange(50)
    records = world.draw(50, 120, seed=0) + detectable_slope(world, t) * t
    robust = [tk.trend_test(y, robust=True) for y in records]
    plain = np.mean(trend_tests(records).pvalue < 0.05)
    assert np.mean([result.pvalue < 0.05 for result in robust]) > plain + 0.15
    assert np.mean([each.lower < detectable_slope(world, t) < each.upper for each in robust]) > 0.9
    assert np.mean([(each.lower > 0) == (each.pvalue < 0.05) for each in robust]) > 0.97


def test_the_robust_test_of_clean_values_is_near_the_plain_one():
    z, e = tk.noise.AR1(0.4).simulate(200, 2, rng=0)
    plain, robust = (tk.trend_test(z + e, covariates=z, robust=r) for r in (False, True))
    assert robust.ci == pytest.approx(plain.ci, abs=0.2 * np.ptp(plain.ci))
    effects = (each.details["covariates"].to_numpy()[0, :3] for each in (plain, robust))
    assert next(effects) == pytest.approx(next(effects), abs=0.06)


@pytest.mark.filterwarnings("ignore:The test has counted")
def test_the_correlogram_shows_when_the_noise_is_of_another_kind():
    y = tk.noise.AR([1.35, -0.77]).simulate(300, rng=0)  # The candidate wave of 0.88 and 9.

    def inside(**options):
        table = tk.trend_test(y, **options).correlogram(10)
        assert table.observed.tolist() == pytest.approx(acf(signal.detrend(y), nlags=10)[1:])
        return table.observed.between(table.lower, table.upper).mean()

    assert inside(noise="ar1") < 0.6 < 0.9 <= inside()


def test_every_test_has_a_figure_and_plain_fields():
    y = tk.noise.White().simulate(30, rng=0)
    assert [len(test(y).plot()) for test in (tk.trend_test, tk.ols_trend, tk.mann_kendall)] == [
        2,
        1,
        1,
    ]
    assert json.loads(json.dumps(dataclasses.asdict(tk.trend_test(y))))["n"] == 30


@pytest.mark.parametrize(
    ("options", "message"),
    [({"noise": "white"}, "'unknown'"), ({"period": 12}, "at least 24 values")],
)
def test_refusals(options, message):
    with pytest.raises(tk.InputError, match=message):
        tk.trend_test(np.arange(20) % 3, **options)
