"""Numbers that stand for missing samples."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal

RANDOM = np.random.default_rng(5)
WARM = RANDOM.normal(25, 1, 60).round(2)
FLOW = RANDOM.lognormal(7, 1.5, 60).round()
AT = [3, 4, 30]


def text(values, code):
    return "v\n" + "".join(f"{code if i in AT else x}\n" for i, x in enumerate(values))


def with_code(values, code=np.nan):
    return np.where(np.isin(np.arange(values.size), AT), code, values)


@pytest.mark.parametrize(
    ("remark", "code"),
    [
        ("FORMAT (MISSING VALUE CODE IS -1):", "-1"),
        ("# missing months are denoted by -7.5", "-7.50"),
        ("# -8 = missing", "-8"),
        ("Missing value: 0", "0"),
        ("# _FillValue = 1e20", "1.0E+20"),
        ("# NODATA_value 24", "24"),
    ],
)
def test_declared_code_applies(read, remark, code):
    for content in (f"{remark}\n\n{text(WARM, code)}", f"{text(WARM, code)}\n{remark}\n"):
        (series,) = read(content)
        assert_array_equal(series.values, with_code(WARM))
        assert "declares: 3 values" in series.warnings[0]


@pytest.mark.parametrize(
    "remark",
    ["Missing data (more than 2 days missing) is marked by ---.", "Missing values: 2", "Lat -2"],
)
def test_other_numbers_in_remarks_are_no_codes(read, remark):
    values = np.arange(60) * 7 % 11 - 5
    (series,) = read(f"# {remark}\n" + "\n".join(map(str, values)))
    assert_array_equal(series.values, values)
    assert series.warnings == ()


@pytest.mark.parametrize(
    ("values", "code"),
    [(WARM, code) for code in ("-999", "-99.99", "-999.9000", "9999", "99.9", "-9.99", "999999999")]
    + [(FLOW, "-999"), (FLOW, "-99.9")],
)
def test_nines_far_outside_are_missing(read, values, code):
    (series,) = read(text(values, code))
    assert_array_equal(series.values, with_code(values))
    assert "taken as missing: 3 values" in series.warnings[0]


def test_nines_can_be_kept(read):
    (series,) = read(text(WARM, "999"), missing=["none"])
    assert_array_equal(series.values, with_code(WARM, 999))
    assert series.warnings == ()


def test_two_codes_do_not_hide_each_other(read):
    (series,) = read(text(WARM, "-9999") + "-99.9\n9999\n")
    assert_array_equal(series.values, [*with_code(WARM), np.nan, np.nan])


def test_nines_among_the_values_are_data(read):
    values = [*RANDOM.integers(-95, 95, 60), -99, 99]
    (series,) = read("\n".join(map(str, values)))
    assert_array_equal(series.values, values)
    assert series.warnings == ()


@pytest.mark.parametrize(
    ("values", "code"),
    [(FLOW, "-1"), (WARM, "0"), (WARM, "-32768"), (WARM, "1e+20"), (WARM, "-77.7")],
)
def test_other_suspects_stay_and_the_advice_removes_them(read, values, code):
    (series,) = read(text(values, code))
    assert_array_equal(series.values, with_code(values, float(code)))
    assert series.warnings[0].endswith(f"--missing={code}.")
    (series,) = read(text(values, code), missing=[code])
    assert_array_equal(series.values, with_code(values))
    assert series.warnings == ()


@pytest.mark.parametrize("gap", [".", "***", "---"])
def test_blanked_out_cells_are_missing(read, gap):
    assert_array_equal(read(text(WARM, gap))[0].values, with_code(WARM))


def test_steps_of_a_walk_are_no_codes(read):
    assert read("\n".join(map(str, RANDOM.choice([-1, 0, 1], 60))))[0].warnings == ()
