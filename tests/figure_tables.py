"""The table that each figure must have, by the paper's captions and `paper_study`."""

from string import ascii_lowercase

import numpy as np
import pandas as pd
import paper_equations
import paper_study as paper
from paper_study import ALPHA0, CENTRES, DELTA, NARROW_DELTA, SCALES, STEEP_ALPHA0

FOUR = ["dma", "wdma-1", "dfa-0", "dfa-1"]
HIGHER_ORDERS = ["wdma-2", "wdma-3", "wdma-4", "wdma-5"]
UP_TO_1_1 = [alpha0 for alpha0 in ALPHA0 if alpha0 <= 1.1]
FREQUENCIES = np.arange(501) / 1000
TRANSFER = {"printed": paper.printed_transfer, "exact": paper.sampled_transfer}


def table(parts):
    return pd.concat([pd.DataFrame(part) for part in parts], ignore_index=True)


def lettered(items):
    return zip(ascii_lowercase, items, strict=False)


def fluctuations():
    return table(
        {"panel": panel, "method": method, "alpha0": alpha0, "n": SCALES}
        | {"F": paper.fluctuations(method, alpha0)[0]}
        | {"F_rms": paper_equations.rms(paper.fluctuations(method, alpha0))}
        for panel, alpha0 in lettered([0.2, 0.5, 0.8])
        for method in FOUR
    )


def fitted(methods, panel="a"):
    alphas = ALPHA0 + STEEP_ALPHA0
    return table(
        {"panel": panel, "method": method, "alpha0": alphas}
        | {"alpha": [paper.fitted_exponents(method, alpha0).mean() for alpha0 in alphas]}
        for method in methods
    )


def means(alphas_by_method):
    return spreads(alphas_by_method).drop(columns="std")


def spreads(alphas_by_method):
    return table(
        {"panel": panel, "method": method, "alpha0": alpha0, "n": CENTRES}
        | {"alpha_loc": paper.local_exponents(method, alpha0).mean(axis=0)}
        | {"std": paper.standard_deviation(paper.local_exponents(method, alpha0))}
        for panel, method in lettered(alphas_by_method)
        for alpha0 in alphas_by_method[method]
    )


def realizations(alpha0):
    return table(
        {"panel": panel, "method": method, "alpha0": alpha0, "realization": index, "n": CENTRES}
        | {"alpha_loc": paper.local_exponents(method, alpha0)[index]}
        for panel, method in lettered(FOUR)
        for index in range(20)
    )


def probabilities(methods, delta, alphas=UP_TO_1_1):
    """No local exponent of this study lies within rounding of delta, so p has no leeway."""
    return table(
        {"panel": panel, "method": method, "alpha0": alpha0, "n": CENTRES}
        | {"p": paper.probability(method, alpha0, delta), "leeway": 0.0}
        for panel, method in lettered(methods)
        for alpha0 in alphas
    )


def kernel():
    t = np.arange(-2, 9)
    in_time = {"panel": "a", "t": t, "h": [1 / 4 if 0 <= each < 4 else 0 for each in t]}
    in_frequency = [
        {"panel": "b", "form": form, "f": FREQUENCIES, "gain": np.abs(h(FREQUENCIES, 4))}
        for form, h in TRANSFER.items()
    ]
    return table([in_time, *in_frequency])


def transfer():
    return table(
        {"panel": "a", "filter": name, "form": form, "f": FREQUENCIES}
        | {"power": np.abs(h(FREQUENCIES, 4, order)) ** 2}
        for name, order in {"H_4": None, "H_4,2": 2, "H_4,4": 4}.items()
        for form, h in TRANSFER.items()
    )


# Each is a function, so that a test works out only its own.
OF_THE_PAPER = {
    "fig01_fluctuation_functions": fluctuations,
    "fig02_fitted_exponents": lambda: fitted([*FOUR, "dfa-2"]),
    "fig03_local_exponents": lambda: means(dict.fromkeys(FOUR, ALPHA0)),
    "fig04_realizations_anticorrelated": lambda: realizations(0.2),
    "fig05_realizations_uncorrelated": lambda: realizations(0.5),
    "fig06_realizations_correlated": lambda: realizations(0.8),
    "fig07_probability": lambda: probabilities(FOUR, DELTA),
    "fig08_local_exponents_spread": lambda: spreads(
        {"dma": ALPHA0, "dfa-0": ALPHA0, "cdma": UP_TO_1_1, "dfa-1": ALPHA0}
    ),
    "fig09_probability_cdma": lambda: probabilities(["dma", "cdma"], DELTA),
    "fig10_wcdma": lambda: spreads({"wcdma": [0.2, 0.5, 0.8, 1.0]}),
    "fig11_wcdma_strong_correlations": lambda: spreads({"wcdma": [1.1, 1.3], "dfa-1": [1.1, 1.3]}),
    "fig12_probability_narrow": lambda: probabilities(["dma", "dfa-1"], NARROW_DELTA),
    "fig13_wdma_orders": lambda: means(dict.fromkeys(HIGHER_ORDERS, ALPHA0)),
    "fig14_probability_wdma_orders": lambda: probabilities(HIGHER_ORDERS, DELTA),
    "fig15_filter_kernel": kernel,
    "fig16_transfer_functions": transfer,
}


def assert_same(found, expected):
    pd.testing.assert_frame_equal(found, expected, check_dtype=False, rtol=1e-9, atol=1e-10)
