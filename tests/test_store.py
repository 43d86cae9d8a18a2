from pathlib import Path

import h5py
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from alphaloc import fluctuation, store, tables

FORMAT_1 = Path(__file__).parent / "data" / "format-1"
HISTOGRAM = {"p": np.full((2, 99), 0.25), "alpha0": [0.5, 0.8], "scales": np.arange(99.0)}


@pytest.mark.parametrize("kind", store.LAYOUTS)
def test_files_of_format_1_open_whole(kind):
    data = store.read(FORMAT_1 / f"{kind}.h5", kind)
    with h5py.File(FORMAT_1 / f"{kind}.h5") as file:
        assert set(data) == set(file)
        assert file.attrs["format_version"] == 1
        assert {"alphaloc_version", "name", "settings"} <= set(file.attrs)
    assert all(array.size for array in data.values())


def test_files_of_format_1_keep_their_meaning():
    signals = store.read(FORMAT_1 / "signals.h5", "signals")
    stored = store.read(FORMAT_1 / "fluctuations.h5", "fluctuations")
    assert_allclose(
        fluctuation(signals["signals"], "dfa-1", stored["scales"]).values, stored["values"]
    )
    assert stored["condition"].tolist() == ["clean", "clean"]


def test_signals_are_plain_hdf5(tmp_path):
    rows = np.arange(12.0).reshape(3, 4)
    axes = {"alpha0": [0.5] * 3, "realization": [0, 1, 2], "condition": ["clean"] * 3}
    store.write_signals(tmp_path / "s.h5", {}, iter(rows), 4, **axes)
    with h5py.File(tmp_path / "s.h5") as file:
        assert_array_equal(file["signals"], rows)
    assert [path.name for path in tmp_path.iterdir()] == ["s.h5"]


def test_an_interrupted_write_leaves_the_old_file(tmp_path):
    (path := tmp_path / "f").write_text("old")
    with pytest.raises(KeyboardInterrupt), store.replacing(path) as partial:
        partial.write_text("half")
        raise KeyboardInterrupt
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: data[: len(data) // 2],
        lambda data: b"",
        lambda data: data.replace(np.float64(0.25).tobytes(), np.float64(0.5).tobytes(), 1),
    ],
)
def test_damage_is_noticed(tmp_path, damage):
    store.write(path := tmp_path / "h.h5", "histograms", {}, **HISTOGRAM)
    path.write_bytes(damage(path.read_bytes()))
    with pytest.raises(ValueError, match=r"h\.h5 is damaged.*Delete that file"):
        store.read(path, "histograms")


def test_a_newer_format_asks_for_an_upgrade(tmp_path):
    store.write(path := tmp_path / "h.h5", "histograms", {}, **HISTOGRAM)
    with h5py.File(path, "r+") as file:
        file.attrs["format_version"] = store.FORMAT_VERSION + 1
    with pytest.raises(ValueError, match="Upgrade"):
        store.read(path, "histograms")


def test_text_in_tables_stays_text(tmp_path):
    rows = [{"name": "=1+1", "value": -1.5}, {"name": "<b>|", "value": 2}]
    tables.write_csv(tmp_path / "t.csv", rows)
    assert (tmp_path / "t.csv").read_text() == "name,value\n'=1+1,-1.5\n<b>|,2\n"
    assert "<b>" not in tables.html(rows)
    assert "\\|" in tables.markdown(rows)
