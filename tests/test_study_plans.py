"""What the plans ask of the jobs, for the paper's own config and for changes to it."""

from contextlib import nullcontext

import numpy as np
import pytest
import yaml
from small_study import ROOT

from alphaloc.study import plan
from alphaloc.study.config import validated, with_defaults

DEFAULTS = yaml.safe_load((ROOT / "config.yaml").read_bytes())
TENTHS = [f"{tenths / 10:g}" for tenths in range(1, 36)]
FOUR = ["dma", "wdma-1", "dfa-0", "dfa-1"]
WEIGHTED = ["wdma-2", "wdma-3", "wdma-4", "wdma-5"]
ELEVEN = ["dma", "cdma", "wdma-1", *WEIGHTED, "wcdma", "dfa-0", "dfa-1", "dfa-2"]
ALL, UP_TO_1_1 = ["noise-0.1to1.5"], ["noise-0.1to1.1"]
WINDOW = {"window": 3, "step": 0.25, "per_octave": 64, "ends": "cut"}


def config(**changes):
    return validated(with_defaults(changes, DEFAULTS))


PAPER = config()


def sources(study, figure):
    (name,) = [name for name in plan.figures.chosen(study) if name.startswith(figure)]
    return {key: ids for key, ids in plan.figures.settings(study, name)["sources"].items() if ids}


def maps(methods, delta):
    return {"methods": methods, "histogram_selections": UP_TO_1_1, "deltas": [delta]}


@pytest.mark.parametrize(
    ("figure", "expected"),
    [
        ("fig01", {"methods": FOUR, "batches": [f"noise-0.{k}/0-49" for k in (2, 5, 8)]}),
        ("fig02", {"methods": [*FOUR, "dfa-2"], "fitted_methods": [*FOUR, "dfa-2"]}),
        ("fig03", {"methods": FOUR, "selections": ALL}),
        ("fig04", {"methods": FOUR, "selections": ["noise-0.2"]}),
        ("fig05", {"methods": FOUR, "selections": ["noise-0.5"]}),
        ("fig06", {"methods": FOUR, "selections": ["noise-0.8"]}),
        ("fig07", maps(FOUR, "0.02")),
        ("fig08", {"methods": ["dma", "dfa-0", "cdma", "dfa-1"], "selections": ALL}),
        ("fig09", maps(["dma", "cdma"], "0.02")),
        ("fig10", {"methods": ["wcdma"], "selections": ["noise-0.1to1"]}),
        ("fig11", {"methods": ["wcdma", "dfa-1"], "selections": ["noise-1.1to1.5"]}),
        ("fig12", maps(["dma", "dfa-1"], "0.01")),
        ("fig13", {"methods": WEIGHTED, "selections": ALL}),
        ("fig14", maps(WEIGHTED, "0.02")),
        ("fig15", {}),
        ("fig16", {}),
        (
            "extra/theory",
            {"methods": ELEVEN}
            | {key: ["noise-0.2+0.5+0.8+1.3"] for key in ["selections", "theory_selections"]},
        ),
        ("extra/scatter", {"methods": ["dma", "dfa-0", "dfa-1"], "scatter_selections": ALL}),
        (
            "extra/cdma",
            {
                "methods": ["cdma"],
                "selections": [f"{k}-0.5to1.5" for k in ("noise", "even", "odd")],
            },
        ),
    ],
)
def test_what_each_figure_is_drawn_from(figure, expected):
    assert sources(PAPER, figure) == expected


def test_the_papers_signals():
    noise = plan.signals.describe(PAPER, "noise-0.5")
    assert (noise.seed, noise.length, noise.alpha0) == (2005, 2**20, [0.5])
    assert (noise.conditions, noise.in_experiment, noise.generator) == (["clean"], False, None)
    assert plan.signals.describe(PAPER, "integrated-0.2").conditions == ["integrated"]
    assert plan.signals.settings(PAPER, "noise-0.5")["script"] == "scripts/generate_signals.py"
    assert plan.signals.size(PAPER, "noise-0.5", "10-49") == (40, 2**20)


def test_each_realization_is_in_one_batch():
    study = config(realizations=7, steep_realizations=4, batch_size=3)
    assert plan.signals.batches(study, "noise", [0.5, 2.0]) == [
        *("noise-0.5/0-2", "noise-0.5/3-5", "noise-0.5/6-6", "noise-2/0-2", "noise-2/3-3")
    ]
    assert plan.signals.batches(study, "integrated", [0.25])[-1] == "integrated-0.25/6-6"


@pytest.mark.parametrize("method", ELEVEN)
def test_the_papers_scales(method):
    settings = plan.fluctuations.settings(PAPER, method, "noise-0.5")
    assert settings["scales"] == sorted({round(4 * 2 ** (i / 64)) for i in range(17 * 64 + 1)})
    assert (settings["method"], settings["plugin"]) == (method, None)
    assert plan.fluctuations.folder(PAPER, method) == "fluctuations"


@pytest.mark.parametrize(
    "alphas", [[0.3], [0.3, 0.4], [0.1, 0.2, 0.3], [0.2, 0.5], [0.1, 0.2, 0.4], [1.4, 1.5]]
)
@pytest.mark.parametrize(
    ("variant", "kind"), [("noise", "noise"), ("odd", "noise"), ("integrated", "integrated")]
)
def test_a_selection_stands_for_just_its_exponents(alphas, variant, kind):
    selection = plan.exponents.selection_of(PAPER, alphas, variant)
    settings = plan.exponents.local_settings(PAPER, "dma", selection)
    assert settings["batches"] == [f"{kind}-{alpha0}/0-49" for alpha0 in alphas]
    assert (settings["variant"], settings["window"]) == (variant, WINDOW)


def test_the_names_of_selections_which_are_in_the_paths_of_stored_files():
    names = [plan.exponents.selection_of(PAPER, alphas) for alphas in ([1], [0.9, 1], [0.8, 1])]
    assert names == ["noise-1", "noise-0.9to1", "noise-0.8+1"]


def test_the_settings_of_the_fits_and_the_histograms():
    fitted = plan.exponents.fitted_settings(PAPER, "dma")
    assert (fitted["fit_range"], fitted["has_scales"]) == ((100, 10_000), True)
    assert fitted["batches"] == [f"noise-{a}/0-{49 if float(a) <= 1.5 else 4}" for a in TENTHS]
    assert plan.exponents.histogram_settings(PAPER, "dma", ALL[0], "0.02")["delta"] == 0.02


def test_the_settings_of_the_theory():
    theory = plan.exponents.scatter_settings(PAPER, "dma", "noise-0.8")
    assert (theory["model"], theory["alpha0"], theory["length"]) == ("power-law", [0.8], 2**20)
    assert (len(theory["scales"]), theory["window"]) == (887, WINDOW)
    assert plan.claims.theory_settings(PAPER)["methods"] == ELEVEN


def test_what_the_claims_are_judged_on():
    settings = plan.claims.settings(PAPER)
    assert (settings["full_size"], settings["other_signal"]) == (True, None)
    assert (settings["methods"], settings["selections"]) == (ELEVEN, [*ALL, "integrated-0.1+0.2"])
    assert plan.claims.fitted_methods(PAPER) == [*FOUR, "dfa-2"]
    assert plan.claims.odd_selections(PAPER) == ["odd-0.1to1.5"]
    assert plan.claims.fluctuation_batches(PAPER) == [
        *(f"{method}/noise-{alpha0}/0-49" for method in ELEVEN for alpha0 in TENTHS[:15]),
        *("dfa-1/integrated-0.1/0-49", "dfa-1/integrated-0.2/0-49"),
    ]


def test_the_claims_ask_for_nothing_that_the_config_leaves_out():
    study = config(methods=["dma", "rs"])
    assert plan.claims.methods(study) == ["dma"]
    assert plan.claims.integrated_selections(study) == plan.claims.odd_selections(study) == []
    assert plan.claims.integrated_selections(config(integrated_alpha0=[])) == []
    small = config(realizations=49)
    assert plan.claims.odd_selections(small) == plan.claims.fluctuation_batches(small) == []
    assert plan.claims.settings(small)["full_size"] is False


def test_the_stages_cover_every_fluctuation_function():
    steep = [f"{m}/noise-{alpha0}/0-4" for m in [*FOUR, "dfa-2"] for alpha0 in TENTHS[15:]]
    expected = [*plan.claims.fluctuation_batches(PAPER), *steep]
    assert sorted(plan.stages.settings(PAPER)["batches"]) == sorted(expected)


def test_figures_lose_the_methods_and_exponents_that_the_config_lacks():
    study = config(methods=["dfa-1", "dma"], alpha0=[0.5, 0.6, 1.3])
    drawn = [
        name[3:5] for name in plan.figures.names(study, of_robustness=False) if "/" not in name
    ]
    assert drawn == ["01", "02", "03", "05", "07", "08", "09", "11", "12", "15", "16"]
    assert sources(study, "fig01") == {"methods": ["dma", "dfa-1"], "batches": ["noise-0.5/0-49"]}
    assert len(plan.figures.names(study, of_robustness=True)) == 3


def test_a_further_method_gets_a_figure_beside_dfa_1():
    study = config(methods=["dma", "dfa-3"], extra_methods=["dma", "whittle"], batch_size=30)
    names = [name for name in plan.figures.chosen(study) if name.startswith("methods/")]
    assert names == ["methods/dma", "methods/dfa-3", "methods/whittle"]
    assert sources(study, "methods/dfa-3") == {
        **{key: ["dfa-3", "dfa-1"] for key in ["methods", "fitted_methods"]},
        **{"selections": ALL, "histogram_selections": ALL, "deltas": ["0.02"]},
        "batches": ["noise-0.2/0-29", "noise-0.8/0-29"],
    }
    assert set(sources(study, "methods/whittle")) == {"methods", "fitted_methods"}
    assert sources(study, "extra/theory")["methods"] == ["dma", "dfa-3"]
    assert plan.fluctuations.folder(study, "whittle") == "estimates"
    assert plan.fluctuations.scales(study, "whittle", "noise-0.5") == []
    assert plan.fluctuations.scales(study, "dfa-3", "noise-0.5")[:2] == [5, 6]
    assert "dfa-1/noise-3.5/0-4" in plan.stages.fluctuation_batches(study)


def test_another_signal_has_no_claims_and_only_its_own_theory():
    study = config(signal="fgn", alpha0=[0.5, 0.8, 1.0, 1.3, 2.0])
    assert plan.signals.describe(study, "noise-0.5").generator[0] == "fgn"
    assert (plan.claims.methods(study), plan.claims.settings(study)["other_signal"]) == ([], "fgn")
    assert "extra/scatter" not in plan.figures.chosen(study)
    has_theory = [plan.exponents.has_theory(study, alpha0) for alpha0 in study.alpha0]
    assert has_theory == [True, True, False, True, False]
    assert plan.exponents.theory_settings(study, "dma", "noise-0.5")["model"] == "fgn"
    with pytest.raises(ValueError, match="no theory"):
        plan.exponents.theory_settings(study, "dma", "noise-0.8to1")
    assert "wcdma/noise-0.5/0-49" in plan.stages.fluctuation_batches(study)
    assert "extra/theory" not in plan.figures.chosen(config(signal="student"))


@pytest.mark.parametrize(
    ("changes", "figure", "words"),
    [
        ({}, "fig03_local_exponents", []),
        ({"realizations": 9}, "fig03_local_exponents", ["1,048,576", " 9 "]),
        ({"realizations": 9}, "fig15_filter_kernel", ["no signals"]),
        ({"realizations": 9}, "robustness/clean", [" 100 "]),
        ({"realizations": 9, "banner": False}, "fig03_local_exponents", []),
        ({"signal": "fgn"}, "fig03_local_exponents", ["fgn"]),
        ({"signal": "fgn"}, "fig15_filter_kernel", []),
    ],
)
def test_a_figure_says_how_it_departs_from_the_paper(changes, figure, words):
    note = plan.figures.settings(config(**changes), figure)["note"]
    assert all(word in note for word in words) and bool(note) == bool(words)


def test_the_signals_and_scales_of_an_experiment():
    ensemble = plan.signals.describe(PAPER, plan.signals.ensemble_name("robustness", "", 256))
    assert (ensemble.length, ensemble.in_experiment, len(ensemble.conditions)) == (256, True, 19)
    assert plan.signals.size(PAPER, "robustness-256", "0-9") == (10 * 3 * 19, 256)
    name = plan.signals.ensemble_name("generators", "fgn", 1024)
    assert plan.signals.experiment_of(name) == ("generators", "fgn", 1024)
    assert plan.signals.describe(PAPER, name).generator[0] == "fgn"
    expected = np.rint(8 * 2 ** (np.arange(17) / 4)).tolist()
    assert plan.fluctuations.scales(PAPER, "dma", name) == expected
    with pytest.raises(ValueError, match="no experiment"):
        plan.signals.describe(PAPER, "other+fgn+1024")


def test_an_added_method_is_in_the_figures_that_it_has_the_results_for():
    methods = ["dma", "rs", "whittle"]
    figures = ["fig02_fitted_exponents", "fig03_local_exponents", "extra/theory"]
    study = config(methods=methods, figures={name: {"methods": methods} for name in figures})
    assert [sources(study, name)["methods"] for name in figures] == [methods, methods[:2], ["dma"]]
    assert plan.figures.settings(study, "fig03_local_exponents")["looks"] == {"rs": 0}
    assert plan.figures.settings(study, "fig15_filter_kernel")["looks"] == {}
    assert plan.figures.report_place("methods/rs") == ("Methods", "rs")


def test_each_family_of_added_methods_has_one_rule():
    study = config(extra_methods=[{"whittle": {"bandwidth": [0.5, 0.8]}}])
    assert set(study.extra_methods) <= set(plan.fluctuations.variants(study)["whittle"])
    names = map(plan.fluctuations.rule_name, ["my-own", "fluctuations"])
    assert list(names) == ["compute_my_own", "compute_fluctuations_added"]


@pytest.mark.parametrize(
    ("script", "gives", "is_callable"),
    [("def exponent(u): ...", None, True), ("import sys; sys.argv", "exponent", False)],
)
def test_a_method_with_a_rule_of_its_own(tmp_path, script, gives, is_callable):
    (tmp_path / "own.smk").write_text("")
    (tmp_path / "own.py").write_text(script)
    study = config(methods_dir=str(tmp_path), extra_methods=["own"])
    plan.fluctuations.register_script(study, "own", tmp_path / "own.py", gives)
    assert plan.fluctuations.folder(study, "own") == "estimates"
    with nullcontext() if is_callable else pytest.raises(ValueError, match="own rule"):
        assert list(plan.fluctuations.plugins_to_call(study, ["dma", "own"], "key")) == ["own"]


def test_a_jobs_hash_leaves_out_only_the_kernels_of_other_methods():
    unused = {path.stem for path in plan.fluctuations.unused_kernels("dma")}
    assert unused == {"dfa", "weighted", "boxes", "covariance"}


def test_signals_from_files_are_counted_and_always_stored(tmp_path):
    np.savetxt(tmp_path / "pink.txt", np.random.default_rng(1).normal(size=200))
    signals = [{"mine": {"files": {str(tmp_path / "pink.txt"): 1.0}}}]
    experiment = {"methods": ["whittle"], "lengths": [64], "signals": signals}
    study = config(keep_signals=False, experiments={"a": experiment})
    ensemble = plan.signals.describe(study, "a+mine+64")
    assert (ensemble.alpha0, ensemble.counts, ensemble.in_experiment) == ([1.0], [3], True)
    assert plan.signals.is_stored(study, "a+mine+64")
    assert not plan.signals.is_stored(study, "noise-0.5")
    assert plan.signals.is_stored(PAPER, "noise-0.5")
