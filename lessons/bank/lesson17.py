"""Answers to the exercises of lesson 17."""

import numpy as np
import scipy
import trendkit as tk
from trendkit.core.arrays import Floats
from trendkit.learn.exercises import Exercise


def _least(column: str) -> float:
    return float(tk.trend_table(tk.datasets.load_table("great_lakes"))[column].min())


def _ratios(ordered: Floats) -> Floats:
    return len(ordered) * ordered / np.arange(1, len(ordered) + 1)


def _cells_kept(method: str) -> int:
    pvalues = tk.trend_map(tk.datasets.load_grid("pacific_sst"), noise="ar1").pvalue.to_numpy()
    qvalues = scipy.stats.false_discovery_control(pvalues[~np.isnan(pvalues)], method=method)
    return int(np.sum(qvalues <= 0.05))


EXERCISES = {
    "17-lakes": Exercise(
        lambda: _least("qvalue"),
        hint="Call tk.trend_table(lakes), and look at its qvalue column.",
        mistakes={
            "That is the smallest p-value, which takes no account of the other lakes.": (
                lambda: _least("pvalue")
            ),
        },
        rtol=0.02,
        formerly=[(0.1627, 0.1695)],
    ),
    "17-qvalues": Exercise(
        lambda ordered: scipy.stats.false_discovery_control(ordered),
        hint="Work out M p / k, and take a running minimum from the large end.",
        mistakes={
            "Those are the ratios. Replace each by the least from its own place onward.": _ratios,
            "Take the running minimum from the large end, not the small one.": (
                lambda ordered: np.minimum.accumulate(_ratios(ordered))
            ),
            "That is Bonferroni's rule. Divide by the rank as well.": (
                lambda ordered: len(ordered) * ordered
            ),
        },
        cases=[(np.array([0.004, 0.025, 0.028, 0.045, 0.6]),), (np.array([0.03, 0.04, 0.045]),)],
    ),
    "17-any-dependence": Exercise(
        lambda: _cells_kept("by"),
        hint="Drop the land with ~np.isnan, and count the q-values of 0.05 or less.",
        mistakes={'That is Benjamini-Hochberg. Pass method="by".': lambda: _cells_kept("bh")},
        formerly=[(37.6, 38.4)],
    ),
}
