"""Let each new batch of signals take over the memory of a batch that is no longer needed.

The system keeps a written file in its page cache, which is why the methods read their signals
almost for free. Left alone, the study would fill 8 GB of memory in that way. On a virtual machine
that is slow, because the host takes back memory that lies free for a second or two, and is slow
to hand it out again. So we have old pages dropped just before new ones are needed, and the system
uses the same memory again.

The rule `generate_signals` notes each file in `WrittenBatches`, and asks it for a *spent* one,
which no job still has to read. The rule's script then writes its signals through `in_place_of`.

This changes no file. It does nothing on a system without `posix_fadvise`, such as macOS.
"""

import os
import threading
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from alphaloc.arrays import Floats

_SYSTEM_TAKES_ADVICE = hasattr(os, "posix_fadvise")
# A smaller file is not worth sending to the disk early.
_LEAST_BYTES = 2**24


class WrittenBatches:
    """The files of signals that a run has written. Several threads may use it at once."""

    def __init__(self) -> None:
        # By size, so that a small batch does not use up a file that a large one could fill.
        self._by_bytes: dict[int, list[Path]] = defaultdict(list)
        self._lock = threading.Lock()

    def add(self, path: Path, byte_count: int) -> None:
        if not _SYSTEM_TAKES_ADVICE or byte_count < _LEAST_BYTES:
            return
        # Dirty pages cannot be dropped. A thread writes them out, so that no job has to wait.
        threading.Thread(target=_send_to_disk, args=[path], daemon=True).start()
        with self._lock:
            self._by_bytes[byte_count].append(path)

    def take_spent(self, byte_count: int, is_needed: Callable[[Path], bool]) -> Path | None:
        """The oldest file of that size that is not needed, if there is one. Each is given once."""
        with self._lock:
            candidates = self._by_bytes[byte_count]
            for path in candidates:
                if not is_needed(path):
                    candidates.remove(path)
                    return path
        return None


def in_place_of(spent_file: Path, signals: Iterable[Floats]) -> Iterator[Floats]:
    """The same signals. Before each, one signal's worth of the spent file leaves the page cache.

    If the whole file left at once, the host would take much of that memory before it was used.
    """
    byte_count = 0
    for signal in signals:
        byte_count += signal.nbytes
        # From the start each time, since the system keeps a page that the range ends in.
        _forget_start(spent_file, byte_count)
        yield signal


def _send_to_disk(path: Path) -> None:
    with suppress(OSError), path.open("rb") as stream:
        os.fsync(stream.fileno())


def _forget_start(path: Path, byte_count: int) -> None:
    if not _SYSTEM_TAKES_ADVICE:
        return
    with suppress(OSError), path.open("rb") as stream:
        os.posix_fadvise(stream.fileno(), 0, byte_count, os.POSIX_FADV_DONTNEED)
