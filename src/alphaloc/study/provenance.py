"""What made a run of the study, as results/provenance.json holds it."""

import json
import platform
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path
from typing import Any, NamedTuple, TypedDict

import numpy as np

from alphaloc import __version__, store
from alphaloc.plugins.places import SHIPPED
from alphaloc.study.commit import commit_of
from alphaloc.study.job import processor_name

_LIBRARIES = ("snakemake", "numpy", "scipy", "numba", "llvmlite", "h5py", "matplotlib")


class Maker(TypedDict):
    """One version of a library, or one processor, and how many files of each kind it made."""

    name: str
    version: str
    files: dict[str, int]


class Provenance(NamedTuple):
    """docs/verifying.md describes the fields."""

    version: str
    commit: str | None
    edited: bool | None
    python: str
    libraries: dict[str, str]
    system: str
    processor: str
    instruction_sets: list[str]
    files_made_by: list[Maker]
    config: dict[str, Any]
    added: dict[str, Any]


def describe_run(
    config: dict[str, Any], added: dict[str, Any], results: Path, figures: Iterable[Path]
) -> Provenance:
    commit, edited = commit_of(SHIPPED)
    simd = np.show_config(mode="dicts")["SIMD Extensions"]
    return Provenance(
        version=__version__,
        commit=commit,
        edited=edited,
        python=platform.python_version(),
        libraries={name: metadata.version(name) for name in _LIBRARIES},
        system=f"{platform.system()} {platform.machine()}",
        processor=processor_name(),
        instruction_sets=[*simd.get("baseline", []), *simd.get("found", [])],
        files_made_by=_makers(results, figures),
        config=config,
        added=added,
    )


def _makers(results: Path, figures: Iterable[Path]) -> list[Maker]:
    """They need not be those of this process: a file can be older, or from a cluster's node."""
    counts: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    for kind in store.LAYOUTS:
        for path in (results / kind).rglob("*.h5"):
            for maker in _makers_of_file(path, kind):
                counts[maker][kind] += 1
    for path in figures:
        # matplotlib signs each picture.
        if signature := re.search(rb"Matplotlib version([^,]+),", path.read_bytes()):
            counts["matplotlib", signature[1].decode()]["figures"] += 1
    return [
        Maker(name=name, version=version, files=dict(files))
        for (name, version), files in sorted(counts.items())
    ]


def _makers_of_file(path: Path, kind: str) -> Iterator[tuple[str, str]]:
    try:
        with store.opened(path, kind) as file:
            attributes = dict(file.attrs)
    except ValueError:  # a job that needs a damaged file reports it
        return
    versions = {"alphaloc": str(attributes.get("alphaloc_version"))}
    versions |= json.loads(attributes.get("libraries", "{}"))
    yield from versions.items()
    if "processor" in attributes:
        yield "processor", attributes["processor"]
