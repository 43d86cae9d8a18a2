"""Record the commit in each wheel and source archive, which have no repository to ask."""

import json
import runpy
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class RecordCommit(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._folder = tempfile.TemporaryDirectory()
        root = Path(self.root)
        # The package itself cannot be imported before it is installed.
        module = runpy.run_path(str(root / "src/alphaloc/study/commit.py"))
        name = module["RECORD"]
        record = Path(self._folder.name, name)
        record.write_text(json.dumps(module["commit_of"](root)._asdict()))
        if version != "editable":  # which runs from the repository
            is_wheel = self.target_name == "wheel"
            build_data["force_include"][str(record)] = "alphaloc/shipped/" * is_wheel + name

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._folder.cleanup()
