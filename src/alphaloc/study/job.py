"""What a rule's script sees: its settings and files, with every input checked against the plan."""

import argparse
import json
import platform
import re
import resource
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import cache, cached_property
from importlib import metadata
from pathlib import Path
from typing import Any

from alphaloc import __version__, store
from alphaloc.arrays import Floats

TOUCHED_SUFFIX = ".touched"
_LIBRARIES = ("numpy", "scipy", "numba", "h5py")


@cache
def library_versions() -> dict[str, str]:
    """Those that a stored number can depend on."""
    versions = {name: metadata.version(name) for name in _LIBRARIES}
    return {"alphaloc": __version__, "python": platform.python_version()} | versions


@cache
def processor_name() -> str:
    with suppress(OSError):  # only Linux has this file
        if model := re.search(r"model name\s*: (.+)", Path("/proc/cpuinfo").read_text()):
            return model[1]
    return platform.processor() or platform.machine()


@dataclass(frozen=True)
class Job:
    results: Path
    settings_file: Path
    inputs: list[Path]
    outputs: list[Path]
    threads: int = 1
    libraries: dict[str, str] = field(default_factory=library_versions)  # its output records them
    spent_file: Path | None = None  # signals that no job still has to read; see `page_cache`

    @cached_property
    def settings(self) -> dict[str, Any]:
        return json.loads(self.settings_file.read_text(encoding="utf-8"))

    @property
    def realizations(self) -> range:
        """The batch that the output is named after, such as 0-49.h5."""
        first, last = map(int, self.outputs[0].stem.split("-"))
        return range(first, last + 1)

    @property
    def provenance(self) -> dict[str, str]:
        """The attributes by which a later job tells that the output is the one it expects."""
        return {
            "name": self._name(self.outputs[0]),
            "settings_file": self._name(self.settings_file),
            "settings": json.dumps(self.settings),
            "libraries": json.dumps(self.libraries),
            "processor": processor_name(),
        }

    def write(self, kind: str, **datasets: Any) -> None:
        store.write(self.outputs[0], kind, self.provenance, **datasets)

    def read(self, path: Path) -> dict[str, Any]:
        """A cached file's datasets, and its `settings`. Its folder says which kind it must be."""
        with self._opened(path) as file:
            return store.contents(file) | {"settings": json.loads(file.attrs["settings"])}

    def signals(self) -> Iterator[Floats]:
        """The signals of the first input, one in memory at a time."""
        with self._opened(self.inputs[0]) as file:
            yield from store.signals(file)

    def kind(self, path: Path) -> str:
        return self._name(path).partition("/")[0]

    @contextmanager
    def _opened(self, path: Path) -> Iterator[Any]:
        with store.opened(path, self.kind(path)) as file:
            if file.attrs.get("name") != self._name(path):
                raise store.CacheError(path, f"was written as {file.attrs.get('name')}")
            planned = self.results / file.attrs["settings_file"]
            is_as_planned = json.loads(file.attrs["settings"]) == json.loads(planned.read_bytes())
            if not (is_as_planned or planned.with_suffix(TOUCHED_SUFFIX).exists()):
                raise store.CacheError(path, f"was made with other settings than {planned}")
            yield file

    def _name(self, path: Path) -> str:
        return path.relative_to(self.results).as_posix()


def run(main: Callable[[Job], None]) -> None:
    """Run a script on the files named on its command line."""
    parser = argparse.ArgumentParser()
    parser.add_argument("--results", type=Path, required=True)
    parser.add_argument("--settings", type=Path, required=True)
    parser.add_argument("--inputs", type=Path, nargs="*", default=[])
    parser.add_argument("--outputs", type=Path, nargs="+", required=True)
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--spent-file", type=Path)
    given = parser.parse_args()
    inputs = [path for path in given.inputs if path != given.settings]
    job = Job(
        given.results,
        given.settings,
        inputs,
        given.outputs,
        given.threads,
        spent_file=given.spent_file,
    )
    # Or the settings would hold the hash of other code, and an edit to this would rerun nothing.
    assert sys.argv[0].endswith(job.settings.get("script", "")), "The plan names another script."
    execute(main, job)


def execute(main: Callable[[Job], None], job: Job) -> None:
    """Report bad input without a traceback, and log the job's time and its process's peak."""
    start = time.perf_counter()
    try:
        main(job)
    except ValueError as error:
        sys.exit(f"Error: {error}")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    megabytes = peak / (1e6 if sys.platform == "darwin" else 1e3)
    print(f"{job.outputs[0]}: {time.perf_counter() - start:.1f} s, {megabytes:.0f} MB")
