"""Run the tests that reach a mutant's line, in a forked process that alone sees the mutant.

Cosmic Ray's own runner edits the checkout, and starts a new Python for all tests each time. For
some 2,000 mutants that would take many hours.
"""

import ast
import io
import os
import resource
import signal
import sys
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import redirect_stdout
from importlib.machinery import SourceFileLoader
from pathlib import Path
from typing import Any, NamedTuple

import coverage
import pytest

from tools.mutation.mutants import ROOT, Mutant

_PYTEST = ("--exitfirst", "--assert=plain", "--tb=no", "-q", "-p", "no:cacheprovider")
_MOST_BYTES = 8 * 2**30
_SLOW_SECONDS = 15


class Reach(NamedTuple):
    seconds: dict[str, float]  # of each test, the quickest first
    by_line: dict[Path, dict[int, list[str]]]  # the tests that run each line of each file


class _Recorder:
    """A plugin for pytest, which tells `coverage` which test is running."""

    def __init__(self, measurement: coverage.Coverage) -> None:
        self._measurement = measurement
        self.seconds: dict[str, float] = defaultdict(float)

    def pytest_runtest_logstart(self, nodeid: str) -> None:
        self._measurement.switch_context(nodeid)

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        self.seconds[report.nodeid] += report.duration


def measure_reach(tests: Sequence[str], files: set[Path]) -> Reach:
    """Run it in a process of its own, since it imports the right code."""
    measurement = coverage.Coverage(data_file=None, include=list(map(str, files)))
    recorder = _Recorder(measurement)
    with measurement.collect(), redirect_stdout(sys.stderr):
        status = pytest.main([*_PYTEST, *tests], plugins=[recorder])
    if status != pytest.ExitCode.OK:
        raise RuntimeError("The tests fail even without a mutant. Mend them first.")
    quickest_first = sorted(recorder.seconds.items(), key=lambda item: item[1])
    by_line = {path: measurement.get_data().contexts_by_lineno(str(path)) for path in files}
    return Reach(dict(quickest_first), by_line)


def tests_for(mutant: Mutant, reach: Reach) -> dict[str, float]:
    """Those that run its line, and then the others, unless those are slow.

    The others can notice a line that ran on import, or whose result was cached.
    """
    reaching = reach.by_line[mutant.path].get(mutant.line, []) if _is_in_function(mutant) else []
    direct = {test: seconds for test, seconds in reach.seconds.items() if test in reaching}
    if direct and sum(reach.seconds.values()) > _SLOW_SECONDS:
        return direct
    return direct | reach.seconds


def _is_in_function(mutant: Mutant) -> bool:
    return any(
        node.body[0].lineno <= mutant.line <= (node.end_lineno or 0)
        for node in ast.walk(ast.parse(mutant.source))
        if isinstance(node, ast.FunctionDef)
    )


def survivors_among(mutants: Sequence[Mutant], reach: Reach) -> Iterator[Mutant]:
    """Each core tries one at a time."""
    waiting = list(mutants)
    running: dict[int, Mutant] = {}
    while waiting or running:
        if waiting and len(running) < (os.cpu_count() or 1):
            mutant = waiting.pop(0)
            running[_start(mutant, tests_for(mutant, reach))] = mutant
        else:
            process, status = os.wait()
            mutant = running.pop(process)
            if status == 0:
                yield mutant


def _start(mutant: Mutant, tests: dict[str, float]) -> int:
    if process := os.fork():
        return process
    status = 1
    try:
        # A mutant may loop for ever, or ask for all the memory.
        signal.alarm(round(60 + 3 * sum(tests.values())))
        resource.setrlimit(resource.RLIMIT_DATA, (_MOST_BYTES, _MOST_BYTES))
        for stream in sys.stdout, sys.stderr:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        _plant(mutant)
        os.chdir(ROOT)
        status = pytest.main([*_PYTEST, *tests])
    finally:
        os._exit(status)


def _plant(mutant: Mutant) -> None:
    """Give the mutant to whatever imports its file or runs it as a script."""
    assert not any(name.partition(".")[0] == "alphaloc" for name in sys.modules)
    path, get_code, open_code = str(mutant.path), SourceFileLoader.get_code, io.open_code

    def code_of_module(loader: SourceFileLoader, name: str) -> Any:
        if loader.path == path:
            return compile(mutant.source, path, "exec")
        return get_code(loader, name)

    def code_of_script(name: str) -> Any:
        return io.BytesIO(mutant.source.encode()) if name == path else open_code(name)

    SourceFileLoader.get_code = code_of_module  # type: ignore[assignment, method-assign]
    io.open_code = code_of_script  # type: ignore[assignment]
