import re
import tomllib
from pathlib import Path
from typing import get_args

import pytest
import yaml
from rattler import MatchSpec
from snakemake.utils import update_config

from alphaloc.plots.catalogue import PLOTS
from alphaloc.study.config import Figure, validated

ROOT = Path(__file__).parent.parent


def load(path):
    return yaml.safe_load((ROOT / path).read_text(encoding="utf-8"))


def config(overlay):
    raw = load("config.yaml")
    update_config(raw, overlay)
    return validated(raw, ["rs"])


def test_the_defaults_are_the_papers():
    paper = config({})
    assert (paper.length, paper.realizations, paper.scales_per_octave) == (2**20, 50, 64)
    assert paper.alpha0 + paper.steep_alpha0 == [tenths / 10 for tenths in range(1, 36)]
    assert [name[:5] for name in paper.figures][:16] == [f"fig{n:02}" for n in range(1, 17)]
    assert not paper.reduced


@pytest.mark.parametrize("preset", ["quick", "large"])
def test_presets_keep_to_their_own_folder(preset):
    chosen = config(load(f"workflow/presets/{preset}.yaml"))
    assert (chosen.results_dir, chosen.figures_dir) == (f"{preset}/results", f"{preset}/figures")


def test_values_may_be_text_and_methods_in_capitals():
    chosen = config({"fit_range": ["1e2", "1e3"], "methods": ["DFA-1"], "keep_signals": "false"})
    assert (chosen.fit_range, chosen.methods, chosen.keep_signals) == (
        (100, 1000),
        ["dfa-1"],
        False,
    )


@pytest.mark.parametrize(
    ("overlay", "message"),
    [
        ({"lenght": 9}, "'lenght' is unknown. Did you mean 'length'"),
        ({"robustness": {"spike": [1]}}, "'robustness.spike' is unknown. Did you mean 'spikes'"),
        ({"methods": ["dfa1"]}, "'methods' names the unknown method 'dfa1'"),
        ({"length": 4096}, "'length' is 4096, too short for 'fit_range'"),
        ({"length": 40, "fit_range": [4, 16]}, "'length' is 40, too short"),
        ({"fit_range": [1000, 100]}, "'fit_range'"),
        ({"realizations": "many"}, "'realizations' has the value 'many'"),
        ({"delta": -1}, "'delta'"),
        ({"batch_size": True}, "'batch_size'"),
        ({"step_octaves": 0.001}, "'step_octaves'"),
        ({"alpha0": []}, "'alpha0'"),
        ({"realizations": 10**8}, "'realizations' .* jobs, and the limit is 50,000.*'batch_size'"),
        ({"steep_realizations": 10**8}, "'steep_realizations' .* the limit"),
        ({"robustness": {"realizations": 10**8}}, "raise 'robustness.batch_size'"),
    ],
)
def test_a_fault_names_its_key(overlay, message):
    with pytest.raises(ValueError, match=message):
        config(overlay)


def test_every_kind_of_plot_can_be_drawn():
    assert set(get_args(Figure.model_fields["plot"].annotation)) == set(PLOTS)


def test_the_gallery_shows_every_figure_with_the_reports_caption():
    captions = load("workflow/report/captions.yaml")
    gallery = " ".join((ROOT / "figures/README.md").read_text(encoding="utf-8").split())
    for name in config({}).figures:
        assert f"({name}.png)" in gallery
        assert captions[name] in gallery
        assert (ROOT / "figures" / f"{name}.png").is_file()


def test_the_conda_environment_matches_the_package():
    needed = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    listed = [item for item in load("environment.yml")["dependencies"] if isinstance(item, str)]
    conda = {
        re.sub(r"\[\w+\]", "", item).replace("matplotlib", "matplotlib-base") for item in needed
    }
    from_pip = {item for item in needed if item.startswith(("edfio", "fitdecode"))}
    assert set(listed) == (conda - from_pip) | {"python>=3.11", "pip"}
    pins = (ROOT / "constraints.txt").read_text().lower().splitlines()
    for item in conda:
        assert any(
            pin.startswith(MatchSpec(item).name.normalized.removesuffix("-base") + "==")
            for pin in pins
        )
