"""Settings files: everything but its inputs that a job's result depends on, code included.

A job takes its settings file as an input, and the file is rewritten only when its content
changes. So Snakemake reruns exactly the jobs whose parameters or code changed, with or without
its own metadata, as in a fresh clone.
"""

import json
from pathlib import Path
from typing import Any

from alphaloc.sources import fingerprint
from alphaloc.tables import write_text

Settings = dict[str, Any]


def save(path: Path, values: Settings, root: Path) -> None:
    """`code` becomes a hash of the files that it lists: scripts/... in `root`, or the package's."""
    code = [root / file if str(file).startswith("scripts/") else file for file in values["code"]]
    text = json.dumps(values | {"code": fingerprint(*code)}) + "\n"
    if not path.is_file() or path.read_bytes() != text.encode():
        write_text(path, text)
