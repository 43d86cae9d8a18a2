"""Compilation, and the cache that makes it happen once a machine."""

import getpass
import hashlib
import os
import platform
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
import platformdirs
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys


def compiled(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile with the arithmetic in the order written, which the error analysis relies on."""
    return _compile(function, {"contract"})


def compiled_sum(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile a plain sum, whose terms may be reordered so that it vectorizes."""
    return _compile(function, {"contract", "reassoc"})


def _compile(function: Callable[..., Any], fastmath: set[str]) -> Callable[..., Any]:
    folder = cache_folder()
    jit = numba.njit(cache=bool(folder), nogil=True, error_model="numpy", fastmath=fastmath)
    # numba reads this setting as it decorates; other packages keep their own.
    previous, numba.config.CACHE_DIR = numba.config.CACHE_DIR, folder
    try:
        kernel = jit(function)
        if folder and hasattr(FunctionCache, "_load_overload"):
            kernel._cache = _QuickCache(function)
        return kernel
    finally:
        numba.config.CACHE_DIR = previous


class _QuickCache(FunctionCache):
    """Loads machine code without first setting up the compiler, which takes half a second.

    The study would pay that in each of hundreds of jobs. A cache miss still sets it up.
    """

    def load_overload(self, signature: Any, context: Any) -> Any:
        rtsys.initialize(context)
        with suppress(OSError):
            return self._load_overload(signature, context)
        return None


@contextmanager
def compiling_alone(what: str) -> Iterator[None]:
    """Let one process compile `what` while the others wait to load it.

    Two that write numba's cache at once can also mix up its entries.
    """
    host = hashlib.sha256(f"{numba.__version__} {sys.version} {platform.node()}".encode())
    done = Path(cache_folder(), f"{what}-{host.hexdigest()[:8]}.done")
    if not cache_folder() or done.exists() or sys.platform == "win32":
        yield
        return
    import fcntl

    with done.with_name("lock").open("a") as lock:
        with suppress(OSError):  # some cluster file systems have no locks
            fcntl.flock(lock, fcntl.LOCK_EX)
        yield
        done.touch()


@cache
def cache_folder() -> str:
    """The first writable place for machine code, or "" if there is none.

    It is named after all kernel sources, because numba misses edits to a callee in another file.
    """
    sources = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
    name = f"kernels-{hashlib.sha256(sources).hexdigest()[:16]}"
    for place in (_configured_folder, _user_folder, _private_temporary_folder):
        try:
            folder = place() / name
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except (KeyError, OSError, RuntimeError):
            continue
        return str(folder)
    return ""


def _configured_folder() -> Path:
    return Path(os.environ["NUMBA_CACHE_DIR"])


def _user_folder() -> Path:
    return platformdirs.user_cache_path("alphaloc")


def _private_temporary_folder() -> Path:
    folder = Path(tempfile.gettempdir(), f"alphaloc-{getpass.getuser()}")
    folder.mkdir(mode=0o700, exist_ok=True)
    # The cache is executed, so a folder that someone else planted must not be used.
    if hasattr(os, "getuid") and folder.lstat().st_uid != os.getuid():
        raise PermissionError(folder)
    return folder
