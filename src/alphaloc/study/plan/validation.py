"""The jobs that measure how well `estimate` does: one for each case and length."""

from importlib import metadata

from alphaloc.study.config import Config
from alphaloc.study.plan.recordings import ESTIMATOR_CODE
from alphaloc.study.settings import Settings

_PEERS = ("antropy", "nolds", "MFDFA")
_TRIAL_CODE = ("signals.py", "study/validation.py", "study/validation_signals.py")


def trials(config: Config) -> list[str]:
    """Each as CASE/LENGTH."""
    cases = config.validation.items()
    return [f"{case}/{length}" for case, spec in cases for length in sorted(set(spec.lengths))]


def trial_settings(config: Config, case: str, length: str) -> Settings:
    spec = config.validation[case]
    return {
        "name": case,
        "case": spec.model_dump(exclude={"lengths"}),
        "length": int(length),
        "seed": config.seed,
        "peers": _installed_peers() if spec.peers else {},
        "code": [*ESTIMATOR_CODE, *_TRIAL_CODE, "scripts/try_estimator.py"],
    }


def summary_settings(config: Config) -> Settings:
    return {"trials": trials(config), "code": ["tables.py", "scripts/summarize_validation.py"]}


def _installed_peers() -> dict[str, str]:
    """With their versions, so that installing or upgrading one reruns its trials."""
    return {
        name: found.version
        for name in _PEERS
        for found in list(metadata.distributions(name=name))[:1]
    }
