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
from typing import Any

import coverage
import pytest

from tools.mutation.mutants import ROOT, Mutant

_PYTEST = ("--exitfirst", "--assert=plain", "--tb=no", "-q", "-p", "no:cacheprovider")
_MOST_BYTES = 8 * 2**30
_SLOW_SECONDS = 10
# The tests that run each line of each file, the quickest first, with their seconds.
Reach = dict[Path, dict[int, dict[str, float]]]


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
    return {
        path: {
            line: {test: seconds for test, seconds in quickest_first if test in reaching}
            for line, reaching in measurement.get_data().contexts_by_lineno(str(path)).items()
        }
        for path in files
    }


def tests_for(mutant: Mutant, reach: Reach) -> dict[str, float]:
    """Those that run its line, and then the others that use its file, unless those are slow.

    They can notice a line that ran on import, or whose result was cached.
    """
    by_line = reach[mutant.path]
    direct = by_line.get(mutant.line, {}) if _is_in_function(mutant) else {}
    of_file = {test: seconds for tests in by_line.values() for test, seconds in tests.items()}
    if direct and sum(of_file.values()) > _SLOW_SECONDS:
        return direct
    return direct | dict(sorted(of_file.items(), key=lambda item: item[1]))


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
        status = pytest.main([*_PYTEST, *tests]) if tests else 0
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
