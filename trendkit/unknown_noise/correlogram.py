"""Check the noise that a test has fitted against the record's own correlogram."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from trendkit.core.options import whole_number
from trendkit.noise.correlation import autocorrelation, pair_counts
from trendkit.unknown_noise.design import Design
from trendkit.unknown_noise.regression import Regressions
from trendkit.unknown_noise.simulation import draw_noise

_RECORDS = 600


@dataclass(frozen=True, eq=False)
class FittedNoise:
    fits: Regressions
    design: Design

    def correlogram(self, max_lag: int | None) -> pd.DataFrame:
        design, clock = self.design, self.design.clock
        rows, block = len(clock), design.block
        steps = (
            np.arange(rows)
            if design.axis.steps is None
            else np.rint(clock - clock[0]).astype(np.int64)
        )
        steps = steps if np.all(np.diff(steps) > 0) else np.arange(rows)
        lags = int(np.clip(rows // 4, 3, 40))
        if max_lag is not None:
            lags = max(
                1, round(whole_number("max_lag", max_lag, 1, int(block * (rows - 1))) / block)
            )

        rng = np.random.default_rng(0)  # Fixed, so that the same record always gets the same range.
        drawn = draw_noise(self.fits, clock, _RECORDS, rng)
        series = np.hstack([design.average(self.fits.residual), drawn])
        q = np.linalg.qr(design.matrix)[0]
        series -= q @ (q.T @ series)
        observed, *simulated = (autocorrelation(each, steps, lags) for each in series.T)

        fitted, lower, upper = np.quantile(simulated, [0.5, 0.025, 0.975], axis=0)
        table = pd.DataFrame(
            {"observed": observed, "fitted": fitted, "lower": lower, "upper": upper}
        )
        lag = pd.Index(np.rint(block * np.arange(lags + 1)).astype(int), name="lag")
        return table.set_axis(lag)[pair_counts(steps, lags) > 0].iloc[1:]
