"""Open a source and hand it to the reader of its format, which its first bytes tell."""

import gzip
import os
import stat
import sys
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from itertools import chain
from pathlib import Path
from typing import IO, cast

from alphaloc.readers.formats import (
    beats,
    edf,
    hdf5,
    matlab,
    netcdf,
    numpy_files,
    parquet,
    workbook,
)
from alphaloc.readers.formats.text import read_text
from alphaloc.readers.limits import check_bytes, check_numbers
from alphaloc.readers.messages import reading_progress, reporting_damage
from alphaloc.readers.options import Options
from alphaloc.readers.table import Table

_BLOCK_BYTES = 1 << 21

Reader = Callable[[Path, Options], list[Table]]


def read_tables(source: str | Path, options: Options) -> list[Table]:
    if source == "-":
        if sys.stdin is None:
            raise ValueError("It is closed. Pipe the numbers in, or name a file.")
        return _read_stream(sys.stdin.buffer, None, options)
    path = Path(source)
    if path.is_dir():
        raise ValueError("It is a directory. Name the files in it.")
    if path.suffix == ".hea":
        raise ValueError("It is the header of a WFDB record. Give its annotations, such as .atr.")
    with path.open("rb") as file:
        is_regular = stat.S_ISREG(os.fstat(file.fileno()).st_mode)
        return _read_stream(file, path if is_regular else None, options)


def _read_stream(stream: IO[bytes], path: Path | None, options: Options) -> list[Table]:
    """`path` is None for a stream that can be read only once, such as a pipe."""
    head = stream.read(_BLOCK_BYTES)
    if not head:
        raise ValueError("It is empty. Give a file with numbers.")
    if head.startswith((b"\x80\x04\x95", b"\x80\x05\x95")):
        raise ValueError("It is a pickle, which is never loaded. Save it as .npy.")
    reader = _binary_reader(head, path)
    if reader and path:
        return reader(path, options)

    size = path.stat().st_size if path else None
    if size:
        check_bytes(size)
        # Half the estimated count of lines: far past the limit, there is no need to read on.
        check_numbers(size * head.count(b"\n") / len(head) / 2)
    with reading_progress("B", size) as advance:
        blocks = chain([head], _blocks(stream, advance))
        if reader is None:
            return read_text(blocks, options)
        with tempfile.TemporaryDirectory() as folder:  # the libraries open files by their path
            with (copy := Path(folder, "copy")).open("wb") as file:
                file.writelines(blocks)
            return reader(copy, options)


def _blocks(stream: IO[bytes], advance: Callable[[int], object]) -> Iterator[bytes]:
    size = 0
    while block := stream.read(_BLOCK_BYTES):
        size += len(block)
        check_bytes(size)
        advance(len(block))
        yield block


def _binary_reader(head: bytes, path: Path | None) -> Reader | None:
    is_hdf5 = any(head.startswith(b"\x89HDF\r\n\x1a\n", at) for at in (0, 512, 1024, 2048, 4096))
    signs: dict[Reader, bool] = {
        numpy_files.read_npy: head.startswith(b"\x93NUMPY"),
        _read_zip: head.startswith(b"PK\x03\x04"),
        _read_gzip: head.startswith(b"\x1f\x8b"),
        workbook.read_xls_or_ods: head.startswith(b"\xd0\xcf\x11\xe0"),
        netcdf.read_netcdf: head.startswith((b"CDF\x01", b"CDF\x02", b"CDF\x05")),
        parquet.read_parquet: head.startswith(b"PAR1\x15"),
        beats.read_fit: head[8:12] == b".FIT" and head[0] in (12, 14),
        edf.read_edf: edf.is_edf(head),
        matlab.read_matlab_7_3: is_hdf5 and head.startswith(b"MATLAB"),
        hdf5.read_hdf5: is_hdf5,
        matlab.read_matlab: matlab.is_matlab(head),
        beats.read_wfdb: beats.is_wfdb(head, path),
    }
    return next((reader for reader, is_its_own in signs.items() if is_its_own), None)


def _read_zip(path: Path, options: Options) -> list[Table]:
    with reporting_damage("xlsx, ods or npz"):
        archive = zipfile.ZipFile(path)
    with archive:
        names = archive.namelist()
        if any(name.endswith(".npy") for name in names):
            return numpy_files.read_npz(archive, options)
        check_bytes(sum(member.file_size for member in archive.infolist()))
    if "content.xml" in names or "xl/workbook.bin" in names:
        return workbook.read_xls_or_ods(path, options)
    if "[Content_Types].xml" not in names:
        raise ValueError("It is a zip archive, but no xlsx, ods or npz. Unpack it.")
    return workbook.read_xlsx(path, options)


def _read_gzip(path: Path, options: Options) -> list[Table]:
    try:
        with gzip.open(path) as stream:
            return _read_stream(cast(IO[bytes], stream), None, options)
    except (EOFError, gzip.BadGzipFile, zlib.error):
        with reporting_damage("gzip"):
            raise
