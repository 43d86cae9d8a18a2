"""The share of the work that is done: a bar in a terminal, and a line each tenth elsewhere."""

import sys
import threading
import time
from bisect import bisect
from collections.abc import Mapping
from contextlib import suppress

from tqdm import tqdm

_BAR = "{desc:<16} {percentage:3.0f}%|{bar}| {elapsed} gone{postfix}"
_LINES = 10
_LEAST_SHARE_TO_GO_BY = 0.05


class Progress:
    def __init__(self) -> None:
        self._jobs: Mapping[int, tuple[str, float]] = {}
        self._running: dict[int, str] = {}
        self._total = self._done = 0.0
        self._stage = "Starting"
        self._history: list[tuple[float, float]] = []
        self._end: float | None = None
        self._lines_written = 0
        self._bar: tqdm | None = None
        self._closed = threading.Event()

    def plan(self, jobs: Mapping[int, tuple[str, float]]) -> None:
        """Take each job's stage and cost, by its id."""
        self._jobs, self._total = jobs, sum(cost for _, cost in jobs.values())
        if sys.stderr.isatty():
            self._bar = tqdm(
                total=100, desc=self._stage, bar_format=_BAR, dynamic_ncols=True, leave=False
            )
            threading.Thread(target=self._keep_drawing, daemon=True).start()

    def start(self, job: int) -> None:
        if job in self._jobs:
            self._running[job] = self._jobs[job][0]
            # Stages overlap. The costliest job at work says most about the wait.
            self._stage = self._running[max(self._running, key=lambda job: self._jobs[job][1])]

    def finish(self, job: int) -> None:
        if self._running.pop(job, None) is None:
            return
        self._done += self._jobs[job][1] / self._total
        self._estimate_end()
        tenths = int(_LINES * self._done)
        if self._bar is None and self._lines_written < tenths < _LINES:
            self._lines_written = tenths
            parts = [f"{self._done:.0%} done", self._time_left(), self._stage]
            self.write(", ".join(filter(None, parts)))

    def write(self, text: str) -> None:
        with suppress(BrokenPipeError):  # as under `| head`; the run goes on
            if self._bar is not None:
                self._bar.write(text, file=sys.stderr)
            else:
                print(text, file=sys.stderr, flush=True)

    def close(self) -> None:
        self._closed.set()
        if self._bar is not None:
            with self._bar.get_lock():
                self._bar.close()

    def _keep_drawing(self) -> None:
        while not self._closed.wait(0.5):
            assert self._bar is not None
            self._bar.n = min(100 * self._done, 100)
            self._bar.set_description_str(self._stage, refresh=False)
            self._bar.set_postfix_str(self._time_left())

    def _estimate_end(self) -> None:
        """By the pace of the latter half of the work so far, since the start includes compiling."""
        now = time.monotonic()
        self._history.append((self._done, now))
        done_then, then = self._history[max(bisect(self._history, (self._done / 2,)) - 1, 0)]
        if self._done > done_then + _LEAST_SHARE_TO_GO_BY:
            self._end = now + (now - then) * (1 - self._done) / (self._done - done_then)

    def _time_left(self) -> str:
        if self._end is None:
            return ""
        minutes, seconds = divmod(max(round(self._end - time.monotonic()), 1), 60)
        return f"{minutes:02}:{seconds:02} left"
