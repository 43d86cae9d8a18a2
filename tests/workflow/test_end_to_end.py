"""The quick preset, from a wheel installed elsewhere, in a folder with a space in its name."""

import csv
import json
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
from small_study import ROOT, made, reproduce

pytestmark = pytest.mark.xdist_group("end to end")


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """The environment in which `alphaloc` is the wheel's, not the checkout's."""
    folder = tmp_path_factory.mktemp("wheel")
    build = [sys.executable, "-m", "build", "--outdir", folder, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    site = folder / "site packages"
    install = [sys.executable, "-m", "pip", "install", "--no-deps", "--target", site]
    subprocess.run([*install, *folder.glob("*.whl")], check=True, capture_output=True)
    return os.environ | {"PYTHONPATH": str(site)}


@pytest.fixture(scope="module")
def quick(installed, tmp_path_factory):
    folder = tmp_path_factory.mktemp("quick") / "my work"
    printed = reproduce(folder, "--preset", "quick", env=installed)
    assert "site packages/alphaloc/shipped" in printed
    (folder.parent / "printed").write_text(printed)
    return folder


def test_a_redirected_run_is_brief_and_ends_with_what_it_made(quick):
    lines = (quick.parent / "printed").read_text().splitlines()
    assert len(lines) <= 30
    assert sum("% done" in line for line in lines) >= 5
    figures, claims, theory, time, cache, verified = lines[-6:]
    assert figures == f"Figures: {quick}/quick/figures"
    assert re.match(r"Claims: +Verdicts on 51 claims: .*47 untested", claims)
    assert re.match(r"Theory: +The simulation is at most [\d.]+ standard errors off", theory)
    assert re.fullmatch(r"Time: +(\d+ min )?\d+ s", time)
    assert re.match(r"Verify: +The run matches the reference for the quick preset", verified)
    advice = "To free its signals, set keep_signals: false and run"
    size, command = re.fullmatch(rf"Cache: +([\d.]+) MB. {advice}: (.*)", cache).groups()
    # 54 signals of 16,384 doubles, and their F(n)
    assert 7.1 < float(size) < 14
    assert shlex.split(command) == ["rm", "-r", f"{quick}/quick/results/signals"]
    full_log = Path(re.search("Full log: (.*)", "\n".join(lines))[1])
    assert full_log.read_text().count("rule draw_figure:") == 19


def test_all_figures_come_with_their_numbers_and_say_that_they_are_reduced(quick):
    assert {path.name for path in quick.iterdir()} == {"quick", ".snakemake"}
    figures = sorted(quick.glob("quick/figures/*.png"))
    assert [path.name[:5] for path in figures] == [f"fig{n:02}" for n in range(1, 17)]
    for png in figures:
        assert png.read_bytes().startswith(b"\x89PNG")
        assert png.with_suffix(".pdf").read_bytes().startswith(b"%PDF")
        assert len((quick / f"quick/results/tables/{png.stem}.csv").read_text().splitlines()) > 20
        assert "Reduced" in (quick / f"quick/results/settings/figures/{png.stem}.json").read_text()


def rows(quick, name):
    with (quick / "quick/results" / name).open() as stream:
        return list(csv.DictReader(stream))


def test_the_fitted_exponents_follow_alpha0_up_to_each_ceiling(quick):
    table = rows(quick, "tables/fig02_fitted_exponents.csv")
    alpha = {(row["method"], float(row["alpha0"])): float(row["alpha"]) for row in table}
    for method, ceiling in {"dma": 1, "wdma-1": 1, "dfa-0": 1, "dfa-1": 2, "dfa-2": 3}.items():
        assert alpha[method, 0.5] == pytest.approx(0.5, abs=0.05)
        assert alpha[method, 3.5] == pytest.approx(ceiling, abs=0.1)


def test_simulation_meets_theory_at_small_scales(quick):
    small = [row for row in rows(quick, "tables/extra/theory.csv") if float(row["n"]) < 100]
    assert len({row["method"] for row in small}) == 11
    assert max(abs(float(row["alpha_loc"]) - float(row["theory"])) for row in small) < 0.04


def test_the_windows_run_from_the_first_scale_to_the_last(quick):
    scales = {float(row["n"]) for row in rows(quick, "tables/fig03_local_exponents.csv")}
    assert sorted(scales) == pytest.approx([4 * 2 ** (step / 4) for step in range(45)])


def test_the_scatter_meets_its_theory_and_is_larger_the_earlier_a_window_is_placed(quick):
    table = pd.read_csv(quick / "quick/results/tables/extra/scatter.csv")
    small = table[table.n < 200]
    assert (small["std"] / small.theory).median() == pytest.approx(1, abs=0.2)
    dfa = table[(table.method == "dfa-1") & (table.alpha0 == 0.5)]
    largest = dfa.dropna(subset="place").set_index("place").theory
    assert largest["start"] > largest["centre"] > largest["end"]
    assert largest["centre"] == dfa[dfa.n <= 16384 / 100].theory.max()


def test_the_run_reports_the_largest_deviation_that_the_figure_shows(quick):
    largest = max(
        abs(float(row["pooled"]) - float(row["theory"])) / float(row["standard_error"])
        for row in rows(quick, "tables/extra/theory.csv")
    )
    reported = re.search(r"at most ([\d.]+)", (quick / "quick/results/theory.md").read_text())
    assert float(reported[1]) == pytest.approx(largest, abs=0.06)


def test_claims_about_signals_are_untested(quick):
    verdicts = [row["verdict"] for row in rows(quick, "claims.csv")]
    tested = [number for number, verdict in enumerate(verdicts, 1) if verdict != "untested"]
    assert tested == [45, 46, 47, 48]


def test_a_second_run_has_nothing_to_do(quick, installed):
    printed = reproduce(quick, "--preset", "quick", env=installed)
    assert "Nothing to be done" in printed
    assert re.search(r"^Verify: +The run matches", printed, re.MULTILINE)


def test_the_wheel_verifies_the_run_against_its_own_reference(quick, installed):
    command = [sys.executable, "-c", "from alphaloc.cli import main; main()", "verify"]
    for arguments, status in (["--preset", "quick"], 0), ([], 2):
        assert subprocess.call([*command, *arguments], cwd=quick, env=installed) == status
    shipped = Path(installed["PYTHONPATH"], "alphaloc/shipped")
    for table in ROOT.glob("reference/**/*.*"):
        assert (shipped / table.relative_to(ROOT)).read_bytes() == table.read_bytes()


def test_a_wheel_built_from_the_source_archive_knows_its_commit(quick):
    if not (ROOT / ".git").exists():
        pytest.skip("This copy is no repository")
    made = json.loads((quick / "quick/results/provenance.json").read_bytes())
    head = subprocess.check_output(["git", "-C", ROOT, "rev-parse", "HEAD"], text=True)
    assert made["commit"] == head.strip()
    assert made["edited"] in (True, False)


@pytest.fixture(scope="module")
def report(quick, installed):
    reproduce(quick, "--preset", "quick", "--", "--report", "report.html", env=installed)
    return (quick / "report.html").rename(quick.parent / "report.html")


def test_the_report_opens_on_findings_and_figures_and_its_menu_works(report, browser):
    seen = browser(
        report,
        """
        ReactDOM.flushSync(() => root.render(e(App)));
        const all = selector => [...document.querySelectorAll(selector)];
        const named = (selector, text) => all(selector).find(node => node.textContent == text);
        const click = node => ReactDOM.flushSync(() => node.click());
        const images = all(".gallery img");
        const parts = [named("h2", "Main conclusions"), images[0], named("h2", "Every claim")];
        const page = parts[0].closest(".grow"), top = node => node.getBoundingClientRect().top;
        const tops = parts.map(part => (top(part) - top(page)) / innerHeight);
        const scrolls = getComputedStyle(page).overflowY == "auto";
        click(named("nav a", "The paper's figures"));
        click(named("nav td", "fig07_probability").parentNode.querySelector("a"));
        return {tops, scrolls, images: images.length, opened: all("div.p-3 > img").length};
        """,
    )
    findings, figures, table = seen["tops"]
    assert seen["scrolls"]
    assert 0 < findings < 1
    assert findings < figures < table
    assert (seen["images"], seen["opened"]) == (19, 1)


def test_the_report_is_self_contained(report):
    page = report.read_text(encoding="utf-8")
    assert page.count("data:image/png") >= 19
    for text in (
        "Verdicts on",
        "What made this run",
        "Run times",
        "Versions",
        "fit_range",
        "half a sample off centre",
    ):
        assert text in page
    assert not re.search(r'<(script|link)[^>]+(src|href)="http', page)


def test_the_large_preset_plans_without_signal_files(tmp_path):
    jobs = made(reproduce(tmp_path, "--preset", "large", "--", "--dry-run"))
    assert "large/results/fluctuations/wcdma/noise-1.5/750-999" in jobs
    assert not any("/signals/" in job for job in jobs)
