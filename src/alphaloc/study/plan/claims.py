"""The exponents on which the paper's claims are judged."""

from alphaloc.methods import find_method
from alphaloc.study.config import Config
from alphaloc.study.plan.exponents import selection_of
from alphaloc.study.settings import Settings

_FITTED_IN_PAPER = ("dma", "wdma-1", "dfa-0", "dfa-1", "dfa-2")


def methods(config: Config) -> list[str]:
    return [method for method in config.methods if find_method(method)]


def fitted_methods(config: Config) -> list[str]:
    return [method for method in config.methods if method in _FITTED_IN_PAPER]


def integrated_selections(config: Config) -> list[str]:
    """One, or none if the config leaves out the integrated signals or DFA-1."""
    if "dfa-1" in config.methods and config.integrated_alpha0:
        return [selection_of(config, config.integrated_alpha0, "integrated")]
    return []


def settings(config: Config) -> Settings:
    return {
        "length": config.length,
        "full_size": not config.reduced,
        "methods": methods(config),
        "selections": [selection_of(config, config.alpha0), *integrated_selections(config)],
        "code": ["claims", "filters.py", "scripts/check_claims.py"],
    }
