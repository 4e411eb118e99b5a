"""The report on many series."""

import json
import re

import numpy as np
import pandas as pd
import pytest
from statsmodels.stats.multitest import multipletests

import trendkit as tk
from trendkit.cli import main

NOISE = np.random.default_rng(0).normal(size=(240, 12))


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_the_verdicts_are_those_of_trend_table():
    rivers = tk.datasets.load_table("delaware_flow")
    rivers["rising"] = rivers.iloc[:, 0] + 5 * np.arange(len(rivers))
    found = tk.write_report(rivers, all_series=True, scale="plain")
    rows, expected = pd.DataFrame(found["series"]), tk.trend_table(rivers)
    assert list(rows.qvalue) == pytest.approx(list(expected.qvalue))
    assert list(rows.significant) == list(expected.significant)
    assert rows.verdict.iloc[-1] == "rise"


def test_every_verdict_allows_for_the_number_of_series(folder, capsys):
    """Slopes in fine steps put some series between p = 0.05 and q = 0.05, whatever the test."""
    slopes = [*np.geomspace(0.005, 0.2, 30) * np.resize([1, -1], 30), *np.zeros(30)]
    t = np.arange(40)
    scatter = NOISE[:40, 0] - np.polyval(np.polyfit(t, NOISE[:40, 0], 1), t)
    table = pd.DataFrame(np.outer(t, slopes) + scatter[:, None], pd.Index(1981 + t, name="year"))
    table = table.add_prefix("well ").assign(short=pd.Series([1, 5, 2], [1981, 1982, 1983]))
    table.to_csv("wells.csv")
    assert main(["report", "wells.csv", "--all", "--json", "--csv", "rows.csv"]) == 0
    found = json.loads(capsys.readouterr().out)

    pvalues = np.array([row["pvalue"] for row in found["series"][:-1]])
    significant, qvalues, *_ = multipletests(pvalues, 0.05, "fdr_bh")
    assert 0 < significant.sum() < np.sum(pvalues < 0.05) - 1
    verdicts = np.where(
        significant, np.where(np.array(slopes) > 0, "rise", "fall"), "not significant"
    )
    for rows in (pd.DataFrame(found["series"]), pd.read_csv("rows.csv")):
        assert list(rows.pvalue[:-1]) == pytest.approx(pvalues)
        assert list(rows.qvalue[:-1]) == pytest.approx(qvalues)
        assert list(rows.significant) == [*significant, False]
        assert list(rows.verdict) == [*verdicts, "not tested"]
    rose, fell = (np.sum(verdicts == each) for each in ("rise", "fall"))
    assert f"Of 60 series tested, {rose} rose and {fell} fell" in found["paragraph"]

    page = (folder / "wells-report.html").read_text(encoding="utf-8")
    headings, *lines, _ = [
        re.findall(r"<t[hd]\b[^>]*>(.*?)</t[hd]>", row, re.S)
        for row in re.findall(r"<tr>(.*?)</tr>", page.split("</table>")[0], re.S)
    ]
    shown = pd.DataFrame(lines, columns=headings)
    assert list(shown.Verdict) == list(verdicts)
    for heading, expected in {"p": pvalues, "q": qvalues}.items():
        in_full = expected > 0.001
        assert list(shown[heading][in_full].astype(float)) == pytest.approx(
            expected[in_full], rel=0.05
        )


def test_each_series_keeps_its_span_unit_and_season(folder):
    months = pd.date_range("2001", periods=240, freq="MS")
    table = pd.DataFrame(
        {
            "seasonal": 10 * np.sin(np.arange(240) * np.pi / 6) + NOISE[:, 0] + np.arange(240) / 12,
            "yearly": pd.Series(NOISE[:15, 1], months[60::12]),
            "step": NOISE[:, 2] + 9 * (np.arange(240) > 99),
            "one summer": pd.Series(NOISE[:11, 3], months[:11]),
            "=few <script>": pd.Series(NOISE[:3, 4], months[:3]),
            "flat": 1.0,
        },
        months,
    )
    table.attrs["units"] = {"seasonal": "mm", "yearly": "@kg"}
    found = tk.write_report(table, "all.html", all_series=True, csv="all.csv")
    seasonal, yearly, step, short, few, flat = json.loads(json.dumps(found, allow_nan=False))[
        "series"
    ]
    assert (seasonal["period"], seasonal["unit"]) == (12, "mm per year")
    assert seasonal["lower"] < 1 < seasonal["upper"]
    assert (yearly["first"], yearly["n"], yearly["notes"]) == ("2006-01", 15, "")
    assert (seasonal["straight"], step["straight"]) == (True, False)
    assert (short["unit"], short["notes"][:9]) == ("per day", "Too short")
    assert few["verdict"] == flat["verdict"] == "not tested"
    assert "Too few" in few["notes"]

    page = (folder / "all.html").read_text(encoding="utf-8")
    assert (page.count("<svg"), page.count("<script>")) == (4, 1)
    saved = pd.read_csv("all.csv")
    assert (saved.name[4], saved.unit[1][:4]) == ("'=few <script>", "'@kg")


def test_series_of_very_different_sizes_are_compared_in_per_cent():
    years = pd.RangeIndex(1990, 2020, name="year")
    growth = 1.01 ** np.arange(30.0)[:, None] * np.exp(0.002 * NOISE[:30])
    found = tk.write_report(
        pd.DataFrame(growth * 3.0 ** np.arange(12), years), all_series=True, end=2009
    )
    rows = pd.DataFrame(found["series"])
    assert set(zip(rows.unit, rows.n, strict=True)) == {("% per year", 20)}
    assert list(rows.rate) == pytest.approx([1] * 12, abs=0.05)


@pytest.mark.parametrize(
    ("options", "message"),
    [({"shape": "step"}, "neither column= nor shape="), ({"start": 3000}, "No series can be")],
)
def test_a_table_that_cannot_be_made_is_refused(options, message):
    with pytest.raises(tk.InputError, match=message):
        tk.write_report(tk.datasets.load_table("great_lakes"), all_series=True, **options)
