"""The kinds of panel that the figures are built from."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter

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
    """F(n) of the first realization of each batch."""
    methods = list(dict.fromkeys(map(method_of, batches)))
    for index, batch in enumerate(batches):
        method, n, values = method_of(batch), batch["scales"], batch["values"][0]
        first_of_method = method not in map(method_of, batches[:index])
        # Staggered, so that the markers of curves that coincide stay visible.
        spacing = (0.08 * methods.index(method) / len(methods), 0.08)
        name = style.label(method) if first_of_method else None
        panel.plot(n, values, markevery=spacing, label=name, **style.look(method))
        sheet.record(panel, method=method, alpha0=batch["alpha0"][0], n=n, F=values)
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
    panel.set(xlabel=style.ALPHA0, ylabel=rf"$\alpha$ fitted over ${low:g} \leq n \leq {high:g}$")
    top = max(panel.get_xlim()[1], panel.get_ylim()[1])
    panel.set(xlim=(0, top), ylim=(0, top))
    panel.legend(loc="upper left")


def local_curves(sheet: Sheet, panel: Axes, local: Cached, *, spread: bool) -> None:
    """Mean alpha_loc(n) for each alpha0, with or without bars of one standard deviation."""
    method, n = method_of(local), local["scales"]
    look = style.look(method, linewidth=0.5, markersize=2.3, markeredgewidth=0.5)
    for alpha0, mean, std in zip(local["alpha0"], local["mean"], local["std"], strict=True):
        panel.axhline(alpha0, **style.GUIDE)
        panel.plot(n, mean, **look)
        if spread:
            panel.vlines(n, mean - std, mean + std, color=look["color"], linewidth=0.4, alpha=0.7)
        bars = {"std": std} if spread else {}
        sheet.record(panel, method=method, alpha0=alpha0, n=n, alpha_loc=mean, **bars)
    log_scale_axis(panel)
    panel.yaxis.set_major_locator(MaxNLocator(9, steps=[1, 2, 5, 10]))


def probability_map(sheet: Sheet, panel: Axes, histogram: Cached) -> ScalarMappable:
    alpha0, n, p = histogram["alpha0"], histogram["scales"], histogram["p"]
    mesh = panel.pcolormesh(_edges(alpha0), np.exp(_edges(np.log(n))), p.T, vmin=0, vmax=1)
    mesh.set(edgecolor="face", linewidth=0.1)  # PDF viewers would show seams between the cells
    log_scale_axis(panel, "y")
    panel.set_xticks(alpha0[:: -(-alpha0.size // 11)])
    panel.tick_params(which="both", direction="out", top=False, right=False)
    sheet.record(panel, method=method_of(histogram), alpha0=alpha0[:, None], n=n, p=p)
    return mesh


def probability_label(histogram: Cached) -> str:
    delta = histogram["settings"]["delta"]
    return rf"$p\,(|\alpha_\mathrm{{loc}} - \alpha_0| < \delta)$,  $\delta = {delta:g}$"


def _edges(centres: Floats) -> Floats:
    if centres.size == 1:
        return centres + np.array([-0.05, 0.05])
    middles = (centres[:-1] + centres[1:]) / 2
    return np.r_[2 * centres[0] - middles[0], middles, 2 * centres[-1] - middles[-1]]
