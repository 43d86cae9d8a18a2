"""One message for whatever a library raises on a broken file."""

from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def reporting_damage(format_name: str) -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise
    except Exception as error:  # parsers fail with every sort of exception
        cause = ascii(str(error)[:100] or type(error).__name__)[1:-1]
        raise ValueError(
            f"It is cut short, damaged or not a valid {format_name} file ({cause}). "
            "Copy or save it again."
        ) from None
