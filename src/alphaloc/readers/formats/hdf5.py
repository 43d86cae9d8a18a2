"""HDF5."""

import math
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from alphaloc.readers.formats.arrays import RATE_NAME, Variable, tabulate
from alphaloc.readers.formats.netcdf import read_netcdf, unpacked
from alphaloc.readers.messages import import_extra, quoted, reporting_damage
from alphaloc.readers.options import Options
from alphaloc.readers.table import Table

_FILTERS = {307: "bzip2", 32001: "Blosc", 32004: "LZ4", 32008: "Bitshuffle", 32015: "Zstandard"}


def opened_hdf5(path: Path) -> Any:
    import h5py

    with reporting_damage("HDF5"):
        return h5py.File(path, "r")  # by its path, or a virtual dataset cannot find its parts


def read_hdf5(path: Path, options: Options) -> list[Table]:
    with opened_hdf5(path) as root:
        with reporting_damage("HDF5"):
            names: list[str] = []
            root.visit(names.append)
            datasets = {name: item for name in names if hasattr(item := root[name], "dtype")}
            is_netcdf = "_NCProperties" in root.attrs or any(
                key.startswith("_Netcdf4") for item in datasets.values() for key in item.attrs
            )
            variables = [_variable(*pair) for pair in datasets.items() if pair[1].shape is not None]
        if not is_netcdf:
            return [tabulate(variables, options)]
    return read_netcdf(path, options)


def _variable(name: str, dataset: Any) -> Variable:
    rates = [
        np.asarray(item.attrs[key])
        for item in (dataset, dataset.parent, dataset.file)
        for key in filter(RATE_NAME.fullmatch, item.attrs)
    ]
    rates = [rate for rate in rates if rate.size == 1 and rate.dtype.kind in "fiu" and rate > 0]
    facts = {"rate": float(rates[0].item())} if rates else {}
    return Variable(name, dataset.shape, dataset.dtype, partial(load_dataset, dataset), None, facts)


def load_dataset(dataset: Any) -> NDArray[Any]:
    import h5py

    pipeline = dataset.id.get_create_plist()
    for code, *_ in map(pipeline.get_filter, range(pipeline.get_nfilters())):
        if not h5py.h5z.filter_avail(code):
            import_extra("hdf5plugin", f"Its {_FILTERS.get(code, f'filter {code}')} compression")
    if dataset.is_virtual:
        _check_parts(dataset)
    with reporting_damage("HDF5"):
        values = np.asarray(dataset[()])
        for name in ("_FillValue", "missing_value"):  # netCDF's conventions are used here too
            if name in dataset.attrs:
                values = np.ma.masked_where(np.isin(values, dataset.attrs[name]), values)
        return unpacked(values, dataset.attrs)


def _check_parts(dataset: Any) -> None:
    """HDF5 gives zeros, without a word, for any part of a virtual dataset that it cannot find."""
    own, name, covered = Path(dataset.file.filename), quoted(dataset.name), 0
    for part in dataset.virtual_sources():
        path = own if part.file_name == "." else own.parent / part.file_name
        places = [each for each in (path, own.parent / path.name) if each.is_file()]
        with opened_hdf5(places[0] if places else own) as root:
            if not places or part.dset_name not in root:
                raise ValueError(
                    f"The virtual dataset {name} takes {quoted(part.dset_name)} from "
                    f"{quoted(part.file_name, 200)}, which is not there. Put that file beside it."
                )
        covered += part.vspace.get_select_npoints()
    if covered < dataset.size and not (math.isnan(dataset.fillvalue) or dataset.fillvalue):
        raise ValueError(
            f"The parts of the virtual dataset {name} leave gaps, which would read as zeros. "
            "Make it again with NaN as its fill value."
        )
