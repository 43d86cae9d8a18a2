"""Files that get their names only once they are whole."""

import errno
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

PARTIAL_SUFFIX = ".partial"


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A temporary name that becomes `path` once it is written whole."""
    partial = path.with_name(f".{path.name}.{uuid.uuid4().hex[:8]}{PARTIAL_SUFFIX}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        yield partial
        partial.replace(path)
    except OSError as error:
        full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
        remedy = (
            "The disk or quota is full. Free some space"
            if full
            else "Check that the folder exists and is writable"
        )
        raise ValueError(
            f"Cannot write {path}: {error.strerror or error}. {remedy}, and run the same "
            "command again."
        ) from None
    finally:
        with suppress(OSError):
            partial.unlink()
