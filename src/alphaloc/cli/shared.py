"""What the commands on recordings share: their flags, and how they speak."""

import shutil
import sys
import textwrap
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import click

from alphaloc.analysis.options import Option

BAD_INPUT = 2
Command = Callable[..., Any]


def flags(*options: Option) -> Callable[[Command], Command]:
    def decorate(command: Command) -> Command:
        for option in reversed(options):
            command = click.option(
                option.flag,
                option.key,
                default=None,
                multiple=option.repeats,
                callback=partial(_parsed, option),
                metavar=option.metavar or None,
                help=option.help + " May be repeated." * option.repeats,
            )(command)
        return command

    return decorate


def file_flag(flag: str, suffixes: Sequence[str], help_text: str) -> Callable[[Command], Command]:
    def checked(_: click.Context, __: click.Parameter, path: Path | None) -> Path | None:
        if path and path.suffix.lower() not in suffixes:
            raise click.BadParameter(f"{path} must end in {', '.join(suffixes)}.")
        return path

    kind = click.Path(dir_okay=False, path_type=Path)
    return click.option(flag, type=kind, callback=checked, help=help_text)


def say(kind: str, messages: Iterable[str]) -> None:
    from alphaloc.recordings import printable

    for message in dict.fromkeys(messages):
        text = f"{kind}: {printable(message)}"
        if sys.stderr.isatty():
            width = shutil.get_terminal_size().columns
            text = textwrap.fill(text, width, subsequent_indent="  ", break_on_hyphens=False)
        click.echo(text, err=True)


def aligned(rows: Sequence[dict[str, str]]) -> str:
    titles = max((list(row) for row in rows), key=len)
    lines = [titles, *([row.get(title, "") for title in titles] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)


def _parsed(option: Option, _: click.Context, __: click.Parameter, given: Any) -> Any:
    try:
        return option.value(given)
    except ValueError as error:
        raise click.BadParameter(str(error)) from None
