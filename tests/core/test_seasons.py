"""Seasons follow the calendar, in every function that takes a period."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import trendkit as tk
from scripts.measure.calendars import SCHEDULES, dates_of, false_alarms
from trendkit.core.record import as_record
from trendkit.core.seasons import find_seasons

each_schedule = pytest.mark.parametrize("schedule", list(SCHEDULES)[1:])
pytestmark = pytest.mark.filterwarnings("ignore:This record cannot be told")


def wave(dates, height=10):
    """The Sun's year, which knows nothing of leap days."""
    years = (dates - pd.Timestamp("2000")) / pd.Timedelta(days=365.2425)
    return pd.Series(-height * np.cos(2 * np.pi * years), dates), years.to_numpy()


@each_schedule
@pytest.mark.slow
def test_a_small_slope_is_found_under_a_large_season(schedule):
    season, years = wave(dates_of(schedule, 12))
    y = season + 0.05 * years + np.random.default_rng(0).normal(0, 0.05, len(years))
    parts = tk.decompose(y, "year").trend
    slopes = [
        tk.trend_test(y, period="year").slope,
        tk.mann_kendall(y, period="year").slope,
        tk.polynomial(y, period="year").params["coefficients"][1],
        tk.polynomial(y, period="year", harmonics=2).params["coefficients"][1],
        tk.ols_trend(parts).slope,
        tk.trend_table(y.to_frame(), period="year").slope.item(),
        tk.trend_map(xr.DataArray(y.rename_axis("time")), period="year").slope.item(),
    ]
    assert slopes == pytest.approx([0.05] * len(slopes), abs=0.007)


@pytest.mark.parametrize("test", ["`trend_test`", "Mann-Kendall"])
@pytest.mark.parametrize("schedule", [name for name in SCHEDULES if " to " in name])
@pytest.mark.slow
def test_part_of_each_year_raises_few_false_alarms(schedule, test):
    assert false_alarms(schedule, test, years=10, size=300, seed=0) < 0.09


@pytest.mark.parametrize(
    ("schedule", "steps"),
    [
        ("Daily, March to May", 365),
        ("Weekly, April to September", 52),
        ("Weekly, one in ten a day late", 52),
        ("Fortnightly", 26),
        ("Every 8 days from 1 January", 46),
        ("Monthly, complete", 12),
    ],
)
@pytest.mark.slow
def test_a_number_near_a_year_means_the_year(schedule, steps):
    y = wave(dates := dates_of(schedule, 8))[0] + np.random.default_rng(0).normal(size=len(dates))
    for test in (tk.trend_test, tk.mann_kendall):
        assert test(y, period=steps).ci == test(y, period="year").ci


def test_forty_years_of_weeks_leave_almost_nothing():
    y, _ = wave(pd.date_range("1980", periods=2087, freq="W"))
    assert tk.decompose(y, 52).residual.abs().max() < 0.1
    assert tk.polynomial(y, period=52).residual.abs().max() < 0.01


@pytest.mark.filterwarnings("ignore:There is no forecast for")
@pytest.mark.parametrize("schedule", list(SCHEDULES)[1:-1])
@pytest.mark.parametrize("model", ["dummies", "harmonics", "additive", "multiplicative"])
@pytest.mark.slow
def test_a_forecast_keeps_to_the_schedule_and_the_season(schedule, model):
    y = 50 + wave(dates_of(schedule, 13))[0]
    past, future = y[:"2002"], y["2003":]
    if model in ("dummies", "harmonics"):
        fit = tk.polynomial(past, period="year", harmonics=1 if model == "harmonics" else None)
    else:
        fit = tk.exponential_smoothing(past, seasonal=model, period="year", alpha=0.1, gamma=0.1)
    forecast = fit.forecast(600).forecast.reindex(future.index).dropna()
    assert len(forecast) >= (0.8 if "late" in schedule else 1) * len(future)
    assert (forecast - future).abs().max() < 0.3


def test_daily_seasons_are_the_dates_of_the_calendar():
    dates = pd.date_range("2001", "2020-12-31")
    y = pd.Series(10.0 * ((dates.month == 12) & (dates.day == 25)), dates)
    assert tk.polynomial(y, period=365).residual.abs().max() < 1e-9


def test_four_seasons_of_uneven_dates_are_the_quarters():
    days = np.cumsum([0, *np.random.default_rng(0).integers(10, 150, 60)])
    dates = pd.Timestamp("2001-01-20") + pd.to_timedelta(days, "D")
    record = as_record(np.ones(61), dates, minimum=1)
    assert find_seasons(record, "year").of(record.axis).tolist() == list(dates.quarter - 1)


def test_a_late_last_visit_does_not_move_the_schedule():
    mondays = pd.date_range("2021-01-04", periods=23, freq="7D")
    visits = [*mondays[:19], mondays[19] + pd.Timedelta(days=1)]
    assert tk.polynomial(range(20), time=visits).forecast(3).index.tolist() == list(mondays[20:])


def test_most_of_a_cycle_is_not_enough():
    with pytest.raises(tk.InputError, match="under one cycle"):
        tk.polynomial(np.arange(11.0), period=12, harmonics=1)


def test_harmonics_of_a_spring_leave_the_trend_among_the_data():
    y = wave(dates := dates_of("Daily, March to May", 10))[0]
    y += np.random.default_rng(0).normal(size=len(dates))
    assert tk.polynomial(y, period="year", harmonics=3).trend.mean() == pytest.approx(y.mean())


@pytest.mark.parametrize(("freq", "name", "steps"), [("h", "day", 24), ("D", "week", 7)])
def test_days_and_weeks(freq, name, steps):
    values = np.random.default_rng(0).normal(size=200) + 3 * (np.arange(200) % steps)
    y = pd.Series(values, pd.date_range("2021-03-20", periods=200, freq=freq))
    counted = tk.mann_kendall(values, period=steps)
    assert tk.mann_kendall(y, period=name).pvalue == counted.pvalue


def test_a_day_follows_the_clock_of_its_zone():
    hours = pd.date_range("2020", "2020-07", freq="h", tz="Europe/Berlin")
    y = pd.Series(3.0 * hours.hour, hours)
    for part in (y, y.between_time("07:00", "10:00")):
        assert tk.polynomial(part, period="day").residual.abs().max() < 1e-6
    assert tk.polynomial(y, period=24).forecast(3).forecast.tolist() == pytest.approx([3, 6, 9])


@pytest.mark.parametrize("calendar", ["noleap", "360_day"])
def test_days_of_a_model_calendar(calendar):
    hours = xr.date_range("2000", periods=4800, freq="h", calendar=calendar, use_cftime=True)
    assert tk.decompose(pd.Series(np.arange(4800) % 24, hours), "day").residual.abs().max() < 1e-9


@pytest.mark.parametrize("days", [(1, 15), (1, 11, 21)])
def test_days_of_the_month_are_steps(days):
    dates = (every := dates_of("Daily", 6))[every.day.isin(days)]
    assert set(tk.difference(range(len(dates)), time=dates)) == {1}
    assert tk.decompose(wave(dates)[0], 12 * len(days)).residual.abs().max() < 0.2


def test_counted_days_of_spring_are_questioned():
    y = wave(dates := dates_of("Daily, March to May", 30))[0]
    for time in (dates - dates[0], (dates - dates[0]).days.rename("day")):
        with pytest.warns(tk.TrendWarning, match="not quite a year"):
            tk.polynomial(y, time=time, period=365)


def test_a_season_never_seen_has_no_forecast():
    with pytest.warns(tk.TrendWarning, match="no forecast for 1993-06-01"):
        tk.polynomial(wave(dates_of("Daily, March to May", 3))[0], period=365.25).forecast(3)


def test_a_tide_is_not_a_day():
    y = pd.Series(np.cos(2 * np.pi * np.arange(900) / 24.84), pd.date_range("2001", None, 900, "h"))
    assert tk.polynomial(y, period=24.84, harmonics=1).r_squared == pytest.approx(1)


def test_ranks_say_when_ties_keep_them_from_following_the_dates():
    y = wave(dates_of("Fortnightly, March to May", 10))[0].round()
    with pytest.warns(tk.TrendWarning) as caught:
        tk.mann_kendall(y, period="year")
    assert any("dates drift" in str(each.message) for each in caught)


def test_the_advice_for_a_season_left_in_is_safe():
    y = wave(dates := dates_of("Daily, March to May", 30))[0]
    y += np.random.default_rng(0).normal(0, 2, len(dates))
    for period in (None, "week"):
        with pytest.warns(tk.TrendWarning, match="Pass period='year'"):
            tk.trend_test(y, period=period)


@pytest.mark.parametrize(
    ("y", "period", "message"),
    [
        (np.arange(50.0), "year", "needs dates"),
        (tk.datasets.load("nile_flow"), "year", "under two values to a year"),
        (tk.datasets.load("co2"), "month", "one of 'year', 'week', 'day'"),
        (wave(dates_of("Daily, March to May", 1))[0], "year", "one cycle|too few|no season has"),
    ],
)
@pytest.mark.parametrize("method", [tk.trend_test, tk.mann_kendall, tk.polynomial])
def test_refusals(method, y, period, message):
    with pytest.raises(tk.InputError, match=message):
        method(y, period=period)


@pytest.fixture
def price():
    walk = np.random.default_rng(0).normal(size=300).cumsum()
    return pd.Series(walk, pd.DatetimeIndex(pd.bdate_range("2020", periods=300), freq=None))


def test_working_days_are_steps(price):
    assert tk.difference(price).tolist() == price.diff()[1:].tolist()
    assert tk.moving_average(price, 21).trend.tolist() == pytest.approx(
        price.rolling(21, center=True).mean().tolist(), nan_ok=True
    )
    assert tk.undifference(tk.difference(price), price).to_dict() == pytest.approx(price.to_dict())
    following = pd.bdate_range(price.index[-1], periods=11)[1:].tolist()
    for fit in (tk.polynomial(price), tk.exponential_smoothing(price)):
        assert fit.forecast(10).index.tolist() == following


def test_a_holiday_is_a_gap(price):
    assert tk.difference(price.drop(price.index[100])).isna().sum() == 1


def test_a_working_week_can_be_spelt_three_ways(price):
    weekdays = pd.Series(price.index.day_of_week, price.index)
    for period in (5, 7, "week"):
        assert tk.decompose(weekdays, period).seasonal.tolist() == pytest.approx(weekdays - 2)
        assert tk.mann_kendall(price, period=period).ci == tk.mann_kendall(price, period=5).ci
    with pytest.warns(tk.TrendWarning, match="lag=7 was taken to mean a week"):
        assert tk.difference(price, lag=7).equals(tk.difference(price, lag=5))


def test_a_working_week_may_have_six_days():
    dates = (every := pd.date_range("2020", periods=140))[every.day_of_week < 6]
    fit = tk.decompose(pd.Series(dates.day_of_week, dates), "week")
    assert fit.params["period"] == 6
    assert fit.seasonal.tolist() == pytest.approx(list(dates.day_of_week - 2.5))


def test_empty_weekends_are_pointed_out(price):
    with pytest.warns(tk.TrendWarning, match="weekends are rows with no value"):
        tk.difference(price.asfreq("D"))
