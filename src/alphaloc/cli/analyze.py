"""`alphaloc analyze`: the exponent of your own recordings."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from alphaloc.analysis.options import ANALYSIS, READING
from alphaloc.cli.shared import BAD_INPUT, aligned, file_flag, flags, say

if TYPE_CHECKING:  # --help loads no numerical library
    from alphaloc.recordings import Outcome, Record


@click.command()
@click.argument("files", nargs=-1, required=True, metavar="FILE...")
@flags(*ANALYSIS)
@click.option("--json", "as_json", is_flag=True, help="Print all results as JSON, with F(n).")
@click.option("--csv", "as_csv", is_flag=True, help="Print one row a result, or a window.")
@file_flag("--plot", (".png", ".pdf", ".svg"), "Draw the results as .png, .pdf or .svg.")
@file_flag("--report", (".html", ".htm"), "Write a page with table, plots and methods, as .html.")
@flags(*READING)
def analyze(
    files: tuple[str, ...],
    as_json: bool,
    as_csv: bool,
    plot: Path | None,
    report: Path | None,
    **settings: Any,
) -> None:
    """Estimate the exponent of each FILE, with a 95% interval.

    A FILE is text, CSV, a workbook, .npy, .mat, HDF5, netCDF, Parquet, EDF, BDF, FIT or WFDB
    annotations, or - for standard input. Its layout is detected; the options from --column on
    settle what is ambiguous.
    """
    from alphaloc.analysis import rows
    from alphaloc.progress import counted
    from alphaloc.recordings import analyze_file
    from alphaloc.tables import csv_text

    if as_json and as_csv:
        raise click.UsageError("Choose one of --json and --csv.")
    settings["reading"] = {option.key: settings.pop(option.key) for option in READING}
    sources = counted(list(dict.fromkeys(files)), "Analysing", "files")
    outcomes = {source: analyze_file(source, **settings) for source in sources}

    records = [record for outcome in outcomes.values() for record in outcome.records]
    errors = [error for outcome in outcomes.values() for error in outcome.errors]
    say("Note", (note for outcome in outcomes.values() for note in outcome.notes))
    if as_csv:
        click.echo(csv_text(r for file in outcomes.items() for r in rows.tidy(*file)), nl=False)
    elif as_json and records:
        click.echo(json.dumps(records, allow_nan=False))
    elif records:
        click.echo(aligned(list(map(rows.summary, records))))
        if windows := [row for record in records for row in rows.by_window(record)]:
            click.echo(f"\n{aligned(windows)}")
    say("Note", (note for record in records for note in record["notes"]))
    say("Warning", _warnings(records))
    for path, write in (plot if records else None, _plot), (report, _report):
        try:
            if path:
                write(outcomes, settings, path)
        except ValueError as error:
            errors.append(str(error))
    say("Error", errors)
    if errors:
        raise SystemExit(BAD_INPUT)


def _plot(outcomes: "dict[str, Outcome]", _: dict[str, Any], path: Path) -> None:
    from alphaloc.plots.recording import save_plot

    records = [record for outcome in outcomes.values() for record in outcome.records]
    sketches = {source: outcome.sketches for source, outcome in outcomes.items()}
    say("Note", save_plot(records, path, sketches))


def _report(outcomes: "dict[str, Outcome]", settings: dict[str, Any], path: Path) -> None:
    from alphaloc.analysis import report
    from alphaloc.plots.recording import pictures
    from alphaloc.tables import write_text

    drawn = pictures([(outcome.records, outcome.sketches) for outcome in outcomes.values()])
    files = [report.File(*file, own) for file, own in zip(outcomes.items(), drawn, strict=True)]
    write_text(path, report.page(files, settings))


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
