"""A study of a few jobs, and ways to run it as a user would."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import yaml

ROOT = Path(__file__).resolve().parent.parent
CONFIG = {
    "length": 512,
    "realizations": 4,
    "batch_size": 4,
    "alpha0": [0.5, 0.8],
    "steep_alpha0": [],
    "methods": ["dma", "dfa-1"],
    "fit_range": [8, 64],
}
# Between them they pass through every stage.
FIGURES = ["figures/fig03_local_exponents.png", "figures/fig12_probability_narrow.png"]


def command(folder, *arguments):
    start = [sys.executable, "-c", "from alphaloc.cli import main; main()", "reproduce"]
    return [*start, "--directory", str(folder), *arguments]


def configure(folder, **changes):
    folder.mkdir(exist_ok=True)
    (folder / "config.yaml").write_text(yaml.safe_dump(CONFIG | changes))


def add_method(folder, name, script=""):
    """A user's method, with no more in its rule than it needs."""
    (methods := folder / "workflow/methods").mkdir(parents=True)
    (methods / f"{name}.py").write_text(script)
    (methods / f"{name}.smk").write_text(f"""
method = added_method("{name}", script="{name}.py")

rule compute_{name}:
    input: method.input
    output: method.output
    log: method.log
    shell: method.python_command
""")


def copy_checkout(checkout):
    """A copy to edit. Gives the environment in which a run uses it."""
    for name in ("src", "scripts", "workflow", "reference"):
        shutil.copytree(ROOT / name, checkout / name)
    for name in ("Snakefile", "config.yaml"):
        shutil.copy(ROOT / name, checkout)
    return os.environ | {"PYTHONPATH": str(checkout / "src")}


def reproduce(folder, *arguments, fails=False, env=None):
    """What the run printed."""
    done = subprocess.run(command(folder, *arguments), capture_output=True, text=True, env=env)
    printed = done.stdout + done.stderr
    assert (done.returncode != 0) == fails, printed
    return printed


def run(folder, *arguments, targets=FIGURES, verbose=False, **options):
    return reproduce(folder, *["--verbose"] * verbose, "--", *targets, *arguments, **options)


def made(printed):
    """The first output of each job, without its suffix and the results folder."""
    outputs = re.findall(r"^\s+output: (?:results/)?([^,\s]+)\.\w+\b", printed, re.MULTILINE)
    return set(outputs)


def pending(folder, **options):
    return made(run(folder, "--dry-run", **options))


def products(folder):
    files = [*(folder / "figures").rglob("*.*"), *(folder / "results/tables").rglob("*.csv")]
    return {path.relative_to(folder): path.read_bytes() for path in files}
