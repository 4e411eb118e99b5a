import pickle

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, stats

import trendkit as tk
from scripts.measure.bands import CURVES, LIMITS, measure, simultaneous_coverage
from scripts.measure.worlds import PROMISED
from trendkit.fit import bands
from trendkit.unknown_noise.prior import PRIOR, PRIORS

NILE = tk.datasets.load("nile_flow")


def test_a_parabola_equals_the_slow_and_obvious_version():
    t = np.delete(np.arange(50.0), [7, 8, 30])
    y, x = NILE.to_numpy()[:47], np.vander(t - 25, 3)
    logs, errors = [], []
    wanted = np.array([x[0], [2 * (t[20] - 25), 1, 0]]) @ np.linalg.pinv(x)
    for candidate in PRIOR:
        c = candidate.correlation(np.abs(t[:, None] - t))
        fit = sm.GLS(y, x, c).fit()
        determinants = np.linalg.slogdet(c)[1] + np.linalg.slogdet(x.T @ np.linalg.solve(c, x))[1]
        logs.append(np.log(candidate.probability) - (determinants + 44 * np.log(fit.ssr)) / 2)
        errors.append(np.sqrt(fit.scale * np.diag(wanted @ c @ wanted.T)))
    belief = np.exp(logs - np.max(logs))

    def margin(se):
        return optimize.brentq(
            lambda m: np.average(stats.t.cdf(m / se, 44), weights=belief) - 0.95, 0, 1e5
        )

    ours = tk.polynomial(y, 2, time=t)
    for table, centre, se in zip(
        (ours.band(0.9).iloc[0], ours.rate(0.9).iloc[20]),
        wanted @ y,
        np.transpose(errors),
        strict=True,
    ):
        assert table.tolist() == pytest.approx(
            [centre, centre - margin(se), centre + margin(se)], rel=1e-5
        )


@pytest.mark.parametrize("curve", CURVES)
@pytest.mark.parametrize("noise", ["White", "AR(1) 0.8"])
@pytest.mark.slow
def test_the_limits_cover_the_smoothed_truth_and_are_not_too_wide(curve, noise):
    assert measure(curve, PROMISED[noise], size=60).smoothed_truth >= 0.9
    # Only about its mean: the slowest candidates leave the level of a whole record in great doubt.
    shape = measure(curve, PROMISED[noise], size=60, limits="about its mean")
    assert shape.smoothed_truth >= 0.9
    assert shape.width <= 2.3


def test_the_rate_is_per_year_and_on_the_callers_index():
    months = pd.date_range("2001", periods=120, freq="MS")
    y = pd.Series(3 * np.arange(120) / 12 + np.random.default_rng(0).normal(0, 0.01, 120), months)
    y.attrs["unit"] = "mm"
    for smoother in CURVES.values():
        rate = pickle.loads(pickle.dumps(smoother(y[::-1]))).rate()
        assert (rate.index.equals(months[::-1]), rate.attrs["unit"]) == (True, "mm per year")
        assert rate.dropna().to_numpy() == pytest.approx(3, abs=0.05)


@pytest.mark.parametrize(
    "smoother",
    [
        lambda y: tk.polynomial(y, 2, period=12),
        lambda y: tk.polynomial(y, 2, period=12, harmonics=1),
        lambda y: tk.decompose(y, 12, smoother=lambda part: tk.spline(part, 8)),
        lambda y: tk.moving_average(y, 36),
    ],
)
@pytest.mark.slow
def test_a_season_is_not_noise(smoother):
    months = pd.date_range("2001", periods=240, freq="MS")
    y = pd.Series(tk.noise.AR1(0.5).simulate(240, rng=0), months)
    y += 3 * np.cos(np.pi * months.month / 6)
    calm, wild = (smoother(y + size * np.cos(np.pi * months.month / 6)).band() for size in (0, 30))
    assert (wild.upper - wild.lower).mean() == pytest.approx(
        (calm.upper - calm.lower).mean(), rel=0.05
    )


@pytest.mark.parametrize("rate", [False, True])
@pytest.mark.slow
def test_a_long_record_of_known_noise_gets_the_exact_limits(rate, monkeypatch):
    monkeypatch.setattr(bands, "PRIOR", PRIORS["white"])
    y = np.random.default_rng(0).normal(size=1000)
    hat = np.transpose([tk.spline(unit, 100).trend for unit in np.eye(1000)])
    exact = 1.96 * np.linalg.norm(np.gradient(hat, axis=0) if rate else hat, axis=1)
    table = tk.spline(y, 100).rate() if rate else tk.spline(y, 100).band()
    assert (table.upper - table.lower).to_numpy() / 2 == pytest.approx(exact, rel=0.1)


@pytest.mark.slow
def test_an_outlier_hardly_widens_the_band_of_lowess():
    def width(values):
        band = tk.lowess(values, 0.4).band()
        return (band.upper - band.lower)[50]

    # In a single record, even an ordinary new value can halve or double the width.
    records = np.random.default_rng(0).normal(size=(9, 100))
    ratios = [width(np.where(np.arange(100) == 20, 1e6, y)) / width(y) for y in records]
    assert np.median(ratios) < 1.5
    assert max(ratios) < 3


def test_the_figures_shade_the_limits_and_say_which():
    fit = tk.spline(NILE, 50)
    ax, about_mean = fit.plot(band=True), fit.band(baseline="mean") + fit.trend.mean()
    assert "relative to the curve's mean" in ax.get_legend_handles_labels()[1][-1]
    for drawn, table in ((ax, about_mean), (fit.plot(rate=True), fit.rate())):
        top = drawn.collections[0].get_paths()[0].vertices[:, 1].max()
        assert top == pytest.approx(table.upper.max())


def test_a_line_about_its_mean_has_the_limits_of_its_slope():
    fit = tk.polynomial(NILE)
    band, rate, years = fit.band(baseline="mean"), fit.rate().iloc[0], NILE.index - 1920.5
    assert band.trend.to_numpy() == pytest.approx(rate.rate * years)
    assert (band.upper - band.trend).to_numpy() == pytest.approx(
        (rate.upper - rate.rate) * abs(years)
    )


@pytest.mark.parametrize(
    ("index", "baseline"),
    [
        (pd.RangeIndex(1871, 1971), (1901, 1930)),
        (pd.RangeIndex(1871, 1971), [1930.5, 1900.5]),
        (pd.date_range("1871", periods=100, freq="YS"), (1901, 1930)),
        (pd.date_range("1871", periods=100, freq="YE"), ("1901", "1930")),
        (pd.date_range("1871", periods=100, freq="YE", tz="Asia/Tokyo"), ("1901", "1930-12-31")),
        (pd.period_range("1871", periods=100, freq="Y"), (1901, 1930)),
        (pd.period_range("1871", periods=100, freq="Y"), ("1901", "1930")),
        (pd.Index(range(99, -1, -1), name="age_bp"), (69, 40)),
    ],
)
def test_a_baseline_holds_both_its_ends_in_any_form_of_time(index, baseline):
    fit = tk.polynomial(NILE.set_axis(index)[::-1], 3)
    anomaly = fit.trend - fit.trend.iloc[40:70].mean()
    assert fit.band(baseline=baseline).trend.tolist() == pytest.approx(anomaly.tolist())


@given(st.integers(0, 2**16), st.booleans())
@settings(max_examples=8)
@pytest.mark.slow
def test_limits_about_a_baseline_ignore_offset_and_gaps_as_rows(seed, simultaneous):
    y = pd.Series(tk.noise.AR1(0.5).simulate(40, rng=seed), range(1980, 2020))
    if not simultaneous:  # Which must hold at one more time, if the gap has a row.
        y[1985] = np.nan
    plain, moved = (
        tk.spline(each, 20).band(baseline=(1981, 1990), simultaneous=simultaneous)
        for each in (y, 1e6 + 1e3 * y.dropna())
    )
    assert moved.to_numpy() / 1e3 == pytest.approx(plain[y.notna()].to_numpy(), abs=0.01)


def test_simultaneous_limits_of_a_line_in_white_noise_are_the_exact_ones(monkeypatch):
    monkeypatch.setattr(bands, "PRIOR", PRIORS["white"])
    fit = tk.polynomial(NILE[:12])

    def widening(method):
        wide, narrow = method(simultaneous=True), method()
        return ((wide.upper - wide.lower) / (narrow.upper - narrow.lower)).to_numpy()

    # The fit at each time is a unit vector in a plane, and those vectors fill an arc of it.
    arc, angles = np.arctan(5.5 / np.arange(12).std()), np.linspace(0, np.pi / 2, 2001)
    nearest = np.cos(np.maximum(angles - arc, 0))
    exact = optimize.brentq(
        lambda c: stats.f.cdf((c / nearest) ** 2 / 2, 2, 10).mean() - 0.95, 1, 9
    )
    assert widening(fit.band) == pytest.approx(exact / stats.t.ppf(0.975, 10), rel=0.025)
    assert widening(fit.rate) == pytest.approx(1, abs=0.025)  # A line has only one rate.


@pytest.mark.parametrize("limits", LIMITS)
@pytest.mark.slow
def test_simultaneous_limits_hold_the_whole_curve(limits):
    assert simultaneous_coverage(limits, PROMISED["AR(1) 0.8"], 80, n=60) >= 0.88


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"baseline": "first"}, "'mean', or a first and last time"),
        ({"baseline": 1900}, "'mean', or a first and last time"),
        ({"baseline": (1981, 2010)}, "No value lies in the baseline .* 1871 to 1970"),
        ({"baseline": ("1901", "1930")}, "not in the form of the times"),
        ({"level": 0.9999, "simultaneous": True}, "0.999 or less"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(tk.InputError, match=message):
        tk.spline(NILE, 50).band(**options)


@pytest.mark.parametrize(
    ("fit", "message"),
    [(tk.exponential_smoothing(NILE), "has no band"), (tk.spline(NILE, 2.5), "Stiffen it")],
)
def test_refusals(fit, message):
    with pytest.raises(tk.InputError, match=message):
        fit.band()


@pytest.mark.parametrize("dated", [False, True])
@pytest.mark.parametrize("baseline", [(1850, 1900), (1961, 1990)])
def test_a_baseline_beyond_the_record_is_pointed_out(baseline, dated):
    y = NILE.set_axis(pd.date_range("1871", periods=100, freq="YS")) if dated else NILE
    with pytest.warns(tk.TrendWarning, match="runs only from 1871"):
        tk.polynomial(y).band(baseline=tuple(map(str, baseline)) if dated else baseline)
    tk.polynomial(y).band(baseline=(1871, 1970))


def test_a_whole_year_is_the_same_baseline_in_dates_and_in_decimal_years():
    sea = tk.datasets.load("nino12")[:60]
    decimal = sea.set_axis(pd.Index(1950 + np.arange(60) / 12, name="year"))
    dated, counted = (tk.polynomial(y, 2).band(baseline=(1952, 1952)) for y in (sea, decimal))
    assert counted.to_numpy() == pytest.approx(dated.to_numpy(), abs=1e-6)


def test_the_plot_says_how_to_draw_another_band():
    with pytest.raises(tk.InputError, match="fill_between"):
        tk.polynomial(NILE).plot(band=True, baseline=(1901, 1930))
