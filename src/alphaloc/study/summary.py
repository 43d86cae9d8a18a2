"""The few lines with which a run ends."""

import csv
import os
import shlex
import shutil
import sys
from collections.abc import Collection, Iterable
from pathlib import Path

from alphaloc.study.config import Config
from alphaloc.study.guards import readable_size
from alphaloc.study.verification.outcome import Status, verify
from alphaloc.study.verification.runs import NoRunError
from alphaloc.study.verification.wording import headline

# The table to look at after a run that includes the rule.
_TABLES = {
    "summarize_recordings": ("Recordings", "recordings/report.html"),
    "compare_groups": ("Groups", "comparison/report.html"),
    "summarize_multifractal": ("Multifractals", "multifractal/report.html"),
    "multifractal": ("Cascades", "tables/cascades.csv"),
    "validate_estimator": ("Trials", "tables/estimator.md"),
    "validate_accuracy": ("Predictions", "tables/accuracy.md"),
    "validate_memory": ("Long memory", "tables/memory.md"),
}
# Likewise, for pages whose first line is shown too.
_HEADLINES = {"check_claims": ("Claims", "claims.md"), "check_theory": ("Theory", "theory.md")}
_CACHE_FOLDERS = ("signals", "added", "fluctuations", "estimates")


def closing_lines(
    config: Config, rules: Collection[str], outputs: Iterable[Path], seconds: float | None
) -> list[str]:
    """For a run whose targets need these `rules` and `outputs`. An idle one has no `seconds`."""
    results, lines = Path(config.results_dir), []
    if {"draw_figure", "draw_experiment", "multifractal"} & set(rules):
        lines.append(("Figures", _shown(Path(config.figures_dir))))
    for rule, (label, file) in _HEADLINES.items():
        if rule in rules and (path := results / file).is_file():
            first_line = path.read_text(encoding="utf-8").partition("\n")[0]
            lines.append((label, f"{first_line} See {_shown(path)}"))
    rankings = sorted(path for path in outputs if path.name == "ranking.csv" and path.is_file())
    lines += [("Ranking", _shown(path) + _about_failures(path)) for path in rankings]
    lines += [
        (label, _shown(results / file)) for rule, (label, file) in _TABLES.items() if rule in rules
    ]
    if seconds is not None:
        minutes, rest = divmod(round(seconds), 60)
        lines.append(("Time", f"{minutes} min {rest} s" if minutes else f"{rest} s"))
    # Not the whole results folder, which has the tables and may be one of the user's own.
    if folders := [results / name for name in _CACHE_FOLDERS if (results / name).is_dir()]:
        lines.append(("Cache", _size_and_how_to_free(folders, config.keep_signals)))
    if "describe_run" in rules:
        lines.append(("Verify", _answer_of_verify(results)))
    width = max((len(label) for label, _ in lines), default=0) + 2
    return [f"{label}:".ljust(width) + text for label, text in lines]


def _size_and_how_to_free(folders: list[Path], keep_signals: bool) -> str:
    size = sum(file.stat().st_size for folder in folders for file in folder.rglob("*.h5"))
    # Without F(n), any change would redo the whole study. Signals are quickly remade.
    is_kept = folders[0].name == "signals" and keep_signals
    command = shlex.join(["rm", "-r", *map(_shown, folders[:1] if is_kept else folders)])
    how = "its signals, set keep_signals: false and run" if is_kept else "it"
    return f"{readable_size(size)}. To free {how}: {command}"


def _answer_of_verify(results: Path) -> str:
    try:
        outcome = verify(results)
    except NoRunError as error:
        return str(error)
    if outcome.status is Status.SAME:
        return headline(outcome)
    # In a clone, make has installed the command where the shell does not look.
    beside_python = Path(sys.executable).with_name("alphaloc")
    program = "alphaloc" if shutil.which("alphaloc") else str(beside_python)
    command = shlex.join([program, "verify", "--results", _shown(results)])
    return f"{headline(outcome)} For details: {command}"


def _about_failures(ranking: Path) -> str:
    """Every run says so, since a method's RMSE leaves out the signals on which it failed."""
    with ranking.open(encoding="utf-8", newline="") as stream:
        failed = [row["method"] for row in csv.DictReader(stream) if int(row.get("failures") or 0)]
    return f" (with failed trials of {', '.join(dict.fromkeys(failed))})" if failed else ""


def _shown(path: Path) -> str:
    """As seen from the user's shell, which is not in the working folder under --directory."""
    here = Path(os.environ.get("PWD", "/")).resolve() == Path.cwd()
    return str(path if here and not str(path).startswith("-") else path.absolute())
