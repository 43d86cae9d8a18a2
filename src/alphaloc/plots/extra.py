"""Figures beyond the paper: theory, CDMA's even windows, and a further method beside DFA-1."""

from alphaloc.plots import means, panels, style
from alphaloc.plots.sheet import Data, Settings, Sheet, method_of


def theory(data: Data, settings: Settings) -> Sheet:
    sheet = Sheet(len(data["theory"]), 4, style.PAGE, 2.1)
    pairs = zip(sheet.panels, data["local_exponents"], data["theory"], strict=True)
    for panel, local, expected in pairs:
        method, n, pooled, error = (
            method_of(local),
            local["scales"],
            local["pooled"],
            local["pooled_se"],
        )
        look = style.look(method, linestyle="none", elinewidth=0.5)
        for row, alpha0 in enumerate(local["alpha0"]):
            panel.axhline(alpha0, **style.GUIDE)
            simulated = panel.errorbar(n[::2], pooled[row, ::2], error[row, ::2], **look)
            (exact,) = panel.plot(n, expected["alpha"][row], color="0.25", linewidth=0.6, zorder=3)
        sheet.record(
            panel,
            method=method,
            alpha0=local["alpha0"][:, None],
            n=n,
            alpha_loc=local["mean"],
            pooled=pooled,
            standard_error=error,
            theory=expected["alpha"],
        )
        panels.log_scale_axis(panel)
        sheet.title(panel, style.label(method))
    names = [
        r"simulation: slope of $\langle F^2 \rangle^{1/2}$",
        r"theory: slope of $E[F^2]^{1/2}$",
    ]
    sheet.figure.legend(
        handles=[simulated, exact], labels=names, loc="outside lower center", ncols=2
    )
    sheet.label_axes("$n$", style.ALPHA_LOC)
    return sheet


def parity(data: Data, settings: Settings) -> Sheet:
    files = data["local_exponents"]
    sheet = Sheet(len(files), 3, style.PAGE, 2.8)
    for panel, local in zip(sheet.panels, files, strict=True):
        means.curves(sheet, panel, local, spread=False)
        windows = local["settings"]["variant"].replace("noise", "all")
        sheet.title(panel, f"{style.label(method_of(local))}, {windows} $n$")
    means.add_key(sheet, sheet.panels)
    sheet.label_axes("$n$", style.ALPHA_LOC)
    return sheet


def comparison(data: Data, settings: Settings) -> Sheet:
    count = len(data["local_exponents"])
    sheet = Sheet(2 + 2 * count, 2, style.PAGE, 2.6, share=False)
    curves, fits = sheet.panels[:2]
    spreads, maps = sheet.panels[2 : 2 + count], sheet.panels[2 + count :]

    panels.fluctuation_curves(sheet, curves, data["fluctuations"])
    sheet.title(curves, "Single signals")
    curves.set(xlabel="$n$", ylabel="$F(n)$")
    curves.legend(loc="upper left")

    panels.fitted_curves(sheet, fits, data["fitted_exponents"])
    sheet.title(fits, "Fitted exponent")

    for panel, local in zip(spreads, data["local_exponents"], strict=True):
        panel.sharey(spreads[0])
        means.curves(sheet, panel, local, spread=True)
        panel.set(xlabel="$n$", ylabel=style.ALPHA_LOC)
        sheet.title(panel, style.label(method_of(local)))
    means.add_key(sheet, spreads)

    for panel, histogram in zip(maps, data["histograms"], strict=True):
        mesh = panels.probability_map(sheet, panel, histogram, settings["likely"])
        panel.set(xlabel=style.ALPHA0, ylabel="$n$")
        sheet.title(panel, style.label(method_of(histogram)))
    panels.probability_bar(sheet, maps, mesh, histogram, settings["likely"])
    return sheet
