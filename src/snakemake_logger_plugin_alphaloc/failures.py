"""A failure in a few lines: what failed, and the end of its log."""

import re
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

_LINES_SHOWN = 10
_CONSEQUENCES = re.compile(
    "CalledProcessError|Exiting because a job execution failed|At least one job did not complete"
)
# In a scheduler's log, among the chatter of the Snakemake that ran each job.
_CAUSES = re.compile(r"error: |Killed|^Error in rule")
# The last line of the log of a job that succeeded.
_COST = re.compile(r": [\d.]+ s, \d+ MB$")


def adds_nothing(message: str) -> bool:
    """Whether an error of Snakemake's only repeats that a job failed."""
    return bool(_CONSEQUENCES.search(message))


def of_job(job: Mapping[str, Any]) -> str:
    heading = f"Rule {job['rule_name']} failed. {job['rule_msg'] or ''}".strip()
    return _with_log(heading, job["log"], _lines)


def of_bundle(bundle: Mapping[str, Any]) -> str:
    """With the log of the job at fault or, if none says why, the scheduler's."""
    jobs = bundle["job_error_info"]
    heading = f"A bundle of {len(jobs)} jobs failed."
    logs = [log for job in jobs for log in job["log"]]
    suspects = [log for log in logs if (lines := _lines(log)) and not _COST.search(lines[-1])]
    if suspects:
        return _with_log(heading, suspects, _lines)
    return _with_log(heading, bundle["aux_logs"], _causes)


def _with_log(heading: str, logs: list[str], read: Callable[[str], list[str]]) -> str:
    if not logs:
        return heading
    lines = read(logs[0])[-_LINES_SHOWN:] or ["(empty)"]
    return "\n    ".join([f"{heading} From {logs[0]}:", *lines])


def _causes(log: str) -> list[str]:
    lines = _lines(log)
    return list(filter(_CAUSES.search, lines)) or lines


def _lines(log: str) -> list[str]:
    try:
        return Path(log).read_text(errors="replace").strip().splitlines()
    except OSError:
        return []
