"""`alphaloc cross`: how two recordings move together, scale by scale."""

from pathlib import Path
from typing import Any

import click

from alphaloc.analysis.options import CROSS, READING
from alphaloc.cli.shared import Printer, flags, output_flags

_COLUMNS = READING[0]._replace(help="A name or a position from 1, for each series.", default=[])


@click.command()
@click.argument("files", nargs=-1, required=True, metavar="FILE [FILE]")
@flags(*CROSS)
@output_flags("a result and scale")
@flags(_COLUMNS, *READING[1:])
def cross(files: tuple[str, ...], **settings: Any) -> None:
    """Give the detrended cross-correlation rho(n) of two series, with a test against chance.

    They are two columns of one FILE, or one of each of two. Two files are aligned by their times,
    and then both series are prepared alike.
    """
    from alphaloc.analysis import pairs

    printer = Printer(settings)
    outcome = pairs.cross_files(files, settings["reading"].pop("column"), **settings)
    printer.finish({" & ".join(files): outcome}, pairs.tidy, pairs.tables, _draw)


def _draw(records: list[dict[str, Any]], path: Path) -> list[str]:
    from alphaloc.plots.cross import save_plot

    return save_plot(records, path)
