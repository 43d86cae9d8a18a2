"""Each job's stage and rough cost, which weight the progress bar."""

from collections.abc import Mapping

from alphaloc.methods import find_method
from alphaloc.study.config import Config
from alphaloc.study.plan import groups, multifractal, recordings, signals

_STAGES = {
    "Exponents": ("derive_local_exponents", "derive_histograms", "fit_exponents", "fit_trials"),
    "Theory": ("derive_theory", "derive_scatter"),
    "Figures": ("draw_figure", "draw_experiment"),
    "Tables": (
        "check_claims",
        "check_theory",
        "summarize_stages",
        "describe_run",
        "tabulate_trials",
        "validate_estimator",
        "validate_accuracy",
        "validate_memory",
    ),
    "Recordings": ("analyze_recording", "draw_recording", "summarize_recordings", "compare_groups"),
    "Multifractals": ("analyze_multifractal", "draw_multifractal", "summarize_multifractal"),
    "Trials": ("try_estimator", "try_accuracy", "try_memory", "try_cascades"),
}
# Nanoseconds a sample on the paper's grid of scales. Only their ratios matter.
_GENERATOR_NS = 40
_KERNEL_NS = {"dfa-0": 16, "dfa-1": 26, "wcdma": 28, "sgdma-2": 300, "sgdma-4": 540}
_FAMILY_NS = {"dfa": 45, "dma": 35, "cdma": 38, "wdma": 14, "sgdma": 35}
_ADDED_METHOD_NS = 5000  # a NumPy pass a scale


def stage(rule: str, wildcards: Mapping[str, str]) -> str:
    if "batch" in wildcards:
        return "Signals and F(n)"
    return next((name for name, rules in _STAGES.items() if rule in rules), "Finishing")


def seconds(config: Config, rule: str, wildcards: Mapping[str, str]) -> float:
    match rule:
        case "draw_figure" | "draw_experiment" | "draw_recording" | "draw_multifractal":
            return 1.0
        case "check_claims" if not config.reduced:
            return 2.0
        case "derive_theory" | "derive_scatter":
            return 0.05 + 3e-7 * config.length
        case "analyze_recording":
            return 1 + 1e-6 * recordings.samples(config, wildcards["recording"])
        case "compare_groups":
            return sum(1 + 2e-6 * count for count in groups.samples(config))
        case "analyze_multifractal":
            return multifractal.seconds(config, wildcards["recording"])
        case "try_cascades":
            trials = config.cascades.realizations * len(config.cascades.methods)
            return trials * (2e-3 + 2e-7 * 2 ** int(wildcards["levels"]))
        case "try_accuracy":
            spec = config.accuracy_validation[wildcards["case"]]
            return 1 + spec.trials * len(spec.methods) * (1e-4 + 3e-8 * int(wildcards["length"]))
        case "try_memory":
            return 1 + config.memory_validation.trials * (8e-3 + 1e-6 * int(wildcards["length"]))
        case "try_estimator":
            case = config.validation[wildcards["case"]]
            trials = case.trials * len(case.signal) * len(case.alpha0) * len(case.methods)
            return 1 + trials * (2e-3 + 1e-6 * int(wildcards["length"]))
    if "batch" not in wildcards or rule == "accept_fluctuations":
        return 0.05
    count, length = signals.size(config, wildcards["ensemble"], wildcards["batch"])
    if rule in ("generate_signals", "read_signals"):
        nanoseconds = _GENERATOR_NS
    elif method := find_method(wildcards.get("method", "")):
        nanoseconds = _KERNEL_NS.get(method.name) or _FAMILY_NS.get(method.family, 50)
        nanoseconds += 0 if config.keep_signals else _GENERATOR_NS
    else:
        # An experiment has about a twentieth of the paper's scales, and an exponent needs none.
        has_scales = config.with_fluctuation([wildcards.get("method", "")])
        is_quick = signals.experiment_of(wildcards["ensemble"]) or not has_scales
        nanoseconds = _ADDED_METHOD_NS // (20 if is_quick else 1)
    return 0.05 + count * (2e-4 + 1e-9 * nanoseconds * length)
