"""What the record does, in the sentences that open the page and the paragraph."""

import re

import numpy as np

from trendkit.report.shape import LEVEL, Change
from trendkit.report.summary import Summary
from trendkit.report.units import Estimate, duration, p_equals, span_of
from trendkit.unknown_noise.search import shortest_stretch

_SPELT_OUT = "95% confidence interval"


def opening(s: Summary, name: str) -> list[str]:
    if name == "the series":
        name = "The series"
    elif not re.fullmatch(r"[A-Z][^_;|]*[^A-Z]", name) or re.search(r"\.\w{2,4}$", name):
        name = f"The series “{name}”"  # A column's or a file's name cannot begin a sentence.
    span = f"from {span_of(s.means.tested.series, s.means.tested.seen.axis)}"
    describe = {"line": _line, "bend": _bends, "curve": _curve, "step": _steps}[s.shape.kind]
    sentences = [too_short(s), *describe(s, name, span), _at_the_end(s), random_walk(s)]
    return [sentence for sentence in sentences if sentence]


def too_short(s: Summary) -> str:
    if not s.means.tested.too_short:
        return ""
    return (
        f"This record covers only {duration(np.ptp(s.means.tested.seen.elapsed))}, too short to "
        "separate a trend from a seasonal cycle, so the changes in it are no evidence of a "
        "long-term trend."
    )


def random_walk(s: Summary) -> str:
    if s.walk_pvalue is None or s.means.tested.too_short:
        return ""
    what = {"line": "trend", "step": "step"}.get(s.shape.kind, "change of rate")
    return (
        "The tests assume stationary noise. The residuals are also consistent with a random walk "
        f"(a unit root), under which the {what} would not be significant "
        f"({p_equals(s.walk_pvalue)})."
    )


def _line(s: Summary, name: str, span: str) -> list[str]:
    rate, p, shape = s.units.rate(s.slope), f"; {p_equals(s.line.pvalue)}", s.shape
    if s.line.pvalue < LEVEL:
        text = f"{name} {_verb(rate)} {span}, by {_size(s, rate, _SPELT_OUT, p)}."
    else:
        text = (
            f"{name} showed no significant trend {span}: the slope was "
            f"{rate.words(s.units.of_rate, _SPELT_OUT, p)}, and no rate in that interval can be "
            "ruled out."
        )
    if s.means.tested.too_short:
        whole = s.units.change(s.slope, np.ptp(s.means.tested.seen.elapsed))
        text += f" Over the record that comes to {whole.words(s.units.of_change)}."
    if shape.pvalue is None:
        return [text, "There are too few values to look for a change point."]
    p = p_equals(shape.pvalue)
    if shape.pvalue < LEVEL:
        return [text, f"That is only an average: the record departs from a straight line ({p})."]
    if shape.rival:
        return [
            text,
            f"No change point was significant against the line ({p}), but a step after "
            f"{_listed([s.means.date(change.place) for change in shape.rival])} fits as well, so "
            "the record cannot tell a gradual change from an abrupt one.",
        ]
    return [text, f"There was no significant bend or step ({p})."]


def _bends(s: Summary, name: str, span: str) -> list[str]:
    dates = _listed([f"about {_dated(s, change)}" for change in s.shape.changes])
    *earlier, last = _stretches(s)
    return [
        f"{name} changed its rate {dates}, in a record {span} ({_evidence(s)}).",
        _latest(s, last),
        f"The rate had been {_listed([_rate_in(s, *stretch) for stretch in earlier])}.",
        _short_last_stretch(s),
    ]


def _short_last_stretch(s: Summary) -> str:
    count = len(s.means.values)
    if count - 1 - s.shape.changes[-1].place > shortest_stretch(count):
        return ""
    return (
        "The last stretch is the shortest that the search allows, so its rate may be far from "
        "the lasting one."
    )


def _curve(s: Summary, name: str, span: str) -> list[str]:
    first, *_, last = _stretches(s)
    before, now = first[1], last[1]
    if now.sign and before.sign == -now.sign:
        course = f"{_verb(before)} and then {_verb(now)}"
    elif abs(now.value) > abs(before.value) and now.sign:
        course = f"{_verb(now)} at a steepening rate"
    elif before.sign and now.sign in (0, before.sign):
        course = f"{_verb(before)} at a slowing rate" if now.sign else f"{_verb(before)} at first"
    else:
        course = "followed a curve"
    return [
        f"{name} {course} {'in a record ' * ('rate' not in course)}{span} ({_evidence(s)}).",
        _latest(s, last),
        f"The rate had been {_rate_in(s, *first)}.",
        "These stretches summarise a curve; their dates are not events.",
    ]


def _steps(s: Summary, name: str, span: str) -> list[str]:
    shape, units = s.shape, s.units
    assert shape.beside_steps
    jumps = [units.change(jump) for jump in shape.jumps]
    levels = [units.level(level) for level in shape.levels]
    rises = np.diff([level.value for level in levels]) if levels else [j.value for j in jumps]
    ways = ["up" if rise > 0 else "down" for rise in rises]
    dates = [f"{way} after {_dated(s, at)}" for way, at in zip(ways, shape.changes, strict=True)]
    them = "the steps" if len(jumps) > 1 else "the step"
    rate, p = units.rate(s.slope), f"; {p_equals(shape.beside_steps.pvalue)}"
    text = f"{name} stepped {_listed(dates)}, in a record {span} ({_evidence(s)})."
    if levels:
        sizes = " to ".join(level.words(units.of_values) for level in levels)
        return [
            text,
            f"Its {'geometric ' * units.logs}mean went from {sizes}.",
            f"Apart from {them} there was no significant trend: "
            f"{rate.words(units.of_rate, after=p)}.",
        ]
    return [
        text,
        f"It shifted by {_listed([jump.words(units.of_change) for jump in jumps])}.",
        f"Apart from {them} it {_verb(rate)} by {_size(s, rate, after=p)}.",
    ]


def _at_the_end(s: Summary) -> str:
    """Nothing, unless the stated rate is a poor guide to the latest."""
    end = Estimate(*s.rate.iloc[-1])
    apart = max(end.lower - s.slope.upper, s.slope.lower - end.upper)
    departs = s.shape.kind == "line" and s.shape.pvalue is not None and s.shape.pvalue < LEVEL
    if s.shape.kind == "step" and s.shape.changes[-1].place > 0.7 * len(s.means.values):
        return ""  # The curve is still climbing the step.
    if not (departs or (s.slope.sign and apart > 0.1 * abs(s.slope.value))):
        return ""
    rate = s.units.rate(end).words(s.units.of_rate)
    return f"At the end of the record, the slope of a smoothing spline was {rate}."


def _stretches(s: Summary) -> list[tuple[str, Estimate]]:
    dates = [s.means.date(change.place) for change in s.shape.changes]
    dates = [s.means.date(0, end=False), *dates, s.means.date(-1)]
    return [
        (f"{start} to {end}", s.units.rate(slope))
        for start, end, slope in zip(dates, dates[1:], s.shape.slopes, strict=False)
    ]


def _latest(s: Summary, stretch: tuple[str, Estimate]) -> str:
    span, rate = stretch
    if rate.sign:
        return f"From {span} it {_verb(rate)} by {_size(s, rate)}."
    return f"From {span} it had no significant trend: {rate.words(s.units.of_rate)}."


def _rate_in(s: Summary, span: str, rate: Estimate) -> str:
    return f"{rate.words(s.units.of_rate)} from {span}"


def _dated(s: Summary, change: Change) -> str:
    place, earliest, latest = map(s.means.date, change)
    if s.means.name not in ("", "yearly means"):  # The change may lie anywhere in a block.
        earliest = s.means.date(change.earliest, end=False)
        latest = s.means.date(change.latest + 1)
    return place if earliest == latest else f"{place} (95% CI {earliest} to {latest})"


def _evidence(s: Summary) -> str:
    assert s.shape.pvalue is not None
    p = p_equals(s.shape.pvalue)
    if "shape" in s.asked:
        return f"a shape that we chose; for any change point against one straight line, {p}"
    return f"{p} against one straight line"


def _size(s: Summary, rate: Estimate, label: str = "95% CI", after: str = "") -> str:
    return rate.size().words(s.units.of_rate, label, after)


def _verb(rate: Estimate) -> str:
    return "rose" if rate.value > 0 else "fell"


def _listed(items: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(items[:-1]), items[-1]]))
