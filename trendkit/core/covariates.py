"""Match other drivers to the values of a record."""

from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from trendkit.core.errors import InputError, held_warnings, name_some, naming
from trendkit.core.labels import read_labels
from trendkit.core.limits import MOST_TERMS, check_size
from trendkit.core.matching import found_in, on_labels
from trendkit.core.options import real_numbers
from trendkit.core.record import Record, as_record
from trendkit.core.values import as_floats

Covariates: TypeAlias = pd.DataFrame | pd.Series | Mapping[Any, Any] | ArrayLike | None


def with_covariates(record: Record, covariates: Covariates) -> tuple[Record, pd.DataFrame]:
    """The rows that have a value and every covariate, and the covariates there."""
    if covariates is None:
        seen = record.observed()
        return seen, pd.DataFrame(np.empty((len(seen), 0)))
    table = matched(record, covariates)
    complete = table.notna().all(axis=1).to_numpy() & ~np.isnan(record.values)
    if complete.sum() < 3:
        raise InputError(
            f"Only {complete.sum()} times have a value and every covariate. The values begin at "
            f"{name_some(record.labels[:1])}: give the covariates the same kind of index."
        )
    return record.take(complete), _with_dummies(table[complete])


def _with_dummies(table: pd.DataFrame) -> pd.DataFrame:
    """A factor becomes a column of zeros and ones for each level that occurs, but the first."""
    parts = []
    for name, column in table.items():
        if not isinstance(column.dtype, pd.CategoricalDtype):
            parts.append(column.to_frame())
            continue
        column = column.cat.remove_unused_categories()
        levels = column.cat.categories
        if not 1 < len(levels) <= min(len(column) // 2, MOST_TERMS):
            raise InputError(
                f"Covariate {name} has {len(levels)} levels among {len(column)} values. It needs "
                f"two or more, but no more than half the values, or {MOST_TERMS:,}."
            )
        check_size(f"The record's length times the levels of {name}", len(column) * len(levels))
        dummies = pd.get_dummies(column, drop_first=True, dtype=float)
        parts.append(
            dummies.set_axis([f"{name}: {x} against {levels[0]}" for x in levels[1:]], axis=1)
        )
    return pd.concat(parts, axis=1)


def matched(record: Record, covariates: Covariates) -> pd.DataFrame:
    """A column for each covariate, and a row for each of the record's times."""
    if isinstance(covariates, pd.DataFrame | Mapping):
        named = list(covariates.items())
    elif isinstance(covariates, pd.Series) or hasattr(covariates, "coords"):
        named = [(getattr(covariates, "name", None), covariates)]
    elif _as_factor(covariates) is not None:
        named = [(None, covariates)]
    else:
        array = real_numbers("covariates", covariates)
        named = [(None, array)] if array.ndim != 2 else list(enumerate(array.T))
    names = ["covariate" if name is None else name for name, _ in named]
    if not names or len(set(names)) < len(names):
        raise InputError("covariates must hold one series or more, each with its own name.")
    columns: dict[Any, Any] = {}
    for name, (_, series) in zip(names, named, strict=True):
        with naming(name, kind="Covariate"):
            if (factor := _as_factor(series)) is None:
                columns[name] = _on_rows(record, series)
            else:
                columns[name] = _factor_on_rows(record, factor, getattr(series, "index", None))
    return pd.DataFrame(columns, record.labels)


def _as_factor(values: Any) -> pd.Categorical | None:
    """Categories, or words. Text with any number in it is a column of numbers with a fault."""
    if isinstance(getattr(values, "dtype", None), pd.CategoricalDtype):
        return pd.Categorical(values)
    if not isinstance(values, pd.Series | pd.Index | np.ndarray | list | tuple):
        return None
    if (
        getattr(values, "ndim", 1) != 1
        or getattr(values, "dtype", np.dtype(object)).kind not in "OU"
    ):
        return None
    present = pd.Series(list(values), dtype=object).dropna()
    is_text = len(present) and all(isinstance(each, str) for each in present)
    if is_text and pd.to_numeric(present, errors="coerce").isna().all():
        return pd.Categorical(list(values))
    return None


def _factor_on_rows(record: Record, factor: pd.Categorical, index: Any) -> pd.Categorical:
    """It is matched to the record as any covariate is, by the numbers of its levels."""
    numbers = np.where(factor.isna(), np.nan, factor.codes)
    found = _on_rows(record, pd.Series(numbers, index) if isinstance(index, pd.Index) else numbers)
    return pd.Categorical.from_codes(np.nan_to_num(found, nan=-1).astype(int), factor.categories)


def _on_rows(record: Record, series: Any) -> np.ndarray:
    if not (isinstance(series, pd.Series) or hasattr(series, "coords")):
        if np.shape(series) != (len(record),):
            raise InputError(f"Give one number for each of the {len(record)} values, or a Series.")
        return as_floats(pd.Series(series), pd.RangeIndex(len(record)))[record.rows]
    if isinstance(series, pd.Series) and series.index.is_unique:
        for labels in (record.index, record.labels):
            if labels.is_unique and found_in(series.index, labels).all():
                return as_floats(on_labels(series, labels), labels)
    with held_warnings():
        other = as_record(series, minimum=1)
    if record.axis.dated != other.axis.dated or record.axis.months != other.axis.months:
        raise InputError("Its times are of another kind or step. Average it onto those of y first.")
    values = on_labels(pd.Series(other.values, _comparable(other)), _comparable(record))
    return as_floats(values, record.labels)


def _comparable(record: Record) -> pd.Index:
    """Two monthly series may stamp the same month with different days."""
    dates, months = record.axis.dates, record.axis.months
    if dates is not None and months:
        return (12 * dates.year + dates.month - 1) // months
    return read_labels(record.labels) if dates is None else dates
