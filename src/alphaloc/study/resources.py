"""Memory and run time to ask for. docs/cluster.md compares them with measured jobs."""

import math

from alphaloc.methods import find_method

_INTERPRETER_MB = 600  # Python, numba compiling, and the Snakemake that a cluster job runs under
_SIGNAL_COPIES = 8
# Several times what a current core takes, since nodes and file systems vary.
_KERNEL_PACE = (2, 0.6e-6)  # minutes to start, and seconds a sample
_OTHER_PACE = (5, 1.5e-6)  # also for added methods, of which nothing is known
_SLOW_METHODS = {"sgdma-2": 5, "sgdma-4": 5}


def doubled(request: float, attempt: int) -> int:
    """Each retry asks for twice as much."""
    return math.ceil(request) * 2 ** (attempt - 1)


def memory_mb(length: int, attempt: int = 1) -> int:
    """A job holds one signal at a time, whatever its batch."""
    return doubled(_INTERPRETER_MB + _SIGNAL_COPIES * 8 * length / 1e6, attempt)


def minutes(signals: int, length: int, method: str = "", attempt: int = 1) -> int:
    start_up, seconds_a_sample = _KERNEL_PACE if find_method(method) else _OTHER_PACE
    work = signals * length * seconds_a_sample * _SLOW_METHODS.get(method, 1)
    return doubled(start_up + work / 60, attempt)
