"""Checks before a run starts: nobody else is writing here, the signals fit, the jobs can start."""

import errno
import fcntl
import os
import re
import shutil
import socket
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import IO

from alphaloc.writing import PARTIAL_SUFFIX

_held: dict[Path, IO[str]] = {}


def lock(results: Path) -> None:
    """Hold the results folder until this process ends.

    The system drops this lock however the process dies, so unlike Snakemake's it is never stale.
    """
    path = (results / ".lock").resolve()
    if path in _held:
        return
    try:
        results.mkdir(parents=True, exist_ok=True)
        stream = path.open("a+")
    except OSError as error:
        raise ValueError(
            f"Cannot write to {results}: {error.strerror}. Free some space, run in a writable "
            "folder, or change the config key 'results_dir'."
        ) from None
    stream.seek(0)
    holder = stream.read().split()
    try:
        fcntl.flock(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
        taken = False
    except OSError as error:
        # Some cluster file systems have no locks; the recorded process must then tell.
        taken = error.errno in (errno.EAGAIN, errno.EACCES) or _may_be_alive(holder)
    if taken:
        stream.close()
        who = f" (process {holder[0]} on {holder[1]})" if len(holder) == 2 else ""
        raise ValueError(
            f"Another run{who} is using {results}. Wait for it or stop it, or use another folder."
        )
    _held[path] = stream
    try:
        stream.truncate(0)
        os.write(stream.fileno(), f"{os.getpid()} {socket.gethostname()}\n".encode())
    except OSError:
        pass  # A full disk gets its own message from the first file that matters.


def _may_be_alive(holder: list[str]) -> bool:
    if len(holder) != 2 or holder[1] != socket.gethostname():
        return False
    try:
        os.kill(int(holder[0]), 0)
    except ProcessLookupError:
        return False
    except PermissionError:
        pass
    return True


def remove_partial_files(*folders: Path) -> None:
    """Remove what a killed run left half written."""
    for folder in folders:
        for path in folder.rglob(f".*{PARTIAL_SUFFIX}"):
            path.unlink(missing_ok=True)


def check_space(results: Path, planned: Iterable[tuple[Path, int]]) -> None:
    """Refuse to start if the `planned` signal files, each with its size in bytes, cannot fit."""
    needed = sum(size - (path.stat().st_size if path.exists() else 0) for path, size in planned)
    free = shutil.disk_usage(results).free
    # The other stages add a few percent.
    if needed * 1.05 > free:
        raise ValueError(
            f"The signal cache needs {readable_size(needed * 1.05)} more in {results}, where "
            f"{readable_size(free)} are free. Free some space, or set the config key "
            "'keep_signals' to false."
        )


def check_interpreter_path() -> None:
    """Snakemake puts it unquoted into the command of each job that it submits."""
    if re.search(r"""[\s'"`$&|;<>()\\]""", sys.executable):
        raise ValueError(
            f"Cluster jobs cannot start from {sys.executable}, because Snakemake does not quote "
            "that path. Install alphaloc in an environment whose path has no spaces, quotes or "
            "other characters that a shell reads."
        )


def readable_size(size: float) -> str:
    return f"{size / 1e9:,.1f} GB" if size >= 1e9 else f"{size / 1e6:.1f} MB"
