"""Label a map of trends by the CF conventions, so that other programs can read its netCDF file."""

from typing import TYPE_CHECKING

from trendkit.core.time_axis import TimeAxis
from trendkit.many.batch import Batch

if TYPE_CHECKING:
    import xarray

_LONG_NAMES = {
    "slope": "slope",
    "lower": "lower confidence limit of the slope",
    "upper": "upper confidence limit of the slope",
    "pvalue": "two-sided p-value of a slope of zero",
    "qvalue": "least false discovery rate at which the slope is significant",
    "n": "number of values",
    "significant": "significant at the false discovery rate",
    "caution": "the test would warn of this series",
}
_UDUNITS = {"°C": "degC", "°F": "degF", "thousand years": "kyr", "million years": "Myr"}
_UDUNITS |= {"quarter": "(3 month)", "step": "", "time unit": ""}


def describe(
    result: "xarray.Dataset", grid: "xarray.DataArray", batch: Batch, fdr: float
) -> "xarray.Dataset":
    result = result.copy()
    for coordinate in result.coords.values():
        # The bounds have a dimension of their own, so a DataArray cannot bring them along.
        for notes in (coordinate.attrs, coordinate.encoding):
            if notes.get("bounds") not in result.variables:
                notes.pop("bounds", None)
    mapping = grid.encoding.get("grid_mapping", grid.attrs.get("grid_mapping"))
    axis = batch.record.axis
    units = _rate_units(str(grid.attrs.get("units", grid.attrs.get("unit", ""))), axis)
    for name, long_name in _LONG_NAMES.items():
        is_rate = name in ("slope", "lower", "upper")
        result[name].attrs = {"long_name": f"{long_name}, {axis.rate}" if is_rate else long_name}
        result[name].attrs |= {"units": units} if is_rate else {}
        if mapping and str(mapping).split(":")[0] in result.coords:
            result[name].encoding["grid_mapping"] = mapping
    options = {name: value for name, value in batch.options.items() if value is not None}
    if "covariates" in options:
        options["covariates"] = ", ".join(map(str, options["covariates"]))
    result.attrs = {
        "Conventions": "CF-1.8",
        "test": getattr(batch.test, "__name__", type(batch.test).__name__),
        "level": float(options.pop("level", 0.95)),
        "fdr": fdr,
        **batch.provenance,
        **{name: str(value) for name, value in options.items()},
    }
    return result


def _rate_units(unit: str, axis: TimeAxis) -> str:
    """A step has no physical unit, so a slope per step has just the unit of the values."""
    unit, time = _UDUNITS.get(unit, unit), _UDUNITS.get(axis.unit, axis.unit)
    return f"{unit} {time}-1".strip() if time else unit or "1"
