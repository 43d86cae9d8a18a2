import os
from pathlib import Path
from unittest.mock import patch

import finished_study
import pandas as pd
import pytest
from matplotlib.figure import Figure


@pytest.fixture(scope="session")
def study(tmp_path_factory):
    """The real workflow's run of `paper_study.CONFIG`. Tests must not change it."""
    if reused := os.environ.get(finished_study.REUSE):
        return finished_study.FinishedStudy(Path(reused))
    finished_study.make(folder := tmp_path_factory.mktemp("paper"))
    return finished_study.FinishedStudy(folder)


@pytest.fixture
def draw(study, tmp_path):
    """draw(name) gives the matplotlib figure that the job would save, and its table."""

    def drawn(name):
        saved = []

        def keep(figure, path, **options):
            saved.append(figure)
            path.touch()

        with patch.object(Figure, "savefig", keep):
            table = study.run_again(f"results/tables/{name}.csv", tmp_path)
        return saved[0], pd.read_csv(table)

    return drawn
