"""Read HDF5, and with it MATLAB 7.3 and netCDF-4."""

from functools import partial
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from alphaloc.readers.damage import reporting_damage
from alphaloc.readers.options import Options
from alphaloc.readers.table import Table
from alphaloc.readers.variables import Variable, tabulate

_MATLAB_NUMBERS = (b"double", b"single", b"int", b"uint", b"logical")


def read_hdf5(file: IO[bytes], options: Options) -> Table:
    import h5py

    variables = []

    def visit(name: str, item: Any) -> None:
        if isinstance(item, h5py.Dataset) and item.shape and not _is_matlab_internal(name, item):
            shape = item.shape[::-1] if "MATLAB_class" in item.attrs else item.shape
            variables.append(Variable(name, shape, item.dtype, partial(_load, item)))

    with reporting_damage("HDF5"):
        root = h5py.File(file, "r")
    with root:
        with reporting_damage("HDF5"):
            root.visititems(visit)
        return tabulate(variables, options)


def _is_matlab_internal(name: str, dataset: Any) -> bool:
    """MATLAB stores text, objects and the size of an empty array as numbers."""
    if "MATLAB_class" not in dataset.attrs:
        return name.startswith(("#refs#", "#subsystem#"))
    is_numeric = np.bytes_(dataset.attrs["MATLAB_class"]).startswith(_MATLAB_NUMBERS)
    is_complex = dataset.dtype.names is not None
    is_empty = "MATLAB_empty" in dataset.attrs
    return not is_numeric or is_complex or is_empty or name.startswith("#subsystem#")


def _load(dataset: Any) -> NDArray[Any]:
    with reporting_damage("HDF5"):
        values, attributes = dataset[()], dataset.attrs
        if "MATLAB_class" in attributes:
            return values.T  # MATLAB writes column by column
        # The netCDF conventions for gaps and for packed values.
        for name in ("_FillValue", "missing_value"):
            if name in attributes:
                values = np.ma.masked_where(np.isin(values, attributes[name]), values)
        if "scale_factor" in attributes or "add_offset" in attributes:
            values = values * np.float64(attributes.get("scale_factor", 1))
            values += attributes.get("add_offset", 0)
        return values
