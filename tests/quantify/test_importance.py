from functools import partial

import numpy as np
import pytest
from scipy import stats

import trendkit as tk
from tests.reference import r_input

NILE = r_input("nile")


def test_the_variance_splits_only_for_least_squares():
    line, curve = tk.polynomial(NILE), tk.spline(NILE, 10)
    assert line.overlap == pytest.approx(0, abs=1e-12)
    assert curve.r_squared - curve.overlap == pytest.approx(curve.trend.var() / NILE.var())
    assert ["does not split" in repr(fit) for fit in (line, curve)] == [False, True]


def test_hidden_blocks_match_a_plain_loop():
    t, y, misses = np.arange(100), NILE.to_numpy(), []
    for fold in range(5):
        hidden = ((t - 1) // 4 % 5 == fold) & (t > 0) & (t < 99)
        misses += list(y[hidden] - np.polyval(np.polyfit(t[~hidden], y[~hidden], 1), t[hidden]))
    score = tk.compare_fits(NILE, {"line": tk.polynomial}, block=4).held_out_error["line"]
    assert score == pytest.approx(np.sqrt(np.mean(np.square(misses))))


def test_forecasts_are_scored_at_their_own_times():
    y = NILE.drop([1964, 1965])
    line = np.polyfit(y.index[:-8], y.iloc[:-8], 1)
    expected = np.sqrt(np.mean((y.iloc[-8:] - np.polyval(line, y.index[-8:])) ** 2))
    assert tk.compare_fits(y, {"a": tk.polynomial}, ahead=8).held_out_error["a"] == pytest.approx(
        expected
    )


@pytest.mark.parametrize("noise", [tk.noise.White(), tk.noise.AR1(0.7), tk.noise.FGN(0.8)])
@pytest.mark.slow
def test_the_length_gives_the_wanted_power(noise):
    n = tk.length_to_detect(-0.1, 2, noise=noise)
    records = 2 * noise.simulate(n, size=1000, rng=0) - 0.1 * np.arange(n)
    power = np.mean([tk.ols_trend(y, errors=noise).pvalue < 0.05 for y in records])
    assert power == pytest.approx(0.81, abs=0.045)


@pytest.mark.parametrize("slope", [0.5, 1, 1.5, 2, 3])
def test_a_short_length_follows_the_noncentral_t(slope):
    def power(n):
        critical, shift = stats.t.ppf(0.975, n - 2), slope * np.sqrt(n * (n**2 - 1) / 12)
        return stats.nct.sf(critical, n - 2, shift) + stats.nct.sf(critical, n - 2, -shift)

    assert tk.length_to_detect(slope, 1) == next(n for n in range(3, 20) if power(n) >= 0.8)


def test_a_long_length_follows_the_large_sample_formula():
    expected = (12 * 4 * (1.959964 + 0.841621) ** 2 / 1e-10) ** (1 / 3)
    assert tk.length_to_detect(1e-5, 1, noise=tk.noise.AR1(0.6)) == pytest.approx(
        expected, rel=1e-3
    )


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (
            lambda: tk.compare_fits(NILE, {"ma": partial(tk.moving_average, window=3)}),
            "Fit ma: .*gaps",
        ),
        (lambda: tk.compare_fits(NILE, {"s": tk.spline}, ahead=5), "Fit s: .*future"),
        (lambda: tk.compare_fits(NILE, [tk.spline]), "must be a dict"),
        (lambda: tk.length_to_detect(0, 1), "slope of zero"),
        (lambda: tk.length_to_detect(1, 1, noise=0.5), "must be a process"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(tk.InputError, match=message):
        call()
