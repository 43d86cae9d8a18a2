"""`alphaloc multifractal`: h(q) and the singularity spectrum of your own recordings."""

from pathlib import Path
from typing import Any

import click

from alphaloc.analysis.options import MULTIFRACTAL, READING
from alphaloc.cli.shared import Printer, flags, output_flags


@click.command()
@click.argument("files", nargs=-1, required=True, metavar="FILE...")
@flags(*MULTIFRACTAL)
@output_flags("a result and q")
@flags(*READING)
def multifractal(files: tuple[str, ...], **settings: Any) -> None:
    """Give h(q) and the width of the singularity spectrum of each FILE, with a test against chance.

    The methods are dfa-0, dfa-1, ..., dma and cdma. Files are read as by `analyze`.
    """
    from alphaloc.analysis import spectra
    from alphaloc.progress import counted

    printer = Printer(settings)
    sources = counted(list(dict.fromkeys(files)), "Analysing", "files")
    outcomes = {source: spectra.multifractal_file(source, **settings) for source in sources}
    printer.finish(outcomes, spectra.tidy, spectra.tables, _draw)


def _draw(records: list[dict[str, Any]], path: Path) -> list[str]:
    from alphaloc.plots.multifractal import save_plot

    return save_plot(records, path)
