"""Each quick version gives what the plain one does."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import linalg

from trendkit._fast.banded_spline import banded_spline
from trendkit._fast.local_sums import local_fits_by_sums
from trendkit._fast.long_windows import long_weighted_sums
from trendkit._fast.pair_columns import compare_pairs_of_rows
from trendkit._fast.whitening import whitening
from trendkit._fast.window_lines import running_lines
from trendkit.fit.filters import weighted_sums
from trendkit.fit.lowess import local_fit
from trendkit.fit.spline import solve_spline
from trendkit.identify.mann_kendall import compare_pairs
from trendkit.quantify.running.trends import window_lines
from trendkit.unknown_noise.posterior import Posterior
from trendkit.unknown_noise.prior import PRIOR

seeds = st.integers(0, 2**16)


def record(seed, n):
    """Uneven times, values and weights."""
    rng = np.random.default_rng(seed)
    return rng.uniform(0.5, 3, n).cumsum(), rng.normal(size=n), rng.uniform(0.2, 1, n)


@given(seeds, st.integers(0, 2), st.sampled_from([(12, 6), (60, 30), (300, 200)]))
def test_lowess(seed, degree, sizes):
    (t, y, w), neighbours = record(seed, sizes[0]), sizes[1]
    targets = np.linspace(t[0], t[-1], 25)
    plain = [local_fit(t - at, y, neighbours, degree, w) for at in targets]
    assert local_fits_by_sums(t, y, targets, neighbours, degree, w) == pytest.approx(
        plain, abs=1e-8
    )


@given(seeds, st.integers(3, 40), st.floats(1e-3, 200))
def test_spline(seed, n, stiffness):
    t, y, w = record(seed, n)
    assert banded_spline(t, y, w, stiffness) == pytest.approx(solve_spline(t, y, w, stiffness))


@given(seeds, st.integers(2, 30))
def test_windows(seed, window):
    t, y, w = record(seed, 100)
    y[seed % 100] = np.nan
    quick, plain = running_lines(t, y, window), window_lines(t, y, window)
    assert np.array(quick) == pytest.approx(np.array(plain), nan_ok=True, abs=1e-9)
    sums = weighted_sums(y, w[:window])
    assert long_weighted_sums(y, w[:window]) == pytest.approx(sums, nan_ok=True)


@given(seeds, st.sampled_from([1, 4]))
def test_pairs_of_many_rows(seed, period):
    t, season = record(seed, 20)[0], np.arange(20) % period
    rng = np.random.default_rng(seed)
    rows, ranks = rng.normal(size=(5, 20)).round(1), np.sort(rng.integers(-2, 45, (5, 4)))
    for row, wanted, *quick in zip(
        rows, ranks, *compare_pairs_of_rows(t, rows, season, ranks), strict=True
    ):
        score, slopes = compare_pairs(t, row, season, wanted)
        assert (quick[0], quick[1].tolist()) == (score, slopes.tolist())


@given(seeds, st.floats(0.001, 0.999))
def test_quantiles_of_many_mixtures(seed, share):
    rng = np.random.default_rng(seed)
    parts = rng.dirichlet(np.ones(6), 3).T, rng.normal(size=(6, 3)), rng.lognormal(size=(6, 3))
    alone = [
        Posterior(*(part[:, [k]] for part in parts), 9).quantile(share).item() for k in range(3)
    ]
    assert Posterior(*parts, 9).quantile(share) == pytest.approx(alone, abs=1e-8)


def test_whitening():
    clock, candidates = record(0, 37)[0], PRIOR
    for candidate, w, log_det in zip(candidates, *whitening(clock, candidates), strict=True):
        root = linalg.cholesky(candidate.correlation(np.abs(clock[:, None] - clock)), lower=True)
        assert w @ root == pytest.approx(np.eye(37), abs=1e-4)
        assert log_det == pytest.approx(np.log(root.diagonal()).sum(), abs=1e-3)
