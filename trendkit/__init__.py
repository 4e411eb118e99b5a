"""Identify, fit, remove and quantify trend in time series.

>>> import trendkit as tk
>>> tk.mann_kendall(tk.datasets.load("nile_flow")).slope
-2.6
"""

from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

from trendkit import datasets, noise
from trendkit.core.errors import InputError, TrendWarning
from trendkit.core.results import StepTest, TrendTest
from trendkit.fit.compare import compare_fits
from trendkit.fit.decompose import decompose
from trendkit.fit.exponential_smoothing import exponential_smoothing
from trendkit.fit.filters import linear_filter, moving_average
from trendkit.fit.lowess import lowess
from trendkit.fit.negative_exponential import negative_exponential
from trendkit.fit.polynomial import polynomial
from trendkit.fit.result import Fit
from trendkit.fit.spline import spline
from trendkit.identify.change_points import change_points
from trendkit.identify.changes_found import ChangePoints
from trendkit.identify.mann_kendall import mann_kendall
from trendkit.identify.ols_trend import ols_trend
from trendkit.identify.pettitt import pettitt
from trendkit.identify.prewhiten import prewhiten
from trendkit.identify.trend_test import trend_test
from trendkit.io.table.reader import read_series, read_table
from trendkit.io.tucson import read_rwl
from trendkit.io.tucson_writer import write_rwl
from trendkit.many.detrend import detrend
from trendkit.many.maps import trend_map
from trendkit.many.tables import trend_table
from trendkit.noise.inflation import variance_inflation
from trendkit.quantify.detection import length_to_detect
from trendkit.quantify.detrending.ensemble import Ensemble, detrending_ensemble, random_trend
from trendkit.quantify.detrending.error import DetrendingError, detrending_error, detrending_scan
from trendkit.quantify.detrending.serial_correlation import noise_parameters, serial_correlation
from trendkit.quantify.residual_checks import residual_checks
from trendkit.quantify.running.result import RunningTrends
from trendkit.quantify.running.trends import running_trends, series_with_running_trends
from trendkit.remove.differencing import (
    difference,
    difference_gain,
    undifference,
    variance_by_order,
)
from trendkit.remove.rings import chronology, ring_indices
from trendkit.remove.spectra import spectrum
from trendkit.report.writer import write_report

if TYPE_CHECKING:
    from trendkit import learn, plot

__version__ = "0.3.0"

__all__ = [
    "ChangePoints",
    "DetrendingError",
    "Ensemble",
    "Fit",
    "InputError",
    "RunningTrends",
    "StepTest",
    "TrendTest",
    "TrendWarning",
    "change_points",
    "chronology",
    "compare_fits",
    "datasets",
    "decompose",
    "detrend",
    "detrending_ensemble",
    "detrending_error",
    "detrending_scan",
    "difference",
    "difference_gain",
    "exponential_smoothing",
    "learn",
    "length_to_detect",
    "linear_filter",
    "lowess",
    "mann_kendall",
    "moving_average",
    "negative_exponential",
    "noise",
    "noise_parameters",
    "ols_trend",
    "pettitt",
    "plot",
    "polynomial",
    "prewhiten",
    "random_trend",
    "read_rwl",
    "read_series",
    "read_table",
    "residual_checks",
    "ring_indices",
    "running_trends",
    "serial_correlation",
    "series_with_running_trends",
    "spectrum",
    "spline",
    "trend_map",
    "trend_table",
    "trend_test",
    "undifference",
    "variance_by_order",
    "variance_inflation",
    "write_report",
    "write_rwl",
]


def __getattr__(name: str) -> ModuleType:
    # These two need matplotlib and ipywidgets, which a script that only tests should not wait for.
    if name in ("learn", "plot"):
        return import_module(f"trendkit.{name}")
    raise AttributeError(f"module 'trendkit' has no attribute {name!r}")
