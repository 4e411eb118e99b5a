import re

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from statsmodels.tsa.arima_process import arma_acf

import trendkit as tk
from tests.course import ROOT
from trendkit.unknown_noise.prior import COEFFICIENTS, PRIOR, PRIORS, Wave


@pytest.mark.parametrize("noise", PRIORS)
def test_the_probabilities_sum_to_one(noise):
    assert sum(candidate.probability for candidate in PRIORS[noise]) == pytest.approx(1)


def test_a_damped_wave_is_ar2_noise():
    waves = {each.quick for each in PRIOR if isinstance(each.quick, Wave)}
    assert len(waves) == 12
    for wave in waves:
        ar = [1, -2 * wave.decay * np.cos(2 * np.pi / wave.period), wave.decay**2]
        assert wave.correlation(np.arange(20.0)) == pytest.approx(arma_acf(ar, [1], 20))


@given(st.integers(0, 2**16))
def test_every_candidate_is_a_correlation_at_any_times(seed):
    t = np.random.default_rng(seed).exponential(size=15).cumsum()
    matrices = np.array([each.correlation(np.abs(t[:, None] - t)) for each in PRIOR])
    assert matrices.diagonal(axis1=1, axis2=2) == pytest.approx(1)
    assert np.linalg.eigvalsh(matrices).min() > -1e-12


def test_every_result_names_the_prior():
    y = tk.datasets.load("great_lakes", "erie_m")
    test, found, fit = tk.trend_test(y), tk.change_points(y), tk.polynomial(y)
    grid = tk.datasets.load_grid("pacific_sst")[:, :1, :1]
    tables = fit.band(), fit.rate(), tk.trend_table(pd.DataFrame(y)), tk.trend_map(grid)
    names = {test.details["prior"], found.prior, *(table.attrs["prior"] for table in tables)}
    assert names == {"trendkit 0.3.0"}
    assert all("trendkit 0.3.0" in repr(result) for result in (test, found))
    assert "prior" not in tk.trend_table(pd.DataFrame(y), tk.ols_trend).attrs


def test_the_methods_page_prints_the_coefficients_in_use():
    page = (ROOT / "book/reference/methods.md").read_text(encoding="utf-8")
    table = page[page.index("| Applies to |") : page.index("```{figure}")]
    assert list(map(float, re.findall(r"\| \$(-?[\d.]+)", table))) == list(COEFFICIENTS.values())
