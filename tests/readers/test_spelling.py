import pytest

from alphaloc.readers.spelling import is_number, is_time, parse_number


@pytest.mark.parametrize(
    ("cell", "mark", "value"),
    [
        ("+.5", ".", 0.5),
        ("5.", ".", 5),
        ("\u22121.5e\u221203", ".", -0.0015),
        ("1.5D+02", ".", 150),
        ("1,5E-2", ",", 0.015),
        ("1.5\u00d710^3", ".", 1500),
        ("1,234,567.5", ".", 1234567.5),
        ("12,34,567", ".", 1234567),
        ("1.234,5", ",", 1234.5),
        ("1\u202f234,5", ",", 1234.5),
        ("1'234.5", ".", 1234.5),
        ("-$1,234.50", ".", -1234.5),
        ("12,5\u00a0€", ",", 12.5),
        ("(1.5)", ".", -1.5),
        ("1.5-", ".", -1.5),
        ("12.3%", ".", 0.123),
        ('="1.5"', ".", 1.5),
        ("\uff11\uff12.5", ".", 12.5),
    ],
)
def test_spellings_give_the_value(cell, mark, value):
    assert parse_number(cell, mark) == value


@pytest.mark.parametrize("cell", ["1.2.3", "1,23.4", "1_000", "10²", "1e999", "-", "1 2", "e5"])
def test_near_misses_are_no_numbers(cell):
    assert not is_number(cell)


@pytest.mark.parametrize(
    "cell",
    ["1749-01", "31.12.2020", "1/2/20 3:04 PM", "2020-01-01T00:00:00Z", "Jan 5, 2020", "2020Q1"],
)
def test_dates_are_times(cell):
    assert is_time(cell)
    assert not is_number(cell)
