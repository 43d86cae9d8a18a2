import shutil

import pytest
from small_study import configure, run


@pytest.fixture(scope="session")
def finished(tmp_path_factory):
    """A finished small study. Tests must not change it."""
    folder = tmp_path_factory.mktemp("finished")
    configure(folder)
    run(folder, "--cores", "2")
    return folder


@pytest.fixture
def study(finished, tmp_path):
    """A copy to change."""
    return shutil.copytree(finished, tmp_path / "my study")
