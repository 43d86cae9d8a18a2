"""Panels of mean local exponents, in which each alpha0 has its own marker and colour."""

import math

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from alphaloc.plots import panels, style
from alphaloc.plots.sheet import Cached, Sheet, method_of

# A curve has a marker at every fifth window, and its neighbours at others, so that bars stay apart.
_STRIDE = 5


def curves(
    sheet: Sheet, panel: Axes, local: Cached, *, spread: bool, highest: float = math.inf
) -> None:
    """Mean alpha_loc(n) for each alpha0, with or without bars of one standard deviation."""
    method, n, shown = method_of(local), local["scales"], local["alpha0"] <= highest
    alphas, means, stds = (local[name][shown] for name in ("alpha0", "mean", "std"))
    looks = style.curve_looks(alphas)
    for index, (alpha0, mean, std, look) in enumerate(zip(alphas, means, stds, looks, strict=True)):
        marked = slice(2 * index % _STRIDE, None, _STRIDE)
        panel.axhline(alpha0, **style.GUIDE | {"color": look["color"]})
        panel.plot(n, mean, markevery=marked, label=str(alpha0), linewidth=0.7, **look)
        if spread:
            panel.errorbar(
                *(n[marked], mean[marked], std[marked]),
                fmt="none",
                color=look["color"],
                elinewidth=0.45,
                capsize=1.1,
                zorder=1.5,
            )
        bars = {"std": std} if spread else {}
        sheet.record(panel, method=method, alpha0=alpha0, n=n, alpha_loc=mean, **bars)
    panels.log_scale_axis(panel)
    panel.yaxis.set_major_locator(MaxNLocator(9, steps=[1, 2, 5, 10]))


def add_key(sheet: Sheet, drawn: list[Axes]) -> None:
    """Beside the panels, with the highest alpha0 on top as in them."""
    fullest = max((panel.get_legend_handles_labels()[0] for panel in drawn), key=len)
    sheet.figure.legend(
        handles=fullest[::-1],
        title=style.ALPHA0,
        loc="outside right center",
        markerscale=1.3,
        labelspacing=0.45,
        handletextpad=0.4,
        borderpad=0,
    )
