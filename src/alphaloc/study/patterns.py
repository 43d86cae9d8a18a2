"""The user's files that an entry of the config names, and how to tell that one has changed."""

import glob
import os
from fnmatch import fnmatchcase
from pathlib import Path

from alphaloc import store

_OF_THE_COMPARISON = ("tests.csv", "subjects.csv", "comparison.json", "plot.png", "report.html")
# What the workflow writes into a folder of results. The user's own files may lie there too.
_OUTPUTS = (
    *(f"{kind}/*.h5" for kind in (*store.LAYOUTS, "added")),
    *("settings/*", "logs/*", "tables/*.csv", "tables/*.md", "report/*.html"),
    *(f"comparison/{file}" for file in _OF_THE_COMPARISON),
    *("claims.csv", "claims.md", "theory.md", "provenance.json"),
    *(f"{trials}/*.json" for trials in ("validation", "accuracy", "memory", "cascades")),
    *(
        f"{folder}/{table}.csv"
        for folder in ("experiments/*", "robustness")
        for table in ("trials", "errors", "ranking", "times")
    ),
    *(
        f"{folder}/{file}"
        for folder in ("recordings", "multifractal")
        for file in ("summary.csv", "report.html", "records/*", "saved/*", "plots/*", "pictures/*")
    ),
)
_PICTURES = (".png", ".pdf")


def matches(entry: str, results_dir: str, figures_dir: str) -> list[str]:
    """A pattern never matches the workflow's output. If it matches nothing, it stays."""
    entry = os.path.expanduser(entry)  # noqa: PTH111, since Path raises for an unknown user
    if os.path.lexists(entry):  # a name such as "take [1].csv" is not a pattern
        return [entry]
    found = glob.glob(entry, recursive=True)  # noqa: PTH207, since the pattern may be absolute
    results, figures = Path(results_dir).resolve(), Path(figures_dir).resolve()
    files = (name for name in found if not Path(name).is_dir())
    return sorted(name for name in files if not _is_output(Path(name), results, figures)) or [entry]


def version(path: str | Path) -> list[int] | None:
    """What changes when the file is edited or made readable, without reading it."""
    try:
        status = Path(path).stat()
    except (OSError, ValueError):
        return None
    return [status.st_size, status.st_mtime_ns, status.st_mode]


def _is_output(file: Path, results: Path, figures: Path) -> bool:
    """Of this config, or of a run with another folder of results, such as a preset's."""
    path = file.parent.resolve() / file.name
    if path == Path.cwd() / "report.html":
        return True
    for folder in path.parents:
        if path.suffix in _PICTURES and folder.name == figures.name:
            return True
        within = path.relative_to(folder).as_posix()
        is_named_so = any(fnmatchcase(within, pattern) for pattern in _OUTPUTS)
        if is_named_so and (folder == results or (folder / ".lock").exists()):
            return True
    return False
