"""Memory and run time to ask for. docs/cluster.md compares them with measured jobs."""

import math

_INTERPRETER_MB = 600  # Python, numba compiling, and the Snakemake that a cluster job runs under
_SIGNAL_COPIES = 8
# Over ten times what a current core takes, since nodes and file systems vary.
_SECONDS_A_SAMPLE = 1.5e-6
_SLOW_METHODS = {"sgdma-2": 4, "sgdma-4": 4}
_START_UP_MINUTES = 5


def doubled(request: float, attempt: int) -> int:
    """Each retry asks for twice as much."""
    return math.ceil(request) * 2 ** (attempt - 1)


def memory_mb(length: int, attempt: int = 1) -> int:
    """A job holds one signal at a time, whatever its batch."""
    return doubled(_INTERPRETER_MB + _SIGNAL_COPIES * 8 * length / 1e6, attempt)


def minutes(signals: int, length: int, method: str = "", attempt: int = 1) -> int:
    work = signals * length * _SECONDS_A_SAMPLE * _SLOW_METHODS.get(method, 1)
    return doubled(_START_UP_MINUTES + work / 60, attempt)
