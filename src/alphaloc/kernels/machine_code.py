"""The compiled kernels on disk: numba's cache, made safe to share and able to mend itself."""

import getpass
import hashlib
import os
import pickle
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite.binding
import numba
import platformdirs
from numba.core import caching, serialize
from numba.core.runtime import rtsys

from alphaloc.sources import fingerprint


class _Checksummed(caching.CompileResultCacheImpl):
    """Damaged machine code would load, and then crash or miscalculate."""

    def reduce(self, result: Any) -> tuple[bytes, bytes]:
        data = serialize.dumps(super().reduce(result))
        return data, hashlib.sha256(data).digest()

    def rebuild(self, context: Any, payload: tuple[bytes, bytes]) -> Any:
        data, checksum = payload
        if hashlib.sha256(data).digest() != checksum:
            raise ValueError("damaged machine code")
        return super().rebuild(context, pickle.loads(data))


class Cache(caching.FunctionCache):
    """Whatever goes wrong in here only costs a compilation."""

    _impl_class = _Checksummed

    def __init__(self, function: Callable[..., Any]) -> None:
        # numba reads this setting now; other packages keep their own.
        previous, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder())
        try:
            super().__init__(function)
        finally:
            numba.config.CACHE_DIR = previous

    def load_overload(self, signature: Any, context: Any) -> Any:
        # numba would first set up its whole compiler, which takes half a second.
        rtsys.initialize(context)
        try:
            result = self._load_overload(signature, context)
        except Exception:  # unpickling a damaged file can raise anything
            with suppress(OSError):
                self.flush()
            return None
        # Where there are no locks, two writers can mix up a function's entries.
        return result if result and result.signature.args == tuple(signature) else None

    def save_overload(self, signature: Any, result: Any) -> None:
        with suppress(OSError), locked("saving"):
            super().save_overload(signature, result)


@contextmanager
def locked(name: str) -> Iterator[None]:
    """One process at a time, where the file system has locks."""
    with ExitStack() as stack:
        if (place := folder()) and sys.platform != "win32":
            import fcntl

            with suppress(OSError):
                fcntl.flock(stack.enter_context((place / f"{name}.lock").open("a")), fcntl.LOCK_EX)
        yield


def processor_features() -> list[str]:
    """Those that numba compiles for, such as +avx2."""
    features = numba.config.CPU_FEATURES
    if features is None:
        try:
            features = llvmlite.binding.get_host_cpu_features().flatten()
        except RuntimeError:
            features = ""
    return features.split(",")


@cache
def folder() -> Path | None:
    """The first writable place for machine code.

    It is named after all kernel sources, because numba misses edits to a callee in another file.
    Each kind of processor gets a subfolder, so that no node can be handed another's code.
    """
    processor = numba.config.CPU_NAME or llvmlite.binding.get_host_cpu_name()
    details = repr((processor_features(), numba.__version__, sys.version_info[:2]))
    target = f"{processor}-{hashlib.sha256(details.encode()).hexdigest()[:8]}"
    for place in (_configured_folder, _user_folder, _private_temporary_folder):
        try:
            path = place() / f"kernels-{fingerprint('kernels')}" / target
            path.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=path).close()
        except (KeyError, OSError, RuntimeError):
            continue
        return path
    return None


def _configured_folder() -> Path:
    return Path(os.environ["NUMBA_CACHE_DIR"])


def _user_folder() -> Path:
    return platformdirs.user_cache_path("alphaloc")


def _private_temporary_folder() -> Path:
    path = Path(tempfile.gettempdir(), f"alphaloc-{getpass.getuser()}")
    path.mkdir(mode=0o700, exist_ok=True)
    # The cache is executed, so a folder that someone else planted must not be used.
    if hasattr(os, "getuid") and path.lstat().st_uid != os.getuid():
        raise PermissionError(path)
    return path
