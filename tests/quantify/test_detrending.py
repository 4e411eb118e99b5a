import numpy as np
import pandas as pd
import pytest
from scipy.linalg import toeplitz

import trendkit as tk
from scripts.measure.error_bars import true_over_stated

ERIE = tk.datasets.load("great_lakes", "erie_m")
Y = 6 * tk.random_trend(400, 2, rng=0) + tk.noise.AR1(0.6).simulate(400, rng=0)


@pytest.mark.slow
def test_the_error_bars_are_about_the_size_of_the_true_errors():
    *ratios, warned = true_over_stated("AR(1) 0.6, degree 7", records=50)
    assert ratios == pytest.approx([1, 1], abs=0.35)
    assert warned == 0


@pytest.mark.slow
def test_a_short_persistent_record_gets_a_warning_with_its_small_error_bar():
    sigma, _, warned = true_over_stated("AR(1) 0.9, degree 7, 100 values", records=10)
    assert sigma > 1.5
    assert warned == 1


@pytest.mark.slow
def test_the_absorbed_share_is_that_of_least_squares_theory():
    """A projection P takes trace(PR)/n of the variance of noise whose correlation matrix is R."""
    with pytest.warns(tk.TrendWarning, match="lower bounds"):
        result = tk.detrending_error(ERIE, 3, size=2000, rng=0)
    powers, lag = np.vander(np.linspace(-1, 1, len(ERIE)), 4), np.arange(len(ERIE))
    e = result.fit.residual.to_numpy()
    correlations = toeplitz((np.mean(e[1:] * e[:-1]) / np.mean(e**2)) ** lag)
    theory = np.trace(powers @ np.linalg.pinv(powers) @ correlations) / len(ERIE)
    assert result.absorbed == pytest.approx(theory, rel=0.05)
    assert "far too small" in " ".join(str(result).split())


def test_a_scan_warns_once_and_shows_which_degrees_are_meant():
    with pytest.warns(tk.TrendWarning, match="lower bounds") as caught:
        scan = tk.detrending_scan(Y, [4, 20, 30], size=30, rng=0)
    assert len(caught) == 1
    assert (scan.absorbed["sigma"] > 0.1).tolist() == [False, True, True]


@pytest.mark.slow
def test_they_are_far_too_small_for_a_curve_that_is_too_stiff():
    assert true_over_stated("AR(1) 0.6, degree 1: too stiff", records=10)[0] > 3


def test_a_degree_is_a_short_way_to_write_a_polynomial():
    quick = tk.detrending_error(Y, 5, size=30, rng=1)
    general = tk.detrending_error(Y, lambda y: tk.polynomial(y, 5), size=30, rng=1)
    pd.testing.assert_frame_equal(quick.estimates, general.estimates, rtol=1e-4)


@pytest.mark.parametrize("smoother", [tk.lowess, lambda y: tk.moving_average(y, 81)])
def test_the_estimate_is_that_of_the_best_function(smoother):
    result = tk.detrending_error(Y, smoother, size=20, rng=1)
    assert list(result.estimates.index) == list(tk.noise_parameters(Y).index) != []
    for name, row in result.estimates.iterrows():
        assert row.total == pytest.approx(result.errors.total[name].min())
        again = tk.noise_parameters(result.fit.residual.dropna(), row.function, max_lag=row.H)
        assert row.estimate == pytest.approx(again[name])


def test_sparse_coefficients_are_found_within_their_errors():
    y = tk.noise.AR([0.6, 0, 0, 0, 0.2]).simulate(2000, rng=0) + np.linspace(0, 5, 2000)
    table = tk.detrending_error(y, 3, lags=[1, 5], size=50, rng=0).estimates
    assert (abs(table.estimate - [1, 0.6, 0.2]) < 3 * table.total).all()
    assert table.index.tolist() == ["sigma", "phi1", "phi5"]


def test_a_fit_that_runs_to_a_random_walk_is_passed_over():
    lake = tk.datasets.load("great_lakes", "michigan_huron_m")
    with pytest.warns(tk.TrendWarning, match="lower bounds"):
        assert tk.detrending_error(lake, 10, rng=1).estimates.estimate["phi"] < 0.99


def test_a_scan_shows_the_noise_shrink_until_the_trend_is_caught():
    sigma = tk.detrending_scan(Y, [0, 6], size=30, rng=0).loc["sigma"].estimate
    assert sigma[0] > 1.5
    assert sigma[6] == pytest.approx(1, abs=0.15)


@pytest.mark.parametrize(
    ("y", "smoother", "message"),
    [
        (np.r_[Y, np.nan, Y], 3, "gap after 399"),
        (Y, "spline", "returns a Fit"),
        (range(50), 1, "no noise"),
    ],
)
def test_refusals(y, smoother, message):
    with pytest.raises(tk.InputError, match=message):
        tk.detrending_error(y, smoother)
