import warnings
from functools import partial

import dask
import dask.array as da
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from dask.distributed import Client, LocalCluster
from scipy import stats
from statsmodels.stats.multitest import multipletests

import trendkit as tk


def awkward_table():
    rng = np.random.default_rng(0)
    table = pd.DataFrame(tk.noise.AR1(0.5).simulate(48, 14, rng).T + 0.02 * np.arange(48)[:, None])
    table[[1, 2]] = table[[1, 2]].round()
    table[3], table[4], table[5] = 0.1, np.nan, 1e9 + table[5].cumsum()
    table.iloc[2:, 6] = table.iloc[6:, 7] = table.iloc[[0, 7, 8], 8:10] = table.iloc[20:30, 10] = (
        np.nan
    )
    return table.set_axis(pd.date_range("2001", periods=48, freq="QS"))[::-1]


@pytest.mark.parametrize(
    "test",
    [
        tk.trend_test,
        partial(tk.trend_test, period=4, noise="ar1", level=0.8),
        tk.ols_trend,
        partial(tk.ols_trend, errors="effective_n"),
        tk.mann_kendall,
        partial(tk.mann_kendall, period=4, level=0.8),
        partial(tk.mann_kendall, correction="hamed_rao"),
    ],
)
def test_every_row_is_the_result_of_that_series_alone(test):
    table = awkward_table()
    rows = tk.trend_table(table, test)
    assert list(rows.index) == list(table)
    assert rows.pvalue.count() > len(rows) / 2  # Two refusals would agree whatever went wrong.
    for name, row in rows.iterrows():
        assert row.n == table[name].count()
        with warnings.catch_warnings(record=True, action="always") as caught:
            try:
                alone = test(table[name])
                expected = [alone.slope, *alone.ci, alone.pvalue]
            except tk.InputError:
                expected = [np.nan] * 4
        assert list(row[["slope", "lower", "upper", "pvalue"]]) == pytest.approx(
            expected, rel=1e-8, nan_ok=True
        )
        assert row.caution == bool(caught)


def test_least_squares_limits_follow_the_level():
    y = [3, 1, 4, 1, 5, 9, 2, 6]
    line, row = stats.linregress(range(8), y), tk.trend_table(pd.Series(y), tk.ols_trend, level=0.8)
    expected = stats.t.interval(0.8, 6, line.slope, line.stderr)
    assert (row.lower.item(), row.upper.item()) == pytest.approx(expected)


def test_the_verdict_is_benjamini_and_hochbergs():
    result = tk.trend_table(awkward_table(), tk.ols_trend, fdr=0.1)
    tested = result.dropna()
    verdict, qvalues, *_ = multipletests(tested.pvalue, 0.1, "fdr_bh")
    assert (tested.significant.tolist(), tested.qvalue.tolist()) == (
        list(verdict),
        pytest.approx(qvalues),
    )
    assert not result.significant[4]


@pytest.fixture
def grid():
    values = awkward_table().to_numpy()[:, :12].reshape(48, 3, 4)
    coords = {"time": awkward_table().index, "lat": ("lat", [0, 5, 10], {"units": "degrees_north"})}
    return xr.DataArray(
        values, coords | {"height": 2}, ("time", "lat", "lon"), attrs={"units": "K"}
    )


def test_a_map_is_the_table_on_the_grids_coordinates(grid):
    result, table = (
        tk.trend_map(grid.transpose("lat", "time", "lon")),
        tk.trend_table(awkward_table().iloc[:, :12]),
    )
    for name in table:
        assert result[name].values.ravel().tolist() == pytest.approx(
            table[name].tolist(), nan_ok=True
        )
    assert (result.slope.units, result.lat.units, result.height) == (
        "K year-1",
        "degrees_north",
        2,
    )
    assert (result.n[1, 0], np.isnan(result.slope[1, 0])) == (0, True)


@pytest.mark.parametrize("calendar", ["360_day", "noleap", "all_leap"])
@pytest.mark.parametrize("freq", ["MS", "D"])
def test_model_calendars(calendar, freq):
    time = xr.date_range("0001-01-01", periods=800, freq=freq, calendar=calendar)
    per_year = 12 if freq == "MS" else {"360_day": 360, "noleap": 365, "all_leap": 366}[calendar]
    grid = xr.DataArray(np.arange(800.0)[None], {"time": time}, ("x", "time"))
    assert tk.trend_map(grid, test=tk.ols_trend).slope.item() == pytest.approx(per_year)
    assert tk.ols_trend(grid[0]).unit == "per year"


@pytest.mark.parametrize("chunks", [{"lat": 1}, {"time": 5}, {"time": 7, "lon": 3}])
def test_a_dask_grid_stays_lazy(grid, chunks):
    def refuse(*_, **__):
        raise AssertionError("something was computed")

    with dask.config.set(scheduler=refuse):
        lazy = tk.trend_map(grid.chunk(chunks), test=tk.mann_kendall)
    assert all(isinstance(variable.data, da.Array) for variable in lazy.values())
    xr.testing.assert_identical(lazy.compute(), tk.trend_map(grid, test=tk.mann_kendall))


@pytest.mark.filterwarnings("default::RuntimeWarning")
@pytest.mark.slow
def test_on_a_real_cluster(grid):
    options = {
        "n_workers": 2,
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "dashboard_address": None,
    }
    with (
        LocalCluster(**options, scheduler_kwargs={"dashboard_address": "127.0.0.1:0"}) as cluster,
        Client(cluster),
    ):
        result = tk.trend_map(grid.chunk(time=10, lat=1)).compute()
    xr.testing.assert_allclose(result, tk.trend_map(grid))


def test_a_season_is_pointed_out_once():
    with pytest.warns(tk.TrendWarning, match="period=12") as caught:
        tk.trend_table(pd.concat([tk.datasets.load("nino12")[:120]] * 3, axis=1, keys=list("abc")))
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda grid: tk.trend_map(grid, "year"), "one of time, lat, lon"),
        (lambda grid: tk.trend_map(grid.to_dataset(name="sst")), "one variable.*sst"),
        (lambda grid: tk.trend_map(grid, level=95), "level must"),
        (lambda grid: tk.trend_map(grid, window=3), "takes these options"),
        (lambda grid: tk.trend_map(grid, test=tk.pettitt), "must return a TrendTest"),
        (lambda _: tk.trend_table(awkward_table().assign(site="Mill")), "Series site"),
    ],
)
def test_refusals(grid, call, message):
    with pytest.raises(tk.InputError, match=message):
        call(grid)


@pytest.mark.slow
def test_threads_give_the_same_flags_and_leave_the_filters_alone():
    walks = np.random.default_rng(0).normal(size=(12, 60, 10)).cumsum(axis=0)
    grid = xr.DataArray(walks, dims=("time", "x", "y"))
    options = {"test": tk.mann_kendall, "correction": "bias_corrected"}
    eager, before = tk.trend_map(grid, **options), list(warnings.filters)
    assert 0.1 < eager.caution.mean() < 0.9
    for _ in range(3):
        lazy = tk.trend_map(grid.chunk(x=3), **options)
        xr.testing.assert_identical(lazy.compute(scheduler="threads", num_workers=8), eager)
        assert warnings.filters == before


def test_a_lazy_map_flags_a_season_and_a_mark(grid):
    wave = 5 * np.cos(np.pi * np.arange(48) / 2)
    values = np.random.default_rng(0).normal(size=(3, 48))
    values[1] += wave
    values[2, 7] = -999
    lazy = xr.DataArray(values, {"time": grid.time}, ("x", "time")).chunk(x=1)
    assert tk.trend_map(lazy).caution.values.tolist() == [False, True, True]


def test_a_map_takes_its_times():
    grid = xr.DataArray(np.arange(40.0)[None], dims=("x", "time"))
    assert tk.trend_map(grid, time=np.arange(1900, 1980, 2)).slope.item() == pytest.approx(0.5)


@pytest.mark.parametrize(
    ("dtype", "attrs", "mark", "slope"),
    [
        ("f8", {"_FillValue": -999}, -999, 1),
        ("f4", {"missing_value": 1e20}, 1e20, 1),
        (">i2", {"_FillValue": -32767, "scale_factor": 0.01, "add_offset": 273.15}, -32767, 0.01),
        ("i2", {"valid_range": [0, 100]}, 255, 1),
    ],
)
def test_declared_storage_is_decoded(dtype, attrs, mark, slope):
    values = np.append(np.arange(19), mark).astype(dtype)
    grid = xr.DataArray(values[None], dims=("x", "time"), attrs=attrs)
    for result in (tk.trend_map(grid), tk.trend_map(grid.chunk()), tk.trend_test(grid[0])):
        assert (np.ravel(result.slope)[0], np.ravel(result.n)[0]) == (pytest.approx(slope), 19)


def test_packed_values_are_scaled_and_then_offset():
    y = pd.Series([0, 100, 250], dtype="int16")
    y.attrs = {"scale_factor": 0.01, "add_offset": 273.15}
    assert tk.polynomial(y).observed.tolist() == pytest.approx([273.15, 274.15, 275.65])


@pytest.mark.parametrize("attrs", [{"valid_range": [0, 100]}, {"valid_min": 0, "valid_max": 100}])
def test_the_ends_of_a_valid_range_are_valid(attrs):
    y = pd.Series([-1, 0, 40, 100, 101], dtype="int16")
    y.attrs = attrs
    np.testing.assert_array_equal(tk.polynomial(y).observed, [np.nan, 0, 40, 100, np.nan])


def test_floats_that_declare_a_scale_are_questioned():
    grid = xr.DataArray(np.arange(20.0)[None], dims=("x", "time"), attrs={"scale_factor": 0.1})
    for call in (lambda: tk.trend_map(grid), lambda: tk.trend_test(grid[0])):
        with pytest.warns(tk.TrendWarning, match="may have been unpacked already"):
            call()


def test_the_file_of_a_map_follows_cf(tmp_path):
    sea = tk.datasets.load_grid("pacific_sst")[:, :3, :3].assign_coords(crs=0)
    sea.attrs["grid_mapping"], sea.latitude.attrs["bounds"] = "crs", "latitude_bounds"
    sea.latitude.encoding.pop("bounds", None)
    tk.trend_map(sea, noise="ar1", level=0.9).to_netcdf(tmp_path / "map.nc", engine="scipy")
    stored = xr.load_dataset(tmp_path / "map.nc", decode_cf=False)
    assert not any("bounds" in variable.attrs for variable in stored.variables.values())
    assert (stored.slope.units, stored.slope.grid_mapping) == ("degC year-1", "crs")
    assert (stored.test, stored.level, stored.noise, stored.fdr) == ("trend_test", 0.9, "ar1", 0.05)
    assert sea.latitude.bounds == "latitude_bounds"
    sea.attrs = {}
    assert tk.trend_map(sea).slope.units == "year-1"


@pytest.mark.parametrize("dtype", ["int16", "int64", "uint8", "bool"])
def test_a_grid_of_whole_numbers(dtype):
    counts = np.random.default_rng(0).poisson(1, (2, 30)).astype(dtype)
    found = tk.trend_map(xr.DataArray(counts, dims=["x", "time"]), test=tk.ols_trend)
    assert found.slope.to_numpy() == pytest.approx(np.polyfit(range(30), 1.0 * counts.T, 1)[0])


def test_a_mark_in_a_grid_of_whole_numbers():
    counts = np.append(np.random.default_rng(0).poisson(9, 29), -32768).astype("int16")
    with pytest.warns(tk.TrendWarning, match="-32768 lies far"):
        tk.trend_map(xr.DataArray(counts, dims="time"), test=tk.ols_trend)


def test_a_coordinate_that_has_a_results_name_is_refused(grid):
    with pytest.raises(tk.InputError, match="needs the name 'n'"):
        tk.trend_map(grid.rename(lat="n"))
