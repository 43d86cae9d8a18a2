"""CF's times and missing values, which must read alike in netCDF, its grids, and plain HDF5."""

import h5py
import netCDF4
import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal

from alphaloc import analyze, estimate
from alphaloc.readers import read_series
from alphaloc.readers.sources import Reading, opened, source_of

N = 120
DAY = 86400
STEPS = np.arange(N)
X = np.random.default_rng(2).normal(size=N)
GAP = STEPS == 7


def write_netcdf(path, values, counts, clock, attributes):
    with netCDF4.Dataset(path, "w") as root:
        dimensions = ("time", "x")[: values.ndim]
        for name, size in zip(dimensions, values.shape, strict=True):
            root.createDimension(name, size)
        root.createVariable("time", "f8", ("time",))[:] = counts
        root["time"].setncatts(clock)
        root.createVariable("v", values.dtype, dimensions)[:] = values
        root["v"].setncatts(attributes)


def write_hdf5(path, values, counts, clock, attributes):
    with h5py.File(path, "w") as root:
        root["time"], root["site/v"] = counts, values
        root["time"].attrs.update({name: np.bytes_(text) for name, text in clock.items()})
        root["site/v"].attrs.update(attributes)


@pytest.fixture(params=["netCDF", "grid", "HDF5"])
def recording(request, tmp_path):
    """Save the values with their times, and give the recording that is analysed."""

    def save_and_read(values=X, counts=STEPS, units="days since 2001-01-01", calendar=None, **more):
        clock = {"units": units} | ({} if calendar is None else {"calendar": calendar})
        values = np.column_stack([values, values]) if request.param == "grid" else values
        write = write_hdf5 if request.param == "HDF5" else write_netcdf
        write(tmp_path / "a", values, counts, clock, more)
        with opened(source_of(tmp_path / "a"), Reading()) as (part,):
            return next(part.recordings()) if request.param == "grid" else part[0]

    return save_and_read


def days_from(first):
    return np.datetime64(first) + STEPS.astype("m8[D]")


def months_from(first, step=1):
    return np.datetime64(first, "M") + step * STEPS


@pytest.mark.parametrize(
    ("counts", "units", "calendar", "expected"),
    [
        (STEPS, "days since 2001-01-01", "", days_from("2001-01-01")),
        (STEPS, "Days Since 2001-1-1 0:0:0", " Gregorian", days_from("2001-01-01")),
        (STEPS, "d since 2001", None, days_from("2001-01-01")),
        (24 * STEPS, "hr since 2001-01-01T06:00:00+06:00", None, days_from("2001-01-01")),
        (STEPS * DAY * 1e9, "nanoseconds since 2001-01-01", "utc", days_from("2001-01-01")),
        (STEPS * DAY * 1e3, "ms since 2001-01-01 UTC", None, days_from("2001-01-01")),
        (STEPS + 0.5, "days since 2000-12-31_12:00:00", None, days_from("2001-01-01")),
        (STEPS / 7, "weeks since 2001-01-01", None, days_from("2001-01-01")),
        (STEPS, "days since 0000-03-01", None, days_from("0000-03-01")),
        # The Julian 4 October 1582 was followed by the Gregorian 15th.
        (STEPS, "days since 1582-10-04", "standard", days_from("1582-10-14")),
        # The Julian calendar was 12 days behind until its 29 February 1900.
        (STEPS, "days since 1900-01-01", "julian", days_from("1900-01-13")),
        (STEPS, "days since 2001-01-01", "julian", days_from("2001-01-01")),
        (STEPS, "days since 2004-01-01", "365_day", np.delete(days_from("2004-01-01"), 59)),
        (STEPS, "months since 1960-01", None, months_from("1960-01")),
        (STEPS, "months since 1960-02-30", "360_day", months_from("1960-02")),
        ((STEPS / 12).round(2), "years since 1960-01-01", None, months_from("1960-01")),
        (100 * STEPS, "years since -20000-01-01", "noleap", months_from("-20000-01", 1200)),
        (
            30 * STEPS,
            "days since 2001-01-16",
            "360_day",
            months_from("2001-01") + np.timedelta64(15, "D"),
        ),
        (
            30 * STEPS,
            "days since 2001-01-28",
            "360_day",
            months_from("2001-01") + np.timedelta64(27, "D"),
        ),
    ],
)
def test_times_that_are_dates(recording, counts, units, calendar, expected):
    read = recording(X, counts, units, calendar)
    assert_array_equal(read.values, X)
    assert_array_equal(read.time_axis.times[: expected.size], expected)
    assert (read.time_axis.days_a_year, read.findings) == (None, ())


@pytest.mark.parametrize(
    ("counts", "units", "calendar", "days_a_step", "days_a_year"),
    [
        (STEPS, "days since 2001-03-01", "360_day", 1, 360),  # no 30 February, but no 31 March
        (STEPS, "days since 2001-01-01", "all_leap", 1, 366),
        (2 * STEPS, "days since 2004-01-01", "noleap", 2, 365),
        (STEPS / 30, "months since 2001-01-01", "360_day", 1, 360),
        (1000 * STEPS, "years since 1950-01-01", "none", 365_242.198781, None),
        (12_500 * STEPS, "years since 1950-01-01", None, 12_500 * 365.242198781, None),
        (STEPS, "kyr since 1000000-01-01", "noleap", 365_000, 365),
        (5e6 * STEPS, "days since 1950-01-01", None, 5e6, None),
        (STEPS, "days since the start", None, 1, None),
    ],
)
def test_times_that_no_dates_can_hold(recording, counts, units, calendar, days_a_step, days_a_year):
    read = recording(X[::-1], counts[::-1], units, calendar)
    assert_array_equal(read.values, X)
    assert_allclose(read.time_axis.times, STEPS * days_a_step * DAY)
    assert (read.time_axis.days_a_year, read.findings) == (days_a_year, ())


def test_days_in_units_of_years_stay_apart(recording):
    read = recording(X, STEPS / 365, "years since 2001-01-01", "noleap")
    assert_array_equal(read.time_axis.times, days_from("2001-01-01"))


def test_a_gap_in_a_calendar_without_leap_days_adds_none(recording):
    read = recording(X[~GAP], STEPS[~GAP], "days since 2004-01-01", "noleap")
    assert_array_equal(read.values, np.where(GAP, np.nan, X))


def test_one_missing_time_leaves_the_others_dates(recording):
    read = recording(X, np.where(GAP, np.nan, STEPS))
    assert_array_equal(read.time_axis.times, days_from("2001-01-01"))


@pytest.mark.parametrize("calendar", ["360_day", "all_leap", "noleap", "julian"])
@pytest.mark.parametrize("frequency", ["MS", "ME"])
def test_monthly_anomalies_in_any_calendar(tmp_path, calendar, frequency):
    years = X.reshape(10, 12) + 5 * np.sin(np.arange(12) * np.pi / 6)
    time = xr.date_range("1895", periods=N, freq=frequency, calendar=calendar, use_cftime=True)
    array = xr.DataArray(years.ravel(), {"time": time}, name="v")
    array.to_netcdf(tmp_path / "a.nc")
    expected = estimate((years - years.mean(axis=0)).ravel()).alpha
    for source in (array, tmp_path / "a.nc"):
        for step in ("anomalies", "anomalies:1y"):
            assert analyze(source, prepare=step)[0].alpha == pytest.approx(expected)


SINGLES = X.astype("f4")
PACKED = np.rint(100 * X).astype("i2")
HUNDREDTHS = {"scale_factor": 0.01, "add_offset": 280.0}
KELVIN = 280 + PACKED / 100


@pytest.mark.parametrize(
    ("stored", "code", "attributes", "expected"),
    [
        (SINGLES, -1.3, {"missing_value": -1.3}, SINGLES),
        (SINGLES, -1.3, {"missing_value": [7.7, -1.3]}, SINGLES),
        (SINGLES, -1.3, {"missing_value": "-1.3"}, SINGLES),
        (X, -1.3, {"missing_value": np.float32(-1.3)}, X),
        (X, np.float32(-1.3), {"missing_value": np.float32(-1.3)}, X),
        (SINGLES, 5.2, {"valid_range": [-5.1, 5.1]}, SINGLES),
        (SINGLES, -5.2, {"valid_min": -5.1}, SINGLES),
        (np.minimum(SINGLES, 1.1), 1.2, {"valid_max": 1.1}, np.minimum(SINGLES, 1.1)),
        (PACKED, 600, {"valid_max": 599.5}, PACKED),
        # A value on a limit is valid, and the next one is not.
        (np.minimum(PACKED, 100), 101, {"valid_max": np.int16(100)}, np.minimum(PACKED, 100)),
        (np.maximum(PACKED, -99), -100, {"valid_min": np.int16(-99)}, np.maximum(PACKED, -99)),
        (np.minimum(X, 1), np.nextafter(1, 2), {"valid_max": 1.0}, np.minimum(X, 1)),
        (np.maximum(X, -1), np.nextafter(-1, -2), {"valid_min": -1.0}, np.maximum(X, -1)),
        (PACKED, 600, HUNDREDTHS | {"missing_value": 600.0}, KELVIN),
        (PACKED, 601, HUNDREDTHS | {"missing_value": 286.01}, KELVIN),
        (PACKED, 600, HUNDREDTHS | {"valid_range": [274.5, 285.5]}, KELVIN),
        (PACKED, 600, HUNDREDTHS | {"valid_range": [275.0, 285.0]}, KELVIN),
        (PACKED, 600, HUNDREDTHS | {"valid_range": np.int32([-500, 500])}, KELVIN),
        (PACKED, 6000, HUNDREDTHS | {"valid_range": [-5000.0, 5000.0]}, KELVIN),
        (-PACKED, 600, HUNDREDTHS | {"scale_factor": -0.01, "valid_min": 274.5}, KELVIN),
        (
            (130 + PACKED // 10).astype("i1"),
            -2,
            {"valid_range": np.int16([0, 250])},
            130 + PACKED // 10,
        ),
    ],
)
def test_missing_values_of_another_type(recording, stored, code, attributes, expected):
    stored = stored.copy()
    stored[GAP] = code
    assert_allclose(recording(stored, **attributes).values, np.where(GAP, np.nan, expected))


def test_each_hdf5_dataset_takes_the_clock_that_is_attached_or_nearest(tmp_path):
    with h5py.File(tmp_path / "a.h5", "w") as root:
        for name, year in (("time", 2001), ("a/time", 2002), ("clocks/own", 2003)):
            root[name] = STEPS
            root[name].attrs["units"] = f"days since {year}-01-01"
        root["a/v"] = root["b/v"] = root["c/v"] = X
        root["clocks/own"].make_scale()
        root["c/v"].dims[0].attach_scale(root["clocks/own"])
        root["wide"] = np.tile(X, (200, 1))
    for name, year in (("a/v", "2002"), ("b/v", "2001"), ("c/v", "2003"), ("wide:200", "2001")):
        (series,) = read_series(tmp_path / "a.h5", name)
        assert_array_equal(series.values, X)
        assert_array_equal(series.times, days_from(f"{year}-01-01"))
