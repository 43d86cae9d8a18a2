"""Figures 1 to 14 of the paper."""

import numpy as np

from alphaloc.plots import means, panels, style
from alphaloc.plots.sheet import Data, Settings, Sheet, method_of


def fluctuations(data: Data, settings: Settings) -> Sheet:
    alphas = sorted({batch["alpha0"][0] for batch in data["fluctuations"]})
    sheet = Sheet(len(alphas), 1, style.COLUMN, 2.1, share=False)
    for panel, alpha0 in zip(sheet.panels, alphas, strict=True):
        batches = [batch for batch in data["fluctuations"] if batch["alpha0"][0] == alpha0]
        panels.fluctuation_curves(sheet, panel, batches)
        low, high = batches[0]["scales"][[0, -1]]
        ends = low * (high / low) ** np.array([0.3, 0.6])
        lowest = min(np.interp(ends[0], batch["scales"], batch["values"][0]) for batch in batches)
        guide = lowest * (ends / ends[0]) ** alpha0 / 2**alpha0 / 1.1
        panel.plot(ends, guide, color="0.6", label=r"slope $\alpha_0$")
        sheet.title(panel, rf"$\alpha_0 = {alpha0:g}$")
    sheet.panels[0].legend(loc="lower right")
    sheet.label_axes("$n$", "$F(n)$")
    return sheet


def fitted(data: Data, settings: Settings) -> Sheet:
    sheet = Sheet(1, 1, style.COLUMN, 2.8)
    panels.fitted_curves(sheet, sheet.panels[0], data["fitted_exponents"])
    return sheet


def local_mean(data: Data, settings: Settings) -> Sheet:
    files = data["local_exponents"]
    sheet = Sheet.for_methods(len(files), 2.9 if files[0]["alpha0"].size > 5 else 2.3)
    for panel, local in zip(sheet.panels, files, strict=True):
        method = method_of(local)
        highest = settings["highest_alpha0"].get(method, np.inf)
        means.curves(
            sheet, panel, local, spread=settings["plot"] == "local_spread", highest=highest
        )
        sheet.title(panel, style.label(method))
    means.add_key(sheet, sheet.panels)
    sheet.label_axes("$n$", style.ALPHA_LOC)
    return sheet


def local_single(data: Data, settings: Settings) -> Sheet:
    files = data["local_exponents"]
    sheet = Sheet(len(files), 1, style.COLUMN, 1.3)
    for panel, local in zip(sheet.panels, files, strict=True):
        method, n = method_of(local), local["scales"]
        look = style.look(method, linewidth=0.35, markersize=1.3, markeredgewidth=0.3)
        for alpha0, ensemble in zip(local["alpha0"], local["alpha"], strict=True):
            shown = ensemble[: settings["realizations"]]
            panel.plot(n, shown.T, **look)
            panel.axhline(alpha0, color="black", linestyle=":", zorder=3)
            index = np.arange(len(shown))[:, None]
            sheet.record(
                panel, method=method, alpha0=alpha0, realization=index, n=n, alpha_loc=shown
            )
        panels.log_scale_axis(panel)
        panel.locator_params(axis="y", nbins=6, steps=[1, 2, 5, 10])
        alphas = ", ".join(f"{alpha0:g}" for alpha0 in local["alpha0"])
        sheet.title(panel, rf"{style.label(method)},  $\alpha_0 = {alphas}$")
    sheet.label_axes("$n$", style.ALPHA_LOC)
    return sheet


def probability(data: Data, settings: Settings) -> Sheet:
    files = data["histograms"]
    sheet = Sheet.for_methods(len(files), 2.4)
    for panel, histogram in zip(sheet.panels, files, strict=True):
        mesh = panels.probability_map(sheet, panel, histogram, settings["likely"])
        sheet.title(panel, style.label(method_of(histogram)))
    panels.probability_bar(sheet, sheet.panels, mesh, files[0], settings["likely"])
    sheet.label_axes(style.ALPHA0, "$n$")
    return sheet
