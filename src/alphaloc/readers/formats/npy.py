"""NumPy's .npy and .npz, without ever unpickling."""

import zipfile
from pathlib import Path
from typing import IO

from numpy.lib import format as npy

from alphaloc.readers.formats.arrays import Variable, tabulate
from alphaloc.readers.options import Options
from alphaloc.readers.table import Table


def read_npy(path: Path, options: Options) -> list[Table]:
    with path.open("rb") as file:
        return tabulate(map(_variable, [""], [file]), options, "NumPy")


def read_npz(path: Path, options: Options) -> list[Table]:
    with zipfile.ZipFile(path) as archive:
        names = [name for name in archive.namelist() if name.endswith(".npy")]
        return tabulate((_variable(n[:-4], archive.open(n)) for n in names), options, "NumPy")


def _variable(name: str, file: IO[bytes]) -> Variable:
    def load() -> object:
        file.seek(0)
        return npy.read_array(file, allow_pickle=False)

    version = npy.read_magic(file)
    read_header = npy.read_array_header_1_0 if version == (1, 0) else npy.read_array_header_2_0
    shape, _, dtype = read_header(file)
    if version == (3, 0) and dtype.names:  # it is version 2 in UTF-8, with no public reader
        dtype.names = tuple(field.encode("latin-1").decode() for field in dtype.names)
    return Variable(name, shape, dtype, load)
