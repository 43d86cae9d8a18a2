import re
import shlex
import sys
from functools import cache
from pathlib import Path
from string import Formatter

from alphaloc.study import guards, plan, resources, workers
from alphaloc.study.config import validated
from alphaloc.study.settings import save as save_settings

ROOT = Path(workflow.basedir)
SUMMARY_MB = 500


def or_stop(function, *args, **kwargs):
    """Call it, and turn a refusal into one plain message without a traceback."""
    try:
        return function(*args, **kwargs)
    except ValueError as error:
        sys.exit(f"Error: {error}")


# A file in the user's folder replaces a shipped one of the same name.
ADDED_METHODS = {
    path.stem: path.resolve()
    for folder in (ROOT / "workflow" / "methods", Path(str(config.get("methods_dir"))))
    for path in sorted(folder.glob("[!.]*.smk"))
}
study = or_stop(validated, config, ADDED_METHODS)
RESULTS = Path(study.results_dir).as_posix()

if workflow.is_main_process:
    or_stop(guards.lock, Path(RESULTS))


pathvars:
    results=RESULTS,
    settings=f"{RESULTS}/settings",
    logs=f"{RESULTS}/logs",
    figures=Path(study.figures_dir).as_posix(),


wildcard_constraints:
    method=r"[a-z0-9_-]+",
    ensemble=r"(noise|integrated|robustness)-[\d.]+",
    batch=r"\d+-\d+",
    selection=r"(noise|integrated|odd|even)-[\d.+to]+",
    recording=r"[A-Za-z0-9-]+",


def settings_file(pattern, content):
    """The input at `pattern`, kept up to date with `content(study, the pattern's wildcards)`."""
    names = [name for _, name, _, _ in Formatter().parse(pattern) if name]

    @cache
    def saved(**values):
        path = pattern.format(**values).replace("<settings>", f"{RESULTS}/settings")
        # A cluster's nodes must follow the settings that the run started with.
        if workflow.is_main_process:
            save_settings(Path(path), content(study, **values), ROOT)
            # The file may be newer than Snakemake's listing of its folder.
            workflow.iocache.exists_local[path] = True
        return path

    return lambda wildcards: or_stop(saved, **{name: wildcards[name] for name in names})


def run_script(script, input, output, log, threads=1):
    """Run a script on the job's files, in a Python that has its imports from earlier jobs."""
    arguments = [ROOT / script, "--results", RESULTS, "--settings", input.settings]
    arguments += ["--threads", threads, "--inputs", *input, "--outputs", *output]
    workers.run(list(map(str, arguments)), Path(log[0]))
    for line in Path(log[0]).read_text(errors="replace").splitlines():
        (logger.warning if line.startswith("Warning:") else logger.info)(line)


def batch_memory(wildcards, attempt):
    _, length = plan.signals.size(study, wildcards.ensemble, wildcards.batch)
    return resources.memory_mb(length, attempt)


def batch_minutes(wildcards, attempt):
    count, length = plan.signals.size(study, wildcards.ensemble, wildcards.batch)
    return resources.minutes(count, length, wildcards.get("method", ""), attempt)
