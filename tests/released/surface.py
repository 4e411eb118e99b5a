"""List the names that a program, a notebook or a link can depend on."""

import argparse
import dataclasses
import inspect
import re
import tempfile
import warnings
from pathlib import Path

import numpy as np
import pandas as pd

import trendkit as tk
from tests.course import ROOT
from trendkit.cli import _parser


def public_objects():
    for module in (tk, tk.noise, tk.datasets, tk.plot, tk.learn):
        for name in module.__all__:
            path, thing = f"{module.__name__}.{name}", getattr(module, name)
            yield path, thing
            if inspect.isclass(thing) and not issubclass(thing, Exception):
                fields = dataclasses.fields(thing) if dataclasses.is_dataclass(thing) else []
                for member in sorted({*dir(thing), *(field.name for field in fields)}):
                    if not member.startswith("_"):
                        yield f"{path}.{member}", getattr(thing, member, None)


def arguments(thing):
    """Each public argument as its name, kind and default. A constant or a field has none."""
    if not (inspect.isroutine(thing) or dataclasses.is_dataclass(thing)):
        return []
    return [
        [each.name, each.kind.name, _default(each)]
        for each in inspect.signature(thing).parameters.values()
        if not each.name.startswith("_")
    ]


def _default(argument):
    if argument.default is argument.empty:
        return "required"
    return getattr(argument.default, "__name__", repr(argument.default))


def flags():
    parser = _parser()
    (commands,) = (a.choices for a in parser._actions if isinstance(a, argparse._SubParsersAction))
    return [
        f"{command} {flag}"
        for command, each in {"trendkit": parser, **commands}.items()
        for action in each._actions
        for flag in action.option_strings
    ]


def pages():
    contents = (ROOT / "_toc.yml").read_text(encoding="utf-8")
    return [f"{page}.html" for page in re.findall(r"(?:file|root): (\S+)", contents)]


def data_sets():
    names = tk.datasets.catalogue().index.drop("pacific_sst")
    columns = [f"{name} {column}" for name in names for column in tk.datasets.load_table(name)]
    return [*columns, *tk.datasets.load_grid("pacific_sst").dims]


def result_keys():
    """The keys and columns inside results, from one call of every kind."""
    with warnings.catch_warnings(action="ignore"), tempfile.TemporaryDirectory() as folder:
        results = [*_results(Path(folder)), *_of_each_shape(Path(folder)), *_of_many(Path(folder))]
    return list(dict.fromkeys(key for name, result in results for key in _keys(name, result)))


def _keys(path, result):
    inner = {}
    if isinstance(result, list | tuple):
        for item in result:
            yield from _keys(f"{path} []", item)
    elif isinstance(result, dict):
        inner = result
    elif dataclasses.is_dataclass(result):
        inner = {name: value for name, value in vars(result).items() if not name.startswith("_")}
    elif isinstance(result, pd.DataFrame) or hasattr(result, "data_vars"):
        inner = dict.fromkeys(result) | {"attrs": result.attrs}
    elif isinstance(result, pd.Series):
        inner = {"attrs": result.attrs}
    for name, value in inner.items():
        yield f"{path} {name}"
        yield from _keys(f"{path} {name}", value)


def _results(folder):
    nile, air = tk.datasets.load("nile_flow"), tk.datasets.load("air_passengers")
    rings = tk.datasets.load_table("oak_rings").iloc[:, :2]
    for errors in ("independent", "newey_west", "newey_west_prewhitened", "effective_n", "ar1"):
        yield f"ols_trend({errors})", tk.ols_trend(nile, errors=errors)
    for way in (None, "hamed_rao", "yue_wang", "prewhiten", "trend_free", "bias_corrected"):
        yield f"mann_kendall({way})", tk.mann_kendall(nile, correction=way)
    for name in (
        *("trend_test", "pettitt", "prewhiten", "polynomial", "negative_exponential", "lowess"),
        *("spline", "difference", "variance_by_order", "spectrum", "residual_checks"),
    ):
        yield name, getattr(tk, name)(nile)
    yield "moving_average", tk.moving_average(nile, 5)
    yield "decompose", tk.decompose(air, 12)
    smoothed = tk.exponential_smoothing(air, trend=True, seasonal="additive", period=12)
    yield from {"exponential_smoothing": smoothed, "forecast": smoothed.forecast(2)}.items()
    yield from {"ring_indices": tk.ring_indices(rings), "chronology": tk.chronology(rings)}.items()
    running = tk.running_trends(nile, 95)
    yield from {"running": running, "checks": running.checks()}.items()
    yield "bootstrap", running.bootstrap(20, rng=1)
    yield "serial_correlation", tk.serial_correlation(nile, 2)
    yield "noise_parameters", tk.noise_parameters(nile, lags=[1, 2]).to_dict()
    yield "detrending_error", tk.detrending_error(nile, 1, size=20, rng=1)
    yield "detrending_scan", tk.detrending_scan(nile, [1], size=20, rng=1)
    yield "detrending_ensemble", tk.detrending_ensemble(10, 200, rng=1)
    yield "compare_fits", tk.compare_fits(nile, {"line": tk.polynomial})
    yield "trend_table", tk.trend_table(rings)
    yield "trend_map", tk.trend_map(tk.datasets.load_grid("pacific_sst")[:, :2, :2])
    yield "catalogue", tk.datasets.catalogue()
    nile.to_csv(folder / "nile.csv")
    yield "read_series", tk.read_series(folder / "nile.csv")
    yield "report", tk.write_report(folder / "nile.csv", folder / "page", csv=folder / "parts.csv")
    yield "report csv", pd.read_csv(folder / "parts.csv")


def _shapes():
    """Each dwarfs its noise, so that a change to the statistics cannot change which keys come."""
    t = np.arange(60)
    half = np.random.default_rng(0).normal(size=15)
    noise = np.tile([*half, *half[::-1]], 2)  # It has no slope on either side of the middle.
    signals = {
        "line": t,
        "bend": 3 * np.maximum(t - 29, 0),
        "step": 40 * (t > 29),
        "step on a slope": 40 * (t > 29) + 2 * t,
    }
    return pd.DataFrame(signals, pd.Index(1961 + t, name="year")).add(noise, axis=0)


def _of_each_shape(folder):
    shapes = _shapes()
    for kind in ("bend", "step"):
        found = tk.change_points(shapes[kind], kind)
        yield f"change_points({kind})", found
        yield f"change_points({kind}).to_frame", found.to_frame()
    fit = tk.spline(shapes["bend"], 30)
    yield from {"band": fit.band(), "rate": fit.rate(), "Fit.to_frame": fit.to_frame()}.items()
    for name, y in shapes.items():
        y.rename("value").to_csv(folder / "shape.csv")
        options = {"shape": name.split()[0], "scale": "plain", "csv": folder / "parts.csv"}
        yield f"report({name})", tk.write_report(folder / "shape.csv", folder / "page", **options)
        yield f"report({name}) csv", pd.read_csv(folder / "parts.csv")


def _of_many(folder):
    shapes = _shapes()
    y, drivers = shapes["step on a slope"], {"gate": 1.0 * (shapes.index > 1990)}
    for name, robust in {"covariates": False, "covariates, robust": True}.items():
        yield f"trend_test({name})", tk.trend_test(y, covariates=drivers, robust=robust)
    yield "correlogram", tk.trend_test(y, covariates=drivers).correlogram()
    yield "trend_table(covariates)", tk.trend_table(shapes, covariates=drivers)
    grid = tk.datasets.load_grid("pacific_sst")[:, :2, :2]
    yield "trend_map(covariates)", tk.trend_map(grid, covariates={"wave": np.sin(range(len(grid)))})
    shapes.to_csv(file := folder / "shapes.csv")
    yield "read_table", tk.read_table(file)
    saved = folder / "rows.csv"
    yield "report(all)", tk.write_report(file, folder / "page", all_series=True, csv=saved)
    yield "report(all) csv", pd.read_csv(saved)


LISTS = {"flags": flags, "pages": pages, "data_sets": data_sets, "result_keys": result_keys}
