"""Let each new batch of signals take over the memory of a batch that is no longer needed.

The system keeps a file in memory once it is written, which is why the methods read their signals
at no cost. Left alone, the study would fill 8 GB in that way. On a virtual machine that is slow,
because the host takes back memory that lies free for a second or two, and handing it out again
takes ten times as long as writing to it.

All of this is only advice to the system. It changes no file, and it does nothing on macOS.
"""

import os
import threading
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from alphaloc.arrays import Floats

_TAKES_ADVICE = hasattr(os, "posix_fadvise")

# How many signals a batch holds, and their length.
Size = tuple[int, int]


class WrittenBatches:
    """The files of signals that a run has written. Several threads may use it at once."""

    def __init__(self) -> None:
        self._by_size: dict[Size, list[Path]] = defaultdict(list)
        self._lock = threading.Lock()

    def add(self, path: Path, size: Size) -> None:
        if not _TAKES_ADVICE:
            return
        # The system only lets go of what is on the disk. Nothing waits for it to get there.
        threading.Thread(target=_flush, args=[path], daemon=True).start()
        with self._lock:
            self._by_size[size].append(path)

    def take_spent(self, size: Size, is_needed: Callable[[Path], bool]) -> Path | None:
        """The oldest file of that size that no job needs, if there is one. Each is given once."""
        with self._lock:
            for path in self._by_size[size]:
                if not is_needed(path):
                    self._by_size[size].remove(path)
                    return path
        return None


def in_place_of(spent: Path | None, signals: Iterable[Floats]) -> Iterator[Floats]:
    """The same signals. Just before each is given, as much of `spent` leaves the system's memory.

    If the whole file left at once, the host would take most of that memory before it was used.
    """
    freed = 0
    for signal in signals:
        if spent is not None:
            freed += signal.nbytes
            _forget_start_of(spent, freed)
        yield signal


def _flush(path: Path) -> None:
    with suppress(OSError), path.open("rb") as stream:
        os.fsync(stream.fileno())


def _forget_start_of(path: Path, byte_count: int) -> None:
    with suppress(OSError), path.open("rb") as stream:
        os.posix_fadvise(stream.fileno(), 0, byte_count, os.POSIX_FADV_DONTNEED)
