"""F(n) by a built-in or an added method."""

from collections.abc import Iterable
from pathlib import Path

from alphaloc.methods import FAMILIES, find_method, parse_method
from alphaloc.scales import log_scales, usable_scales
from alphaloc.sources import PACKAGE
from alphaloc.study.config import Config
from alphaloc.study.plan import signals
from alphaloc.study.settings import Settings

BUILT_IN = f"({'|'.join(FAMILIES)})" + r"(-\d+)?"


def settings(config: Config, method: str, ensemble: str) -> Settings:
    modules = {family.kernel.partition(".")[0] for family in FAMILIES.values()}
    others = modules - {parse_method(method).kernel.partition(".")[0]}
    kernels = [path for path in sorted(PACKAGE.glob("kernels/*.py")) if path.stem not in others]
    code = ["fluctuations.py", "methods.py", "arrays.py", "scripts/compute_fluctuations.py"]
    return settings_with_code(config, method, ensemble, [*code, *kernels])


def acceptance_settings(config: Config, method: str, ensemble: str) -> Settings:
    return settings_with_code(config, method, ensemble, ["scripts/accept_fluctuations.py"])


def settings_with_code(
    config: Config, method: str, ensemble: str, code: Iterable[str | Path]
) -> Settings:
    return {
        "method": method,
        "ensemble": signals.describe(config, ensemble),
        "scales": scales(config, method, ensemble),
        "code": code,
    }


def scales(config: Config, method: str, ensemble: str) -> list[int]:
    length = signals.describe(config, ensemble)["length"]
    if ensemble.startswith("robustness"):
        fits = config.robustness.fit_ranges
        grid = log_scales(
            min(fit.smallest for fit in fits),
            int(length * max(fit.fraction for fit in fits)),
            config.robustness.scales_per_octave,
        )
    else:
        grid = log_scales(config.smallest_scale, config.largest_scale, config.scales_per_octave)
    return usable_scales(grid, find_method(method), length).tolist()
