"""read_series against pandas on a million rows, each reading in a fresh process."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
import psutil

from scripts.measure.timing import peak_memory

_ROWS = 10**6
_PROGRAM = """
import sys, time, pandas as pd, trendkit as tk
file, start = sys.argv[1], time.perf_counter()
values = {}
print(time.perf_counter() - start, values.sum(), flush=True)
"""


def _files() -> Iterator[tuple[str, pd.DataFrame, dict[str, str], str]]:
    """A name, the table, how it is saved, and what pandas must be told."""
    times = pd.date_range("2000", periods=_ROWS, freq="10min")
    values = np.random.default_rng(0).normal(20, 5, _ROWS).round(2)
    dated = pd.DataFrame({"time": times, "value": values})
    yield "ISO dates", dated, {}, "parse_dates=['time']"
    german = {"sep": ";", "decimal": ",", "date_format": "%d.%m.%Y %H:%M"}
    yield "Day first, decimal commas", dated, german, f"parse_dates=['time'], **{german}"
    parts = {part: getattr(times, part) for part in ("year", "month", "day", "hour", "minute")}
    yield "Year to minute in five columns", pd.DataFrame({**parts, "value": values}), {}, ""
    yield "Times that are numbers", dated.assign(time=np.arange(_ROWS) / 4), {}, ""


def _measure(code: str, file: Path) -> tuple[float, float, int]:
    """The least time of three runs, the sum of the values, and the peak memory."""
    runs = []
    for _ in range(3):
        command = [sys.executable, "-c", _PROGRAM.format(code) + "input()", str(file)]
        with psutil.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as child:
            said: list[bytes] = []
            peak = peak_memory(lambda: said.append(child.stdout.readline()), [child])  # noqa: B023
            child.communicate(b"\n")
        taken, total = map(float, said[0].split())
        runs.append((taken, total, peak))
    return min(runs)


def reading() -> Iterator[list[str]]:
    yield ["File", "pandas (s)", "trendkit (s)", "Ratio", "pandas (MB)", "trendkit (MB)"]
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "long.csv")
        for name, table, saved_as, told in _files():
            table.to_csv(file, index=False, **saved_as)
            theirs, total, their_peak = _measure(f"pd.read_csv(file, {told})['value']", file)
            ours, our_total, our_peak = _measure("tk.read_series(file)", file)
            np.testing.assert_allclose(our_total, total, rtol=1e-12)
            figures = [f"{theirs:.2f}", f"{ours:.2f}", f"{ours / theirs:.1f}"]
            yield [name, *figures, f"{their_peak / 1e6:.0f}", f"{our_peak / 1e6:.0f}"]
