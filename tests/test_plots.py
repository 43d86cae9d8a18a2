"""What a reader must be able to tell from the figures."""

import io

import numpy as np
import pytest

from alphaloc.plots import style
from alphaloc.plots.catalogue import PLOTS
from alphaloc.plots.sheet import Sheet
from alphaloc.plots.ticks import merge_minor_ticks

ALPHA0, SCALES = np.arange(1, 16) / 10, np.geomspace(10, 2e5, 57)


def spread_figure(**highest):
    mean = ALPHA0[:, None] + 0 * SCALES
    files = [
        {"alpha0": ALPHA0, "scales": SCALES, "mean": mean, "std": 0 * mean + 0.1}
        | {"settings": {"method": method}}
        for method in ("cdma", "dfa-1")
    ]
    settings = {"plot": "local_spread", "highest_alpha0": highest}
    return PLOTS["local_spread"]({"local_exponents": files}, settings)


@pytest.mark.parametrize("alphas", [ALPHA0, [0.5, 0.52, 0.54], [0.2, 1.7]])
def test_curves_differ_without_their_colours(alphas):
    looks = style.curve_looks(alphas)
    in_grey = {(look["marker"], look["markerfacecolor"] == "white") for look in looks}
    assert len(in_grey) == len(alphas)


def test_one_panel_can_stop_early_and_the_key_still_names_every_curve():
    sheet = spread_figure(cdma=1.1)
    for panel, highest in {"a": 1.1, "b": 1.5}.items():
        assert max(row["alpha0"] for row in sheet.rows if row["panel"] == panel) == highest
    key = [float(text.get_text()) for text in sheet.figure.legends[0].get_texts()]
    assert key == ALPHA0[::-1].tolist()


def test_the_error_bars_of_neighbouring_curves_stand_at_different_scales():
    containers = spread_figure().panels[0].containers
    places = [{bar[0, 0] for bar in bars.lines[2][0].get_segments()} for bars in containers]
    for first in range(11):
        five = places[first : first + 5]
        assert len(set().union(*five)) == sum(map(len, five)) == SCALES.size


def test_the_outline_encloses_the_cells_above_the_level():
    p = np.zeros((3, 3))
    p[1, 1], p[0, 0] = 0.72, 0.7
    histogram = {"alpha0": np.array([1.0, 2, 3]), "scales": np.array([1.0, 4, 16]), "p": p}
    histogram["settings"] = {"method": "dma", "delta": 0.02}
    sheet = PLOTS["probability"]({"histograms": [histogram]}, {"likely": 0.7})
    lines = sheet.panels[0].collections[-2:]
    sides = np.concatenate([one.get_segments() for one in lines]).round(9)
    assert len(sides) == 4
    assert set(map(tuple, sides.reshape(-1, 2))) == {(1.5, 2), (2.5, 2), (1.5, 8), (2.5, 8)}


@pytest.mark.parametrize("sizes_by_batch", [([1.0, 1], [5.0]), ([1.0, 1, 5],)])
def test_figure_1_pools_every_batch_and_shows_the_first_signal(sizes_by_batch):
    n = np.array([4, 8, 16, 32])
    batches = [
        {"settings": {"method": "dma"}, "alpha0": [0.5], "scales": n, "values": np.outer(sizes, n)}
        for sizes in sizes_by_batch
    ]
    rows = PLOTS["fluctuations"]({"fluctuations": batches}, {}).rows
    assert [row["F"] for row in rows] == n.tolist()
    assert [row["F_rms"] for row in rows] == (3 * n).tolist()


@pytest.mark.parametrize("plot", ["curves", "map"])
def test_merged_minor_ticks_look_the_same(plot):
    def pixels(merge):
        with style.applied():
            sheet = Sheet(2, 2, style.COLUMN, 1.5)
            for panel in sheet.panels:
                panel.loglog([3, 2e4], [1, 70])
                panel.tick_params(which="both", direction="out" if plot == "map" else "in")
            if merge:
                merge_minor_ticks(sheet.panels)
                assert len(sheet.panels[1].xaxis.get_minorticklocs()) == 0
            with style.settled(sheet.figure, 100):
                sheet.figure.savefig(image := io.BytesIO(), format="rgba", dpi=100)
        return np.frombuffer(image.getvalue(), np.uint8).astype(int)

    # Where a tick overlaps the frame, the order of drawing may round a shade otherwise.
    assert np.abs(pixels(merge=True) - pixels(merge=False)).max() <= 2


@pytest.mark.parametrize(("alphas", "limits"), [([0.5], (0.45, 0.55)), ([0.2, 0.8], (-0.1, 1.1))])
def test_maps_of_few_exponents_and_three_methods(alphas, limits):
    histogram = {"alpha0": np.array(alphas), "scales": SCALES, "p": np.ones((len(alphas), 57))}
    histogram["settings"] = {"method": "dma", "delta": 0.02}
    sheet = PLOTS["probability"]({"histograms": [histogram] * 3}, {"likely": 0.7})
    assert len(sheet.figure.axes) == 3 + 1  # with the colour bar, and no empty panel
    assert sheet.panels[0].get_xlim() == pytest.approx(limits)
    assert {row["leeway"] for row in sheet.rows} == {0}  # a file of an earlier release has none


def test_each_of_many_panels_has_its_own_letter_and_unshared_ones_their_labels():
    sheet = Sheet(28, 14, style.PAGE, 1, share=False)
    sheet.label_axes("x", "y")
    assert {(panel.get_xlabel(), panel.get_ylabel()) for panel in sheet.panels} == {("x", "y")}
    for panel in sheet.panels[25:]:
        sheet.record(panel, n=1)
    assert [row["panel"] for row in sheet.rows] == ["z", "aa", "bb"]
