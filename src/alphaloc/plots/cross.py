"""The detrended covariance of two recordings, and their rho(n) beside what chance would give."""

from pathlib import Path

import numpy as np
from matplotlib.figure import SubFigure

from alphaloc.plots import style
from alphaloc.plots.recording import Record, label_scales, save_rows
from alphaloc.plots.timeline import COLOURS


def save_plot(records: list[Record], path: Path) -> list[str]:
    return save_rows(records, path, _draw)


def _draw(part: SubFigure, record: Record) -> None:
    left, right = part.subplots(1, 2, sharex=True)
    n, covariance = np.array(record["scales"]), np.array(record["covariance"], float)
    for sign, name, colour, marker in (
        (1, "positive", COLOURS[0], "o"),
        (-1, "negative", COLOURS[1], "v"),
    ):
        if (own := sign * covariance > 0).any():
            left.loglog(n[own], sign * covariance[own], marker, color=colour, label=name)
    if ends := record["exponent_range"]:
        inside = (n >= ends[0]) & (n <= ends[1])
        x, y = np.log(n[inside]), np.log(np.abs(covariance[inside]))
        line = np.exp(y.mean() + 2 * record["exponent"] * (x - x.mean()))
        left.plot(n[inside], line, color="0.3", label=f"cross exponent {record['exponent']:.2f}")
    left.set_ylabel("|detrended covariance|")
    left.legend(fontsize="x-small", loc="upper left")

    right.axhline(0, **style.GUIDE)
    right.semilogx(n, record["rho"], "o-", color=COLOURS[0], label="measured")
    if record["band"]:
        label = f"95% if independent; $p$ = {record['p_value']:.3g} over all scales"
        right.fill_between(n, *record["band"], color="0.8", linewidth=0, label=label)
    right.set(ylabel=r"$\rho(n)$", ylim=(-1.05, 1.05))
    right.legend(fontsize="x-small", loc="lower left" if record["rho"][0] > 0 else "upper left")
    label_scales(record, left, right)
