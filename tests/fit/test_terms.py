import pickle

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import trendkit as tk
from scripts.measure.terms import acceleration_rates
from scripts.measure.worlds import PROMISED
from trendkit.unknown_noise import plain

SEA = tk.datasets.load("sea_level")


def test_the_terms_equal_a_slow_version_on_plain_powers():
    y = SEA.loc[1940:].drop([1950, 1951, 1952, 1999])
    t = y.index.to_numpy(dtype=float)
    middle = t - (t[0] + t[-1]) / 2
    powers = np.column_stack([middle**0, middle, middle**2 / 2, middle**3 / 6])
    fits = [sm.GLS(y.to_numpy(), powers, c).fit() for c in plain.correlations(t)]
    weights = plain.posterior(
        [plain.gls(y.to_numpy(), powers, c)[3] for c in plain.correlations(t)]
    )
    table = tk.polynomial(y, 3).terms(0.9)
    assert list(table.index) == ["level", "rate", "acceleration", "derivative 3"]
    for k, (estimate, lower, upper, pvalue) in enumerate(table.to_numpy()):
        at = np.array([estimate, lower, upper, 0])
        below = weights @ [stats.t.cdf(at, f.df_resid, f.params[k], f.bse[k]) for f in fits]
        assert below[:3] == pytest.approx([0.5, 0.05, 0.95], abs=1e-6)
        assert pvalue == pytest.approx(2 * min(below[3], 1 - below[3]), rel=1e-4, abs=1e-12)


def test_the_sea_accelerates_as_church_and_white_found():
    """For 1880 to 2009, their abstract of 2011 gives 0.009 ± 0.003 mm per year per year."""
    table = tk.polynomial(SEA.loc[:2009], 2).terms()
    assert 0 < table.lower["acceleration"] < 0.009 < table.upper["acceleration"]
    assert table.estimate["acceleration"] == pytest.approx(0.009, abs=0.003)
    assert table.attrs["time"] == 1944.5
    assert list(table.attrs["units"].values()) == ["mm", "mm per year", "mm per year^2"]


def test_the_rate_of_a_line_is_that_of_trend_test():
    y = tk.datasets.load("nino12")[:300]
    test, fit = tk.trend_test(y, period=12), pickle.loads(pickle.dumps(tk.polynomial(y, period=12)))
    assert fit.terms().loc["rate"].tolist() == pytest.approx([test.slope, *test.ci, test.pvalue])


@pytest.mark.parametrize("months", [120, 4800])  # For the second, a block is exactly a year.
@pytest.mark.parametrize("harmonics", [None, 2])
@pytest.mark.slow
def test_a_season_and_gaps_leave_the_terms_alone(harmonics, months):
    years = (np.arange(months + 10) - (months + 9) / 2) / 12
    curve = 5 + 2 * years + 0.3 * years**2 / 2
    y = curve + 9 * np.cos(2 * np.pi * years) + np.random.default_rng(0).normal(0, 0.01, len(years))
    y[20:30] = np.nan
    table = tk.polynomial(y, 2, period=12, harmonics=harmonics, time=years).terms()
    assert table.estimate.tolist() == pytest.approx([5, 2, 0.3], abs=0.01)
    assert (table.upper - table.lower).max() < 0.02


@given(st.integers(0, 2**16))
@settings(max_examples=10)
def test_origin_order_and_units_do_not_matter(seed):
    rng = np.random.default_rng(seed)
    t, y = rng.uniform(0.5, 2, 30).cumsum(), rng.normal(size=30)
    usual = tk.polynomial(y, 2, time=t).terms().iloc[1:]
    moved = tk.polynomial(1e6 + 1e3 * y[::-1], 2, time=2000 + 10 * t[::-1]).terms().iloc[1:]
    factors = np.array([[100, 100, 100, 1], [10, 10, 10, 1]])
    assert moved.to_numpy() / factors == pytest.approx(usual.to_numpy(), rel=1e-4, abs=1e-7)


def test_values_with_no_noise_give_exact_terms():
    t = np.arange(-10.0, 11)
    table = tk.polynomial(pd.Series(3 + t**2, t + 2000), 2).terms()
    assert table.iloc[:, :3].to_numpy() == pytest.approx(np.repeat([[3], [0], [2]], 3, 1), abs=1e-9)
    assert table.pvalue.tolist() == [0, 1, 0]


@pytest.mark.parametrize("noise", ["White", "AR(1) 0.8", "Fractional 0.8"])
@pytest.mark.slow
def test_false_accelerations_and_power(noise):
    false_alarms, power = acceleration_rates(PROMISED[noise], 100, 400)
    assert false_alarms <= 0.08
    assert power >= 0.4


def test_a_season_left_in_is_pointed_out():
    with pytest.warns(tk.TrendWarning, match="period=12"):
        tk.polynomial(tk.datasets.load("co2")[:120], 2).terms()


@pytest.mark.parametrize(
    ("fit", "message"),
    [
        (tk.spline(SEA, 50), "Only a polynomial"),
        (tk.polynomial(SEA, 21), "up to 20"),
        (tk.polynomial(SEA[:6], 2), "at least 9 values"),
    ],
)
def test_refusals(fit, message):
    with pytest.raises(tk.InputError, match=message):
        fit.terms()
