"""Read .npy and .npz, without ever unpickling."""

import zipfile
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from typing import IO, Any

from numpy.lib import format as npy
from numpy.typing import NDArray

from alphaloc.readers.damage import reporting_damage
from alphaloc.readers.options import Options
from alphaloc.readers.table import Table
from alphaloc.readers.variables import Variable, tabulate


def read_npy(file: IO[bytes], options: Options) -> Table:
    def rewound() -> AbstractContextManager[IO[bytes]]:
        file.seek(0)
        return nullcontext(file)

    return tabulate([_variable("", rewound)], options)


def read_npz(archive: zipfile.ZipFile, options: Options) -> Table:
    members = [name for name in archive.namelist() if name.endswith(".npy")]
    variables = [_variable(name[: -len(".npy")], partial(archive.open, name)) for name in members]
    return tabulate(variables, options)


def _variable(name: str, opened: Callable[[], AbstractContextManager[IO[bytes]]]) -> Variable:
    def load() -> NDArray[Any]:
        with reporting_damage("NumPy"), opened() as file:
            return npy.read_array(file, allow_pickle=False)

    with reporting_damage("NumPy"), opened() as file:
        is_first_version = npy.read_magic(file) == (1, 0)
        read_header = npy.read_array_header_1_0 if is_first_version else npy.read_array_header_2_0
        shape, _, dtype = read_header(file)
    return Variable(name, shape, dtype, load)
