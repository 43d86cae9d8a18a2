import datetime
import io

import numpy as np
import openpyxl
import pytest
from numpy.testing import assert_array_equal

X = [1.234, -2.5, 1e-7, 1000, 0.1 + 0.7]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize("decimal", [None, ","])
def test_dated_values_below_a_title(read, decimal):
    rows = [[None, datetime.date(2020, 1, day), x] for day, x in enumerate(X, 1)]
    (series,) = read(workbook(a=[["Study"], [], [None, "Day", "RR"], *rows]), decimal=decimal)
    assert series.column == "RR"
    assert_array_equal(series.values, X)


def test_series_in_a_row(read):
    assert_array_equal(read(workbook(a=[["rr", *X]]))[0].values, X)


def test_gaps_and_numbers_stored_as_text(read):
    rows = [["t", "v"], [1, None], [2, "1,5"], [3, "#N/A"], [4, 0.25], [5, None]]
    assert_array_equal(read(workbook(a=rows))[0].values, [np.nan, 1.5, np.nan, 0.25, np.nan])


def test_error_value_is_reported_with_its_row(read):
    with pytest.raises(ValueError, match="Line 3 holds '#DIV/0!'"):
        read(workbook(a=[[1.5], [2.5], ["#DIV/0!"], [0.5]]))


def test_sheets(read):
    column = [[x] for x in X]
    (series,) = read(workbook(cover=[["Rate", 250]], data=column, blank=[]))
    assert "'data'" in series.notes[0]
    both = workbook(Rest=column[::-1], Run=column)
    with pytest.raises(ValueError, match=r"--sheet.*'Rest', 'Run'"):
        read(both)
    for sheet in ("run", "2"):
        assert_array_equal(read(both, sheet=sheet)[0].values, X)


def test_empty_and_cut_short(read):
    with pytest.raises(ValueError, match="empty"):
        read(workbook(a=[]))
    with pytest.raises(ValueError, match="cut short"):
        read(workbook(a=[X])[:-200])
