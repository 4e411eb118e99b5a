"""The sentences that go with the page's figures and checks."""

import numpy as np

from trendkit.core.summary import number
from trendkit.report.analysis import Analysis
from trendkit.report.summary import Summary
from trendkit.report.units import amount

_FAMILIES = {
    "ar1": "AR(1)",
    "ar1_plus_white": "AR(1) plus white",
    "fractional": "long-memory",
    "wave": "damped-wave",
    "quick_plus_slow": "quick plus slow",
}


def shape(s: Summary) -> str:
    data = f"The grey line shows the {s.means.name or 'values'}"
    data += ", less the season" * bool(s.means.tested.period)
    data += ", on a logarithmic axis" * s.units.logs
    if s.shape.levels:
        return f"{data}. The bands are 95% confidence intervals for the levels."
    return (
        f"{data}. The band is a 95% confidence interval for the smoothed trend at each time, "
        "relative to its own mean over the record, and allowing for serial correlation. It "
        "leaves out the doubt about that mean, and rounds off any sharp corner."
    )


def rate(s: Summary) -> str:
    text = (
        "The slope of the smooth trend, with its 95% confidence interval at each time. Near "
        "either end it is an average over the last stretch, and lags any recent change."
    )
    return text + " A step shows here as a hump, which is no real rate." * (s.shape.kind == "step")


def season(a: Analysis) -> str:
    if not a.tested.period:
        return "No season was allowed for. If there is one, set the period."
    seasons = a.smooth.params["seasons"]
    size = amount(np.nanmax(seasons) - np.nanmin(seasons), a.tested.seen.unit)
    opening = "The values have a yearly cycle, so they were averaged by month. " * a.tested.averaged
    return (
        f"{opening}The season has {a.tested.seasons.count} steps, and on average spans {size} "
        "from its low to its high. Every test here allows for it."
    )


def persistence(a: Analysis) -> str:
    weights = a.careful.details["weights"]
    if not any(weights.values()):
        return "The values lie exactly on a line, so there is no noise to describe."
    strength = "little" if a.rho < 0.2 else "moderate" if a.rho < 0.6 else "strong"
    family = max(weights, key=weights.__getitem__)
    return (
        f"Around one straight line, the lag-one serial correlation is {a.rho:.2f}: {strength} "
        "persistence. A bend or a step in the trend raises that number too. The test of the line "
        f"gave most weight ({weights[family]:.0%}) to {_FAMILIES[family]} noise."
    )


def comparison(a: Analysis, s: Summary) -> str:
    if np.ptp(a.plain.ci) == 0:
        return "With no noise, all three find the same line."
    ratio = number(np.ptp(a.careful.ci) / np.ptp(a.plain.ci), 2)
    text = (
        "The t-test and the plain Mann-Kendall test assume that every value is independent "
        f"evidence. trend_test does not, and its interval is {ratio} times as wide as the t-test's."
    )
    if s.shape.kind != "line" or s.scale != "plain":
        why = f"has a {s.shape.kind}" if s.shape.kind != "line" else f"needs the {s.scale} scale"
        return f"{text} But the record {why}, so report the finding at the top, not these slopes."
    if a.careful.pvalue >= 0.05 and min(a.plain.pvalue, a.ranks.pvalue) < 0.05:
        return (
            f"{text} A plain test calls this trend significant, but persistent noise could "
            "explain it. Report trend_test."
        )
    if a.careful.pvalue < 0.05 and max(a.plain.pvalue, a.ranks.pvalue) >= 0.05:
        return (
            f"{text} Only some of the tests find a trend. Look for an outlier or a bend before "
            "you rely on it."
        )
    return f"{text} All three reach the same verdict at the 5% level; report trend_test."


def checks(a: Analysis) -> str:
    if a.checks.empty:
        return "There are no residuals to check."
    if a.checks.pvalue["shapiro"] < 0.01:
        return (
            "The residuals from one straight line do not look normal. A bend or a step can cause "
            "that. Heavy tails do trend_test little harm, but one outlier can move its slope."
        )
    return "The residuals from one straight line show no clear departure from a normal curve."
