"""`alphaloc verify`, on copies of the reference that stand for runs."""

import json
import runpy
import shutil

import pandas as pd
import pytest
import yaml
from click.testing import CliRunner
from small_study import ROOT

from alphaloc.cli import main
from alphaloc.study.config import validated
from alphaloc.study.plan import report
from alphaloc.study.verification.differences import Fault, Table, differences_from
from alphaloc.study.verification.outcome import Stage, verify
from alphaloc.study.verification.runs import Run, other_settings
from alphaloc.study.verification.tolerance import with_leeway

FIGURE_3 = "tables/fig03_local_exponents.csv"
SIGNALS, FLUCTUATIONS = "tables/stages/signals.csv", "tables/stages/fluctuations.csv"


@pytest.fixture
def results(tmp_path):
    return shutil.copytree(ROOT / "reference/quick", tmp_path / "my work/quick/results")


def command(results):
    arguments = ["verify", "--preset", "quick", "--directory", str(results.parents[1])]
    return CliRunner().invoke(main, arguments, catch_exceptions=False)


def edit(results, name, change):
    table = pd.read_csv(results / name, dtype=object, keep_default_na=False)
    changed = change(table)
    (table if changed is None else changed).to_csv(results / name, index=False)


def add(results, name, column, row, amount):
    def change(table):
        table.loc[row, column] = float(table.loc[row, column]) + amount

    edit(results, name, change)


def edit_provenance(results, change):
    record = json.loads((results / "provenance.json").read_bytes())
    change(record)
    (results / "provenance.json").write_text(json.dumps(record))


def found(results):
    tables = verify(results).differing_tables
    return {table.name: [each.fault for each in table.differences] for table in tables}


@pytest.mark.parametrize(("study", "presets"), [("full", []), ("quick", ["quick"])])
def test_each_reference_is_of_todays_config_and_has_every_table(study, presets):
    config = yaml.safe_load((ROOT / "config.yaml").read_bytes())
    for preset in presets:
        overlay = yaml.safe_load((ROOT / f"workflow/presets/{preset}.yaml").read_bytes())
        config |= {key: value for key, value in overlay.items() if key != "robustness"}
    today = Run(None, report.settings(validated(config))["config"], [])
    outcome = verify(ROOT / "reference" / study)
    assert outcome.reference.folder.name == study
    assert other_settings(today, outcome.reference) == []
    figures = [f"tables/{name}.csv" for name in config["figures"] if "robustness" not in name]
    assert {table.name for table in outcome.tables} == {
        *(SIGNALS, FLUCTUATIONS, *figures, "claims.csv", "tables/claim_cases.csv")
    }


def test_the_same_numbers_get_one_line(results):
    done = command(results)
    assert (done.exit_code, len(done.stdout.splitlines()), done.stderr) == (0, 1, "")


def test_rounding_and_the_order_of_rows_and_columns_are_no_difference(results):
    for path in results.rglob("*.csv"):
        table = pd.read_csv(path, keep_default_na=False, na_values=["nan"], dtype={"place": str})
        floats = table.select_dtypes(float).columns
        table[floats] *= 1 + 1e-10
        table.iloc[::-1, ::-1].to_csv(path, index=False, na_rep="nan", encoding="utf-8-sig")
    assert found(results) == {}


def test_tables_that_another_program_has_saved_again_are_no_difference(results):
    edit(results, "tables/claim_cases.csv", lambda table: table.replace("True", "TRUE"))
    edit(results, "tables/extra/scatter.csv", lambda table: table.replace("nan", ""))
    (results / FIGURE_3).write_text((results / FIGURE_3).read_text() + ",,,,\n", newline="\r\n")
    assert found(results) == {}


@pytest.mark.parametrize(
    ("name", "column", "amount", "stage"),
    [
        (SIGNALS, "first_sample", 2e-9, Stage.SIGNALS),
        (FLUCTUATIONS, "mean_log10_F", -2e-9, Stage.FLUCTUATIONS),
        (FIGURE_3, "alpha_loc", 2e-6, Stage.LATER),
        ("tables/claim_cases.csv", "value", -2e-6, Stage.LATER),
    ],
)
def test_twice_the_tolerance_is_a_difference(results, name, column, amount, stage):
    add(results, name, column, 1, amount / 4)
    assert found(results) == {}
    add(results, name, column, 1, amount * 3 / 4)
    assert found(results) == {name: [Fault.OTHER_VALUE]}
    assert verify(results).first_stage is stage
    assert command(results).exit_code == 1


def test_a_difference_names_its_figure_method_alpha0_and_scale(results):
    add(results, FIGURE_3, "alpha_loc", 3, 0.001)
    add(results, FIGURE_3, "alpha_loc", 45 * 5 + 4, 0.1)
    (table,) = verify(results).differing_tables
    assert dict(table.differences[1].place) == dict(panel="b", method="wdma-1", alpha0="0.5", n="8")
    printed = command(results).stdout
    assert "Figure 3 " in printed and "method wdma-1, alpha0 0.5, n 8: alpha_loc" in printed
    assert "method dma, wdma-1; alpha0 0.2, 0.5; n 6.727171, 8" in printed


def test_the_first_stage_that_differs_is_named(results):
    add(results, FIGURE_3, "alpha_loc", 0, 0.1)
    add(results, FLUCTUATIONS, "mean_log10_F", 0, 0.1)
    assert verify(results).first_stage is Stage.FLUCTUATIONS
    add(results, SIGNALS, "lag_product", 0, 0.1)
    assert verify(results).first_stage is Stage.SIGNALS
    (results / SIGNALS).unlink()
    assert verify(results).first_stage is None
    assert command(results).exit_code == 1


@pytest.mark.parametrize("cache_is_kept", [True, False])
def test_other_signals_under_another_numpy_get_the_way_back(results, cache_is_kept):
    ours = Run.at(results).numpy_versions[0]

    def upgrade(record):
        made = {"name": "numpy", "version": "9.1", "files": {"fluctuations": 1}}
        others = [made | {"name": "scipy"}, made | {"version": "1", "files": {"theory": 1}}]
        record["files_made_by"] = [made] * cache_is_kept + others
        record["libraries"]["numpy"] = ours if cache_is_kept else "9.1"

    add(results, SIGNALS, "first_sample", 0, 0.1)
    with_ours = command(results).stdout
    edit_provenance(results, upgrade)
    with_another = command(results).stdout
    assert Run.at(results).numpy_versions == ["9.1"] and "9.1" in with_another
    assert (f"numpy=={ours}" in with_ours, f"numpy=={ours}" in with_another) == (False, True)


@pytest.mark.parametrize(
    ("change", "faults"),
    [
        (lambda table: table.drop(index=7), [Fault.MISSING_ROW]),
        (lambda table: pd.concat([table, table[7:8]]), [Fault.EXTRA_ROW]),
        (lambda table: table.drop(columns="alpha_loc"), [Fault.MISSING_COLUMN]),
        (lambda table: table.assign(mine=1), [Fault.EXTRA_COLUMN]),
        (lambda table: table.assign(n="n" + table.n), [Fault.MISSING_ROW, Fault.EXTRA_ROW]),
        (lambda table: table.replace({"4": "4.00001"})[:], [Fault.MISSING_ROW, Fault.EXTRA_ROW]),
        *(
            (lambda table, text=text: table.replace(table.alpha_loc[7], text), [Fault.OTHER_VALUE])
            for text in ("nan", "inf", "", "0,5")
        ),
    ],
)
def test_a_lost_or_spoilt_part_of_a_table(results, change, faults):
    edit(results, FIGURE_3, change)
    assert list(dict.fromkeys(found(results).pop(FIGURE_3))) == faults
    assert verify(results).first_stage is Stage.LATER
    assert command(results).exit_code == 1


def test_a_number_in_place_of_a_nan_is_a_difference(results):
    edit(results, "tables/extra/scatter.csv", lambda table: table.replace("nan", "0.01"))
    assert set(found(results)["tables/extra/scatter.csv"]) == {Fault.OTHER_VALUE}


@pytest.mark.parametrize("name", [FIGURE_3, "claims.csv"])
@pytest.mark.parametrize(
    ("content", "fault"),
    [(None, Fault.MISSING_TABLE), (b"", Fault.MISSING_COLUMN), (b"\xff", Fault.UNREADABLE_TABLE)],
)
def test_a_missing_or_damaged_table(results, name, content, fault):
    (results / name).unlink()
    if content is not None:
        (results / name).write_bytes(content)
    assert {table: set(faults) for table, faults in found(results).items()} == {name: {fault}}
    done = command(results)
    assert done.exit_code == 1 and name in done.stdout


def test_a_row_that_is_cut_short_or_too_long(tmp_path):
    reference = Table(["n", "p"], [{"n": "4", "p": "1"}])
    for text in "n,p\n4\n", "n,p\n4,1,5\n":
        (tmp_path / "t.csv").write_text(text)
        assert len(differences_from(reference, tmp_path / "t.csv", 1e-6)) == 1


@pytest.mark.parametrize(
    ("p", "leeway", "differs"),
    [(0.52, 0, True), (0.52, 0.02, False), (0.48, 0.02, False), (0.54, 0.02, True)],
)
def test_only_the_references_leeway_lets_p_move(tmp_path, p, leeway, differs):
    reference = Table(["n", "p", "leeway"], [{"n": "4", "p": "0.5", "leeway": str(leeway)}])
    (tmp_path / "t.csv").write_text(f"n,p,leeway\n4,{p},1\n")
    assert len(differences_from(reference, tmp_path / "t.csv", 1e-6)) == differs


def test_the_tolerance_is_relative_above_one(tmp_path):
    reference = Table(["n", "F"], [{"n": "4", "F": "-1000"}, {"n": "5", "F": "1000"}])
    (tmp_path / "t.csv").write_text("n,F\n4,-1000.0009\n5,1000.0011\n")
    (difference,) = differences_from(reference, tmp_path / "t.csv", 1e-6)
    assert (difference.place, difference.size) == ((("n", "5"),), pytest.approx(1.1e-6))


def test_the_leeway_of_a_row_is_the_largest_move_of_its_numbers():
    tables = [[{"value": value, "cases": 3, "met": value > 1, "x": ""}] for value in (1, 0.75, 1.5)]
    assert with_leeway(*tables) == [tables[0][0] | {"leeway": 0.5}]


def test_other_settings_are_named_with_the_verdicts_that_changed(results):
    def configure(record):
        record["config"] |= {"seed": 1, "keep_signals": False, "batch_size": 3}
        record["config"]["figures"]["fig10_wcdma"]["methods"] = ["cdma"]
        del record["config"]["figures"]["extra/theory"]

    edit_provenance(results, configure)
    edit(results, "claims.csv", lambda table: table.replace("mostly", "differs"))
    outcome = verify(results)
    assert [setting.key for setting in outcome.other_settings] == [
        *("seed", "figures.fig10_wcdma.methods", "figures.extra/theory")
    ]
    assert outcome.tested_claims == 4
    assert outcome.other_settings[0] == ("seed", 1, 2005)
    assert [(v.number, v.expected, v.found) for v in outcome.changed_verdicts] == [
        ("45", "mostly", "differs")
    ]
    done = command(results)
    assert done.exit_code == 2
    assert "seed is 1" in done.stdout and "claim 45" in done.stdout


@pytest.mark.parametrize("content", [None, "", "[]", '{"config": 1}'])
def test_no_finished_run(results, content):
    (results / "provenance.json").unlink()
    if content is not None:
        (results / "provenance.json").write_text(content)
    done = command(results)
    assert (done.exit_code, done.stdout) == (2, "")
    assert "alphaloc reproduce --preset quick --directory" in done.stderr


@pytest.mark.parametrize("flags", [["--directory", "."], ["--results", "quick"]])
def test_a_finished_run_nearby_is_pointed_out(results, monkeypatch, flags):
    monkeypatch.chdir(results.parents[1])
    done = CliRunner().invoke(main, ["verify", *flags])
    assert done.exit_code == 2 and "--results quick/results" in done.stderr


def test_the_measure_of_rounding_shows_a_p_that_has_jumped_within_its_leeway(results, tmp_path):
    distances = runpy.run_path(str(ROOT / "tools/compare_runs.py"))["distances"]
    add(results, "tables/fig07_probability.csv", "leeway", 0, 0.1)
    other = shutil.copytree(results, tmp_path / "other")
    add(other, "tables/fig07_probability.csv", "p", 0, 0.1)
    assert [row["Largest distance"] for row in distances(results, other)] == ["0", "0", "0.1"]


def test_the_run_is_found_where_the_config_or_the_flag_puts_it(results, tmp_path):
    def status(*arguments):
        return CliRunner().invoke(main, ["verify", *map(str, arguments)]).exit_code

    assert status("--results", results) == 0
    assert status("--directory", tmp_path) == 2
    for config, expected in ("results_dir: my work/quick/results", 0), ("[", 2), ("- a", 2):
        (tmp_path / "config.yaml").write_text(config)
        assert status("--directory", tmp_path) == expected


def test_renewing_rewrites_only_the_tables_that_differ(results, tmp_path):
    renew = runpy.run_path(str(ROOT / "tools/renew_reference.py"))["renew"]
    reference = shutil.copytree(results, tmp_path / "reference")
    (reference / "tables/obsolete.csv").write_text("n\n")
    add(results, SIGNALS, "first_sample", 0, 1e-10)
    edit(results, FIGURE_3, lambda table: table.assign(alpha_loc=-1 / 3))
    assert renew(reference, results) == [FIGURE_3, "tables/obsolete.csv"]
    assert (reference / FIGURE_3).read_text().splitlines()[1] == "a,dma,0.2,4,-0.3333333"
    assert renew(reference, results) == []
    edit(results, SIGNALS, lambda table: table.assign(lag_product=1 / 3))
    assert renew(reference, results) == [SIGNALS]
    assert (reference / SIGNALS).read_text().splitlines()[1].endswith(",0.3333333333")
