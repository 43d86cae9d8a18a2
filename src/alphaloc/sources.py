"""A hash of source code, by which the caches notice an edit."""

import hashlib
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent


def fingerprint(*files: str | Path) -> str:
    """Of files or folders, named in full or from the package. Their place does not count."""
    return hashlib.sha256(b"".join(map(_digest, files))).hexdigest()[:16]


@cache
def _digest(file: str | Path) -> bytes:
    path = PACKAGE / file
    if path.is_dir():
        kept = (part for part in path.iterdir() if not part.name.startswith((".", "__pycache__")))
        return b"".join(map(_digest, sorted(kept)))
    return hashlib.sha256(path.read_bytes()).digest()
