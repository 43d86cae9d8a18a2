"""The HDF5 files of the cache. docs/cache.md describes their layout."""

import io
import mmap
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from alphaloc import __version__
from alphaloc.study import dimensions
from alphaloc.writing import PARTIAL_SUFFIX as PARTIAL_SUFFIX
from alphaloc.writing import replacing as replacing

FORMAT_VERSION = 1
_ROW_AXES = ("alpha0", "realization", "condition")
# The datasets that each kind of file must hold.
LAYOUTS = {
    "signals": ("signals", *_ROW_AXES),
    "fluctuations": ("values", "scales", *_ROW_AXES),
    "estimates": ("alpha", *_ROW_AXES),
    "trials": ("alpha", "count", "signal", "length", "fit_range", "condition", "alpha0"),
    "local_exponents": ("alpha", "mean", "std", "alpha0", "scales"),
    "histograms": ("p", "alpha0", "scales"),
    "fitted_exponents": ("alpha", "mean", "std", "alpha0"),
    "theory": ("alpha", "alpha0", "scales"),
    "scatter": (
        *("simulated", "predicted", "largest_simulated", "largest_predicted"),
        *("alpha0", "scales", "place", "last_centre"),
    ),
    "robustness": (
        *("alpha", "bias", "spread", "rmse", "rmse_se", "pooled_rmse", "pooled_rmse_se"),
        *("length", "fit_range", "condition", "alpha0"),
    ),
}


class CacheError(ValueError):
    """A cached file cannot be trusted."""

    def __init__(self, path: Path, fault: str) -> None:
        super().__init__(
            f"{path} {fault}. Delete that file and run the same command again; it will be remade."
        )


def write(path: Path, kind: str, attributes: Mapping[str, Any], **datasets: Any) -> None:
    """Write a small file, with a checksum on each numeric dataset."""
    image = _image(kind, attributes, datasets)
    with replacing(path) as partial:
        partial.write_bytes(image.getvalue())


def write_signals(
    path: Path, attributes: Mapping[str, Any], rows: Iterator[Any], length: int, **axes: Any
) -> None:
    """Write signals one at a time, so that memory does not grow with the batch."""
    with replacing(path) as partial:
        partial.write_bytes(_image("signals", attributes, axes).getvalue())
        # HDF5 only reserves the space. It reports a full disk badly, so plain writes fill it.
        layout = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
        layout.set_alloc_time(h5py.h5d.ALLOC_TIME_EARLY)
        with partial.open("r+b") as stream:
            # Aligned, or NumPy would copy each mapped signal before it computes with it.
            with _plain_os_errors(), h5py.File(stream, "r+", alignment_interval=8) as file:
                shape = (len(axes["alpha0"]), length)
                signals = file.create_dataset(
                    "signals", shape, "<f8", dcpl=layout, fill_time="never"
                )
                offset = signals.id.get_offset()
                dimensions.label(file, "signals")
            stream.seek(offset)
            for row in rows:
                stream.write(np.ascontiguousarray(row, "<f8").data)


@contextmanager
def _plain_os_errors() -> Iterator[None]:
    """On Python 3.14, a write that fails under h5py comes out wrapped in a SystemError."""
    try:
        yield
    except SystemError as error:
        if isinstance(error.__cause__, OSError):
            raise error.__cause__ from None
        raise


def _image(kind: str, attributes: Mapping[str, Any], datasets: Mapping[str, Any]) -> io.BytesIO:
    image = io.BytesIO()
    with h5py.File(image, "w") as file:
        file.attrs.update(
            attributes, kind=kind, format_version=FORMAT_VERSION, alphaloc_version=__version__
        )
        for name, values in datasets.items():
            array = np.asarray(values)
            if array.dtype.kind in "UO":
                file.create_dataset(name, data=array.astype(object), dtype=h5py.string_dtype())
            else:
                file.create_dataset(name, data=array, fletcher32=True)
        dimensions.label(file, kind)
    return image


@contextmanager
def opened(path: Path, kind: str) -> Iterator[h5py.File]:
    """A file of that kind, for reading. No locks: a file never changes once it has its name."""
    try:
        with h5py.File(path, "r", locking=False) as file:
            version = file.attrs.get("format_version")
            if str(file.attrs.get("kind")) != kind or not isinstance(version, np.integer):
                raise CacheError(path, f"is not an alphaloc {kind} file")
            if version > FORMAT_VERSION:
                raise ValueError(
                    f"{path} has format version {version}, from a newer alphaloc. Upgrade "
                    "alphaloc, or delete the file to have it remade."
                )
            if missing := [name for name in LAYOUTS[kind] if name not in file]:
                raise CacheError(path, f"lacks the dataset '{missing[0]}'")
            yield file
    except OSError as error:
        raise CacheError(path, f"is damaged or not HDF5 ({error})") from None


def contents(file: h5py.File, *, skip: str = "") -> dict[str, Any]:
    """The datasets as arrays, with text as str."""
    return {
        name: (data.asstr() if h5py.check_string_dtype(data.dtype) else data)[()]
        for name, data in file.items()
        if name != skip and not dimensions.is_bare_dimension(data)
    }


def signals(file: h5py.File) -> Iterator[Any]:
    """One in memory at a time. Mapping spares each of the methods a copy of every signal."""
    rows = file["signals"]
    start = rows.id.get_offset()  # None if a user has compressed the file
    count, length = rows.shape
    path, dtype = Path(file.filename), rows.dtype
    for index in range(count):
        row = None
        if start is not None:
            offset = start + index * length * dtype.itemsize
            with suppress(OSError):  # some network file systems cannot map
                row = _mapped(path, offset, dtype, length)
        yield rows[index] if row is None else row


def _mapped(path: Path, offset: int, dtype: np.dtype[Any], length: int) -> Any:
    """Part of the file as an array, copied on write. `np.memmap` takes longer to set one up."""
    lead = offset % mmap.ALLOCATIONGRANULARITY  # a mapping must start on a page
    size = lead + length * dtype.itemsize
    with path.open("rb", buffering=0) as stream:
        pages = mmap.mmap(stream.fileno(), size, access=mmap.ACCESS_COPY, offset=offset - lead)
    return np.frombuffer(pages, dtype, length, lead)


def read(path: Path, kind: str) -> dict[str, Any]:
    with opened(path, kind) as file:
        return contents(file)


def read_added(path: Path, method: str) -> tuple[Any, Any]:
    """The scales and values that an added method wrote, in any language and without attributes."""
    try:
        with h5py.File(path, "r", locking=False) as file:
            # A method that gives only an exponent has no scales.
            return file["scales"][()] if "scales" in file else [], file["values"][()]
    except (OSError, KeyError, TypeError) as error:
        raise ValueError(
            f"Method '{method}' wrote {path}, which is not HDF5 with the datasets 'scales' and "
            f"'values' ({error}). Correct its script, or delete the file if it was damaged."
        ) from None
