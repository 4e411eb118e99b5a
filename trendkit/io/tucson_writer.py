"""Write ring widths in the Tucson format."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd

from trendkit.core.errors import InputError, held_warnings, name_some, naming, warn
from trendkit.core.record import as_record
from trendkit.core.table import as_table
from trendkit.io.files import FilePath, write_text
from trendkit.io.tucson import COUNTS_PER_MM, parse

_MISSING = -999


def write_rwl(rings: pd.DataFrame, path: FilePath) -> None:
    """Write ring widths as a Tucson file, which `read_rwl` reads back as the same table.

    The file counts in 0.01 mm if that loses nothing, and otherwise in 0.001 mm. A missing ring
    inside a series is written as -999. If the write fails, an existing file is left as it was.

    Parameters
    ----------
    rings : DataFrame
        Widths in mm, indexed by year, with a column for each series. Other programs need IDs of
        eight characters or fewer. Lines in ``attrs["header"]`` are written first.
    path : str or Path
        Where to write.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> file = pathlib.Path(tempfile.mkdtemp(), "site.rwl")
    >>> write_rwl(pd.DataFrame({"OAK01": [1.2, 0.95]}, index=[1997, 1998]), file)
    >>> print(file.read_text(), end="")
    OAK01   1997   120    95   999
    """
    table = as_table(rings)
    if "sample_depth" in table.columns:
        raise InputError(
            "The column sample_depth counts series, and would be read as ring widths. Save a "
            "chronology with to_csv, or drop that column."
        )
    series = {str(name): _whole_years(name, y) for name, y in table.items()}
    widths = pd.concat(series.values()).dropna().to_numpy()
    counts = np.round(widths * 1000)
    if not np.allclose(widths * 1000, counts, rtol=0, atol=1e-3):
        warn("The format counts in 0.001 mm, so the widths were rounded to that.")
    # Other programs stop at a width of 9.99 mm, which looks like the end marker.
    marker = 999 if not np.any(counts % 10) and 9990 not in counts else -9999
    lines = list(rings.attrs.get("header", []))
    for name, y in series.items():
        lines += _lines(name, y, marker)

    try:
        with held_warnings():
            names = parse("\n".join(lines).split("\n")).columns
    except InputError:
        names = pd.Index([])
    if list(names) != list(series):
        suspects = [name for name in series if not name.isalnum() or len(name) > 8] or list(series)
        raise InputError(
            f"These IDs would not be read back as they are: {name_some(map(repr, suspects))}. "
            "Rename them with up to eight letters and digits."
        )
    if long := [name for name in series if len(name) > 8]:
        warn(f"Other programs may not read IDs of more than eight characters: {name_some(long)}.")
    write_text(path, "\n".join(lines) + "\n")


def _whole_years(name: object, y: pd.Series) -> pd.Series:
    """One value for each year from the first ring to the last."""
    with naming(name):
        record = as_record(y, minimum=1).observed()
        not_years = record.axis.dated or record.axis.backward
        if not_years or np.any(record.time % 1) or np.abs(record.time).max() > 9999:
            raise InputError("the index must be whole years, from -9999 to 9999.")
        if (bad := (record.values < 0) | (record.values >= 100)).any():
            raise InputError(
                f"widths must be 0 to 99.999 mm, and are not in {name_some(record.labels[bad])}."
            )
    years = record.time.astype(int)
    return pd.Series(record.values, years).reindex(range(years[0], years[-1] + 1))


def _lines(name: str, y: pd.Series, marker: int) -> Iterator[str]:
    counts = [*(y * COUNTS_PER_MM[marker]).round().fillna(_MISSING).astype(int), marker]
    year = int(y.index[0])
    while counts:
        room = 10 - year % 10
        fits = len(name) <= (7 if year <= -1000 else 8)
        opening = f"{name}{year:{12 - len(name)}}" if fits else f"{name}  {year} "
        yield opening + "".join(f"{count:6}" for count in counts[:room])
        counts, year = counts[room:], year + room
