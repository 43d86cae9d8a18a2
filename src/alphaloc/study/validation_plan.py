"""The jobs that measure how well `estimate` does: one for each case and length."""

from importlib import metadata

from alphaloc.study.cohort import ESTIMATOR_CODE
from alphaloc.study.plan import Inputs, Plan

_PEERS = ("antropy", "nolds", "MFDFA")


def trial_inputs(plan: Plan, case: str, length: str) -> Inputs:
    spec = plan.config.validation[case]
    code = [*ESTIMATOR_CODE, "signals.py", "study/validation.py", "study/validation_signals.py"]
    return plan.job(
        f"validation/{case}/{length}",
        [],
        [*code, plan.scripts / "try_estimator.py"],
        name=case,
        case=spec.model_dump(exclude={"lengths"}),
        length=int(length),
        seed=plan.config.seed,
        peers=_installed_peers() if spec.peers else {},
    )


def summary_inputs(plan: Plan) -> Inputs:
    data = [
        f"{plan.results}/validation/{case}/{length}.json"
        for case, spec in plan.config.validation.items()
        for length in sorted(set(spec.lengths))
    ]
    return plan.job("validation", data, ["tables.py", plan.scripts / "summarize_validation.py"])


def _installed_peers() -> dict[str, str]:
    """With their versions, so that installing or upgrading one reruns its trials."""
    return {
        name: found.version
        for name in _PEERS
        for found in list(metadata.distributions(name=name))[:1]
    }
