"""Draw the prior for the methods page: python -m scripts.measure.prior_picture"""

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.figure import Figure

import trendkit as tk
from scripts.measure.timing import TABLES
from trendkit.unknown_noise.prior import PRIOR, Candidate, Wave

KINDS = ("Quick AR(1) alone", "Wave alone", "Slow alone", "AR(1) plus slow", "Wave plus slow")


def kind(candidate: Candidate) -> str:
    if candidate.share == 1:
        return "Slow alone"
    if candidate.share == 0:
        return "Wave alone" if isinstance(candidate.quick, Wave) else "Quick AR(1) alone"
    return "Wave plus slow" if isinstance(candidate.quick, Wave) else "AR(1) plus slow"


def inflation(candidate: Candidate, n: int = 100) -> float:
    """The variance of a least-squares slope in this noise, over that in white noise."""
    t = np.arange(n) - (n - 1) / 2
    return float(t @ candidate.correlation(np.abs(t[:, None] - t)) @ t / (t @ t))


def draw() -> Figure:
    tk.plot.use_style()
    figure, (top, bottom) = plt.subplots(2, figsize=(6.4, 6.6), height_ratios=[2, 3])
    lags = np.linspace(0, 20, 201)[10:]
    colours = (tk.plot.BLUE, tk.plot.GREEN, tk.plot.INK, tk.plot.GREY, tk.plot.ORANGE)
    for name, colour, marker in zip(KINDS, colours, "os^Dv", strict=True):
        members = [each for each in PRIOR if kind(each) == name]
        percent = [100 * each.probability for each in members]
        for each, weight in zip(members, percent, strict=True):
            top.plot(lags, each.correlation(lags), color=colour, linewidth=0.6 * np.sqrt(weight))
        label = f"{name}: {sum(percent):.0f}%"
        bottom.plot([inflation(each) for each in members], percent, marker, c=colour, label=label)
    top.set(xlabel="Lag (steps)", ylabel="Autocorrelation", xticks=[1, 5, 10, 15, 20])
    bottom.set(xscale="log", yscale="log", ylabel="Prior probability (%)")
    bottom.set_xlabel("Variance of a slope over 100 values, relative to white noise")
    for axis in (bottom.xaxis, bottom.yaxis):
        axis.set_major_formatter("{x:g}")
    figure.legend(loc="outside lower center", ncols=2)
    return figure


if __name__ == "__main__":
    draw().savefig(TABLES / "prior.png", dpi=170, metadata={"Software": None})
