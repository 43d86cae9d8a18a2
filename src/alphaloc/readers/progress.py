"""Progress on standard error, for reads that take long."""

from collections.abc import Iterable
from typing import Any

_DELAY_SECONDS = 2.0


def progress_bar(items: Iterable[Any] | None = None, *, unit: str, total: int | None = None) -> Any:
    from tqdm import tqdm

    return tqdm(
        items,
        "Reading",
        total,
        leave=False,
        unit=unit,
        unit_scale=True,
        delay=_DELAY_SECONDS,
        mininterval=1.0,
    )
