"""The limits of each date and each segment. White noise has them in closed form."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy import stats

import trendkit as tk

T = np.arange(120)
YEARS = pd.Index(1901 + T, name="year")
NOISE = np.random.default_rng(0).normal(size=len(T))
PLACES = [29, 59, 89]
each_kind = pytest.mark.parametrize("kind", ["bend", "step"])
each_level = pytest.mark.parametrize("level", [0.8, 0.95, 0.99])


def record(kind, sizes, places=PLACES):
    since = T[:, None] - np.array(places)
    terms = np.maximum(since, 0) / 4 if kind == "bend" else since > 0
    return pd.Series(terms @ np.array(sizes) + NOISE, YEARS)


@each_kind
@pytest.mark.parametrize("sizes", [(4, -7, 14), (14, -7, 4), (4, -14, 7), (-7, 14, -4)], ids=str)
def test_each_date_has_its_own_limits_whichever_is_found_first(kind, sizes):
    found = tk.change_points(record(kind, sizes), kind, noise="white")
    assert found.times == pytest.approx(list(YEARS[PLACES]), abs=2)
    for time, (earliest, latest) in zip(found.times, found.time_limits, strict=True):
        assert time - 5 <= earliest <= time <= latest <= time + 5
    assert found.fit.params["times"] == found.times
    assert list(found.segments.end) == [*found.times, 2020]
    assert list(found.segments.start) == [1901, *np.add(found.times, kind == "step")]

    shaded = [patch.get_x() + np.array([0, patch.get_width()]) for patch in found.plot().patches]
    assert np.array(shaded) == pytest.approx(np.array(found.time_limits))
    printed = [line.split()[2:] for line in repr(found).splitlines() if line.split()[:1] == [kind]]
    assert printed == [
        [str(time), str(earliest), "to", str(latest)]
        for time, (earliest, latest) in zip(found.times, found.time_limits, strict=True)
    ]


@each_kind
def test_the_limits_of_a_date_widen_with_the_level(kind):
    y = record(kind, [{"bend": 0.4, "step": 1.2}[kind]], [59])
    (loose,), (strict,) = (
        tk.change_points(y, kind, noise="white", most=1, level=level).time_limits
        for level in (0.5, 0.99)
    )
    assert strict[0] < loose[0] <= loose[1] < strict[1]


@each_level
def test_the_limits_of_the_levels_are_those_of_least_squares(level):
    y = record("step", (8, -14, 20))
    found = tk.change_points(y, "step", noise="white", level=level)
    stretch = np.searchsorted(found.times, YEARS)
    fit = sm.OLS(y.to_numpy(), np.eye(4)[stretch]).fit()
    expected = np.column_stack([fit.params, fit.conf_int(1 - level)])
    assert found.segments[["level", "lower", "upper"]].to_numpy() == pytest.approx(expected)
    assert found.level == level
    assert f"{level:.0%} limits" in repr(found)


@each_level
def test_the_limits_of_the_slopes_are_those_of_separate_lines(level):
    """With the dates in doubt, the lines need not join (Muggeo 2003)."""
    y = record("bend", (8, -14, 20))
    found = tk.change_points(y, "bend", noise="white", level=level)
    joined = np.column_stack([T**0, T, np.maximum(YEARS.to_numpy()[:, None] - found.times, 0)])
    slopes = np.cumsum(sm.OLS(y.to_numpy(), joined).fit().params[1:])
    within = np.eye(4)[np.searchsorted(found.times, YEARS)]
    separate = sm.OLS(y.to_numpy(), np.hstack([within * T[:, None], within])).fit()
    margins = stats.t.ppf((1 + level) / 2, separate.df_resid) * separate.bse[:4]
    expected = np.column_stack([slopes, slopes - margins, slopes + margins])
    assert found.segments[["slope", "lower", "upper"]].to_numpy() == pytest.approx(expected)


@each_kind
def test_under_unknown_noise_the_limits_widen_with_the_level(kind):
    y = record(kind, [20], [59])
    loose, strict = (tk.change_points(y, kind, most=1, level=p).segments for p in (0.8, 0.99))
    ratio = (strict.upper - strict.lower) / (loose.upper - loose.lower)
    # A normal distribution gives 2.01, and a blend of t distributions has longer tails.
    assert len(ratio) == 2
    assert ratio.min() > 2


@each_kind
def test_the_level_decides_whether_a_change_is_kept(kind):
    y = record(kind, [{"bend": 0.2, "step": 0.6}[kind]], [59])
    pvalue = tk.change_points(y, kind, noise="white", most=1).pvalue
    kept = [
        len(tk.change_points(y, kind, noise="white", most=1, level=1 - factor * pvalue).times)
        for factor in (0.9, 1.1)
    ]
    assert kept == [0, 1]
