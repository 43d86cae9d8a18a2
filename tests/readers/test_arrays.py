"""NumPy, MATLAB and HDF5 files."""

import io
import pickle

import h5py
import numpy as np
import pytest
import scipy.io
from numpy.testing import assert_array_equal

X, Y = np.random.default_rng(3).normal(size=(2, 50))
TIME = np.arange(50) / 250


def saved(save, *arguments, **keywords):
    file = io.BytesIO()
    save(file, *arguments, **keywords)
    return file.getvalue()


def save_hdf5(file, **datasets):
    with h5py.File(file, "w") as root:
        for name, values in datasets.items():
            root[f"session/{name}"] = values


CONTAINERS = {
    "npz": lambda **arrays: saved(np.savez_compressed, **arrays),
    "mat": lambda **arrays: saved(scipy.io.savemat, arrays, do_compression=True),
    "mat struct": lambda **arrays: saved(scipy.io.savemat, {"session": arrays}),
    "hdf5": lambda **arrays: saved(save_hdf5, **arrays),
}
containers = pytest.mark.parametrize("container", CONTAINERS.values(), ids=CONTAINERS)


@pytest.mark.parametrize(
    "array",
    [
        X,
        X.astype(">f8"),
        X[None, :, None],
        np.c_[TIME, X],
        np.array([TIME, X]),
        np.asfortranarray(np.c_[TIME, X]),
        np.rec.fromarrays([TIME, X], names="t,v"),
    ],
)
def test_npy(read, array):
    assert_array_equal(read(saved(np.save, array))[0].values, X)


@containers
def test_only_series_is_taken(read, container):
    (series,) = read(container(rate=250.0, time=TIME, rr=X))
    assert series.column.endswith("rr")
    assert_array_equal(series.values, X)


@containers
def test_column_picks_a_variable_or_a_channel(read, container):
    content = container(rr=X[:20], eeg=np.array([X, Y]))
    with pytest.raises(ValueError, match=r"eeg:2.*--column"):
        read(content)
    with pytest.raises(ValueError, match=r"2 variables.*eeg:1"):
        read(content, "eeg")
    assert_array_equal(read(content, "RR")[0].values, X[:20])
    assert_array_equal(read(content, "eeg:2")[0].values, Y)
    assert len(read(content, "all")) == 3


@containers
def test_cut_short(read, container):
    with pytest.raises(ValueError, match=r"recording.csv: .*cut short"):
        read(container(rr=X)[:-100])


def test_matlab_7_3(read):
    file = io.BytesIO()
    with h5py.File(file, "w", userblock_size=512) as root:
        for name, values, kind in [("rr", X, "double"), ("who", [65, 110, 110], "char")]:
            root[name] = np.array([values])
            root[name].attrs["MATLAB_class"] = np.bytes_(kind)
    (series,) = read(b"MATLAB 7.3 MAT-file".ljust(128) + file.getvalue()[128:])
    assert series.column == "rr"
    assert_array_equal(series.values, X)


def test_netcdf_gaps_and_packing(read):
    file = io.BytesIO()
    with h5py.File(file, "w") as root:
        root["v"] = np.int16([4, -32767, 2, 6])
        root["v"].attrs.update(_FillValue=[-32767], scale_factor=[0.5], add_offset=[10])
    assert_array_equal(read(file.getvalue())[0].values, [12, np.nan, 11, 13])


@pytest.mark.parametrize(("dtype", "code"), [("f4", "-999.9"), ("i2", "-999"), ("f8", "inf")])
def test_missing_code(read, dtype, code):
    content = saved(np.save, np.array([3, float(code), 1]).astype(dtype))
    assert_array_equal(read(content, missing=[code])[0].values, [3, np.nan, 1])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (saved(np.save, X + 1j), "complex"),
        (saved(np.save, np.zeros((3, 4, 5))), "3 x 4 x 5"),
        (saved(np.save, np.zeros(0)), "no vector"),
        (saved(np.save, [1, np.inf, 0]), "Sample 2"),
        (saved(np.save, X)[:-8], "cut short"),
    ],
    ids=range(5),
)
def test_unusable_array(read, content, message):
    with pytest.raises(ValueError, match=message):
        read(content)


class Tripwire:
    def __reduce__(self):
        return pytest.fail, ("unpickled",)


def test_nothing_is_unpickled(read):
    objects = np.array([Tripwire(), Tripwire()])
    for content in (saved(np.save, objects), saved(np.savez, objects), pickle.dumps(objects)):
        with pytest.raises(ValueError, match="pickle"):
            read(content)
    assert_array_equal(read(saved(np.savez, info=objects, rr=X))[0].values, X)
