import csv
import json

import numpy as np
import pandas as pd
import paper_equations
import pytest
from click.testing import CliRunner

from alphaloc import cross, generate, multifractal
from alphaloc.cli import main

SCALES = [8, 13, 32, 75]


def noise(alpha, index, length=1024):
    return generate(alpha, length, 1, index=index, periodic=False)


U, OTHER = noise(0.8, 0), noise(0.8, 1)
V = -0.6 * U + 0.8 * OTHER


def run(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)))


def save(path, header, *columns):
    rows = (",".join(map(str, row)) for row in zip(*columns, strict=True))
    path.write_text("\n".join([header, *rows]))
    return path


@pytest.mark.parametrize(
    ("method", "residuals"),
    [
        ("dfa-2", lambda u, n: paper_equations.dfa(u, n, 2)),
        ("dma", paper_equations.dma),
        ("cdma", paper_equations.cdma),
        ("wdma-3", lambda u, n: paper_equations.wdma(u, n, 3)),
        ("wcdma", paper_equations.wcdma),
    ],
)
@pytest.mark.parametrize("unit", [1, 1e12])
def test_the_covariance_is_the_mean_product_of_the_residuals(method, residuals, unit, monkeypatch):
    monkeypatch.setattr(paper_equations, "rms", np.array)  # so that they give their residuals
    v = unit * (V + 0.1 * U.cumsum())
    result = cross(U, v, method, SCALES)
    pairs = [(residuals(U, n), residuals(v, n)) for n in SCALES]
    np.testing.assert_allclose(result.covariance, [np.mean(a * b) for a, b in pairs], rtol=1e-8)
    rho = [np.mean(a * b) / np.sqrt(np.mean(a * a) * np.mean(b * b)) for a, b in pairs]
    np.testing.assert_allclose(result.rho, rho, rtol=1e-8)


def test_fathon():
    fathon = pytest.importorskip("fathon")
    theirs = fathon.DCCA(*(np.cumsum(x - x.mean()) for x in (U, V))).computeRho(np.array(SCALES))[1]
    np.testing.assert_allclose(cross(U, V, scales=SCALES).rho, theirs, rtol=1e-7)


@pytest.mark.parametrize("alpha", [0.5, 0.9, 1.3])
def test_independent_pairs_are_rejected_at_the_nominal_rate(alpha):
    results = [
        cross(noise(alpha, i, 512), noise(alpha, i + 1000, 512), surrogates=19, seed=i)
        for i in range(400)
    ]
    assert 0.02 <= np.mean([result.p_value <= 0.05 for result in results]) <= 0.08
    assert np.mean([result.exponent is not None for result in results]) < 0.05


def test_a_cross_exponent_needs_a_significant_covariance_of_one_sign():
    result = cross(U, V, surrogates=99)
    assert result.p_value == 0.01 and (result.rho[:20] < result.band[0, :20]).all()
    assert result.exponent == pytest.approx(0.8, abs=0.1)
    slow, fast = noise(1.4, 2, 8192), noise(0.3, 3, 8192) / 4
    turning = cross(slow + fast, slow - fast, surrogates=99)
    assert turning.rho[0] < 0 < turning.rho[-1] and turning.p_value == 0.01
    assert turning.exponent is None and cross(U, V).exponent is None


def test_a_value_missing_from_one_series_is_cut_from_both():
    u, v = U.copy(), V.copy()
    u[5], v[[5, 600]] = np.nan, np.nan
    result = cross(u, v)
    np.testing.assert_array_equal(result.rho, cross(*np.delete([U, V], [5, 600], axis=1)).rho)
    assert "2 missing values" in result.warnings[0]


def test_two_files_are_aligned_by_their_times(tmp_path):
    months = np.datetime64("1900-01") + np.arange(1024)
    first = save(tmp_path / "a.csv", "date,a", months[:900].astype("M8[D]"), U[:900])
    second = save(tmp_path / "b.csv", "date,b", months[:99:-1].astype("M8[D]") + 14, V[:99:-1])
    (record,) = json.loads(run("cross", first, second, "--json").stdout)
    expected = cross(U[100:900], V[100:900], surrogates=99)
    np.testing.assert_allclose(record["rho"], expected.rho)
    assert record["p_value"] == expected.p_value and "share 800 times" in record["warnings"][0]


def test_two_columns_as_table_csv_and_plot(tmp_path):
    file = save(tmp_path / "u.csv", "=a,b,c", U, OTHER, V)
    flags = file, "--column", "=a", "--column", "c"
    assert "0.010" in run("cross", *flags, "--plot", tmp_path / "u.svg").stdout
    assert "if independent" in (tmp_path / "u.svg").read_text()
    rows = list(csv.DictReader(run("cross", *flags, "--csv").stdout.splitlines()))
    np.testing.assert_allclose([float(row["rho"]) for row in rows], cross(U, V).rho)
    assert rows[0]["column"] == "'=a & c"
    assert rows[0]["exponent_from"] == rows[0]["scale"]


def test_multifractal_as_table_json_csv_and_plot(tmp_path):
    file, expected = save(tmp_path / "u.csv", "a", U), multifractal(U, [-2, 2], surrogates=99)
    table = run("multifractal", file, "--q=2,-2", "--plot", tmp_path / "u.svg").stdout
    assert f"{expected.width:.3f}" in table and f"{expected.p_value:.3f}" in table
    assert "99 surrogates" in (tmp_path / "u.svg").read_text()
    (record,) = json.loads(run("multifractal", file, "--q=2,-2", "--json").stdout)
    np.testing.assert_allclose(record["band"], expected.band)
    rows = csv.DictReader(run("multifractal", file, "--q=2,-2", "--csv").stdout.splitlines())
    np.testing.assert_allclose([float(row["h"]) for row in rows], expected.h)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("cross a.csv b.csv", "1024 and 1000 samples"),
        ("cross a.csv", "makes 1 series"),
        ("cross a.csv a.csv a.csv", "or two files"),
        ("cross a.csv absent.csv", "absent.csv"),
        ("multifractal a.csv --q 1,x", "list of numbers"),
        ("multifractal a.csv --method wcdma", "no multifractal form"),
    ],
)
def test_bad_input_exits_with_2(tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    save(tmp_path / "a.csv", "a", U), save(tmp_path / "b.csv", "b", V[:1000])
    result = run(*arguments.split())
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


@pytest.mark.parametrize("method", ["dma", "cdma"])
def test_two_trends_are_no_relation(method):
    rise = np.linspace(0, 8, 1024)
    assert "have a trend" in cross(U + rise, OTHER + rise, method, surrogates=19).warnings[0]
    advised = cross(U + rise, OTHER + rise, "dfa-2", surrogates=19)
    np.testing.assert_allclose(advised.rho, cross(U, OTHER, "dfa-2").rho, atol=1e-8)
    assert advised.warnings == cross(U, V, method, surrogates=19).warnings == []


def test_trading_days_do_not_pair_with_months(tmp_path):
    daily = save(tmp_path / "a.csv", "date,a", pd.bdate_range("2000", periods=1024), U)
    monthly = save(tmp_path / "b.csv", "date,b", pd.date_range("2000", periods=1024, freq="MS"), V)
    assert "different rates" in run("cross", daily, monthly).output


def test_days_match_across_summer_time(tmp_path):
    mornings = pd.date_range("2000-01-01 09:00", periods=1024, tz="Europe/Berlin")
    first = save(tmp_path / "a.csv", "date,a", mornings, U)
    second = save(tmp_path / "b.csv", "date,b", mornings.date, V)
    (record,) = json.loads(run("cross", first, second, "--json").stdout)
    np.testing.assert_allclose(record["rho"], cross(U, V).rho)


def test_steps_of_four_weeks_all_match(tmp_path):
    days = pd.date_range("1950", periods=1024, freq="28D")
    first = save(tmp_path / "a.csv", "date,a", days, U)
    second = save(tmp_path / "b.csv", "date,b", days[3:], V[3:])
    assert json.loads(run("cross", first, second, "--json").stdout)[0]["length"] == 1021
