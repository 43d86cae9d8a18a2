"""The mean and covariance of the band slopes at any exponent, from simulations at a few."""

import math
from typing import NamedTuple

import numpy as np

from alphaloc.arrays import Floats
from alphaloc.estimation.bands import Bands
from alphaloc.estimation.cache import simulated
from alphaloc.estimation.models import NOISES
from alphaloc.estimation.simulation import Experiment
from alphaloc.estimation.stand_ins import stand_ins
from alphaloc.fluctuations import MethodFunction

_NODES_PER_UNIT = 10
_PAST_CEILING = 0.5
_TO_CUBIC = np.linalg.inv(np.vander(np.arange(4.0), increasing=True))
# Slow corrections to scaling, as in DMA near its ceiling, last for several more doublings.
_DOUBLINGS_IN_DOUBT = 3


class Moments(NamedTuple):
    mean: Floats
    response: Floats  # d mean / d alpha
    covariance: Floats


class Calibration:
    """For one length, method, set of bands and noise. It simulates an exponent on first use."""

    def __init__(
        self,
        length: int,
        bands: Bands,
        method: str | MethodFunction,
        boxes: str,
        noise: str,
        ceiling: float,
    ) -> None:
        self.bands = bands
        self.lowest = NOISES[noise].lowest
        self.highest = min(NOISES[noise].highest, max(ceiling, self.lowest) + _PAST_CEILING)
        self._length = length
        self._experiments = [Experiment(s, method, boxes, noise) for s in stand_ins(length, bands)]
        self._nodes: dict[int, tuple[Floats, Floats]] = {}

    def at(self, alpha: float) -> Moments:
        """The mean is a cubic through four nodes. The covariance is linear, to stay positive."""
        position = alpha * _NODES_PER_UNIT
        lowest, highest = (round(end * _NODES_PER_UNIT) for end in (self.lowest, self.highest))
        below = min(max(math.floor(position), lowest), highest - 1)
        first = min(max(below - 1, lowest), highest - 3)
        cubic = _TO_CUBIC @ [self._node(first + i)[0] for i in range(4)]
        t, share = position - first, position - below
        return Moments(
            np.array([1, t, t**2, t**3]) @ cubic,
            np.array([0, 1, 2 * t, 3 * t**2]) @ cubic * _NODES_PER_UNIT,
            (1 - share) * self._node(below)[1] + share * self._node(below + 1)[1],
        )

    def _node(self, index: int) -> tuple[Floats, Floats]:
        if index not in self._nodes:
            size, start = len(self.bands) - 1, 0
            mean, covariance = np.empty(size), np.zeros((size, size))
            for experiment in self._experiments:
                own = slice(start, start := start + len(experiment.stand_in.bands) - 1)
                mean[own], covariance[own, own] = self._moments(experiment, index / _NODES_PER_UNIT)
            self._nodes[index] = mean, covariance
        return self._nodes[index]

    def _moments(self, experiment: Experiment, alpha: float) -> tuple[Floats, Floats]:
        """From a stand-in to the recording. What the step leaves in doubt joins the covariance."""
        outcome, stand_in = simulated(experiment, alpha), experiment.stand_in
        mean, gain, covariance = outcome[0], outcome[1], outcome[2:]
        share = stand_in.length * stand_in.stride / self._length

        # Richardson's extrapolation in 1 / length. It at most triples the simulation's variance.
        gain = gain * (1 - share)
        variance = share + (1 + 2 * (1 - share)) / experiment.trials
        # Weights from an estimated covariance fit its noise (Dodelson and Schneider 2013).
        variance /= (1 - len(mean) / experiment.trials) ** 2
        covariance = variance * covariance + _DOUBLINGS_IN_DOUBT**2 * np.outer(gain, gain)
        if stand_in.stride > 1:  # a slope at n block sums can be off by about 1 / n
            coarseness = np.exp(-stand_in.bands.centres[1:])
            covariance += np.outer(coarseness, coarseness) + np.diag(coarseness / 10) ** 2
        return mean + gain, covariance + 1e-14 * np.eye(len(mean))
