"""Power-law correlations by detrended fluctuation analysis and detrended moving averages."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from alphaloc import prepare
    from alphaloc.correlation import cross
    from alphaloc.estimation import estimate
    from alphaloc.fluctuations import fluctuation
    from alphaloc.moving import rolling
    from alphaloc.multifractals import multifractal
    from alphaloc.scaling import local_exponents
    from alphaloc.signals import generate
    from alphaloc.theory import expected_fluctuation

__version__ = "0.2.0"
__all__ = [
    "cross",
    "estimate",
    "expected_fluctuation",
    "fluctuation",
    "generate",
    "local_exponents",
    "multifractal",
    "prepare",
    "rolling",
]

_HOMES = {
    "cross": "correlation",
    "estimate": "estimation",
    "expected_fluctuation": "theory",
    "fluctuation": "fluctuations",
    "generate": "signals",
    "local_exponents": "scaling",
    "multifractal": "multifractals",
    "rolling": "moving",
}


def __getattr__(name: str) -> Any:
    # Exports load on first use, so that the command line and small jobs start quickly.
    if name == "prepare":
        return import_module("alphaloc.prepare")
    if name not in _HOMES:
        raise AttributeError(f"module 'alphaloc' has no attribute {name!r}")
    globals()[name] = getattr(import_module(f"alphaloc.{_HOMES[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
