"""The public functions give what `plain.py` gives, and what R does from the same description."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import trendkit as tk
from tests.course import ROOT
from trendkit.unknown_noise import plain

pytestmark = pytest.mark.filterwarnings("ignore::trendkit.TrendWarning")
REAL = {
    "nile": tk.datasets.load("nile_flow"),
    "warming with gaps": tk.datasets.load("global_temperature").loc[1940:].drop([1944, 1945, 1990]),
}
each_record = pytest.mark.parametrize("name", REAL)


def bare(name):
    return REAL[name].index.to_numpy(dtype=float), REAL[name].to_numpy(dtype=float)


def numbers(test):
    return test.slope, *test.ci, test.pvalue


@each_record
def test_slope(name):
    assert numbers(tk.trend_test(REAL[name])) == pytest.approx(plain.slope(*bare(name)), rel=1e-6)


@given(st.integers(0, 2**16), st.integers(8, 40), st.floats(-0.8, 0.98), st.booleans())
@settings(max_examples=15)
@pytest.mark.slow
def test_slope_of_any_short_record(seed, n, rho, uneven):
    t = np.random.default_rng(seed).uniform(0.5, 2, n).cumsum() if uneven else np.arange(float(n))
    t /= np.median(np.diff(t))  # For uneven times, a step is the median gap.
    y = tk.noise.AR1(rho).simulate(n, rng=seed)
    assert numbers(tk.trend_test(y, time=t)) == pytest.approx(plain.slope(t, y), rel=1e-5, abs=1e-8)


@each_record
@pytest.mark.parametrize("baseline", [None, "mean", (1951, 1970)])
def test_band(name, baseline):
    t, y = bare(name)
    powers = np.vander((t - t.mean()) / 50, 4)
    smoother = powers @ np.linalg.pinv(powers)
    if baseline:
        span = slice(None) if baseline == "mean" else (t >= 1951) & (t <= 1970)
        smoother -= smoother[span].mean(axis=0)
    margin, curve = plain.band(t, y, smoother, powers), smoother @ y
    band = tk.polynomial(REAL[name], 3).band(baseline=baseline)
    expected = np.column_stack([curve, curve - margin, curve + margin])
    assert band.to_numpy() == pytest.approx(expected, abs=1e-5 * margin.min())


@each_record
@pytest.mark.parametrize("kind", ["bend", "step"])
def test_one_change(name, kind):
    date, pvalue = plain.one_change(*bare(name), kind)
    found = tk.change_points(REAL[name], kind, most=1, level=1e-6)  # So that any change is kept.
    assert (found.times, found.pvalue) == ([date], pytest.approx(pvalue, rel=1e-5))


@pytest.mark.parametrize(("name", "start"), [("nile_flow", 0), ("global_temperature", 1950)])
def test_the_numbers_are_those_of_r_and_stay_fixed(name, start):
    """If this fails because the prior has changed, the new prior needs a name of its own."""
    y = tk.datasets.load(name).loc[start:]
    ours = dict(zip(["slope", "lower", "upper", "pvalue"], numbers(tk.trend_test(y)), strict=True))
    for curve, baseline in {"band": None, "anomaly": "mean"}.items():
        band = tk.polynomial(y, 2).band(baseline=baseline)
        for place, row in {"first": 0, "middle": 36, "last": -1}.items():
            ours[f"{curve}_{place}"] = (band.upper - band.trend).iloc[row]
    for kind in ("bend", "step"):
        found = tk.change_points(y, kind, most=1, level=1e-6)
        ours |= {f"{kind}_date": found.times[0], f"{kind}_pvalue": found.pvalue}
    results = pd.read_csv(ROOT / "tests/reference/unknown_noise/results.csv", index_col=[0, 1])
    assert ours == pytest.approx(results.value[name].to_dict(), rel=1e-6)
