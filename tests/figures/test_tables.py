"""The real workflow's tables and pictures, against the paper's equations."""

import figure_tables
import matplotlib.image
import numpy as np
import pandas as pd
import pytest
from figure_tables import OF_THE_PAPER, assert_same

pytestmark = pytest.mark.xdist_group("figures")


@pytest.mark.parametrize("name", OF_THE_PAPER)
def test_the_table_follows_from_the_equations(study, name):
    assert_same(pd.read_csv(study.folder / f"results/tables/{name}.csv"), OF_THE_PAPER[name]())


def test_those_are_all_the_figures(study):
    assert sorted(path.stem for path in study.folder.glob("figures/*.png")) == list(OF_THE_PAPER)


@pytest.mark.parametrize("name", OF_THE_PAPER)
def test_a_job_that_is_run_again_draws_the_workflows_picture(study, tmp_path, name):
    """So what test_pictures.py reads back from such a job is in that picture."""
    picture = f"figures/{name}.png"
    assert study.run_again(picture, tmp_path).read_bytes() == (study.folder / picture).read_bytes()


def test_the_pixels_of_a_map_are_darker_where_p_is_higher(study, draw):
    figure, _ = draw("fig07_probability")
    pixels = matplotlib.image.imread(study.folder / "figures/fig07_probability.png")
    height, width, _ = pixels.shape
    expected = figure_tables.OF_THE_PAPER["fig07_probability"]()
    for panel, (_, cells) in zip(figure.axes[:4], expected.groupby("panel"), strict=True):
        x, y = (panel.transData - figure.transFigure).transform(cells[["alpha0", "n"]]).T
        brightness = pixels[((1 - y) * height).astype(int), (x * width).astype(int), :3].sum(axis=1)
        by_p = pd.Series(brightness).groupby(cells.p.to_numpy())
        assert len(by_p) > 10
        assert (by_p.max() == by_p.min()).all()
        assert (np.diff(by_p.max()) < 0).all()
