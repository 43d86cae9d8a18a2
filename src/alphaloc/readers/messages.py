"""Pieces of messages. Text from a file is shortened and escaped before it reaches a terminal."""

import importlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, SupportsInt


class Refusal(ValueError):
    """An error of our own, which `reporting_damage` lets through."""


def quoted(text: str, most: int = 40) -> str:
    text = text.strip()
    return repr(text if len(text) <= most else text[: most - 3] + "...")


def listed(items: Sequence[str], most: int = 20) -> str:
    rest = f" and {len(items) - most} more" if len(items) > most else ""
    return ", ".join(items[:most]) + rest


def counted(count: SupportsInt, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


@contextmanager
def reporting_damage(format_name: str) -> Iterator[None]:
    """One message for whatever a library raises on a broken file."""
    try:
        yield
    except (MemoryError, Refusal):
        raise
    except Exception as error:  # parsers fail with every sort of exception
        cause = ascii(str(error)[:100] or type(error).__name__)[1:-1]
        message = f"It is cut short, damaged or not a valid {format_name} file ({cause})."
        raise ValueError(f"{message} Copy or save it again.") from None


def import_extra(module: str, purpose: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError:
        package = module.partition(".")[0]
        raise Refusal(f"{purpose} needs {package}. Run: pip install {package}") from None
