"""MATLAB files. Structs and cells give the same names in every version: trials/2/rr."""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from alphaloc.readers.formats.arrays import Variable, tabulate
from alphaloc.readers.formats.hdf5 import opened_hdf5
from alphaloc.readers.limits import check_numbers
from alphaloc.readers.messages import reporting_damage
from alphaloc.readers.options import Options
from alphaloc.readers.table import Table

_NUMBERS = (b"double", b"single", b"int", b"uint", b"logical")


def read_matlab(path: Path, options: Options) -> list[Table]:
    from scipy.io import loadmat, whosmat

    with reporting_damage("MATLAB"), path.open("rb") as file:
        check_numbers(sum(math.prod(shape) for _, shape, kind in whosmat(file) if kind != "sparse"))
        contents = loadmat(file, squeeze_me=True, struct_as_record=False)
    named = {name: value for name, value in contents.items() if not name.startswith("__")}
    return tabulate(_arrays("", named), options, "MATLAB")


def read_matlab_7_3(path: Path, options: Options) -> list[Table]:
    with opened_hdf5(path) as root:
        return tabulate(_arrays("", root), options, "MATLAB")


def _arrays(name: str, value: Any) -> Iterator[Variable]:
    """The numeric arrays in a value, through any structs and cells."""
    value = _from_hdf5(value) if hasattr(value, "attrs") else value
    if hasattr(value, "_fieldnames"):
        value = {field: getattr(value, field) for field in value._fieldnames}
    elif type(value) is np.ndarray and value.dtype == object:  # subclasses are opaque objects
        value = list(value.ravel("F"))
    if isinstance(value, dict):
        for field, inner in value.items():
            yield from _arrays(f"{name}/{field}".lstrip("/"), inner)
    elif isinstance(value, list):
        for index, inner in enumerate(value, 1):
            yield from _arrays(f"{name}/{index}" if len(value) > 1 else name, inner)
    elif hasattr(value, "attrs"):  # MATLAB writes column by column
        shape = tuple(length for length in value.shape[::-1] if length != 1)
        yield Variable(name, shape, value.dtype, lambda: value[()].T)
    elif type(value) in (np.ndarray, float, int) and (array := np.asarray(value)).dtype.kind != "U":
        yield Variable(name, array.shape, array.dtype, lambda: array)


def _from_hdf5(item: Any) -> Any:
    """A dict for a struct, a list for a cell, and None for what only looks like numbers."""
    if "MATLAB_empty" in item.attrs or "MATLAB_sparse" in item.attrs:
        return None
    if not hasattr(item, "keys"):
        if item.dtype == object:
            return [item.file[reference] for reference in item[()].ravel()]
        is_numeric = np.bytes_(item.attrs.get("MATLAB_class", b"")).startswith(_NUMBERS)
        return item if is_numeric and item.dtype.names is None else None
    order = [b"".join(letters).decode() for letters in item.attrs.get("MATLAB_fields", [])]
    fields = {key: item[key] for key in order or item if not key.startswith("#")}
    if any("MATLAB_class" in inner.attrs for inner in fields.values()):
        return fields
    # In a struct array, each field is a bare array of references, one an element.
    elements = zip(*map(_from_hdf5, fields.values()), strict=True)
    return [dict(zip(fields, element, strict=True)) for element in elements]
