"""A failure in a few lines: what failed, and the end of its log."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

_LINES_SHOWN = 10
_CONSEQUENCES = re.compile(
    "CalledProcessError|Exiting because a job execution failed|At least one job did not complete"
)
# The last line of the log of a job that succeeded.
_COST = re.compile(r": [\d.]+ s, \d+ MB$")


def adds_nothing(message: str) -> bool:
    """Whether an error of Snakemake's only repeats that a job failed."""
    return bool(_CONSEQUENCES.search(message))


def of_job(job: Mapping[str, Any]) -> str:
    return _described(f"Rule {job['rule_name']}", job["rule_msg"], job["log"][:1])


def of_bundle(bundle: Mapping[str, Any]) -> str:
    """With the log of the job at fault or, if none says why, the scheduler's."""
    jobs = bundle["job_error_info"]
    logs = [log for job in jobs for log in job["log"]]
    suspects = [log for log in logs if (lines := _last_lines(log)) and not _COST.search(lines[-1])]
    return _described(f"A bundle of {len(jobs)} jobs", None, (suspects or bundle["aux_logs"])[:1])


def _described(what: str, message: str | None, logs: list[str]) -> str:
    lines = [f"{what} failed. {message or ''}".strip()]
    for log in logs:
        lines[0] += f" From {log}:"
        lines += [f"    {line}" for line in _last_lines(log) or ["(empty)"]]
    return "\n".join(lines)


def _last_lines(log: str) -> list[str]:
    try:
        return Path(log).read_text(errors="replace").strip().splitlines()[-_LINES_SHOWN:]
    except OSError:
        return []
