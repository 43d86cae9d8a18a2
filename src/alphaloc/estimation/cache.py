"""Simulations kept in memory and, for built-in methods, in the user's cache folder.

The folder only saves time. If it is missing, read-only or damaged, the numbers are the same.
"""

import hashlib
import os
import uuid
from contextlib import suppress
from functools import cache, lru_cache
from pathlib import Path

import numpy as np
import platformdirs

import alphaloc
from alphaloc.arrays import Floats
from alphaloc.estimation.simulation import Experiment, simulate

_SOURCES = ("estimation/*.py", "kernels/*.py", "fluctuations.py", "methods.py")


@lru_cache(maxsize=4096)
def simulated(experiment: Experiment, alpha: float) -> Floats:
    """`simulate`, run once."""
    if callable(experiment.method):  # nothing tells whether it is the same function next time
        return simulate(experiment, alpha)
    key = hashlib.sha256(repr((_code_version(), experiment, alpha)).encode()).hexdigest()
    path = _folder() / f"{key[:32]}.npy"
    with suppress(OSError, ValueError, EOFError):
        return np.load(path, allow_pickle=False)
    outcome = simulate(experiment, alpha)
    with suppress(OSError):
        _save(path, outcome)
    return outcome


def _folder() -> Path:
    root = os.environ.get("ALPHALOC_CACHE_DIR") or platformdirs.user_cache_path("alphaloc")
    return Path(root, "calibration")


@cache
def _code_version() -> str:
    package = Path(alphaloc.__file__).parent
    paths = [path for pattern in _SOURCES for path in sorted(package.glob(pattern))]
    # NumPy may change its random streams between versions.
    return np.__version__ + hashlib.sha256(b"".join(map(Path.read_bytes, paths))).hexdigest()


def _save(path: Path, outcome: Floats) -> None:
    """Through a rename, so that a job on another node never reads half a file."""
    path.parent.mkdir(parents=True, exist_ok=True)
    temporary = path.with_name(f"{uuid.uuid4().hex}.partial.npy")
    try:
        np.save(temporary, outcome, allow_pickle=False)
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)
