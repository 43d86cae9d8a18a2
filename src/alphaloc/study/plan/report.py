"""What the report's first page shows of the figures and the run."""

import json
import re

from alphaloc.study.config import Config
from alphaloc.study.plan import figures
from alphaloc.study.settings import Settings


def settings(config: Config) -> Settings:
    plugins = config.catalogue.methods | config.catalogue.generators
    return {
        "config": json.loads(config.model_dump_json()),
        # The config has only the names of these.
        "added": {
            name: {"file": plugins[name].file, "parameters": json.loads(plugins[name].parameters)}
            for name in (config.signal, *config.all_methods)
            if name in plugins
        },
        "script": "scripts/describe_run.py",
    }


def gallery_settings(config: Config, captions: dict[str, str]) -> Settings:
    names = figures.names(config, of_robustness=False)
    return {
        "figures": [
            (re.sub(r"^fig0*(\d+)_.*", r"Figure \1", name), captions[name]) for name in names
        ],
        "script": "scripts/collect_figures.py",
    }
