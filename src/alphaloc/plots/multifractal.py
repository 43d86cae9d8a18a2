"""A recording's F_q(n), h(q) and singularity spectrum; and the methods' errors on cascades."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure, SubFigure
from matplotlib.ticker import LogLocator, NullFormatter

from alphaloc.plots import style
from alphaloc.plots.recording import Record, label_scales, save_rows
from alphaloc.plots.timeline import COLOURS


def save_plot(records: list[Record], path: Path) -> list[str]:
    return save_rows(records, path, _draw)


def save_errors(rows: Sequence[Mapping[str, Any]], *paths: Path) -> None:
    """The RMSE of h(q) against q: one panel a length, and one curve a method."""
    lengths, methods = (
        list(dict.fromkeys(row[key] for row in rows)) for key in ("length", "method")
    )
    with style.applied():
        figure = Figure(figsize=(style.PAGE, 2.5))
        panels = figure.subplots(1, len(lengths), sharey=True, squeeze=False)[0]
        for axes, length in zip(panels, lengths, strict=True):
            for method in methods:
                own = [row for row in rows if (row["length"], row["method"]) == (length, method)]
                q, errors = ([row[key] for row in own] for key in ("q", "rmse"))
                axes.semilogy(q, errors, label=style.label(method), **style.look(method))
            axes.set(xlabel="$q$", title=f"$N$ = {length:,}")
        panels[0].set_ylabel("RMSE of $h(q)$")
        panels[0].yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        panels[0].yaxis.set_major_formatter("{x:g}")
        panels[0].yaxis.set_minor_formatter(NullFormatter())
        legend = panels[0].get_legend_handles_labels()
        figure.legend(*legend, loc="outside upper center", ncols=len(methods))
        style.save(figure, *paths)


def _draw(part: SubFigure, record: Record) -> None:
    moments, exponents, spectrum = part.subplots(1, 3)
    q, values = np.array(record["q"]), np.array(record["values"], float)
    shown = np.unique([q.argmin(), np.abs(q).argmin(), q.argmax()])
    for index, colour, marker in zip(shown, COLOURS, "vo^", strict=False):
        look = {"color": colour, "marker": marker, "markerfacecolor": "none"}
        moments.loglog(record["scales"], values[index], label=f"$q$ = {q[index]:g}", **look)
    moments.set_ylabel("$F_q(n)$")
    moments.legend(fontsize="x-small", reverse=True)
    label_scales(record, moments)

    exponents.plot(q, record["h"], "o-", color=COLOURS[0], label="measured")
    if record["band"]:
        label = f"95% of {record['surrogates']} surrogates"
        exponents.fill_between(q, *record["band"], color="0.8", linewidth=0, label=label)
    exponents.set(xlabel="$q$", ylabel="$h(q)$", ymargin=0.15)
    exponents.legend(fontsize="x-small", loc="upper right")

    spectrum.plot(record["singularity"], record["dimension"], "o-", color=COLOURS[0])
    tested = "" if record["p_value"] is None else f", $p$ = {record['p_value']:.3g}"
    spectrum.set(xlabel="singularity strength $a$", ylabel="$f(a)$")
    spectrum.set_title(f"width {record['width']:.2f}{tested}", fontsize="small")
