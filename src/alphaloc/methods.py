"""The built-in methods. Rules, figures, the command line and the tests find them here by name."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple


class Family(NamedTuple):
    """What the methods of one kind share. The callables take the order."""

    kernel: str  # "module.function" in alphaloc.kernels
    min_scale: Callable[[int], int]
    ceiling: Callable[[int], float]
    has_order: Callable[[int], bool] | None = None  # None: the name takes no order
    odd_scales: bool = False


FAMILIES = {
    "dfa": Family("dfa.dfa", lambda k: k + 2, lambda k: k + 1, lambda k: k >= 0),
    "dma": Family("windows.dma", lambda _: 2, lambda _: 1),
    "cdma": Family("windows.cdma", lambda _: 2, lambda _: 2),
    "wdma": Family("weighted.wdma", lambda _: 1, lambda _: 1, lambda k: k >= 1),
    "wcdma": Family("weighted.wcdma", lambda _: 1, lambda _: 2),
    "sgdma": Family(
        "windows.cdma", lambda k: k + 3, lambda k: k + 2, lambda k: k in (0, 2, 4), True
    ),
}
HIGHEST_ORDER = 100  # far above any in use; the time grows as a power of the order
KNOWN_NAMES = (
    "dfa-0, dfa-1, dfa-2, ..., dma, cdma, wdma-1, wdma-2, ..., wcdma, sgdma-0, sgdma-2, sgdma-4"
)


@dataclass(frozen=True)
class Method:
    """A built-in method, such as dfa-1."""

    name: str
    family: str
    order: int
    kernel: str
    min_scale: int  # below it the trend fits exactly and F is zero whatever the signal
    ceiling: float  # the steepest slope that log F(n) can keep up
    odd_scales: bool  # an even scale moves to the next odd one


def parse_method(name: str) -> Method:
    """The built-in method of that name, in any letter case."""
    method = find_method(name) if isinstance(name, str) else None
    if method is None:
        raise ValueError(f"Unknown method {name!r}. Choose from {KNOWN_NAMES}.")
    return method


@lru_cache(maxsize=256)
def find_method(name: str) -> Method | None:
    """As `parse_method`, but None where there is no such method."""
    match = re.fullmatch(r"([a-z]+)(?:-(0|[1-9][0-9]*))?", name.strip().lower())
    if not match or match[1] not in FAMILIES:
        return None
    family, order = FAMILIES[match[1]], int(match[2] or 0)
    if (match[2] is None) != (family.has_order is None):
        return None
    if family.has_order and not family.has_order(order):
        return None
    if order > HIGHEST_ORDER:
        raise ValueError(
            f"The order of {match[0]} is past the limit of {HIGHEST_ORDER}. Use a lower one: "
            "1 to 4 are usual."
        )
    return Method(
        name=match[0],
        family=match[1],
        order=order,
        kernel=family.kernel,
        min_scale=family.min_scale(order),
        ceiling=family.ceiling(order),
        odd_scales=family.odd_scales,
    )
