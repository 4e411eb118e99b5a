"""Figures of a `Fit`."""

from __future__ import annotations

from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from trendkit.core.errors import InputError
from trendkit.core.record import as_record
from trendkit.fit.result import Fit
from trendkit.plot.lines import name_axis, positions, series
from trendkit.plot.style import BLUE, GREY, INK, ORANGE


def draw_fit(fit: Fit, ax: Axes | None, band: pd.DataFrame | None, **style: Any) -> Axes:
    parts = fit.to_frame()
    if ax is None or not ax.has_data():
        ax = series(parts.observed.rename(fit.observed.name), ax, color=GREY, linewidth=1)
    series(
        parts.trend.rename(fit.observed.name), ax, **{"linewidth": 2, "label": fit.method, **style}
    )
    if band is not None:
        label = "95% band, relative to the curve's mean"
        shade(band, ax, "" if label in ax.get_legend_handles_labels()[1] else label)
    if ax.get_legend_handles_labels()[0]:
        ax.legend()
    return ax


def draw_rate(rate: pd.DataFrame, ax: Axes | None, **style: Any) -> Axes:
    rate.attrs["quantity"] = "Rate"
    ax = series(rate["rate"], ax, **{"linewidth": 2, **style})
    shade(rate, ax)
    ax.axhline(0, color=INK, linewidth=0.7)
    return ax


def shade(limits: pd.DataFrame, ax: Axes, label: str = "") -> None:
    """Fill between the limits, in the colour of the last line."""
    x, colour = positions(as_record(limits.lower, minimum=1)), ax.lines[-1].get_color()
    ax.fill_between(
        x, limits.lower, limits.upper, color=colour, alpha=0.22, linewidth=0, label=label
    )


def components(fit: Fit) -> np.ndarray:
    """Draw the data, trend, season and residuals of a fit, one above the other.

    Returns the axes, from top to bottom. The season is left out if there is none.

    Examples
    --------
    >>> import trendkit as tk
    >>> len(components(tk.decompose(tk.datasets.load("co2"), 12)))
    4
    """
    if not isinstance(fit, Fit):
        raise InputError("components draws a Fit, such as tk.decompose(y, 12).")
    table = fit.to_frame()
    parts = {"Data": "observed", "Trend": "trend", "Season": "seasonal", "Residual": "residual"}
    if not fit.seasonal.any():
        del parts["Season"]
    _, axes = plt.subplots(len(parts), sharex=True, figsize=(6.4, 1.25 * len(parts) + 0.3))
    for ax, (name, part) in zip(axes, parts.items(), strict=True):
        name_axis(ax, f"{name}\n({getattr(fit, part).attrs.get('unit', '')})".removesuffix("\n()"))
        colour = BLUE if name in ("Data", "Residual") else ORANGE
        series(table[part], ax, color=colour, linewidth=1)
        ax.label_outer()
    return axes
