"""Clock times, years and durations beside the data of their axis, against Python's calendar."""
import datetime

import numpy as np
import pytest

from support import figure, odfmp, refusal, values, write

DAY = "t,v\n2024-01-05 10:00,1\n2024-01-05 12:00,3\n2024-01-05 14:00,2\n"
NIGHT = "t,v\n22:00,1\n23:00,3\n00:00,2\n03:00,2\n"
DATED_NIGHT = "t,v\n2024-01-05 22:00,1\n2024-01-06 03:00,2\n"
YEARS = "t,v\n2019-01-01,1\n2020-06-01,2\n2021-06-01,4\n2023-01-01,3\n"


def at(text):
    return datetime.datetime.fromisoformat(text).replace(tzinfo=datetime.timezone.utc).timestamp()


def plot(table, top="", keys="", **options):
    write(table, "t.csv")
    return figure(f"{top}\ncurves: [{{data: t.csv, {keys}}}]", **options)


def ends(result, curve=0):
    path = result["curves"][curve]["paths"][0]
    return values([path[0], path[-1]], result)[:, 0]


@pytest.mark.parametrize("table, texts, times", [
    (DAY, ["11:00", "12:30"], ["2024-01-05 11:00", "2024-01-05 12:30"]),
    (NIGHT, ["23:00", "02:00"], ["1970-01-01 23:00", "1970-01-02 02:00"]),
    (DATED_NIGHT, ["22:00", "03:00"], ["2024-01-05 22:00", "2024-01-06 03:00"]),
    (YEARS, [2020, 20210601], ["2020-01-01", "2021-06-01"]),
])
def test_times_in_the_spec_fall_among_the_data(table, texts, times):
    times = list(map(at, times))
    assert plot(table, f"xaxis: {{range: {texts}}}")["xaxis"]["range"] == times
    assert [tick["at"] for tick in plot(table, f"xaxis: {{ticks: {texts}}}")["xaxis"]["ticks"]] == times
    result = plot(table, f"marks: [{{point: [{texts[1]}, 2]}}]\nfills: [{{xspan: {texts}}}]")
    assert result["marks"][0]["points"] == [[times[1], 2]]
    assert result["xaxis"]["range"][0] > times[0] - 2 * (times[1] - times[0])
    result = figure(f"curves: [{{y: 2, domain: {texts}}}, {{data: t.csv}}]")
    assert np.allclose(ends(result), times, rtol=0, atol=1e-3 * (times[1] - times[0]))


@pytest.mark.parametrize("curve", ["points: [['00:30', 2], ['01:30', 3]]", "data: u.csv"])
@pytest.mark.parametrize("table, day", [(NIGHT, "1970-01-02"), (DATED_NIGHT, "2024-01-06")])
def test_another_curve_joins_the_night(curve, table, day):
    write(table, "t.csv")
    write("00:30,2\n01:30,3\n", "u.csv")
    result = figure(f"curves: [{{{curve}}}, {{data: t.csv}}]")
    assert np.allclose(ends(result), [at(f"{day} 00:30"), at(f"{day} 01:30")], rtol=0, atol=1)


def test_a_clock_time_among_many_days_needs_its_date():
    write(YEARS, "t.csv")
    assert "1:17: error: a clock time fits several" in refusal(
        "marks: [{vline: 12:30}]\ncurves: [{data: t.csv}]")
    result = plot("d,dawn\n2024-01-01,06:00\n2024-03-01,07:00\n", "marks: [{point: [2024-02-01, 06:30]}]")
    assert result["marks"][0]["points"] == [[at("2024-02-01"), 6.5 * 3600]]


@pytest.mark.parametrize("table, top, keys, times", [
    ("2019,1\n2022,2\n", "xaxis: {scale: time}", "", ["2019-01-01", "2022-01-01"]),
    ("20231230,1\n20240102,2\n", "xaxis: {scale: time}", "", ["2023-12-30", "2024-01-02"]),
    ("202211,1\n202302,2\n", "xaxis: {scale: time}", "", ["2022-11-01", "2023-02-01"]),
    ("0,1\n2000,2\n", "xaxis: {scale: time}", "", ["1970-01-01", "1970-01-01 00:33:20"]),
    ("d,t,v\n2024-01-05,23:00,1\n2024-01-06,01:00,2\n", "", "x: d + t, y: v",
     ["2024-01-05 23:00", "2024-01-06 01:00"]),
])
def test_columns_that_make_dates(table, top, keys, times):
    axis = plot(table, top, keys)["xaxis"]
    assert axis["scale"] == "time" and axis["range"] == list(map(at, times))


@pytest.mark.parametrize("hours", [30, 72, 900])
@pytest.mark.parametrize("axis, table, keys", [("xaxis", "0:00,1\n{}:00,2\n", ""),
                                               ("yaxis", "A,2:30:00\nB,{}:10:00\n", "draw: bars")])
def test_durations_count_their_hours(hours, axis, table, keys):
    ticks = plot(table.format(hours), keys=keys)[axis]["ticks"]
    assert len(ticks) > 2 and ticks[-1]["at"] >= 24 * 3600
    assert all(tick["label"] == f"{tick['at'] / 3600:02.0f}:00" for tick in ticks)


def test_whole_years_have_no_ticks_between():
    assert [tick["at"] for tick in plot("2020,1\n2021,3\n2022,2\n")["xaxis"]["ticks"]] == [2020, 2021, 2022]


@pytest.mark.parametrize("cells, warns", [("2009-10 2010-11 2011-12", True), ("1.2.10 1.2.11 2.1.14", True),
                                          ("2009-10 2009-11", False), ("30.12.23 31.12.23 1.1.24", False),
                                          ("1.1.24 2.1.24", False)])
def test_dates_that_may_be_names_are_reported(cells, warns):
    table = "".join(f"{cell},1\n" for cell in cells.split())
    plot(table, warns=warns)
    plot(table, keys="day_first: true")
    plot(table, "xaxis: {scale: names}")


@pytest.mark.parametrize("zones, hours, says_utc", [(["+05:30", "+05:30"], 5.5, False),
                                                    (["+01:00", "+02:00"], 0, True)])
def test_times_are_shown_in_their_one_zone(zones, hours, says_utc):
    table = f"2024-06-01T06:00{zones[0]},1\n2024-06-01T22:00{zones[1]},2\n"
    result = plot(table, "marks: [{point: [12:00, 1]}, {point: [2024-06-01 12:00, 2]}]")
    for tick in result["xaxis"]["ticks"]:
        shown = datetime.datetime.fromtimestamp(tick["at"] + 3600 * hours, datetime.timezone.utc)
        assert tick["label"] == shown.strftime("%H:00")
    assert [mark["points"][0][0] for mark in result["marks"]] == [at("2024-06-01 12:00") - 3600 * hours] * 2
    assert ("UTC" in odfmp("-o", "-", "plot.yaml").stdout) == says_utc
