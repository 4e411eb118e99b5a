"""Error rates on noise with the spectra of climate models that the prior was not tuned on."""

import numpy as np
import pandas as pd
import pytest

import trendkit as tk
from scripts.measure.changes import share_found
from scripts.measure.worlds import trend_tests
from tests.course import ROOT

pytestmark = pytest.mark.slow
SPECTRA = pd.read_csv(ROOT / "tests/reference/control_spectra.csv", index_col=0)


def noise(n, each):
    """So many records for each model: white noise, filtered to have that model's spectrum."""
    rng, frequency = np.random.default_rng(n), np.fft.rfftfreq(1024)
    octave = np.ceil(np.log2(1 / frequency.clip(1 / 256, 1 / 4))).astype(int) - 2
    gain = np.sqrt(SPECTRA.to_numpy()[:, None, octave])
    white = rng.normal(size=(len(SPECTRA), each, 1024))
    return np.fft.irfft(gain * np.fft.rfft(white))[..., :n].reshape(-1, n)


@pytest.mark.parametrize("n", [30, 50, 100])
def test_false_trends(n):
    records = noise(n, 100)
    assert np.mean(trend_tests(records).pvalue < 0.05) <= 0.09
    assert np.mean(trend_tests(records, test=tk.mann_kendall).pvalue < 0.05) > 0.25


@pytest.mark.parametrize("kind", ["bend", "step"])
def test_false_changes(kind):
    assert share_found(kind, noise(100, 15)) <= 0.11


@pytest.mark.parametrize("baseline", [None, "mean"])
def test_a_band_covers(baseline):
    bands = pd.concat(tk.spline(y, 50).band(baseline=baseline) for y in noise(100, 4))
    assert np.mean((bands.lower <= 0) & (bands.upper >= 0)) >= 0.9
