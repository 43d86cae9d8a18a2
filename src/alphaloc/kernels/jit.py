"""Compilation, once a machine."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numba
from numba.core import event
from numba.cpython.unsafe.tuple import tuple_setitem

from alphaloc import progress
from alphaloc.kernels import machine_code

# With NUMBA_DISABLE_JIT=1, as for a debugger, the kernels run as plain Python.
INTERPRETED = numba.config.DISABLE_JIT


class _FirstCompilation(event.Listener):
    """Says why the first call is slow. numba tells it of each kernel that is not in the cache."""

    has_spoken = False

    def on_start(self, compilation: Any) -> None:
        is_ours = compilation.data["dispatcher"].py_func.__module__.startswith("alphaloc.")
        if is_ours and not self.has_spoken:
            self.has_spoken = True
            progress.announce(
                "Compiling alphaloc for this machine. That takes a few seconds, once for each "
                "method."
            )

    def on_end(self, compilation: Any) -> None:
        pass


event.register("numba:compile", _FirstCompilation())


def compiled(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile with the arithmetic in the order written, which the error analysis relies on."""
    return _compile(function, {"contract"})


def compiled_sum(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile a plain sum, whose terms may be reordered so that it vectorizes."""
    return _compile(function, {"contract", "reassoc"})


def _compile(function: Callable[..., Any], fastmath: set[str]) -> Callable[..., Any]:
    if INTERPRETED:
        return function
    # No kernel is handed to C code, so a wrapper for that would only take time to compile.
    jit = numba.njit(nogil=True, error_model="numpy", fastmath=fastmath, no_cfunc_wrapper=True)
    kernel = jit(function)
    if machine_code.folder():
        kernel._cache = machine_code.Cache(function)
    return kernel


@contextmanager
def compiling_alone(what: str) -> Iterator[None]:
    """Let one process compile `what` while the others wait to load it."""
    with machine_code.locked(what):
        yield


def _with_item(values: tuple[float, ...], index: int, value: float) -> tuple[float, ...]:
    """The tuple with one item replaced. Unlike an array, a tuple stays in registers."""
    return (*values[:index], value, *values[index + 1 :])


with_item: Any = _with_item if INTERPRETED else tuple_setitem
