"""What the commands on recordings share: their flags, and how they speak."""

import json
import shutil
import sys
import textwrap
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from alphaloc.analysis.options import READING, Option

if TYPE_CHECKING:  # --help loads no numerical library
    from alphaloc.recordings import Outcome, Record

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


def output_flags(row: str) -> Callable[[Command], Command]:
    plot = file_flag("--plot", (".png", ".pdf", ".svg"), "Draw the results as .png, .pdf or .svg.")
    as_csv = click.option("--csv", "as_csv", is_flag=True, help=f"Print one row {row}.")
    as_json = click.option("--json", "as_json", is_flag=True, help="Print all results as JSON.")
    return lambda command: as_json(as_csv(plot(command)))


class Printer:
    """Takes the output flags out of a command's settings, and groups the reader's options."""

    def __init__(self, settings: dict[str, Any]) -> None:
        self._json, self._csv, self.plot = map(settings.pop, ("as_json", "as_csv", "plot"))
        if self._json and self._csv:
            raise click.UsageError("Choose one of --json and --csv.")
        settings["reading"] = {option.key: settings.pop(option.key) for option in READING}

    def finish(
        self,
        outcomes: "Mapping[str, Outcome]",
        tidy: "Callable[[str, Outcome], Iterable[dict[str, Any]]]",
        tables: "Callable[[list[Record]], Iterable[list[dict[str, str]]]]",
        draw: "Callable[[list[Record], Path], list[str]]",
        *more_files: Callable[[], None],
    ) -> None:
        """Results first, so that a file which cannot be written does not cost them."""
        from alphaloc.tables import csv_text

        records = [record for outcome in outcomes.values() for record in outcome.records]
        errors = [error for outcome in outcomes.values() for error in outcome.errors]
        say("Note", (note for outcome in outcomes.values() for note in outcome.notes))
        if self._csv:
            click.echo(csv_text(row for file in outcomes.items() for row in tidy(*file)), nl=False)
        elif records and self._json:
            click.echo(json.dumps(records, allow_nan=False))
        elif records:
            click.echo("\n\n".join(aligned(rows) for rows in tables(records) if rows))
        say("Note", (note for record in records for note in record.get("notes", ())))
        say("Warning", _warnings(records))
        plots = [lambda: say("Note", draw(records, self.plot))] if records and self.plot else []
        for write in *plots, *more_files:
            try:
                write()
            except ValueError as error:
                errors.append(str(error))
        say("Error", errors)
        if errors:
            raise SystemExit(BAD_INPUT)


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


def _warnings(records: "list[Record]") -> list[str]:
    """A warning that holds for all records of a series is given once."""
    from alphaloc.analysis.rows import span
    from alphaloc.recordings import series_name

    by_series: dict[str, list[Record]] = {}
    for record in records:
        by_series.setdefault(series_name(record["source"], record["column"]), []).append(record)
    messages = []
    for name, own in by_series.items():
        for record in own:
            fit = f", {record['method']}, {span(record)}"
            for warning in record["warnings"]:
                shared = all(warning in other["warnings"] for other in own)
                messages.append(f"{name}{'' if shared else fit}: {warning}")
    return messages
