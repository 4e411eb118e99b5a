"""Every row of a column of times, against the calendar."""

from datetime import UTC, date, datetime, timedelta, timezone

import pandas as pd
import pytest

import trendkit as tk

VALUES = [5.5, 4.5, 6.5, 3.5, 7.5, 2.5, 8.5, 1.5]


@pytest.fixture
def times_read(saved):
    def read(cells):
        rows = [f"{cell},{value}" for cell, value in zip(cells, VALUES, strict=True)]
        y = tk.read_series(saved("\n".join(["date,flow", *rows])))
        assert y.tolist() == VALUES
        return y.index.tolist()

    return read


@pytest.mark.parametrize(
    ("form", "first_months"),
    [
        *((form, [1, 7]) for form in ("{y}-S{k}", "{y}S{k}", "{y} H{k}", "{y}h{k}", "H{k} {y}")),
        *((form, [1, 4, 7, 10]) for form in ("{y}-Q{k}", "{y}K{k}", "{y}:q{k}", "Q{k}/{y}")),
    ],
)
def test_a_part_of_a_year_is_read_as_its_first_day(times_read, form, first_months):
    parts = [(y, k, month) for y in range(2001, 2005) for k, month in enumerate(first_months, 1)]
    parts = parts[: len(VALUES)]
    cells = [form.format(y=year, k=k) for year, k, _ in parts]
    assert times_read(cells) == [pd.Timestamp(year, month, 1) for year, _, month in parts]


@pytest.mark.parametrize("form", ["%G-W%V", "%GW%V"])
@pytest.mark.parametrize("first", [date(2020, 12, 7), date(2018, 12, 10)], ids=str)
def test_a_week_is_read_as_its_monday(times_read, form, first):
    mondays = [first + timedelta(weeks=k) for k in range(len(VALUES))]
    assert times_read([day.strftime(form) for day in mondays]) == list(map(pd.Timestamp, mondays))


ZONES = {"+05:30": 330, "+0545": 345, "-03:30": -210, "-00:30": -30, "+10": 600, "-0800": -480}
ZONES |= {"Z": 0, "+00:00": 0, "+13:00": 780}
#: pandas reads the first. The others are taken apart by the reader itself.
CLOCKS = ["%Y-%m-%dT%H:%M:%S", "%d/%m/%Y %H:%M", "%d %b %Y %H:%M:%S ", "%m/%d/%Y %I:%M %p "]


def on_the_clock(moment, form, zone):
    return moment.astimezone(timezone(timedelta(minutes=ZONES[zone]))).strftime(form) + zone


def moments():
    first = datetime(2001, 2, 27, 19, 10, tzinfo=UTC)
    return [first + timedelta(minutes=200 * k) for k in range(len(VALUES))]


@pytest.mark.parametrize("zone", ZONES)
@pytest.mark.parametrize("form", CLOCKS)
def test_a_time_with_a_zone_becomes_utc(times_read, form, zone):
    cells = [on_the_clock(moment, form, zone) for moment in moments()]
    assert times_read(cells) == [moment.replace(tzinfo=None) for moment in moments()]


@pytest.mark.parametrize("form", CLOCKS)
def test_each_row_may_have_its_own_zone(times_read, form):
    cells = [on_the_clock(at, form, zone) for at, zone in zip(moments(), ZONES, strict=False)]
    assert times_read(cells) == [moment.replace(tzinfo=None) for moment in moments()]
