"""`alphaloc analyze`: the exponent of your own recordings."""

from pathlib import Path
from typing import Any

import click

from alphaloc.analysis.options import ANALYSIS, READING
from alphaloc.cli.shared import Printer, file_flag, flags, output_flags


@click.command()
@click.argument("files", nargs=-1, required=True, metavar="FILE...")
@flags(*ANALYSIS)
@output_flags("a result, or a window")
@file_flag("--report", (".html", ".htm"), "Write a page with table, plots and methods, as .html.")
@flags(*READING)
def analyze(files: tuple[str, ...], report: Path | None, **settings: Any) -> None:
    """Estimate the exponent of each FILE, with a 95% interval.

    A FILE is text, CSV, a workbook, .npy, .mat, HDF5, netCDF, Parquet, EDF, BDF, FIT or WFDB
    annotations, or - for standard input. Its layout is detected; the options from --column on
    settle what is ambiguous.
    """
    from alphaloc.analysis import rows
    from alphaloc.progress import counted
    from alphaloc.recordings import Record, analyze_file

    printer = Printer(settings)
    sources = counted(list(dict.fromkeys(files)), "Analysing", "files")
    outcomes = {source: analyze_file(source, **settings) for source in sources}

    def draw(records: list[Record], path: Path) -> list[str]:
        from alphaloc.plots.recording import save_plot

        return save_plot(records, path, {name: own.sketches for name, own in outcomes.items()})

    def write_report() -> None:
        from alphaloc.analysis.report import File, page
        from alphaloc.plots.recording import pictures
        from alphaloc.tables import write_text

        drawn = pictures([(outcome.records, outcome.sketches) for outcome in outcomes.values()])
        pages = [File(*file, own) for file, own in zip(outcomes.items(), drawn, strict=True)]
        write_text(Path(report or ""), page(pages, settings))

    printer.finish(outcomes, rows.tidy, rows.tables, draw, *[write_report] * bool(report))
