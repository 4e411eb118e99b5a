import json
import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import trendkit as tk
from trendkit.cli import main
from trendkit.report import analysis, figures, wording
from trendkit.report.season import settle_season
from trendkit.report.summary import summarise


def analyse(y, period):
    return analysis.analyse(settle_season(y, period))


def comparison(a):
    return wording.comparison(a, summarise(a.tested, a.careful, "line", "plain"))


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    tk.datasets.load("nile_flow").to_csv("nile.csv")
    return tmp_path


@pytest.mark.slow
def test_the_command_gives_the_page_the_json_and_the_csv(folder, capsys):
    sea = tk.datasets.load("nino12")
    sea.to_csv("sea.csv")
    assert main(["report", "sea.csv", "--json", "--csv", "parts.csv"]) == 0
    findings, expected = json.loads(capsys.readouterr().out), tk.trend_test(sea, period=12)
    assert (findings["period"], findings["n"], findings["first"]) == (12, 732, "1950-01")
    assert list(findings["trend_test"].values()) == pytest.approx(
        [expected.slope, *expected.ci, expected.pvalue]
    )

    page = (folder / "sea-report.html").read_text(encoding="utf-8")
    assert page.count("<img") == 5
    assert expected.pvalue > 0.05 > findings["ols_trend"]["pvalue"]
    assert "persistent noise could explain it" in page
    assert not re.search(r'(src|href)="(?!data:)|<script', page)
    parts = pd.read_csv("parts.csv", index_col="time")
    assert list(parts.trend + parts.detrended) == pytest.approx(sea.tolist())


def test_tests_that_agree_are_said_to():
    recent = tk.datasets.load("global_temperature").loc[1970:]
    assert "All three reach the same verdict" in comparison(analyse(recent, None))


def test_a_plain_test_that_overstates_is_pointed_out():
    brook = tk.datasets.load("delaware_flow", "flat_brook_m3s")
    assert "persistent noise could explain it" in comparison(analyse(brook, None))


@pytest.mark.slow
def test_names_stay_text(folder):
    name = "=1+2 <script>$a^$</script>"
    tk.datasets.load("nile_flow").rename(name).to_csv("a&b.csv")
    tk.write_report("a&b.csv", "page.html", csv="parts.csv")
    page = (folder / "page.html").read_text(encoding="utf-8")
    assert "<script>" not in page
    assert "&lt;script&gt;" in page
    assert "a&amp;b.csv" in page
    assert pd.read_csv("parts.csv").columns[1] == f"'{name}"


DAYS = pd.date_range("2001", periods=1500)
NOISE = np.random.default_rng(0).normal(size=1500)


@pytest.mark.parametrize(
    ("y", "period", "averaged"),
    [
        (tk.datasets.load("co2"), 12, False),
        (tk.datasets.load("global_temperature_monthly"), None, False),
        (tk.datasets.load("us_gdp"), None, False),
        (pd.Series(NOISE + 5 * np.cos(DAYS.day_of_year / 58), DAYS), 12, True),
        (pd.Series(NOISE, DAYS), None, False),
        (
            pd.Series(
                NOISE + 3 * np.cos(np.arange(1500) * np.pi / 12),
                pd.date_range("2001", periods=1500, freq="h"),
            ),
            24,
            False,
        ),
        (pd.Series(np.arange(10.0)), None, False),
    ],
)
def test_the_season_is_found_only_where_there_is_one(y, period, averaged):
    tested = settle_season(y, None)
    assert (tested.period, tested.averaged) == (period, averaged)


@pytest.mark.slow
def test_a_month_with_one_day_is_left_out():
    y = pd.Series(NOISE + 5 * np.cos(DAYS.day_of_year / 58), DAYS)[:"2005-01-01"]
    found = tk.write_report(y)
    assert found["last"] == "2004-12"
    assert "1,462 values were averaged by month; we left out 1 month" in found["paragraph"]


@pytest.mark.slow
def test_an_exact_line_has_a_report_too():
    findings = tk.write_report(np.arange(10.0))
    assert json.loads(json.dumps(findings, allow_nan=False))["trend_test"]["slope"] == 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["absent.csv"], "No such file"),
        (["nile.csv", "-o", "nile.csv"], "never overwritten"),
        (["nile.csv", "--csv", "./nile.csv"], "never overwritten"),
        (["nile.csv", "-o", "no/folder.html"], "folder that exists"),
        (["nile.csv", "--column", "0"], "Choose --column from 1: flow"),
        (["nile.csv", "--last-line", "5"], "Too few values"),
        (["nile.csv", "--period", "80"], "too few"),
        (["nile.csv", "--encoding", "klingon"], "cannot be read as klingon"),
    ],
)
def test_a_mistake_gives_one_line_and_changes_nothing(folder, capsys, arguments, message):
    before = (folder / "nile.csv").read_bytes()
    assert main(["report", *arguments]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line
    assert [file.read_bytes() for file in folder.iterdir()] == [before]


@pytest.mark.parametrize("option", [{"shape": "curve"}, {"scale": "logs"}, {"colum": 1}])
def test_an_unknown_option_is_refused(option):
    with pytest.raises(tk.InputError, match=next(iter(option))):
        tk.write_report("nile.csv", **option)


@pytest.mark.slow
def test_released_keys_stay_the_plain_line_whatever_leads(folder):
    gdp = tk.datasets.load("us_gdp")
    found = tk.write_report(gdp, csv="parts.csv")
    assert (found["scale"], found["unit"]) == ("log", "billion 2005 dollars per year")
    years = np.arange(len(gdp)) / 4
    assert found["ols_trend"]["slope"] == pytest.approx(stats.linregress(years, gdp).slope)
    parts = pd.read_csv("parts.csv", index_col="time")
    assert list(parts)[1:] == ["trend", "seasonal", "detrended", "band", "band_lower", "band_upper"]
    assert list(parts.trend + parts.detrended) == pytest.approx(gdp.tolist())
    inside = parts.dropna()
    assert len(inside) > 190
    assert list(inside.band) == pytest.approx(inside.iloc[:, 0].tolist(), rel=0.1)
    assert (inside.band_lower < inside.band).all()


@pytest.mark.slow
def test_repeated_times_need_a_decision(folder, capsys):
    (folder / "twice.csv").write_text((folder / "nile.csv").read_text() + "1970,760\n")
    assert main(["report", "twice.csv"]) == 1
    assert "--average-repeats" in capsys.readouterr().err
    assert main(["report", "twice.csv", "--average-repeats", "--csv", "parts.csv"]) == 0
    assert pd.read_csv("parts.csv").iloc[-1, 1] == 750


@pytest.mark.parametrize("name", ["a\r=1+1", "a\n=1+1", "a;=1+1", "\t=1+1", "a\t@SUM(1)"])
@pytest.mark.slow
def test_no_cell_of_the_csv_can_begin_a_formula(folder, name):
    tk.write_report(tk.datasets.load("nile_flow").rename(name), csv="parts.csv")
    lines = (folder / "parts.csv").read_text(encoding="utf-8-sig").splitlines()
    assert len(lines) == 101
    assert not any(cell.strip('" ').startswith(("=", "@")) for cell in re.split("[,;\t]", lines[0]))


def test_rho_does_not_close_up_gaps():
    y = pd.Series(tk.noise.AR1(0.8).simulate(4000, rng=0))
    gappy = y.mask(np.random.default_rng(1).random(4000) < 0.5)
    assert analyse(gappy, 0).rho == pytest.approx(0.8, abs=0.04)


@pytest.mark.parametrize("option", [[], ["--period", "year"], ["--period", "26"]])
@pytest.mark.slow
def test_fortnightly_springs_have_no_false_trend(capsys, option):
    dates = pd.date_range("2001", "2011", freq="14D")
    dates = dates[dates.month.isin([3, 4, 5])]
    y = pd.Series(0.05 * NOISE[: len(dates)] - 12 * np.cos(dates.day_of_year / 58.13), dates)
    y.to_csv("springs.csv")
    assert main(["report", "springs.csv", "--json", *option]) == 0
    findings = json.loads(capsys.readouterr().out)
    assert findings["period"] == 26
    for test in ("trend_test", "ols_trend", "mann_kendall"):
        assert abs(findings[test]["slope"]) < 0.02


def test_the_comparison_says_which_interval_is_wider():
    a = analyse(pd.Series(NOISE[:60]), 0)
    wide, narrow = replace(a.careful, ci=(-4, 6)), replace(a.plain, ci=(-1, 3))
    text = comparison(replace(a, careful=wide, plain=narrow))
    assert "2.5 times as wide as the t-test's" in text


def seasonal_months(start, count):
    """A season that is 10 times the number of the month, and a little noise."""
    months = pd.date_range(start, periods=count, freq="MS")
    return pd.Series(10.0 * months.month + 0.1 * NOISE[:count], months)


def test_the_t_test_does_not_see_the_season():
    years, months = np.arange(360) / 12, pd.date_range("1991", periods=360, freq="MS")
    plain = analyse(pd.Series(10 * np.sin(2 * np.pi * years) + NOISE[:360], months), 12).plain
    noise_alone = stats.linregress(years, NOISE[:360])
    margin = stats.t.ppf(0.975, 358) * noise_alone.stderr
    # The season is only estimated. Left in, it would make the interval seven times as wide.
    assert plain.ci == pytest.approx(noise_alone.slope + margin * np.array([-1, 1]), abs=margin / 4)


def test_the_seasons_bars_begin_with_january():
    ax = figures.season(analyse(seasonal_months("2001-04", 120), 12))
    heights = [bar.get_height() for bar in ax.patches]
    assert np.argsort(heights).tolist() == list(range(12))


@pytest.mark.parametrize(("months", "last_year"), [(5, 2020), (6, 2021)])
def test_a_yearly_mean_needs_half_a_year(months, last_year):
    coarse = analyse(seasonal_months("2001-01", 240 + months), 12).coarse
    assert coarse.index.tolist() == list(range(2001, last_year + 1))


def test_a_strong_season_in_a_short_record_is_not_called_persistence():
    months = pd.date_range("2001", periods=48, freq="MS")
    y = pd.Series(10 * np.sin(np.pi * np.arange(48) / 6) + 0.1 * NOISE[:48], months)
    assert abs(analyse(y, None).rho - pd.Series(NOISE[:48]).autocorr()) < 0.2
