"""The share of the work that is done: a bar in a terminal, and a line each tenth elsewhere."""

import sys
import threading
import time
from collections.abc import Mapping
from contextlib import suppress

from tqdm import tqdm

_BAR = "{desc:<16} {percentage:3.0f}%|{bar}| {elapsed} gone{postfix}"
_LINES = 10
# Until this share is done, start-up and compilation would spoil the estimate.
_WARM_UP = 0.03


class Progress:
    def __init__(self) -> None:
        self._jobs: Mapping[int, tuple[str, float]] = {}
        self._running: dict[int, str] = {}
        self._total = self._done = 0.0
        self._stage = "Starting"
        self._warm: tuple[float, float] | None = None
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
        now = time.monotonic()
        if self._warm:
            since, done_then = self._warm
            if self._done > done_then + _WARM_UP / 2:
                self._end = now + (now - since) * (1 - self._done) / (self._done - done_then)
        elif self._done > _WARM_UP:
            self._warm = (now, self._done)
        if (
            self._bar is None
            and self._lines_written < (tenths := int(_LINES * self._done)) < _LINES
        ):
            self._lines_written = tenths
            self.write(
                ", ".join(filter(None, [f"{self._done:.0%} done", self._time_left(), self._stage]))
            )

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

    def _time_left(self) -> str:
        if self._end is None:
            return ""
        minutes, seconds = divmod(max(round(self._end - time.monotonic()), 1), 60)
        return f"{minutes:02}:{seconds:02} left"
