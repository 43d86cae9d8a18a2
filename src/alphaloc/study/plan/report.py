"""What the report's first page shows of the figures and the run."""

import platform
import re
from importlib.metadata import version

from alphaloc.study.config import Config
from alphaloc.study.plan import figures
from alphaloc.study.settings import Settings

_PACKAGES = ("alphaloc", "snakemake", "numpy", "scipy", "numba", "h5py", "matplotlib")


def settings(config: Config) -> Settings:
    versions = {name: version(name) for name in _PACKAGES}
    return {
        "config": config.model_dump(mode="json", exclude_defaults=True),
        "versions": {"python": platform.python_version()} | versions,
        "code": ["scripts/describe_run.py"],
    }


def gallery_settings(config: Config, captions: dict[str, str]) -> Settings:
    names = figures.names(config, of_robustness=False)
    return {
        "figures": [
            (re.sub(r"^fig0*(\d+)_.*", r"Figure \1", name), captions[name]) for name in names
        ],
        "code": ["scripts/collect_figures.py"],
    }
