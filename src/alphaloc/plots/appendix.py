"""Figures 15 and 16: the moving averages as filters."""

from functools import partial

import numpy as np

from alphaloc import filters
from alphaloc.plots import style
from alphaloc.plots.sheet import Data, Settings, Sheet

_FREQUENCIES = np.linspace(0, 0.5, 501)
_FREQUENCY_LABEL = "$f$ (cycles per sample)"
_FORMS = {"printed": "-", "exact": "--"}


def kernel(data: Data, settings: Settings) -> Sheet:
    n, look = settings["n"], style.look("dma")
    sheet = Sheet(2, 1, style.COLUMN, 1.8, share=False)
    time, frequency = sheet.panels

    lags = np.arange(-2, 2 * n + 1)
    weights = filters.simple_kernel(n, lags)
    time.step(lags, weights, where="post", color=look["color"], label="continuous")
    time.plot(lags, weights, linestyle="none", label="sampled", **look)
    time.set(xlabel="$t$ (samples)", ylabel="$h(t)$", ylim=(-0.08 / n, 1.25 / n))
    time.legend()
    sheet.title(time, f"Time domain, $n = {n}$")
    sheet.record(time, t=lags, h=weights)

    for form, line in _FORMS.items():
        gain = np.abs(filters.simple_transfer(n, _FREQUENCIES, exact=form == "exact"))
        frequency.plot(_FREQUENCIES, gain, line, color=look["color"], label=form)
        sheet.record(frequency, form=form, f=_FREQUENCIES, gain=gain)
    frequency.set(
        xlabel=_FREQUENCY_LABEL, ylabel=f"$|H_{{{n}}}(f)|$", xlim=(0, 0.5), ylim=(0, 1.05)
    )
    frequency.legend()
    sheet.title(frequency, "Frequency domain")
    return sheet


def transfer(data: Data, settings: Settings) -> Sheet:
    n = settings["n"]
    curves = {"dma": (f"{n}", partial(filters.simple_transfer, n))} | {
        f"wdma-{order}": (f"{n},{order}", partial(filters.weighted_transfer, n, order))
        for order in settings["orders"]
    }
    sheet = Sheet(1, 1, style.COLUMN, 2.6)
    panel = sheet.panels[0]
    inset = panel.inset_axes(
        (0.52, 0.42, 0.45, 0.54), yscale="log", ylim=(1e-4, 1.5), xlim=(0, 0.5)
    )
    for method, (index, function) in curves.items():
        look = style.look(method)
        for form, line in _FORMS.items():
            power = np.abs(function(_FREQUENCIES, exact=form == "exact")) ** 2
            if form == "printed":
                panel.plot(
                    _FREQUENCIES, power, label=f"$|H_{{{index}}}|^2$", markevery=0.08, **look
                )
            else:
                panel.plot(_FREQUENCIES, power, line, color=look["color"])
            inset.plot(_FREQUENCIES, power, line, color=look["color"], linewidth=0.7)
            sheet.record(panel, filter=f"H_{index}", form=form, f=_FREQUENCIES, power=power)
    panel.plot([], [], "--", color="0.3", label="exact")
    panel.set(xlabel=_FREQUENCY_LABEL, ylabel="$|H(f)|^2$", xlim=(0, 0.5), ylim=(0, 1.05))
    panel.legend(loc="lower right", bbox_to_anchor=(1, 0.1), ncols=2, columnspacing=1)
    return sheet
