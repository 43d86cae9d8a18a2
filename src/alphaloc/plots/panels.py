"""The kinds of panel that the figures are built from."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.ticker import LogLocator, NullFormatter

from alphaloc.arrays import Floats
from alphaloc.plots import style
from alphaloc.plots.sheet import Cached, Sheet, method_of


def log_scale_axis(panel: Axes, which: str = "x") -> None:
    panel.set(**{f"{which}scale": "log"})
    axis = panel.xaxis if which == "x" else panel.yaxis
    axis.set_major_locator(LogLocator(numticks=12))
    axis.set_minor_locator(LogLocator(subs=range(2, 10), numticks=12))
    axis.set_minor_formatter(NullFormatter())


def fluctuation_curves(sheet: Sheet, panel: Axes, batches: list[Cached]) -> None:
    """F(n) of the first realization of each batch, at one or two alpha0."""
    methods = list(dict.fromkeys(map(method_of, batches)))
    alphas = sorted({batch["alpha0"][0] for batch in batches})
    for batch in batches:
        method, n, values = method_of(batch), batch["scales"], batch["values"][0]
        alpha0, name, look = batch["alpha0"][0], style.label(method), style.look(method)
        if len(alphas) > 1:
            name += rf", $\alpha_0 = {alpha0:g}$"
        if alpha0 != alphas[0]:
            look |= {"linestyle": "--", "markerfacecolor": look["color"]}
        # Staggered, so that the markers of curves that coincide stay visible.
        spacing = (0.08 * methods.index(method) / len(methods), 0.08)
        panel.plot(n, values, markevery=spacing, label=name, **look)
        pooled = {"F_rms": batch["rms"]} if "rms" in batch else {}
        sheet.record(panel, method=method, alpha0=alpha0, n=n, F=values, **pooled)
    log_scale_axis(panel)
    log_scale_axis(panel, "y")
    low, high = panel.get_ylim()
    if high < 30 * low:  # powers of ten alone would give a single label
        panel.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        panel.yaxis.set_major_formatter("{x:g}")


def fitted_curves(sheet: Sheet, panel: Axes, fits: list[Cached]) -> None:
    for fit in fits:
        method, alpha0, mean = method_of(fit), fit["alpha0"], fit["mean"]
        panel.plot(alpha0, mean, label=style.label(method), **style.look(method))
        sheet.record(panel, method=method, alpha0=alpha0, alpha=mean)
    panel.axline((0, 0), slope=1, label=r"$\alpha = \alpha_0$", **style.GUIDE)
    low, high = fits[0]["settings"]["fit_range"]
    # A method that gives only an exponent has no fit range.
    subject = (
        "" if all(fit["settings"].get("has_scales", True) for fit in fits) else ", with $F(n)$"
    )
    label = rf"$\alpha${subject} fitted over ${low:g} \leq n \leq {high:g}$"
    panel.set(xlabel=style.ALPHA0, ylabel=label)
    top = max(panel.get_xlim()[1], panel.get_ylim()[1])
    panel.set(xlim=(0, top), ylim=(0, top))
    panel.legend(loc="upper left")


def probability_map(sheet: Sheet, panel: Axes, histogram: Cached, level: float) -> ScalarMappable:
    """The cells above `level` are outlined."""
    alpha0, n, p = histogram["alpha0"], histogram["scales"], histogram["p"]
    x, y = _edges(alpha0), np.exp(_edges(np.log(n)))
    mesh = panel.pcolormesh(x, y, p.T, vmin=0, vmax=1)
    _outline(panel, x, y, p > level)
    mesh.set(edgecolor="face", linewidth=0.1)  # PDF viewers would show seams between the cells
    log_scale_axis(panel, "y")
    panel.set_xticks(alpha0[:: -(-alpha0.size // 11)])
    panel.tick_params(which="both", direction="out", top=False, right=False)
    method, leeway = method_of(histogram), histogram.get("leeway", 0.0)
    sheet.record(panel, method=method, alpha0=alpha0[:, None], n=n, p=p, leeway=leeway)
    return mesh


def probability_bar(
    sheet: Sheet, maps: list[Axes], mesh: ScalarMappable, histogram: Cached, level: float
) -> None:
    delta = histogram["settings"]["delta"]
    label = rf"$p\,(|\alpha_\mathrm{{loc}} - \alpha_0| < {delta:g})$, outlined above {level:g}"
    bar = sheet.figure.colorbar(mesh, ax=maps, label=label, aspect=35, pad=0.02)
    bar.set_ticks(np.linspace(0, 1, 11).tolist())
    for stroke in style.LEVEL:
        bar.ax.axhline(level, **stroke)


def _outline(panel: Axes, x: Floats, y: Floats, inside: np.ndarray) -> None:
    """Along the cells' own borders. A contour would make up values between them."""
    for stroke in style.LEVEL:
        lines: dict[str, Any] = stroke | {"capstyle": "projecting", "clip_on": False, "zorder": 3}
        i, j = np.nonzero(np.diff(inside, axis=0, prepend=False, append=False))
        panel.vlines(x[i], y[j], y[j + 1], **lines)
        i, j = np.nonzero(np.diff(inside, axis=1, prepend=False, append=False))
        panel.hlines(y[j], x[i], x[i + 1], **lines)


def _edges(centres: Floats) -> Floats:
    if centres.size == 1:
        return centres + np.array([-0.05, 0.05])
    middles = (centres[:-1] + centres[1:]) / 2
    return np.r_[2 * centres[0] - middles[0], middles, 2 * centres[-1] - middles[-1]]
