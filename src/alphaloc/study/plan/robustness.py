"""The study of short and disturbed signals."""

from alphaloc.study.config import Config
from alphaloc.study.plan import signals
from alphaloc.study.plan.exponents import SCALING_CODE
from alphaloc.study.settings import Settings


def methods(config: Config) -> list[str]:
    return list(dict.fromkeys(config.all_methods + config.robustness.more_methods))


def batches(config: Config) -> list[str]:
    return signals.batches(config, "robustness", sorted(set(config.robustness.lengths)))


def fit_settings(config: Config, method: str) -> Settings:
    return {
        "method": method,
        "fit_ranges": [(fit.smallest, fit.fraction) for fit in config.robustness.fit_ranges],
        "batches": batches(config),
        "code": [*SCALING_CODE, "study/robustness.py", "scripts/fit_robustness.py"],
    }


def ranking_settings(config: Config) -> Settings:
    return {"methods": methods(config), "code": ["study/robustness.py", "scripts/rank_methods.py"]}
