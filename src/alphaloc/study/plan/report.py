"""What the report says about the run."""

import platform
from importlib.metadata import version

from alphaloc.study.config import Config
from alphaloc.study.settings import Settings

_PACKAGES = ("alphaloc", "snakemake", "numpy", "scipy", "numba", "h5py", "matplotlib")


def settings(config: Config) -> Settings:
    versions = {name: version(name) for name in _PACKAGES}
    return {
        "config": config.model_dump(mode="json", exclude_defaults=True),
        "versions": {"python": platform.python_version()} | versions,
        "code": ["scripts/describe_run.py"],
    }
