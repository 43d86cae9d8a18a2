"""`alphaloc analyze`: the exponent of your own recordings."""

import json
import re
import shutil
import sys
import textwrap
from pathlib import Path
from typing import Any

import click

_READING = (
    "column",
    "by",
    "rate",
    "missing",
    "separator",
    "decimal",
    "encoding",
    "sheet",
    "header",
    "skip_lines",
)
_PLOT_SUFFIXES = (".png", ".pdf", ".svg")
_BAD_INPUT = 2


def _methods(_: click.Context, __: click.Parameter, names: tuple[str, ...]) -> list[str]:
    from alphaloc.methods import parse_method

    try:
        return list(dict.fromkeys(parse_method(name).name for name in names))
    except ValueError as error:
        raise click.BadParameter(str(error)) from None


def _scales(_: click.Context, __: click.Parameter, text: str | None) -> list[int] | None:
    if text is None:
        return None
    words = text.replace(",", " ").split()
    if not words or not all(re.fullmatch(r"\d{1,15}", word) for word in words):
        raise click.BadParameter(f"{text!r} is not a list of whole numbers, such as 4,8,16.")
    return [int(word) for word in words]


def _fit_ranges(
    _: click.Context, __: click.Parameter, texts: tuple[str, ...]
) -> list[tuple[float, float]]:
    ranges = []
    for text in texts:
        try:
            low, high = map(float, text.split(":"))
        except ValueError:
            low = high = 0
        if not 0 < low < high < float("inf"):
            raise click.BadParameter(f"{text!r} is not a smaller and a larger scale, such as 4:16.")
        ranges.append((low, high))
    return list(dict.fromkeys(ranges))


def _plot_path(_: click.Context, __: click.Parameter, path: Path | None) -> Path | None:
    if path and path.suffix.lower() not in _PLOT_SUFFIXES:
        raise click.BadParameter(f"{path} must end in {', '.join(_PLOT_SUFFIXES)}.")
    return path


@click.command()
@click.argument("files", nargs=-1, required=True, metavar="FILE...")
@click.option("--column", metavar="C", help="A name, a position from 1, or 'all'.")
@click.option(
    "--by",
    multiple=True,
    metavar="C",
    help="A column whose labels split the rows into series, or 'none'. May be repeated.",
)
@click.option("--rate", type=float, metavar="HZ", help="The sampling rate, if the file has none.")
@click.option(
    "--method",
    "methods",
    multiple=True,
    default=["dfa-1"],
    callback=_methods,
    metavar="M",
    help="dfa-1 (the default), dfa-2, dma, cdma, wdma-1, wcdma, sgdma-2, ... May be repeated.",
)
@click.option(
    "--scales", callback=_scales, metavar="4,8,16", help="By default 8 an octave from 4 to N/4."
)
@click.option(
    "--fit-range",
    "fit_ranges",
    multiple=True,
    callback=_fit_ranges,
    metavar="4:16",
    help="The smallest and largest scale to fit, in samples. May be repeated.",
)
@click.option(
    "--model",
    type=click.Choice(["unknown", "power-law", "fgn"], case_sensitive=False),
    default="unknown",
    show_default=True,
    help="What the series is known to be. A named noise gives a narrower interval.",
)
@click.option(
    "--boxes",
    type=click.Choice(["forward", "both-ends", "overlap"], case_sensitive=False),
    default="forward",
    show_default=True,
    help="How DFA lays out its boxes.",
)
@click.option(
    "--gaps",
    type=click.Choice(["cut", "interpolate", "refuse"], case_sensitive=False),
    default="cut",
    show_default=True,
    help="What to do about missing values.",
)
@click.option("--json", "as_json", is_flag=True, help="Print all results as JSON, with F(n).")
@click.option(
    "--plot",
    type=click.Path(dir_okay=False, path_type=Path),
    callback=_plot_path,
    help="Draw F(n) and the local exponent as .png, .pdf or .svg.",
)
@click.option(
    "--missing", multiple=True, metavar="VALUE", help="Marks a missing value, as NA does."
)
@click.option("--separator", metavar="S", help="A punctuation mark, tab, space or none.")
@click.option("--decimal", metavar="D", help="The decimal mark: . or ,")
@click.option("--encoding", metavar="E", help="Such as utf-8 or cp1252.")
@click.option("--sheet", metavar="S", help="The name or position of a workbook's sheet.")
@click.option("--header/--no-header", default=None, help="Whether the first row names the columns.")
@click.option("--skip-lines", type=int, default=0, metavar="N", help="Lines to pass over first.")
def analyze(files: tuple[str, ...], as_json: bool, plot: Path | None, **options: Any) -> None:
    """Estimate the exponent of each FILE, with a 95% interval.

    A FILE is text, CSV, a workbook, .npy, .mat, HDF5, netCDF, Parquet, EDF, BDF, FIT or WFDB
    annotations, or - for standard input. Its layout is detected; the options from --missing on
    settle what is ambiguous.
    """
    from alphaloc.progress import counted
    from alphaloc.recordings import analyze_file

    reading = {name: options.pop(name) for name in _READING}
    sources = counted(list(dict.fromkeys(files)), "Analysing", "files")
    outcomes = [analyze_file(source, reading, **options) for source in sources]

    records = [record for outcome in outcomes for record in outcome.records]
    errors = [error for outcome in outcomes for error in outcome.errors]
    _say("Note", [note for outcome in outcomes for note in outcome.notes])
    if records:
        click.echo(json.dumps(records, allow_nan=False) if as_json else _table(records))
        _say("Note", list(dict.fromkeys(note for record in records for note in record["notes"])))
        _say("Warning", _warnings(records))
    if records and plot:
        from alphaloc.plots.recording import save_plot

        try:
            _say("Note", save_plot(records, plot))
        except ValueError as error:
            errors.append(str(error))
    _say("Error", errors)
    if errors:
        raise SystemExit(_BAD_INPUT)


def _say(kind: str, messages: list[str]) -> None:
    from alphaloc.recordings import printable

    for message in messages:
        text = f"{kind}: {printable(message)}"
        if sys.stderr.isatty():
            width = shutil.get_terminal_size().columns
            text = textwrap.fill(text, width, subsequent_indent="  ", break_on_hyphens=False)
        click.echo(text, err=True)


def _warnings(records: list[dict[str, Any]]) -> list[str]:
    """A warning that holds for all records of a series is given once."""
    from alphaloc.recordings import series_name

    by_series: dict[str, list[dict[str, Any]]] = {}
    for record in records:
        by_series.setdefault(series_name(record["source"], record["column"]), []).append(record)
    messages = []
    for name, own in by_series.items():
        for record in own:
            fit = f", {record['method']}, {_span(record)}"
            for warning in record["warnings"]:
                shared = all(warning in other["warnings"] for other in own)
                messages.append(f"{name}{'' if shared else fit}: {warning}")
    return list(dict.fromkeys(messages))


def _span(record: dict[str, Any]) -> str:
    return "{}:{}".format(*record["fit_range"])


def _table(records: list[dict[str, Any]]) -> str:
    from alphaloc.recordings import printable

    rows = [
        {
            "source": printable(record["source"]),
            "column": printable(record["column"]),
            "method": record["method"],
            "length": str(record["length"]),
            "fit range": _span(record),
            "alpha": f"{record['alpha']:.3f}",
            "+-": f"{record['alpha_interval'][1] - record['alpha']:.3f}",
            "corrected": f"{record['alpha_corrected']:.3f}",
            "95% interval": "{:.3f} to {:.3f}".format(*record["interval"]),
            "warnings": str(len(record["warnings"])),
        }
        for record in records
    ]
    lines = [list(rows[0]), *(list(row.values()) for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)
