"""The look that all figures share: the style file, and the colour and marker of each curve."""

from collections.abc import Sequence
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
# For curves of one method. Shape and fill alone tell fifteen apart, as they must in grey print.
_CURVE_COLORS = ("#0072B2", "#D55E00", "#009E73", "#AA4499", "#000000", "#B8860B", "#332288")
_CURVE_MARKERS = (
    *(("o", False), ("s", True), ("^", False), ("x", False), ("D", True)),
    *(("v", False), ("o", True), (">", True), ("s", False), ("^", True)),
    *(("D", False), ("*", True), (">", False), ("v", True), ("<", False)),
)
# A light line on a dark one shows against every shade of a map.
LEVEL: tuple[dict[str, Any], ...] = (
    {"color": "black", "linewidth": 1.5},
    {"color": "#FFD23F", "linewidth": 0.8},
)


def applied() -> AbstractContextManager[None]:
    """Draw inside this. The user's own matplotlib settings do not count there."""
    return matplotlib.style.context(["default", Path(__file__).with_name("alphaloc.mplstyle")])


def look(method: str, **changes: Any) -> dict[str, Any]:
    """Keyword arguments for `plot`."""
    color, marker = _LOOKS.get(method, _OTHER)
    return {"color": color, "marker": marker, "markerfacecolor": "none", **changes}


def curve_looks(alphas: Sequence[float]) -> list[dict[str, Any]]:
    """One look for each alpha0. On the paper's grid of tenths it is the same in every figure."""
    places = [(round(10 * alpha0) - 1) % len(_CURVE_MARKERS) for alpha0 in alphas]
    looks = []
    for place in places if len(set(places)) == len(places) else range(len(places)):
        color = _CURVE_COLORS[place % len(_CURVE_COLORS)]
        marker, filled = _CURVE_MARKERS[place % len(_CURVE_MARKERS)]
        size = 5 if marker == "*" else 3.2  # a star looks smaller than the others
        looks.append(
            {
                "color": color,
                "marker": marker,
                "markersize": size,
                "markerfacecolor": color if filled else "white",
            }
        )
    return looks


def label(method: str) -> str:
    return method.upper()


def save(figure: Figure, *paths: Path) -> None:
    """Save by each path's suffix, without dates, so that the same figure has the same bytes."""
    for path in paths:
        kind = path.suffix.removeprefix(".").lower()
        undated = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}.get(kind)
        with replacing(path) as partial:
            figure.savefig(partial, format=kind, metadata=undated)
        # The layout is settled. Any engine, even "none", would cost another pass of drawing.
        with matplotlib.rc_context({"figure.constrained_layout.use": False}):
            figure.set_layout_engine(None)
