"""Open a source and hand it to the reader of its format, which its first bytes tell."""

import gzip
import os
import stat
import sys
import tempfile
import warnings
import zipfile
import zlib
from collections.abc import Callable, Iterator
from itertools import chain
from pathlib import Path
from typing import IO, cast

from alphaloc.readers.damage import reporting_damage
from alphaloc.readers.hdf5 import read_hdf5
from alphaloc.readers.limits import check_bytes, check_numbers
from alphaloc.readers.matlab import read_matlab
from alphaloc.readers.numpy_files import read_npy, read_npz
from alphaloc.readers.options import Options
from alphaloc.readers.progress import progress_bar
from alphaloc.readers.table import Table
from alphaloc.readers.text import read_text
from alphaloc.readers.workbook import read_workbook

_BLOCK_BYTES = 1 << 18
_HDF5 = b"\x89HDF\r\n\x1a\n"
_REFUSED: dict[bytes | tuple[bytes, ...], str] = {
    b"\xd0\xcf\x11\xe0": "It is an old .xls or a password-protected workbook. Save it as xlsx.",
    (b"\x80\x04\x95", b"\x80\x05\x95"): "It is a pickle, which is never loaded. Save it as .npy.",
}

Reader = Callable[[IO[bytes], Options], Table]


def read_table(source: str | Path, options: Options) -> Table:
    if source == "-":
        if sys.stdin is None:
            raise ValueError("It is closed. Pipe the numbers in, or name a file.")
        return _read_stream(sys.stdin.buffer, "", None, options)
    path = Path(source)
    if path.is_dir():
        raise ValueError("It is a directory. Name the files in it.")
    with path.open("rb") as file:
        status = os.fstat(file.fileno())
        size = status.st_size if stat.S_ISREG(status.st_mode) else None
        return _read_stream(file, path.suffix.lower(), size, options)


def _read_stream(stream: IO[bytes], suffix: str, size: int | None, options: Options) -> Table:
    """`size` is None for a stream that can be read only once, such as a pipe."""
    head = stream.read(_BLOCK_BYTES)
    if not head:
        raise ValueError("It is empty. Give a file with numbers.")
    for signature, message in _REFUSED.items():
        if head.startswith(signature):
            raise ValueError(message)
    reader = _binary_reader(head, suffix)
    if reader and size is not None:
        stream.seek(0)
        return reader(stream, options)

    if size is not None:
        check_bytes(size)
        # Half the estimated count of lines: far past the limit, there is no need to read on.
        check_numbers(size * head.count(b"\n") / len(head) / 2)
    with progress_bar(unit="B", total=size) as bar:
        rest = _blocks(stream, bar.update)
        if reader is None:
            return read_text(head, rest, options)
        with tempfile.TemporaryFile() as copy:  # the binary formats need to seek
            copy.writelines(chain([head], rest))
            copy.seek(0)
            return reader(copy, options)


def _blocks(stream: IO[bytes], advance: Callable[[int], object]) -> Iterator[bytes]:
    size = 0
    while block := stream.read(_BLOCK_BYTES):
        size += len(block)
        check_bytes(size)
        advance(len(block))
        yield block


def _binary_reader(head: bytes, suffix: str) -> Reader | None:
    if head.startswith(b"\x93NUMPY"):
        return read_npy
    if head.startswith(b"PK\x03\x04"):
        return _read_zip
    if head.startswith(b"\x1f\x8b"):
        return _read_gzip
    if any(head.startswith(_HDF5, offset) for offset in (0, 512, 1024, 2048, 4096)):
        return read_hdf5
    # Version 4 has no signature, and `save -ascii` writes text into a .mat.
    is_binary = b"\0" in head[:128]
    if is_binary and (head.startswith(b"MATLAB") or head[126:128] == b"IM" or suffix == ".mat"):
        return read_matlab
    return None


def _read_zip(file: IO[bytes], options: Options) -> Table:
    with reporting_damage("xlsx or npz"):
        archive = zipfile.ZipFile(file)
    names = archive.namelist()
    if any(name.endswith(".npy") for name in names):
        return read_npz(archive, options)
    if "[Content_Types].xml" not in names:
        raise ValueError("It is a zip archive, but no xlsx or npz. Unpack it, or save it as xlsx.")
    check_bytes(sum(member.file_size for member in archive.infolist()))
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # about styles, not about values
        return read_workbook(file, options)


def _read_gzip(file: IO[bytes], options: Options) -> Table:
    try:
        return _read_stream(cast(IO[bytes], gzip.open(file)), "", None, options)
    except (EOFError, gzip.BadGzipFile, zlib.error):
        with reporting_damage("gzip"):
            raise
