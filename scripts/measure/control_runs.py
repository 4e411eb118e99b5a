"""Unforced runs of climate models: realistic noise in which there is no trend to find.

The runs are not ours to ship. The modelling centres of CMIP6 made them, and their yearly global
temperatures are in data/piControl/piControl.csv of github.com/tristramwalsh/global-warming-index.
Set CONTROL_RUNS to the path of that file.
"""

import os
import sys
from collections.abc import Iterable
from functools import cache

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view
from scipy import signal

from trendkit.core.arrays import Floats

TUNING_CENTRES = {"BCC", "CAMS", "CCCma", "CNRM-CERFACS", "CSIRO", "CSIRO-ARCCSS", "NCAR", "THU"}


def are_at_hand() -> bool:
    return "CONTROL_RUNS" in os.environ


@cache
def runs(tuned_on: bool, variable: str = "tas") -> dict[str, Floats]:
    """The models of the centres that the prior was tuned on, or those of all the others.

    Each model gives its longest run, from 200 to 1,000 years, less its own line, which is drift.
    `variable` is "tas" for temperature, "rlut" for outgoing heat or "rsut" for reflected sunlight.
    """
    if not are_at_hand():
        sys.exit(__doc__)
    table = pd.read_csv(os.environ["CONTROL_RUNS"], index_col=0).filter(like=f"_{variable}_")
    found = {}
    for name, years in table.count().sort_values(kind="stable").items():
        centre, model, *_ = name.split("_")
        if years >= 200 and (centre in TUNING_CENTRES) == tuned_on:
            found[model] = signal.detrend(table[name].dropna().to_numpy()[:1000])
    return dict(sorted(found.items()))


def stretches(records: Iterable[Floats], n: int, stride: int) -> Floats:
    """A row for each stretch of n values. One begins at every `stride` values of each record."""
    return np.vstack([sliding_window_view(record, n)[::stride] for record in records])


def spectra() -> pd.DataFrame:
    """For each model that was left out of the tuning, its mean power in octaves of frequency.

    The heading is an octave's longest period, in years. The first octave's power is 1.
    """
    rows = {}
    for model, run in runs(tuned_on=False).items():
        frequency, power = signal.periodogram(run, window=("tukey", 0.2))
        longest = 2 ** np.ceil(np.log2(1 / frequency[1:-1])).clip(2, 8).astype(int)
        by_octave = pd.Series(power[1:-1]).groupby(longest).mean()
        rows[model] = by_octave / by_octave.iloc[0]
    return pd.DataFrame(rows).T.rename_axis("model")


if __name__ == "__main__":
    print(spectra().to_csv(float_format="%.3g"), end="")
