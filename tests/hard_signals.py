"""Signals that cost careless kernels their digits, with the relative error allowed on each."""

import numpy as np

import alphaloc

STUDY_METHODS = ["dfa-0", "dfa-1", "dfa-2", "dma", "cdma", "wcdma"]
STUDY_METHODS += [f"wdma-{order}" for order in range(1, 6)]
SGDMA_METHODS = ["sgdma-0", "sgdma-2", "sgdma-4"]


def _spike(u, position):
    u[position] += 1e12
    return u


# name: (alpha0, change to the signal, tolerance)
CASES = {
    "alpha0 = 0.1": (0.1, lambda u: u, 1e-8),
    "alpha0 = 0.8": (0.8, lambda u: u, 1e-8),
    "alpha0 = 1.5": (1.5, lambda u: u, 1e-8),
    "alpha0 = 2.5": (2.5, lambda u: u, 1e-6),
    "alpha0 = 3.5": (3.5, lambda u: u, 1e-6),
    "offset 1e9": (0.2, lambda u: u + 1e9, 1e-6),
    "trend 1e6": (0.8, lambda u: u + np.linspace(0, 1e6, u.size), 1e-6),
    # On the edge of the boxes of many scales, where DFA must not see it at all.
    "spike 1e12": (0.8, lambda u: _spike(u, u.size // 2 // 840 * 840), 1e-6),
    "amplitude 1e-12": (1.5, lambda u: u * 1e-12, 1e-6),
    "amplitude 1e12": (1.5, lambda u: u * 1e12, 1e-6),
}


def hard_signal(name, length):
    alpha0, change, tolerance = CASES[name]
    return change(alphaloc.generate(alpha0, length, seed=1)), tolerance
