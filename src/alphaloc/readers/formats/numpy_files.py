"""NumPy's .npy and .npz, without ever unpickling."""

import zipfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import IO, Any

from numpy.lib import format as npy
from numpy.typing import NDArray

from alphaloc.readers.formats.arrays import Variable, tabulate
from alphaloc.readers.messages import reporting_damage
from alphaloc.readers.options import Options
from alphaloc.readers.table import Table


def read_npy(path: Path, options: Options) -> list[Table]:
    return [tabulate([_variable("", lambda: path.open("rb"))], options)]


def read_npz(archive: zipfile.ZipFile, options: Options) -> list[Table]:
    members = [name for name in archive.namelist() if name.endswith(".npy")]
    variables = [_variable(name[: -len(".npy")], partial(archive.open, name)) for name in members]
    return [tabulate(variables, options)]


def _variable(name: str, opened: Callable[[], IO[bytes]]) -> Variable:
    def load() -> NDArray[Any]:
        with reporting_damage("NumPy"), opened() as file:
            return npy.read_array(file, allow_pickle=False)

    with reporting_damage("NumPy"), opened() as file:
        version = npy.read_magic(file)
        read_header = npy.read_array_header_1_0 if version == (1, 0) else npy.read_array_header_2_0
        shape, _, dtype = read_header(file)
        if version == (3, 0) and dtype.names:  # it is version 2 in UTF-8, with no public reader
            dtype.names = tuple(field.encode("latin-1").decode() for field in dtype.names)
    return Variable(name, shape, dtype, load)
