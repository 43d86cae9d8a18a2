"""The commit that a copy of alphaloc comes from. The build of a wheel runs this file too."""

import json
import subprocess
from pathlib import Path
from typing import NamedTuple

RECORD = "commit.json"  # which a wheel or a source archive has in place of the repository
# A run rewrites these, and they have no part in making it.
_OUTPUTS = ("figures", "reference")
# A file that git does not track counts as an edit only here. Elsewhere it is a user's data or log.
_CODE = ("src/", "scripts/", "workflow/")


class Commit(NamedTuple):
    """Both are None where neither git nor a record can tell."""

    commit: str | None = None
    edited: bool | None = None


def commit_of(root: Path) -> Commit:
    """`root` is the folder that holds the Snakefile."""
    if (root / RECORD).is_file():
        return Commit(**json.loads((root / RECORD).read_bytes()))
    # Without this check, git would answer for any repository that the folder lies in.
    if not (root / ".git").exists():
        return Commit()
    try:
        commit = _git(root, "rev-parse", "HEAD").strip()
        excluded = (f":!{folder}" for folder in _OUTPUTS)
        changes = _git(root, "status", "--porcelain", "--untracked-files", "--", *excluded)
    except (OSError, subprocess.CalledProcessError):
        return Commit()
    return Commit(commit, edited=any(map(_is_edit, changes.splitlines())))


def _is_edit(line_of_status: str) -> bool:
    is_untracked = line_of_status.startswith("??")
    path = line_of_status[3:].strip('"')
    return not is_untracked or path.startswith(_CODE)


def _git(root: Path, *arguments: str) -> str:
    command = ["git", "--no-optional-locks", "-C", str(root), *arguments]
    return subprocess.check_output(command, stderr=subprocess.DEVNULL, text=True, errors="replace")
