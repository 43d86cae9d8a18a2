"""The look that all figures share: the style file, and one colour and marker a method."""

from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any

import matplotlib.style
from matplotlib.figure import Figure

from alphaloc.writing import replacing

COLUMN, PAGE = 3.4, 7.0  # inches
GUIDE: dict[str, Any] = {"color": "0.35", "linestyle": ":", "linewidth": 0.6, "zorder": 1}
ALPHA0, ALPHA_LOC = r"$\alpha_0$", r"$\alpha_\mathrm{loc}$"

# From the Okabe-Ito and Tol palettes for colour-blind readers. No two share a marker.
_LOOKS = {
    "dma": ("#D55E00", "o"),
    "cdma": ("#882255", "h"),
    "wdma-1": ("#E69F00", "s"),
    "wdma-2": ("#999933", "<"),
    "wdma-3": ("#CC6677", ">"),
    "wdma-4": ("#44AA99", "p"),
    "wdma-5": ("#332288", "d"),
    "wcdma": ("#AA4499", "X"),
    "dfa-0": ("#009E73", "v"),
    "dfa-1": ("#0072B2", "^"),
    "dfa-2": ("#000000", "D"),
    "sgdma-0": ("#56B4E9", "P"),
    "sgdma-2": ("#117733", "*"),
    "sgdma-4": ("#661100", "H"),
}
_OTHER = ("#555555", "x")


def applied() -> AbstractContextManager[None]:
    """Draw inside this. The user's own matplotlib settings do not count there."""
    return matplotlib.style.context(["default", Path(__file__).with_name("alphaloc.mplstyle")])


def look(method: str, **changes: Any) -> dict[str, Any]:
    """Keyword arguments for `plot`."""
    color, marker = _LOOKS.get(method, _OTHER)
    return {"color": color, "marker": marker, "markerfacecolor": "none", **changes}


def label(method: str) -> str:
    return method.upper()


def save(figure: Figure, *paths: Path) -> None:
    """Save by each path's suffix, without dates, so that the same figure has the same bytes."""
    for path in paths:
        kind = path.suffix.removeprefix(".").lower()
        undated = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}.get(kind)
        with replacing(path) as partial:
            figure.savefig(partial, format=kind, metadata=undated)
        # The layout is settled, and working it out again takes as long as drawing.
        figure.set_layout_engine("none")
