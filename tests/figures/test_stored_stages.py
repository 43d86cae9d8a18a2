"""Each script before the figures, on the real workflow's files, against the paper's equations."""

import json
import re
import runpy
import shutil

import numpy as np
import pandas as pd
import paper_equations
import paper_study as paper
import pytest
import xarray
from finished_study import run_script
from numpy.testing import assert_allclose, assert_array_equal
from small_study import ROOT

from alphaloc import expected_fluctuation, store
from alphaloc.claims.evidence import Evidence
from alphaloc.claims.readings import OtherWindows
from alphaloc.study.job import Job

pytestmark = pytest.mark.xdist_group("figures")

ALL = "noise-0.2to1.3"
WINDOW = {"window": 3, "step": 0.25, "per_octave": paper.PER_OCTAVE, "ends": "cut"}


@pytest.fixture
def stored(study, tmp_path):
    """stored(name) makes that file again, and reads it by its labels."""
    return lambda name: xarray.load_dataset(study.run_again(f"results/{name}.h5", tmp_path))


def test_signals(stored):
    batch = stored("signals/noise-0.8/21-21")
    assert_allclose(batch.signals.transpose("row", "sample"), paper.signals(0.8)[21:], atol=1e-12)
    assert_array_equal(batch.realization, [21])
    assert set(batch.alpha0.values) == {0.8} and set(batch.condition.values) == {"clean"}


def test_integrated_signals(stored):
    batch = stored("signals/integrated-0.2/0-20")
    assert_allclose(batch.signals, paper.signals(0.2)[:21].cumsum(axis=1), atol=1e-12)
    assert set(batch.condition.values) == {"integrated"}


@pytest.mark.parametrize("method", ["dma", "cdma", "wdma-2", "wcdma", "dfa-0", "dfa-2"])
def test_fluctuations(stored, method):
    batch, u = stored(f"fluctuations/{method}/noise-0.8/0-20"), paper.signals(0.8)[:21]
    assert_array_equal(batch.scales, paper.SCALES)
    assert_allclose(batch["values"], paper.fluctuations(method, 0.8)[:21], rtol=1e-9)
    assert_allclose(batch.first_sample, u[:, 0])
    assert_allclose(batch.lag_product, (u[:, 1:] * u[:, :-1]).mean(axis=1))


def test_local_exponents(stored):
    local = stored(f"local_exponents/cdma/{ALL}")
    assert_array_equal(local.alpha0, paper.ALPHA0)
    assert_allclose(local.scales, paper.CENTRES)
    for alpha0 in paper.ALPHA0:
        found, alpha = local.sel(alpha0=alpha0), paper.local_exponents("cdma", alpha0)
        assert_allclose(found.alpha.transpose("realization", "scales"), alpha)
        assert_allclose(found["mean"], alpha.mean(axis=0))
        assert_allclose(found["std"], paper.standard_deviation(alpha))
        assert_allclose([found.pooled, found.pooled_se], paper.pooled_slopes("cdma", alpha0))


@pytest.mark.parametrize(("variant", "remainder"), [("even", 0), ("odd", 1)])
def test_local_exponents_of_half_the_scales(stored, variant, remainder):
    kept = remainder == paper.SCALES % 2
    n, alpha = paper.local_slopes(paper.fluctuations("cdma", 0.8)[:, kept], paper.SCALES[kept])
    local = stored(f"local_exponents/cdma/{variant}-0.5to1.3")
    assert_allclose(local.scales, n)
    assert_allclose(local.alpha.sel(alpha0=0.8), alpha)


@pytest.mark.parametrize("delta", [paper.DELTA, paper.NARROW_DELTA])
def test_histograms(stored, delta):
    histogram = stored(f"histograms/dma/noise-0.2to1.1/delta-{delta}")
    for alpha0 in paper.ALPHA0[:-1]:
        assert_allclose(histogram.p.sel(alpha0=alpha0), paper.probability("dma", alpha0, delta))


@pytest.mark.parametrize(("distance", "leeway"), [(-2e-6, 0), (-5e-7, 1), (5e-7, 1), (2e-6, 0)])
def test_an_exponent_within_rounding_of_delta_gives_p_leeway(study, tmp_path, distance, leeway):
    local = "results/local_exponents/dma/noise-0.2to1.1.h5"
    study.run_again(local, tmp_path)
    delta = abs(paper.local_exponents("dma", 0.5)[3, 7] - 0.5) + distance
    settings = {"delta": delta, "script": "scripts/derive_histograms.py"}
    (tmp_path / "results/near.json").write_text(json.dumps(settings))
    run_script(tmp_path, "results/near.json", [local], ["results/histograms/near.h5"])
    found = xarray.load_dataset(tmp_path / "results/histograms/near.h5").leeway
    assert found[1, 7] == found.sum() == pytest.approx(leeway / paper.REALIZATIONS)


def test_fitted_exponents(stored):
    fitted = stored("fitted_exponents/dfa-2")
    assert_array_equal(fitted.alpha0, paper.ALPHA0 + paper.STEEP_ALPHA0)
    assert fitted.realization.size == paper.REALIZATIONS
    for alpha0 in fitted.alpha0.values:
        found, alpha = fitted.sel(alpha0=alpha0), paper.fitted_exponents("dfa-2", alpha0)
        assert_allclose(found.alpha.dropna("realization"), alpha)
        assert_allclose([found["mean"], found["std"]], [alpha.mean(), alpha.std(ddof=1)])


def test_the_theory_is_the_local_slope_of_the_expected_fluctuation(stored):
    theory = stored("theory/dfa-1/noise-0.2+0.5+0.8+1.3")
    assert_allclose(theory.scales, paper.CENTRES)
    for alpha0 in 0.2, 1.3:
        f = expected_fluctuation(alpha0, paper.LENGTH, "dfa-1", paper.SCALES, model="power-law")
        assert_allclose(theory.alpha.sel(alpha0=alpha0), paper.local_slopes(f.values[None])[1][0])


def test_the_scatter(stored):
    scatter = stored(f"scatter/dma/{ALL}")
    std = [paper.standard_deviation(paper.local_exponents("dma", a)) for a in paper.ALPHA0]
    assert_allclose(scatter.simulated, std)
    # DMA cannot follow an exponent above 1.
    assert_array_equal(scatter.predicted.notnull().all("scales"), scatter.alpha0 <= 1)
    assert float((scatter.simulated / scatter.predicted).median()) == pytest.approx(1, abs=0.15)
    assert_allclose(scatter.last_centre, 5.12 * 2 ** np.array([1.5, 0, -1.5]))
    for name in "simulated", "predicted":
        counted = scatter[name].where(scatter.scales <= scatter.last_centre)
        assert_allclose(scatter[f"largest_{name}"], counted.max("scales").T)


def test_the_check_of_the_theory(study, tmp_path):
    headline, _, _, _, *lines = (
        study.run_again("results/theory.md", tmp_path).read_text().split("\n")
    )
    table = pd.read_csv(study.folder / "results/tables/extra/theory.csv")
    table["z"] = (table.pooled - table.theory) / table.standard_error
    worst = table.loc[table.z.abs().groupby([table.panel, table.alpha0]).idxmax()]
    assert lines[:-1] == [
        f"| {row.method} | {row.alpha0} | {round(row.n)} | {round(row.z, 2)} |"
        for row in worst.itertuples()
    ]
    top, share = worst.loc[worst.z.abs().idxmax()], (table.z.abs() < 2).mean()
    assert re.findall(r"(?<= )[\d.,]*\d", headline) == [
        *(f"{abs(top.z):.1f}", f"{top.alpha0:g}", f"{top.n:.0f}"),
        *("2", f"{100 * share:.0f}", f"{len(table):,}"),
    ]
    assert headline.endswith("points.")  # with no warning of too few realizations


def test_the_tables_of_the_stages(study, tmp_path):
    path = study.run_again("results/tables/stages/signals.csv", tmp_path)
    labels = ["method", "condition", "alpha0"]
    signals = pd.read_csv(path).set_index(labels).sort_index()
    octaves = pd.read_csv(path.with_name("fluctuations.csv")).set_index(labels).sort_index()
    # Each F(n) that the run made is in them.
    assert (
        len(signals) == len(list(study.folder.glob("results/fluctuations/*/*"))) == 12 * 6 + 6 + 1
    )
    assert set(signals.index) == set(octaves.index)

    u = paper.signals(0.8)
    assert_allclose(
        signals.loc["dma", "clean", 0.8], [u[:, 0].mean(), (u[:, 1:] * u[:, :-1]).mean()]
    )
    integrated = paper_equations.fluctuation(paper.signals(0.2).cumsum(1).T, "dfa-1", paper.SCALES)
    for key, values, (low, high) in [
        (("dma", "clean", 0.8), paper.fluctuations("dma", 0.8), (4, 256)),
        (("dma", "clean", 2.5), paper.fluctuations("dma", 2.5), paper.FIT_RANGE),
        (("dfa-1", "integrated", 0.2), integrated.T, (4, 256)),
    ]:
        starts = [n for n in (4, 8, 16, 32, 64, 128, 256) if low <= n <= high]
        inside = [[n <= each < 2 * n and each <= high for each in paper.SCALES] for n in starts]
        assert_allclose(
            octaves.loc[key].T, [starts, [np.log10(values[:, i]).mean() for i in inside]]
        )


CLAIMS_INPUTS = [
    *(
        f"results/local_exponents/{method}/{ALL}.h5"
        for method in ("dma", "wdma-1", "dfa-0", "dfa-1")
    ),
    *("results/fitted_exponents/dfa-2.h5", "results/local_exponents/cdma/odd-0.5to1.3.h5"),
    "results/local_exponents/dfa-1/integrated-0.2.h5",
]


def test_the_evidence_for_the_claims(study):
    script = runpy.run_path(str(ROOT / "scripts/check_claims.py"))
    job = Job(study.folder / "results", None, [], [])
    evidence, odd, others = Evidence(paper.LENGTH, {}, {}, {}), {}, OtherWindows(WINDOW)
    for name in CLAIMS_INPUTS:
        script["add_exponents"](job, study.folder / name, evidence, odd)
    for path in sorted(study.folder.glob("results/fluctuations/dfa-1/*-0.2/*.h5")):
        script["add_batch"](job, path, evidence, others)

    assert_allclose(evidence.local["dma", 0.5].alpha, paper.local_exponents("dma", 0.5))
    assert_allclose(evidence.fitted["dfa-2", 2.5], paper.fitted_exponents("dfa-2", 2.5))
    assert ("cdma", 0.8) in odd and ("cdma", 0.8) not in evidence.local
    last = paper.SCALES >= 128
    expected = paper.slope(paper.SCALES[last], paper.fluctuations("dfa-1", 0.2)[:, last])
    assert list(evidence.last_octave) == [("dfa-1", 0.2)]
    assert_allclose(evidence.last_octave["dfa-1", 0.2], expected)

    f = paper_equations.fluctuation(paper.signals(0.2).cumsum(1).T, "dfa-1", paper.SCALES).T
    less_one = paper.local_slopes(f)[1] - 1
    assert_allclose(evidence.local["integrated", 0.2].alpha, less_one)
    # A window that starts six quarter octaves earlier is the same window.
    at_start = others.by_reading()["exponent at the window's start"]
    assert_allclose(at_start["integrated", 0.2].alpha[:, :19], less_one[:, 6:])
    assert_allclose(
        at_start["dfa-1", 0.2].alpha[:, :19], paper.local_exponents("dfa-1", 0.2)[:, 6:]
    )


def test_the_claims_that_the_small_study_can_decide(study, tmp_path):
    """With the script told that the run is of full size."""
    shutil.copytree(study.folder / "results", tmp_path / "results")
    path = tmp_path / "results/settings/claims.json"
    path.write_text(json.dumps(json.loads(path.read_bytes()) | {"full_size": True}))
    batches = tmp_path.glob("results/fluctuations/*/noise-0.[258]/*.h5")
    outputs = [f"results/{name}" for name in ("a.csv", "b.md", "c.html", "d.csv", "e.html")]
    run_script(tmp_path, path, [*CLAIMS_INPUTS, *sorted(batches)], outputs)

    cases = pd.read_csv(tmp_path / "results/d.csv").set_index(["number", "label"])
    last = paper.SCALES >= 128
    slope = paper.slope(paper.SCALES[last], paper.fluctuations("dma", 0.5)[:, last]).mean()
    assert cases.value[50, "method dma, alpha0 0.5"] == pytest.approx(slope / 0.5)
    assert (cases.leeway == 0).all()
    claims = pd.read_csv(tmp_path / "results/a.csv").set_index("number")
    assert list(claims.index[claims.verdict != "untested"]) == [2, 7, 12, 13, *range(45, 51)]
    assert (tmp_path / "results/b.md").read_text().startswith("Verdicts on 51 claims: ")


def run_on_made_up_files(folder, settings, files, outputs):
    """`files` has the settings and the datasets of each input, by its name in the results."""
    (results := folder / "results").mkdir()
    (results / "job.json").write_text(json.dumps(settings))
    for index, (name, (own, datasets)) in enumerate(files.items()):
        (results / f"{index}.json").write_text(json.dumps(own))
        attributes = {"name": name, "settings_file": f"{index}.json", "settings": json.dumps(own)}
        store.write(results / name, name.partition("/")[0], attributes, **datasets)
    run_script(folder, "results/job.json", [results / name for name in files], outputs)


@pytest.mark.parametrize("distance", [-5e-7, 5e-7])
def test_an_exponent_within_rounding_of_delta_gives_a_claim_leeway(tmp_path, distance):
    alpha = np.array([1.1, 1.2])[:, None, None] + np.zeros((2, 10, 2))
    alpha[1, 3, 0] += 0.02 + distance
    datasets = {"alpha": alpha, "mean": [], "std": [], "alpha0": [0.1, 0.2], "scales": [200, 400]}
    settings = {"length": 2**20, "window": WINDOW, "full_size": True, "other_signal": None}
    run_on_made_up_files(
        tmp_path,
        settings | {"script": "scripts/check_claims.py"},
        {"local_exponents/a.h5": ({"method": "dfa-1", "variant": "integrated"}, datasets)},
        ["a.csv", "b.md", "c.html", "cases.csv", "e.html"],
    )
    cases = pd.read_csv(tmp_path / "cases.csv")
    assert cases[cases.leeway > 0][["number", "label"]].values.tolist() == [[20, "alpha0 0.2"]]
    assert cases.leeway.max() == pytest.approx(1 / 20)  # one of ten signals, in one of two windows


@pytest.mark.parametrize(("realizations", "sentences"), [(19, 2), (20, 1)])
def test_the_check_of_the_theory_warns_of_few_realizations(tmp_path, realizations, sentences):
    labels, ones = {"alpha0": [0.5], "scales": [4, 8]}, np.ones((1, 2))
    local = dict.fromkeys(["mean", "std", "pooled", "pooled_se"], ones)
    local["alpha"] = np.ones((1, realizations, 2))
    files = {"local_exponents/a.h5": ({"method": "dma"}, labels | local)}
    files["theory/a.h5"] = ({}, labels | {"alpha": ones})
    run_on_made_up_files(tmp_path, {"script": "scripts/check_theory.py"}, files, ["theory.md"])
    headline = (tmp_path / "theory.md").read_text().splitlines()[0]
    assert len(headline.split(". ")) == sentences


def test_the_theory_of_a_single_exponent(tmp_path):
    settings = {"length": 512, "method": "dma", "scales": paper.SCALES.tolist(), "alpha0": [0.5]}
    settings |= {"model": "power-law", "window": WINDOW, "script": "scripts/derive_theory.py"}
    run_on_made_up_files(tmp_path, settings, {}, ["results/theory.h5"])
    assert_allclose(xarray.load_dataset(tmp_path / "results/theory.h5").scales, paper.CENTRES)
