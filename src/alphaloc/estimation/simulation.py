"""What the band slopes of a noise model are, found by running the method on simulated signals."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import fft

from alphaloc.arrays import Floats
from alphaloc.estimation import progress
from alphaloc.estimation.models import spectrum_of_sums
from alphaloc.estimation.stand_ins import StandIn
from alphaloc.fluctuations import MethodFunction, fluctuation

_SEED = 0
_PIECES = 8  # a recording is not periodic, so each trial is an eighth of a longer signal
_SAMPLES = 2**23
_FEWEST_TRIALS, _MOST_TRIALS = 512, 4096
_TRIALS_OF_A_FUNCTION = 256  # it may be a hundred times slower than a built-in method
_SAMPLES_A_BATCH = 2**17


class Experiment(NamedTuple):
    """Everything but the exponent that the outcome of a simulation depends on."""

    stand_in: StandIn
    method: str | MethodFunction
    boxes: str
    noise: str

    @property
    def trials(self) -> int:
        if callable(self.method):
            return _TRIALS_OF_A_FUNCTION
        affordable = _SAMPLES // self.stand_in.length // _PIECES * _PIECES
        return min(max(affordable, _FEWEST_TRIALS), _MOST_TRIALS)


def simulate(experiment: Experiment, alpha: float) -> Floats:
    """Rows: the mean slopes, what they gain as the length doubles, and their covariance matrix.

    The gain is measured for a partial stand-in only, from the two halves of each signal.
    """
    whole, halves = [], []
    for signals in _batches(experiment, alpha):
        whole.append(_slopes(experiment, signals))
        if experiment.stand_in.partial:
            halves.append(_slopes(experiment, signals.reshape(2 * len(signals), -1)))
        progress.advance(len(signals))
    slopes = np.concatenate(whole)
    mean = slopes.mean(axis=0)
    gain = mean - np.concatenate(halves or whole).mean(axis=0)
    return np.vstack([mean, gain, np.cov(slopes, rowvar=False)])


def _batches(experiment: Experiment, alpha: float) -> Iterator[Floats]:
    length, stride = experiment.stand_in.length, experiment.stand_in.stride
    period = fft.next_fast_len(_PIECES * length, real=True)
    power = spectrum_of_sums(experiment.noise, alpha, fft.rfftfreq(period)[1:], stride)
    gain = np.concatenate([[0.0], np.sqrt(power / power.sum())])
    # Every exponent filters the same white noise, which makes the outcome smooth in alpha.
    random = np.random.default_rng(_SEED)
    total, at_once = experiment.trials // _PIECES, max(_SAMPLES_A_BATCH // period, 1)
    for done in range(0, total, at_once):
        white = random.standard_normal((min(at_once, total - done), 2 * len(gain))).view(complex)
        signals = fft.irfft(white * gain, period, norm="forward")
        yield signals[:, : _PIECES * length].reshape(-1, length)


def _slopes(experiment: Experiment, signals: Floats) -> Floats:
    bands = experiment.stand_in.bands
    f = fluctuation(signals, experiment.method, bands.scales, boxes=experiment.boxes, threads=1)
    if not f.values.all():
        raise ValueError(
            f"Method '{f.method}' gave F = 0 for simulated noise, so it cannot be calibrated. "
            "Use scales at which F is positive."
        )
    return bands.slopes(f.values)
