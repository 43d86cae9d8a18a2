import csv
import re

import numpy as np
import pytest
from numpy.testing import assert_allclose
from small_study import ROOT, configure, made, run

from alphaloc import store

GUIDE = (ROOT / "docs/add-a-method.md").read_text(encoding="utf-8")
BATCH = "noise-0.5/0-3.h5"
ROBUSTNESS = {
    "more_methods": [],
    "lengths": [256],
    "alpha0": [0.7],
    "realizations": 4,
    "spikes": [30],
}


def follow_the_guide(study, **changes):
    """Save each file that the guide shows, and name the method in the config."""
    files = re.findall(r"`(workflow/methods/\S+)`:\n\n```python\n(.*?)```", GUIDE, re.DOTALL)
    (study / "workflow/methods").mkdir(parents=True)
    for name, text in files:
        (study / name).write_text(text)
    assert "extra_methods: [lagged]" in GUIDE
    configure(study, extra_methods=["lagged"], **changes)
    return study / "workflow/methods/lagged.py"


def table(path):
    with path.open() as stream:
        return list(csv.DictReader(stream))


def test_the_guide_gives_a_figure_and_a_row_in_the_ranking(study):
    follow_the_guide(study, robustness=ROBUSTNESS)
    jobs = made(run(study, targets=["figures/methods/lagged.png"], verbose=True))
    assert {job for job in jobs if "lagged" not in job} == {
        "fitted_exponents/dfa-1",
        "histograms/dfa-1/noise-0.5to0.8/delta-0.02",
    }
    drawn = table(study / "results/tables/methods/lagged.csv")
    assert {row["panel"] for row in drawn} == set("abcdef")
    white = next(
        r for r in drawn if (r["panel"], r["method"], r["alpha0"]) == ("b", "lagged", "0.5")
    )
    assert float(white["alpha"]) == pytest.approx(0.5, abs=0.15)

    run(study, targets=["robustness"])
    ranking = table(study / "results/robustness/ranking.csv")
    assert {row["method"] for row in ranking} == {"dma", "dfa-1", "lagged"}
    # A steep trend must show as DFA-1's bias, in the row that is named after it.
    errors = table(study / "results/robustness/errors.csv")
    bias = {
        row["condition"]: float(row["bias"])
        for row in errors
        if (row["method"], row["fit_range"]) == ("dfa-1", "16 to N/4")
    }
    assert bias["linear 10"] > bias["clean"] + 0.3
    assert len(list(study.glob("figures/robustness/*.png"))) == 3


WRITE_BY_HAND = """
import json, sys, h5py, numpy as np
scales = np.array(json.load(open(sys.argv[2]))["scales"])
values = np.ones((4, scales.size))
with h5py.File(sys.argv[3], "w") as file:
    {}
"""


@pytest.mark.parametrize(
    ("statement", "fault"),
    [
        ("file.update(scales=scales, values=values.T)", "gave shape"),
        ("file.update(scales=scales, values=values * np.nan)", "gave NaN"),
        ("file.update(scales=scales, values=-values)", "gave negative"),
        ("file.update(scales=scales + 1, values=values)", "wrote other scales"),
        ("file.update(F=values)", "wrote results/added"),
    ],
)
def test_bad_output_is_rejected_by_name(study, statement, fault):
    follow_the_guide(study).write_text(WRITE_BY_HAND.format(statement))
    target = f"results/fluctuations/lagged/{BATCH}"
    assert f"Method 'lagged' {fault}" in run(study, targets=[target], fails=True)
    assert not (study / target).exists()


def test_the_documented_layout_is_enough_and_an_edit_reruns(study):
    script, target = follow_the_guide(study), f"results/fluctuations/lagged/{BATCH}"
    for factor in (1, 2):
        script.write_text(
            WRITE_BY_HAND.format(f"file.update(scales=scales, values={factor}*values)")
        )
        run(study, targets=[target])
        assert np.all(store.read(study / target, "fluctuations")["values"] == factor)


def test_rescaled_range_without_kept_signals(finished, tmp_path):
    configure(tmp_path, extra_methods=["rs"], keep_signals=False)
    run(tmp_path, targets=[f"results/fluctuations/rs/{BATCH}"])
    result = store.read(tmp_path / f"results/fluctuations/rs/{BATCH}", "fluctuations")
    u = store.read(finished / f"results/signals/{BATCH}", "signals")["signals"][1]

    def literal(n):
        boxes = [u[start : start + n] for start in range(0, len(u) - n + 1, n)]
        walks = [np.cumsum(box - box.mean()) for box in boxes]
        return np.mean([(max(w) - min(w)) / box.std() for w, box in zip(walks, boxes, strict=True)])

    assert_allclose(result["values"][1], [literal(n) for n in result["scales"]])
    assert not list(tmp_path.glob("results/signals/**/*.h5"))


def test_a_failure_shows_the_authors_own_line(study):
    follow_the_guide(study).write_text(
        "from alphaloc.extension import run_method\nrun_method(lambda u, scales: u[len(u)])\n"
    )
    printed = run(study, targets=[f"results/fluctuations/lagged/{BATCH}"], fails=True)
    assert 'lagged.py", line 2, in <lambda>' in printed and "IndexError" in printed
