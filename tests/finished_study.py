"""A run of the real workflow, whose jobs can then be run again inside a test."""

import json
import re
import runpy
import sys
from pathlib import Path
from unittest.mock import patch

import paper_study
import yaml
from small_study import ROOT, reproduce

# Names a folder that already holds the run, which the search for mutants makes only once.
REUSE = "ALPHALOC_FINISHED_STUDY"


def make(folder):
    (folder / "config.yaml").write_text(yaml.safe_dump(paper_study.CONFIG))
    (folder / "printed.txt").write_text(reproduce(folder, "--verbose"))


class FinishedStudy:
    def __init__(self, folder):
        self.folder = folder
        self.printed = (folder / "printed.txt").read_text()
        jobs = re.findall(r"^ +input: (.*)\n +output: (.*)$", self.printed, re.MULTILINE)
        self._jobs = [(inputs.split(", "), outputs.split(", ")) for inputs, outputs in jobs]

    def run_again(self, output, folder):
        """Run the job that made `output` in this process, with its outputs in another folder."""
        ((inputs, outputs),) = [job for job in self._jobs if output in job[1]]
        settings, *data = inputs
        for name in ("results/settings", *data):
            if not (link := folder / name).exists():
                link.parent.mkdir(parents=True, exist_ok=True)
                link.symlink_to(self.folder / name)
        run_script(folder, settings, inputs, outputs)
        return folder / output


def run_script(folder, settings, inputs, outputs):
    """As the workflow does. The paths start from `folder`, and the settings name the script."""
    script = ROOT / json.loads(Path(folder, settings).read_bytes())["script"]
    arguments = [script, "--results", folder / "results", "--settings", folder / settings]
    arguments += ["--inputs", *(folder / name for name in inputs)]
    arguments += ["--outputs", *(folder / name for name in outputs)]
    with patch.object(sys, "argv", list(map(str, arguments))):
        runpy.run_path(str(script), run_name="__main__")
