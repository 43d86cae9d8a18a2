import pytest


@pytest.fixture(autouse=True, scope="session")
def private_calibration_cache(tmp_path_factory):
    """The tests neither read nor fill the user's cache."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("ALPHALOC_CACHE_DIR", str(tmp_path_factory.mktemp("cache")))
        yield
