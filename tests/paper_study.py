"""A small study worked out from the paper's text, with no code of alphaloc.

Where the paper leaves a point open, this follows "Our readings" in docs/reproduction.md.
"""

from functools import cache

import numpy as np
import paper_equations

SEED, LENGTH, PER_OCTAVE = 7, 512, 16
# Figures 4 to 6 show 20 realizations, so there must be more.
REALIZATIONS, STEEP_REALIZATIONS = 22, 3
# They lie on both sides of each limit that a figure has: 1.0 and 1.1.
ALPHA0, STEEP_ALPHA0 = [0.2, 0.5, 0.8, 1.0, 1.1, 1.3], [2.5]
FIT_RANGE = (8, 64)
# Wider than the paper's, or signals this short would leave the probability maps nearly blank.
DELTA, NARROW_DELTA = 0.12, 0.06
# The rest, with what each figure shows, comes from the config that ships.
CONFIG = {
    "seed": SEED,
    "length": LENGTH,
    "scales_per_octave": PER_OCTAVE,
    "realizations": REALIZATIONS,
    "steep_realizations": STEEP_REALIZATIONS,
    "batch_size": 21,  # which leaves a batch of one
    "alpha0": ALPHA0,
    "steep_alpha0": STEEP_ALPHA0,
    "integrated_alpha0": [0.2],
    "fit_range": list(FIT_RANGE),
    "delta": DELTA,
    "narrow_delta": NARROW_DELTA,
    "extra_methods": ["wdma-6"],
}


def grid(smallest, largest):
    """n = smallest * 2^(i / PER_OCTAVE), for as long as that rounds to at most `largest`."""
    points = (smallest * 2 ** (i / PER_OCTAVE) for i in range(1000))
    return np.array([n for n in points if round(n) <= largest])


SCALES = np.array(sorted({round(n) for n in grid(4, LENGTH / 2)}))


@cache
def signals(alpha0):
    """(realization, sample): white noise, filtered to the power spectrum f^-(2 alpha0 - 1)."""
    k = np.arange(LENGTH)
    fourier = np.exp(-2j * np.pi * (np.outer(k, k) % LENGTH) / LENGTH)
    f = np.minimum(k, LENGTH - k)[1:] / LENGTH
    spectrum = np.r_[0, f ** -(2 * alpha0 - 1)]
    rows = []
    for index in range(REALIZATIONS if alpha0 in ALPHA0 else STEEP_REALIZATIONS):
        stream = np.random.SeedSequence(SEED, spawn_key=(round(alpha0 * 1e6), index))
        white = np.random.default_rng(stream).standard_normal(LENGTH)
        u = (fourier.conj() @ (np.sqrt(spectrum) * (fourier @ white))).real
        rows.append((u - u.mean()) / u.std())
    return np.array(rows)


@cache
def _fluctuations(method):
    ensembles = [signals(alpha0) for alpha0 in ALPHA0 + STEEP_ALPHA0]
    values = paper_equations.fluctuation(np.concatenate(ensembles).T, method, SCALES).T
    ends = np.cumsum([len(ensemble) for ensemble in ensembles])
    return dict(zip(ALPHA0 + STEEP_ALPHA0, np.split(values, ends[:-1]), strict=True))


def fluctuations(method, alpha0):
    """F(n), as (realization, scale)."""
    return _fluctuations(method)[alpha0]


def slope(n, values):
    """Of log F(n) against log n, by least squares, for each row."""
    return np.polyfit(np.log(n), np.log(values).T, 1)[0]


def fitted_exponents(method, alpha0):
    inside = [FIT_RANGE[0] <= n <= FIT_RANGE[1] for n in SCALES]
    return slope(SCALES[inside], fluctuations(method, alpha0)[:, inside])


def local_slopes(values, scales=SCALES):
    """A window of three octaves, centred on every quarter octave and cut off at the ends.

    Gives the windows' centres, and the slopes as (row, window).
    """
    points = grid(scales[0], scales[-1])
    nearest = [np.abs(scales - n).argmin() for n in points]
    half, step = 3 * PER_OCTAVE // 2, PER_OCTAVE // 4
    windows = [nearest[max(i - half, 0) : i + half] for i in range(0, len(points), step)]
    return points[::step], np.transpose([slope(scales[w], values[:, w]) for w in windows])


CENTRES = grid(4, LENGTH / 2)[:: PER_OCTAVE // 4]


@cache
def local_exponents(method, alpha0):
    """(realization, window)"""
    return local_slopes(fluctuations(method, alpha0))[1]


def probability(method, alpha0, delta):
    alpha = local_exponents(method, alpha0)
    is_accurate = (alpha0 - delta < alpha) & (alpha < alpha0 + delta)
    return is_accurate.sum(axis=0) / REALIZATIONS


def standard_deviation(values):
    return np.sqrt(((values - values.mean(axis=0)) ** 2).sum(axis=0) / (len(values) - 1))


def pooled_slopes(method, alpha0):
    """The local slope of the root mean square of F(n), and its standard error by the jackknife."""
    values = fluctuations(method, alpha0)
    samples = [values, *(np.delete(values, row, axis=0) for row in range(REALIZATIONS))]
    whole, *others = local_slopes(np.array([paper_equations.rms(each) for each in samples]))[1]
    squares = ((others - np.mean(others, axis=0)) ** 2).sum(axis=0)
    return whole, np.sqrt((REALIZATIONS - 1) / REALIZATIONS * squares)


def printed_transfer(f, n, order=None):
    """Appendix II: H_n(f), or with an order H_(n,l)(f)."""
    if order:
        lam = n / (order + n)
        return (1 - lam) / (1 - lam * np.exp(-2j * np.pi * order * f)) * printed_transfer(f, order)
    x = n * np.pi * np.maximum(f, 1e-300)  # for the limit at f = 0
    return np.sin(x) / x * np.exp(-1j * x)


def sampled_transfer(f, n, order=None):
    """The Fourier transform of what the moving average makes of a single 1 at i = 0."""
    i = np.arange(50 * (n + (order or 0)))
    if order:
        lam, response = n / (order + n), np.zeros(len(i))
        for now in i:
            earlier = response[now - order] if now >= order else 0
            response[now] = (1 - lam) / order * (now < order) + lam * earlier
    else:
        response = (i < n) / n
    return np.exp(-2j * np.pi * np.outer(f, i)) @ response
