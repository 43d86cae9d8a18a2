"""MATLAB files. Structs and cells give the same names in every version: trials/2/rr."""

import math
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from alphaloc.readers.formats.arrays import Variable, tabulate
from alphaloc.readers.formats.hdf5 import load_dataset, opened_hdf5
from alphaloc.readers.limits import check_numbers
from alphaloc.readers.messages import reporting_damage
from alphaloc.readers.options import Options
from alphaloc.readers.table import Table

_NUMBERS = (b"double", b"single", b"int", b"uint", b"logical")
# Version 4 has no signature: a type, the rows and columns, a flag, and a name with its length.
_VERSION_4 = re.compile(
    rb"(?s)(.\0\0\0.{8}[\0\1]\0\0\0.\0\0\0|\0\0[\3\4].{9}\0\0\0[\0\1]\0\0\0.)\w+\0"
)


def is_matlab(head: bytes) -> bool:
    is_newer = b"\0" in head[:128] and (head.startswith(b"MATLAB") or head[126:128] == b"IM")
    return is_newer or _VERSION_4.match(head) is not None


def read_matlab(path: Path, options: Options) -> list[Table]:
    from scipy.io import loadmat, whosmat

    with path.open("rb") as file:
        with reporting_damage("MATLAB"):
            listing = whosmat(file)
        check_numbers(sum(math.prod(shape) for _, shape, kind in listing if kind != "sparse"))
        with reporting_damage("MATLAB"):
            contents = loadmat(file, squeeze_me=True, struct_as_record=False)
    names = [name for name in contents if not name.startswith("__")]
    return _tabulate([each for name in names for each in _arrays(name, contents[name])], options)


def read_matlab_7_3(path: Path, options: Options) -> list[Table]:
    with opened_hdf5(path) as root:
        with reporting_damage("MATLAB"):
            names = [name for name in root if not name.startswith("#")]
            variables = [each for name in names for each in _datasets(name, root[name])]
        return _tabulate(variables, options)


def _tabulate(variables: list[Variable], options: Options) -> list[Table]:
    if not any(variable.holds_series for variable in variables):
        raise ValueError(
            "It holds no vector or matrix of real numbers. Save the series as one; "
            "a table or timetable needs table2array first."
        )
    return [tabulate(variables, options)]


def _arrays(name: str, value: Any) -> Iterator[Variable]:
    if hasattr(value, "_fieldnames"):
        for field in value._fieldnames:
            yield from _arrays(f"{name}/{field}", getattr(value, field))
    elif type(value) is np.ndarray and value.dtype == object:
        for path, inner in _elements(name, value.ravel("F")):
            yield from _arrays(path, inner)
    elif type(value) in (np.ndarray, float, int):  # the subclasses are MATLAB's opaque objects
        array = np.asarray(value)
        if array.dtype.kind != "U":
            yield Variable(name, array.shape, array.dtype, lambda: array)


def _datasets(name: str, item: Any) -> Iterator[Variable]:
    """MATLAB writes column by column, and stores text, objects and empty arrays as numbers."""
    kind = np.bytes_(item.attrs.get("MATLAB_class", b""))
    if hasattr(item, "keys"):
        order = [b"".join(letters).decode() for letters in item.attrs.get("MATLAB_fields", [])]
        fields = {key: item[key] for key in order or item if "MATLAB_sparse" not in item.attrs}
        # In a struct array, each field is a bare array of references, one an element.
        if all("MATLAB_class" not in inner.attrs for inner in fields.values()):
            elements = zip(*(inner[()].ravel() for inner in fields.values()), strict=True)
            for path, references in _elements(name, list(elements)):
                for field, reference in zip(fields, references, strict=True):
                    yield from _datasets(f"{path}/{field}", item.file[reference])
        else:
            for field, inner in fields.items():
                yield from _datasets(f"{name}/{field}", inner)
    elif "MATLAB_empty" in item.attrs:
        return
    elif kind == b"cell":
        for path, reference in _elements(name, item[()].ravel()):
            yield from _datasets(path, item.file[reference])
    elif kind.startswith(_NUMBERS) and item.dtype.names is None:
        shape = tuple(length for length in item.shape[::-1] if length != 1)
        yield Variable(name, shape, item.dtype, lambda: load_dataset(item).T)


def _elements(name: str, flat: Any) -> list[tuple[str, Any]]:
    return [(f"{name}/{at}" if len(flat) > 1 else name, each) for at, each in enumerate(flat, 1)]
