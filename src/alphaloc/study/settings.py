"""Settings files: everything but its inputs that a job's result depends on, code included.

A job takes its settings file as an input, and the file is rewritten only when its content
changes. So Snakemake reruns exactly the jobs whose parameters or code changed, with or without
its own metadata, as in a fresh clone.
"""

import hashlib
import json
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

from alphaloc.methods import Method
from alphaloc.tables import write_text

PACKAGE = Path(__file__).resolve().parent.parent
SIGNAL_CODE = ("signals.py", "study/ensembles.py")
SCALING_CODE = ("scaling.py", "scales.py")
_SHARED_KERNEL_CODE = ("kernels/blocks.py", "kernels/jit.py", "kernels/lanes.py")


def method_code(method: Method) -> tuple[str, ...]:
    own = f"kernels/{method.kernel.partition('.')[0]}.py"
    return ("fluctuations.py", "methods.py", "arrays.py", *_SHARED_KERNEL_CODE, own)


def fingerprint(files: Iterable[str | Path]) -> str:
    """A hash of files or folders, named in full or from the package. Their place does not count."""
    return hashlib.sha256(b"".join(_digest(PACKAGE / file) for file in files)).hexdigest()[:16]


@cache
def _digest(path: Path) -> bytes:
    if path.is_dir():
        kept = (part for part in path.iterdir() if not part.name.startswith((".", "__pycache__")))
        return b"".join(map(_digest, sorted(kept)))
    return hashlib.sha256(path.read_bytes()).digest()


def save(path: Path, values: dict[str, Any]) -> None:
    text = json.dumps(values) + "\n"
    if not path.is_file() or path.read_bytes() != text.encode():
        write_text(path, text)
