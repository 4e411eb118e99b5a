"""A test for trend in every column of a table."""

from __future__ import annotations

from typing import Any

import pandas as pd

from trendkit.core.options import between
from trendkit.core.record import Times
from trendkit.identify.trend_test import trend_test
from trendkit.many.batch import FIELDS, Batch, Test
from trendkit.many.overview import false_discovery_rates, look_over
from trendkit.many.series import as_numbers, open_table


def trend_table(
    frame: pd.DataFrame,
    test: Test = trend_test,
    *,
    fdr: float = 0.05,
    time: Times = None,
    **options: Any,
) -> pd.DataFrame:
    """Test every column of a table for trend, each with its own gaps.

    Among many tests, some small p-values are luck. The verdict therefore follows Benjamini and
    Hochberg: on average, at most a share `fdr` of the series called significant are false
    discoveries. That holds only as far as the test's own p-values are honest.

    The verdict needs very small p-values, which `trend_test` seldom gives a short record: with a
    few decades it may find nothing. If you have grounds for it, ``noise="ar1"`` finds far more.

    Parameters
    ----------
    frame : DataFrame
        A row for each time and a column for each series.
    test : function
        `trend_test`, `ols_trend` or `mann_kendall`. These run on all the series at once, apart
        from the corrections for persistence, which take each in turn.
    fdr : float
        The false discovery rate to allow.
    time : array or str, optional
        Numbers or dates, one for each row, or the name of the column that holds them. The default
        is the index; or, if that only counts rows, a column of dates or one named like ``year``.
    **options
        Passed to the test, such as ``period=12`` or ``level=0.9``.

    Returns
    -------
    DataFrame
        A row for each series. ``slope``, ``lower``, ``upper``, ``pvalue`` and ``n`` are as the test
        gives for it alone, or NaN if it has too few values. ``qvalue`` is the least `fdr` at which
        it is ``significant``. ``caution`` is True where the test would warn of that series, of a
        random walk, a yearly cycle, yearly means that disagree, or a value such as -999.
        ``attrs["unit"]`` is the unit of the slopes, and ``attrs["prior"]`` names the prior of
        `trend_test`.

    References
    ----------
    Benjamini, Y. and Hochberg, Y. (1995). "Controlling the false discovery rate: a practical and
    powerful approach to multiple testing". *Journal of the Royal Statistical Society, Series B*
    57(1), 289-300.

    Examples
    --------
    >>> import trendkit as tk
    >>> lakes = tk.datasets.load_table("great_lakes")
    >>> [int(trend_table(lakes, test).significant.sum()) for test in (tk.ols_trend, tk.trend_test)]
    [3, 0]
    """
    (frame, record), fdr = open_table(frame, time), between("fdr", fdr, 0, 1)
    batch, values = Batch.prepare(test, options, record, {}), as_numbers(frame).T
    look_over(batch, values)
    table = pd.DataFrame(batch(values), frame.columns, list(FIELDS)).astype(
        {"n": int, "caution": bool}
    )
    qvalue = false_discovery_rates(table.pvalue.to_numpy())
    table = table.assign(qvalue=qvalue, significant=qvalue <= fdr, caution=table.pop("caution"))
    table.attrs["unit"] = f"{frame.attrs.get('unit', '')} {record.axis.rate}".strip()
    table.attrs |= batch.provenance
    return table
