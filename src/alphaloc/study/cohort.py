"""The user's recordings in the workflow: which files there are, and the settings of their jobs."""

import glob
import hashlib
import os
import re
from functools import cached_property
from pathlib import Path

from alphaloc.study.plan import Inputs, Plan

ESTIMATOR_CODE = (
    *("estimation", "theory", "kernels", "fluctuations.py", "filters.py", "methods.py"),
    *("arrays.py", "scales.py", "scaling.py"),
)
_ANALYSIS_CODE = (*ESTIMATOR_CODE, "readers", "recordings.py")
_PLOT_CODE = ("plots/recording.py", "plots/style.py", "plots/alphaloc.mplstyle")


class Cohort:
    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self.folder = f"{plan.results}/recordings"

    @cached_property
    def sources(self) -> dict[str, str]:
        """Each file's path, by the name of its results."""
        paths = [path for entry in self._plan.config.recordings for path in _matches(entry)]
        return {_name(path): path for path in map(os.path.normpath, paths)}

    def analysis_inputs(self, recording: str) -> Inputs:
        """The file is not an input itself: one that is missing would stop the whole run."""
        source = self.sources.get(recording, "")
        return self._plan.job(
            f"recordings/records/{recording}",
            [],
            [*_ANALYSIS_CODE, self._plan.scripts / "analyze_recording.py"],
            source=source,
            version=_version(source),
            **self._plan.config.recording_options.model_dump(),
        )

    def plot_inputs(self, recording: str) -> Inputs:
        code = (*_PLOT_CODE, self._plan.scripts / "draw_recording.py")
        return self._plan.job(f"recordings/plots/{recording}", [self._records(recording)], code)

    def summary_inputs(self) -> Inputs:
        if not self.sources:
            raise ValueError(
                "Config key 'recordings' is empty. List your files or patterns, such as "
                'recordings: ["data/*.csv"].'
            )
        code = ("tables.py", self._plan.scripts / "summarize_recordings.py")
        return self._plan.job("recordings/summary", list(map(self._records, self.sources)), code)

    def size(self, recording: str) -> int:
        """In bytes."""
        return (_version(self.sources.get(recording, "")) or [0])[0]

    def _records(self, recording: str) -> str:
        return f"{self.folder}/records/{recording}.json"


def _matches(entry: str) -> list[str]:
    """An entry that matches nothing stays, so that it is reported like any unreadable file."""
    entry = os.path.expanduser(entry)  # noqa: PTH111, since Path raises for an unknown user
    if os.path.lexists(entry):  # a name such as "take [1].csv" is not a pattern
        return [entry]
    found = glob.glob(entry, recursive=True)  # noqa: PTH207, since the pattern may be absolute
    return sorted(path for path in found if not Path(path).is_dir()) or [entry]


def _name(path: str) -> str:
    """Safe in a wildcard and a shell, unique to the path, and the same whatever else is listed."""
    stem = re.sub(r"[^A-Za-z0-9]+", "-", Path(path).stem).strip("-")[:60] or "recording"
    return f"{stem}-{hashlib.sha256(os.fsencode(path)).hexdigest()[:10]}"


def _version(path: str) -> list[int] | None:
    """What changes when the file is edited or made readable, without reading it."""
    try:
        status = Path(path).stat()
    except (OSError, ValueError):
        return None
    return [status.st_size, status.st_mtime_ns, status.st_mode]
