"""The report's figures, as pictures that can stand inside a page."""

import base64
import io
import textwrap
import threading
import warnings
from collections.abc import Callable
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from trendkit import plot
from trendkit.core.arrays import Floats
from trendkit.plot.lines import name_axis, positions
from trendkit.plot.style import STYLE
from trendkit.report.analysis import Analysis
from trendkit.report.summary import Summary

_NAMES = {"line": "straight line", "bend": "joined lines", "curve": "stretches", "step": "steps"}
# pyplot's style and Python's warning filters are shared, and two threads would tangle them.
_ONE_AT_A_TIME = threading.Lock()


def picture(draw: Callable[[], Any]) -> str:
    """Run a drawing function, and return its figure as a data address."""
    with _ONE_AT_A_TIME, plt.style.context(STYLE), plt.ioff(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|constrained_layout not applied")
        figure = np.ravel(draw())[0].figure
        try:
            figure.savefig(buffer := io.BytesIO(), format="png", metadata={"Software": None})
        finally:
            plt.close(figure)
    return f"data:image/png;base64,{base64.b64encode(buffer.getvalue()).decode()}"


def shape(s: Summary) -> Axes:
    ax, x = _frame(s, (6.4, 3.4))
    found = s.shape
    shown: Callable[[Any], Floats] = np.exp if s.units.logs else np.asarray
    values = s.adjusted
    ax.plot(x, shown(values), color=plot.GREY, linewidth=1, marker="." * (len(x) < 80))
    band: dict[str, Any] = {"color": plot.BLUE, "alpha": 0.22, "linewidth": 0}
    after = [change.place + 1 for change in found.changes if found.kind == "step"]
    if found.levels:
        for part, level in zip(np.split(x, after), found.levels, strict=True):
            shading = ax.fill_between(part, shown(level.lower), shown(level.upper), **band)
        shading.set_label("95% band")
    else:
        ax.fill_between(
            x, shown(s.band.lower), shown(s.band.upper), label="95% band, about its mean", **band
        )
        ax.plot(x, shown(s.band.trend), color=plot.BLUE, linewidth=1.2, label="smooth trend")
    broken = np.insert(shown(found.trend), after, np.nan)
    ax.plot(np.insert(x, after, x[after]), broken, color=plot.ORANGE, label=_NAMES[found.kind])
    ax.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=3, borderaxespad=0)
    if s.units.logs:
        ax.set_yscale("log")
        decades = np.ptp(values) / np.log(10)
        ticks = (1,) if decades > 3 else (1, 2, 5) if decades > 1 else (1, 1.5, 2, 3, 5, 7)
        ax.yaxis.set(major_locator=LogLocator(subs=ticks), minor_formatter=NullFormatter())
    return _plain_numbers(ax)


def rate(s: Summary) -> Axes:
    ax, x = _frame(s, (6.4, 2.5))
    middle, lower, upper = np.transpose([s.units.rate(row) for row in s.rate.to_numpy()])
    ax.fill_between(x, lower, upper, color=plot.BLUE, alpha=0.22, linewidth=0)
    ax.plot(x, middle, color=plot.BLUE)
    ax.axhline(0, color=plot.INK, linewidth=0.8)
    name_axis(ax, s.units.of_rate if s.units.of_change else f"Change {s.units.of_rate}")
    return _plain_numbers(ax)


def data(y: pd.Series) -> Axes:
    width, marker = 1.2 if len(y) < 400 else 0.6, "." if y.count() < 60 else ""
    return _plain_numbers(_shorter_label(plot.series(y, linewidth=width, marker=marker)))


def season(a: Analysis) -> object:
    _, ax = plt.subplots(figsize=(6.4, 2.2))
    series, cycle = a.tested.series, a.smooth.params["seasons"]
    if len(cycle) == 12 and a.tested.seen.axis.months == 1:
        ax.bar(
            range(12), np.roll(cycle, series.index[0].month - 1), tick_label=list("JFMAMJJASOND")
        )
        ax.set_xlabel("Month")
    else:
        ax.stairs(cycle, fill=True)
        ax.set_xlabel("Steps into the cycle, from the first value")
    name_axis(ax, f"Season ({a.tested.seen.unit})".removesuffix(" ()"))
    return ax


def _frame(s: Summary, size: tuple[float, float]) -> tuple[Axes, np.ndarray]:
    """Empty axes, labelled as for the record, and the place of each mean along them."""
    seen, ax = s.means.tested.seen, plt.subplots(figsize=size)[1]
    plot.series(s.means.tested.series.iloc[[0, -1]], ax).lines[0].remove()
    ax.relim()
    places = positions(seen)
    first, last = places[s.means.first], places[s.means.last]
    return _shorter_label(ax), first + (last - first) / 2


def _shorter_label(ax: Axes) -> Axes:
    name_axis(ax, textwrap.fill(ax.get_ylabel(), 32, max_lines=2, placeholder=" …"))
    return ax


def _plain_numbers(ax: Axes) -> Axes:
    """Write 2 billion, where matplotlib would put 1e9 in a corner."""

    def tick(value: float, _: object) -> str:
        for size, word in ((1e12, "trillion"), (1e9, "billion"), (1e6, "million")):
            if abs(value) >= size:
                return f"{value / size:,.10g} {word}".replace("-", "−")
        return f"{value:,.10g}".replace("-", "−")

    if ax.get_yscale() == "log" or np.abs(ax.get_ylim()).max() >= 1e6:
        ax.yaxis.set_major_formatter(FuncFormatter(tick))
    return ax
