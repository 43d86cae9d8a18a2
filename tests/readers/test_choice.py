import numpy as np
import pytest
from numpy.testing import assert_array_equal

from alphaloc.readers import read_series

TWO = "time,RR (ms),Größe,note\n0,812,1.5,a\n1,790,2.5,b\n2,805,0.5,c\n3,799,1.0,d\n"


def test_several_value_columns_are_listed(read):
    with pytest.raises(ValueError, match=r"2 'RR \(ms\)', 3 'Größe'\. .*--column"):
        read(TWO)


@pytest.mark.parametrize("column", ["RR (ms)", "rr (MS)", "rr", "2", 2])
def test_column_by_name_or_position(read, column):
    (series,) = read(TWO, column)
    assert series.column == "RR (ms)"
    assert_array_equal(series.values, [812, 790, 805, 799])


def test_all_takes_the_value_columns(read):
    assert [series.column for series in read(TWO, "ALL")] == ["RR (ms)", "Größe"]


def test_a_time_column_can_be_asked_for(read):
    assert_array_equal(read(TWO, "time")[0].values, [0, 1, 2, 3])


@pytest.mark.parametrize(
    ("column", "message"),
    [("hr", "no column 'hr'.*1 'time'"), (0, "from 1"), (5, "from 1"), ("note", "no numbers")],
)
def test_unusable_column(read, column, message):
    with pytest.raises(ValueError, match=message):
        read(TWO, column)


def test_repeated_name_needs_a_position(read):
    with pytest.raises(ValueError, match="position"):
        read("v,v\n1.5,2.5\n0.5,1.5\n2.5,3.5\n", "v")


def test_stray_word_in_another_column_does_no_harm(read):
    assert_array_equal(read(TWO.replace("2.5", "oops"), "rr")[0].values, [812, 790, 805, 799])


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("year,month,v\n1999,11,3\n1999,12,1\n2000,1,4\n2000,2,2\n", "v"),
        ("v,t_s\n3,0.1\n1,0.5\n4,0.6\n2,1.9\n", "v"),
        ("trial,time\n1,3\n2,1\n3,4\n4,2\n", "time"),
        ("0.8 3\n1.7 1\n2.3 4\n3.4 2\n", "2"),
        (",v\n7,3\n2,1\n9,4\n4,2\n", "v"),
    ],
)
def test_axes_are_passed_over_and_the_choice_is_noted(read, text, name):
    (series,) = read(text)
    assert series.column == name
    assert_array_equal(series.values, [3, 1, 4, 2])
    assert series.notes[0].startswith("Took column")


@pytest.mark.parametrize("values", [[1, 2, 3, 4], [5, 5, 5, 5]])
def test_ramp_or_constant_is_still_a_series(read, values):
    assert_array_equal(read("\n".join(map(str, values)))[0].values, values)
    assert_array_equal(read("".join(f"{i};{v}\n" for i, v in enumerate(values)))[0].values, values)


@pytest.mark.parametrize(
    ("name", "column", "length", "start"),
    [
        ("nile_minima.csv", "level", 663, [1157, 1088]),
        ("monthly-sunspots.csv", "Sunspots", 2820, [58, 62.6]),
        ("daily-min-temperatures.csv", "Temp", 3650, [20.7, 17.9]),
        ("physionet_dfa/rr-intervals", "1", 106_084, [89, 91]),
    ],
)
def test_public_recordings(reference_data, name, column, length, start):
    (series,) = read_series(reference_data / name)
    assert (series.column, np.isfinite(series.values).sum()) == (column, length)
    assert_array_equal(series.values[:2], start)
    # Melbourne's record lacks the last day of its two leap years.
    absent = [] if series.times is None else series.times[np.isnan(series.values)]
    assert [str(day)[:10] for day in absent] == ["1984-12-31", "1988-12-31"] * (column == "Temp")
    assert series.values.size == length + len(absent)
