"""The multifractal jobs: those on the user's recordings, and the trials on cascades."""

from alphaloc.study.config import Config
from alphaloc.study.plan import recordings
from alphaloc.study.settings import Settings

_CODE = ("multifractals.py", "surrogates.py")
_PLOT_CODE = (*recordings.PLOT_CODE, "plots/multifractal.py")


def analysis_settings(config: Config, recording: str) -> Settings:
    """A file is read, prepared and cut into boxes as for `analyze`."""
    plain = recordings.analysis_settings(config, recording)
    shared = {key: plain["options"][key] for key in ("reading", "prepare", "boxes", "gaps")}
    own = config.model_dump(include={"multifractal_options"})["multifractal_options"]
    code = [*_CODE, "analysis/spectra.py", "scripts/analyze_multifractal.py"]
    return plain | {"options": shared | own, "code": plain["code"] + code}


def seconds(config: Config, recording: str) -> float:
    surrogates = config.model_dump()["multifractal_options"]["surrogates"]
    return 1 + 2e-6 * recordings.samples(config, recording) * (1 + surrogates)


def plot_settings(config: Config) -> Settings:
    return {"code": [*_PLOT_CODE, "scripts/draw_multifractal.py"]}


def summary_settings(config: Config) -> Settings:
    code = ["analysis", "tables.py", "scripts/summarize_multifractal.py"]
    return {"recordings": recordings.summary_settings(config)["recordings"], "code": code}


def trial_settings(config: Config, levels: str) -> Settings:
    code = [*recordings.ESTIMATOR_CODE, *_CODE, "cascades.py", "scripts/try_cascades.py"]
    spec = config.cascades.model_dump(exclude={"levels"})
    return spec | {"levels": int(levels), "seed": config.seed, "code": code}


def figure_settings(config: Config) -> Settings:
    code = [*_PLOT_CODE, "tables.py", "scripts/draw_cascades.py"]
    return {"levels": config.cascades.levels, "code": code}
