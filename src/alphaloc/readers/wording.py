"""Pieces of messages. Text from a file is shortened and escaped before it reaches a terminal."""

from collections.abc import Sequence


def quoted(text: str, most: int = 40) -> str:
    text = text.strip()
    return repr(text if len(text) <= most else text[: most - 3] + "...")


def listed(items: Sequence[str], most: int = 20) -> str:
    rest = f" and {len(items) - most} more" if len(items) > most else ""
    return ", ".join(items[:most]) + rest


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"
