"""A counter on standard error, which appears once an estimate has taken a few seconds."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from tqdm import tqdm

_DELAY_SECONDS = 3
# Not an argument, because the work that it counts happens behind caches.
_counter: ContextVar[tqdm | None] = ContextVar("counter", default=None)


@contextmanager
def shown(enabled: bool = True) -> Iterator[None]:
    """Inside another such block, work adds to that block's counter."""
    if not enabled or sys.stderr is None or _counter.get() is not None:
        yield
        return
    with tqdm(
        desc="Calibrating and fitting",
        unit=" signals",
        delay=_DELAY_SECONDS,
        mininterval=0.5,
        leave=False,
    ) as counter:
        token = _counter.set(counter)
        try:
            yield
        finally:
            _counter.reset(token)


def advance(signals: int) -> None:
    if (counter := _counter.get()) is not None:
        counter.update(signals)


def remark(text: str) -> None:
    if (counter := _counter.get()) is not None:
        counter.set_postfix_str(text, refresh=False)
