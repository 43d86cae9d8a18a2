"""The F(n) behind the figures and the claims, which are summed up for `alphaloc verify`."""

from collections.abc import Iterator

from alphaloc.study.config import Config
from alphaloc.study.plan import claims, figures
from alphaloc.study.plan.exponents import fitted_batches, local_batches, selection_of
from alphaloc.study.settings import Settings


def fluctuation_batches(config: Config) -> list[str]:
    """Each as METHOD/ENSEMBLE/BATCH. The figures or the claims need all of them anyway."""
    found = {
        f"{method}/{batch}": None
        for methods, batches in _measured(config)
        for method in config.with_fluctuation(methods)
        for batch in batches
    }
    return list(found)


def settings(config: Config) -> Settings:
    return {
        "batches": fluctuation_batches(config),
        "alpha0": config.alpha0,
        "fit_range": config.fit_range,
        "script": "scripts/summarize_stages.py",
    }


def _measured(config: Config) -> Iterator[tuple[list[str], list[str]]]:
    """Some methods, and batches that each of them measures."""
    yield claims.methods(config), local_batches(config, selection_of(config, config.alpha0))
    yield claims.fitted_methods(config), fitted_batches(config)
    for selection in claims.integrated_selections(config):
        yield ["dfa-1"], local_batches(config, selection)
    for spec in figures.chosen(config).values():
        sources = figures.sources(config, spec)
        yield sources.methods, sources.batches
        yield sources.fitted_methods, fitted_batches(config)
        selections = sources.selections + sources.histogram_selections + sources.scatter_selections
        for selection in selections:
            yield sources.methods, local_batches(config, selection)
