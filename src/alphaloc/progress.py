"""Progress on standard error: a bar on a terminal, and a line now and then anywhere else."""

import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

_DELAY_SECONDS = 2
_SECONDS_A_LINE = 30
_shown = ContextVar("shown", default=True)
_Item = TypeVar("_Item")


@contextmanager
def shown(wanted: bool) -> Iterator[None]:
    """Unless `wanted`, hides all counters within."""
    token = _shown.set(wanted and _shown.get())
    try:
        yield
    finally:
        _shown.reset(token)


def counted(items: Sequence[_Item], description: str, unit: str) -> Iterator[_Item]:
    with counter(description, unit, len(items)) as advance:
        for item in items:
            yield item
            advance(1)


@contextmanager
def counter(
    description: str, unit: str, total: int | None = None
) -> Iterator[Callable[[int], object]]:
    """Gives a function to call with each amount of work done. Quick work shows nothing."""
    if not _shown.get() or sys.stderr is None or total == 1:
        yield lambda _: None
    elif sys.stderr.isatty():
        from tqdm import tqdm

        with tqdm(
            desc=description,
            total=total,
            unit=f" {unit}",
            unit_scale=total is None or total > 9999,
            delay=_DELAY_SECONDS,
            leave=False,
        ) as bar:
            yield bar.update
    else:
        yield _lines(description, f"of {total:,} {unit}" if total else unit)


def _lines(description: str, whole: str) -> Callable[[int], None]:
    done, last = 0, time.monotonic()

    def advance(amount: int) -> None:
        nonlocal done, last
        done += amount
        if time.monotonic() - last >= _SECONDS_A_LINE:
            last = time.monotonic()
            print(f"{description}: {done:,} {whole}", file=sys.stderr, flush=True)

    return advance
