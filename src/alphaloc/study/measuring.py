"""Apply one method to each signal of a batch, and store what it gives."""

import sys
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from alphaloc.arrays import Floats, Integers
from alphaloc.fluctuations import checked_values
from alphaloc.plugins.process import Failure, Timed, checked_exponent
from alphaloc.plugins.serve import own_traceback
from alphaloc.plugins.variants import Plugin
from alphaloc.study.ensembles import Ensemble
from alphaloc.study.job import Job

Measure = Callable[[Floats, Integers], Timed]


class Mark(NamedTuple):
    """Two numbers that tell which signal was measured, even when the signal is not kept."""

    first_sample: float
    lag_product: float  # the mean of u(i) u(i + 1), in which every sample has a part

    @classmethod
    def of(cls, u: Floats) -> "Mark":
        return cls(float(u[0]), float(u[:-1] @ u[1:]) / (len(u) - 1))


class Measurements(NamedTuple):
    """One entry a signal."""

    values: Floats  # a row of F(n), or one exponent; NaN where the method failed
    seconds: list[float]
    failures: list[str]  # why it failed, or empty
    marks: Sequence[Mark] = ()  # none in an experiment, or under a rule of the user's own


class Request(NamedTuple):
    """What a job's settings ask of a method."""

    method: str
    plugin: Plugin | None  # None for a built-in method
    scales: Integers
    ensemble: Ensemble

    @classmethod
    def of(cls, settings: dict[str, Any]) -> "Request":
        plugin = Plugin(*settings["plugin"]) if settings["plugin"] else None
        scales = np.array(settings["scales"], np.int64)
        return cls(settings["method"], plugin, scales, Ensemble(**settings["ensemble"]))

    @property
    def gives_only_exponent(self) -> bool:
        return self.plugin is not None and self.plugin.gives_only_exponent

    @property
    def shape_of_result(self) -> tuple[int, ...]:
        return () if self.gives_only_exponent else self.scales.shape

    def checked(self, result: Any) -> Floats | float:
        """Raises `Failure` unless it is what the method must give for one signal."""
        if self.gives_only_exponent:
            return checked_exponent(np.asarray(result), self.method)
        try:
            return checked_values(result, self.scales.shape, self.method)
        except ValueError as error:
            raise Failure(str(error)) from None


def measure_each(signals: Iterable[Floats], measure: Measure, request: Request) -> Measurements:
    """An experiment counts a method's failures. The paper's figures need every signal."""
    values, seconds, failures, marks = [], [], [], []
    for u in signals:
        if not request.ensemble.in_experiment:
            marks.append(Mark.of(u))
        try:
            timed = measure(u, request.scales)
            values.append(request.checked(timed.values))
            seconds.append(timed.seconds)
            failures.append("")
        except Failure as failure:
            if not any(failures):  # the log needs one traceback, and not hundreds
                print(failure.traceback, end="", file=sys.stderr)
            if not request.ensemble.in_experiment:
                raise
            values.append(np.full(request.shape_of_result, np.nan))
            seconds.append(np.nan)
            failures.append(str(failure))
    return Measurements(np.array(values), seconds, failures, marks)


def timing(function: Callable[[Floats, Integers], Any], method: str) -> Measure:
    """For a function in this process."""

    def measure(u: Floats, scales: Integers) -> Timed:
        start = time.perf_counter()
        try:
            values = function(u, scales.copy())
        except Exception as error:
            error.__traceback__ = error.__traceback__ and error.__traceback__.tb_next
            message = f"Method '{method}' failed: {type(error).__name__}: {error}"
            raise Failure(message, own_traceback(error)) from None
        return Timed(values, time.perf_counter() - start)

    return measure


def save(
    job: Job, request: Request, measured: Measurements, libraries: dict[str, str] | None = None
) -> None:
    """`libraries` has the versions that an added method ran on.

    The paper's files hold no run times, so that they have the same bytes in every run.
    """
    if libraries is not None:
        job = replace(job, libraries=libraries)
    datasets: dict[str, Any] = request.ensemble.axes(job.realizations)
    if request.ensemble.in_experiment:
        datasets |= {"seconds": measured.seconds, "failure": measured.failures}
    if measured.marks:
        datasets |= dict(zip(Mark._fields, np.transpose(measured.marks), strict=True))
    if request.gives_only_exponent:
        job.write("estimates", alpha=measured.values, **datasets)
    else:
        job.write("fluctuations", values=measured.values, scales=request.scales, **datasets)
