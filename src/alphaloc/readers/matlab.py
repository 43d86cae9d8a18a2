"""Read MATLAB files up to version 7. Version 7.3 is HDF5."""

import math
from collections.abc import Iterator
from typing import IO, Any

import numpy as np

from alphaloc.readers.damage import reporting_damage
from alphaloc.readers.limits import check_numbers
from alphaloc.readers.options import Options
from alphaloc.readers.table import Table
from alphaloc.readers.variables import Variable, tabulate


def read_matlab(file: IO[bytes], options: Options) -> Table:
    from scipy.io import loadmat, whosmat

    with reporting_damage("MATLAB"):
        listing = whosmat(file)
    check_numbers(sum(math.prod(shape) for _, shape, kind in listing if kind != "sparse"))
    with reporting_damage("MATLAB"):
        contents = loadmat(file, simplify_cells=True)
    variables = [
        variable
        for name, value in contents.items()
        if not name.startswith("__")
        for variable in _arrays(name, value)
    ]
    if not any(variable.holds_series for variable in variables):
        raise ValueError(
            "It holds no vector or matrix of real numbers. Save the series as one; "
            "a table or timetable needs table2array first."
        )
    return tabulate(variables, options)


def _arrays(name: str, value: Any) -> Iterator[Variable]:
    """The arrays in a value, through any structs and cells."""
    if isinstance(value, dict):
        for field, inner in value.items():
            yield from _arrays(f"{name}/{field}", inner)
    elif isinstance(value, list) or (type(value) is np.ndarray and value.dtype == object):
        for index, inner in enumerate(value if isinstance(value, list) else value.ravel("F"), 1):
            yield from _arrays(f"{name}/{index}", inner)
    elif type(value) is np.ndarray:  # its subclasses are MATLAB's opaque objects
        yield Variable(name, value.shape, value.dtype, lambda: value)
