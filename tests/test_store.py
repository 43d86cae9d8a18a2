import errno
import mmap
from pathlib import Path

import h5py
import numpy as np
import pytest
import xarray
from numpy.testing import assert_allclose, assert_array_equal

from alphaloc import fluctuation, store, tables

FORMAT_1 = Path(__file__).parent / "data" / "format-1"
ROWS = np.arange(3000.0).reshape(3, 1000)
HISTOGRAM = {"p": np.full((2, 99), 0.25), "alpha0": [0.5, 0.8], "scales": np.arange(99.0)}


@pytest.mark.parametrize("kind", store.LAYOUTS)
def test_files_of_format_1_open_whole(kind):
    data = store.read(FORMAT_1 / f"{kind}.h5", kind)
    with h5py.File(FORMAT_1 / f"{kind}.h5") as file:
        assert set(data) == set(file)
        assert file.attrs["format_version"] == 1
        assert {"alphaloc_version", "name", "settings"} <= set(file.attrs)
    assert all(array.size for array in data.values())


@pytest.mark.parametrize("kind", store.LAYOUTS)
def test_xarray_opens_each_kind_of_file_with_its_labels(kind, tmp_path):
    data = store.read(FORMAT_1 / f"{kind}.h5", kind)
    store.write(path := tmp_path / "new.h5", kind, {}, **data)
    labelled = xarray.load_dataset(path)
    assert set(labelled.dims) <= {*labelled.indexes, "row", "cell", "sample"}
    assert "alpha0" in labelled.coords
    for variable in labelled.data_vars.values():
        assert "alpha0" in variable.coords or {"place", "condition"} & set(variable.coords)
    read_again = store.read(path, kind)
    assert set(read_again) - set(data) <= {"realization"}
    for name, values in data.items():
        assert_array_equal(labelled[name], values)
        assert_array_equal(read_again[name], values)


def test_files_of_format_1_keep_their_meaning():
    signals = store.read(FORMAT_1 / "signals.h5", "signals")
    stored = store.read(FORMAT_1 / "fluctuations.h5", "fluctuations")
    assert_allclose(
        fluctuation(signals["signals"], "dfa-1", stored["scales"]).values, stored["values"]
    )
    assert stored["condition"].tolist() == ["clean", "clean"]


@pytest.fixture
def three_signals(tmp_path):
    axes = {"alpha0": [0.5] * 3, "realization": [0, 1, 2], "condition": ["clean"] * 3}
    store.write_signals(tmp_path / "s.h5", {}, iter(ROWS), ROWS.shape[1], **axes)
    return tmp_path / "s.h5"


def read_signals(path):
    with store.opened(path, "signals") as file:
        return list(store.signals(file))


def test_signals_are_plain_hdf5(three_signals):
    with h5py.File(three_signals) as file:
        assert_array_equal(file["signals"], ROWS)
    assert list(three_signals.parent.iterdir()) == [three_signals]


def test_signals_are_aligned_in_memory_and_labelled(three_signals):
    assert all(row.flags.aligned for row in read_signals(three_signals))
    signals = xarray.load_dataset(three_signals).signals
    assert signals.sizes == {"row": 3, "sample": 1000}
    assert_array_equal(signals.set_xindex("realization").sel(realization=2), ROWS[2])


def test_a_method_that_overwrites_its_signal_leaves_the_cache_alone(three_signals):
    for row in read_signals(three_signals):
        row[:] = 0
    assert_array_equal(read_signals(three_signals), ROWS)


def test_signals_of_format_1_come_one_by_one():
    with h5py.File(FORMAT_1 / "signals.h5") as file:
        stored = file["signals"][()]
    assert_array_equal(read_signals(FORMAT_1 / "signals.h5"), stored)


def test_signals_that_a_user_compressed_still_read(three_signals):
    with h5py.File(three_signals, "r+") as file:
        del file["signals"]
        file.create_dataset("signals", data=ROWS, compression="gzip")
    assert_array_equal(read_signals(three_signals), ROWS)


def test_signals_read_on_a_file_system_that_cannot_map(three_signals, monkeypatch):
    def refuse(*arguments, **options):
        raise OSError(errno.ENODEV, "No such device")

    monkeypatch.setattr(mmap, "mmap", refuse)
    assert_array_equal(read_signals(three_signals), ROWS)


def test_signals_read_from_an_open_file_that_has_been_deleted(three_signals):
    with store.opened(three_signals, "signals") as file:
        three_signals.unlink()
        assert_array_equal(list(store.signals(file)), ROWS)


def test_signals_cut_short_are_noticed(three_signals):
    three_signals.write_bytes(three_signals.read_bytes()[:-8])
    with pytest.raises(store.CacheError, match="damaged"):
        read_signals(three_signals)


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
