import pytest

from alphaloc.readers import read_series


@pytest.fixture
def read(tmp_path):
    """Save text or bytes as a file, and read it."""

    def save_and_read(content, column=None, **options):
        path = tmp_path / "recording.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_series(path, column, **options)

    return save_and_read


@pytest.fixture(params=["one block", "many blocks"])
def any_block_size(request, monkeypatch):
    """Small blocks send a short file down the paths that a long one takes."""
    if request.param == "many blocks":
        monkeypatch.setattr("alphaloc.readers.formats.text._BLOCK", 150)
