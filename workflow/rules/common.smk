import re
import shlex
import sys
from functools import cache
from string import Formatter

import yaml

from alphaloc.plugins.imports import files_of
from alphaloc.study import guards, plan, resources, settings, workers
from alphaloc.study.config import validated, with_defaults

SUMMARY_MB = 500


def or_stop(function, *args, **kwargs):
    """Call it, and turn a refusal into one plain message without a traceback."""
    try:
        return function(*args, **kwargs)
    except ValueError as error:
        sys.exit(f"Error: {error}")


DEFAULTS = yaml.safe_load((ROOT / "config.yaml").read_bytes())
config.update(with_defaults(GIVEN_CONFIG, DEFAULTS))
study = or_stop(validated, config)
RESULTS = Path(study.results_dir).as_posix()


pathvars:
    results=RESULTS,
    settings=f"{RESULTS}/settings",
    logs=f"{RESULTS}/logs",
    figures=Path(study.figures_dir).as_posix(),


wildcard_constraints:
    method=r"[a-z0-9_.-]+",
    ensemble=plan.signals.ENSEMBLE,
    experiment=r"[\w-]+",
    batch=r"\d+-\d+",
    selection=r"(noise|integrated|odd|even)-[\d.+to]+",
    recording=r"[A-Za-z0-9-]+",


def runs_jobs():
    """False for a dry run, --summary, --dag and the like. It is known once the planning starts."""
    return workflow.executor_plugin is not None and not workflow.dryrun


@cache
def begin_planning():
    if runs_jobs():
        or_stop(guards.lock, Path(RESULTS))
    ignore_signals_in_input_changes()


def ignore_signals_in_input_changes():
    """Snakemake reruns a job whose list of inputs has changed, but keep_signals changes no number."""
    persistence, has_changed = workflow.persistence, workflow.persistence._input_changed

    def others(files):
        return [file for file in files if not file.startswith(f"{RESULTS}/signals/")]

    def has_changed_otherwise(job, file=None):
        if not has_changed(job, file):
            return False
        return others(persistence.input(file)) != others(persistence._input(job))

    persistence._input_changed = has_changed_otherwise


def settings_file(pattern, content):
    """The input at `pattern`, kept up to date with `content(study, the pattern's wildcards)`."""
    names = [name for _, name, _, _ in Formatter().parse(pattern) if name]

    @cache
    def saved(**values):
        path = Path(pattern.format(**values).replace("<settings>", f"{RESULTS}/settings"))
        # A cluster's nodes must follow the settings that the run started with.
        if not workflow.is_main_process:
            return str(path)
        begin_planning()
        text = settings.text_of(content(study, **values), ROOT)
        if runs_jobs():
            settings.save(path, text, is_touch=workflow.touch)
        else:
            path = settings.preview(path, text)
        # The file may be newer than Snakemake's listing of its folder.
        workflow.iocache.exists_local[str(path)] = True
        return str(path)

    return lambda wildcards: or_stop(saved, **{name: wildcards[name] for name in names})


def run_script(script, input, output, log, threads=1, alone=False, spent_file=None):
    """Run a script on the job's files, in a Python that has its imports from earlier jobs."""
    arguments = [ROOT / script, "--results", RESULTS, "--settings", input.settings]
    arguments += ["--threads", threads, "--inputs", *input, "--outputs", *output]
    if spent_file:
        arguments += ["--spent-file", spent_file]
    workers.run(list(map(str, arguments)), Path(log[0]), alone)
    for line in Path(log[0]).read_text(errors="replace").splitlines():
        (logger.warning if line.startswith("Warning:") else logger.info)(line)


def with_imports(script):
    """For the input of a user's rule: the script, and each module that it imports."""
    return sorted(str(path) for path in files_of(Path(script)) if path.suffix == ".py")


def stored_signals(wildcards):
    """The file of the batch, or none if each job makes the signals in memory."""
    is_stored = plan.signals.is_stored(study, wildcards.ensemble)
    return f"<results>/signals/{wildcards.ensemble}/{wildcards.batch}.h5" if is_stored else []


def experiment_outputs(name):
    tables = expand("<results>/experiments/{name}/{table}.csv", name=name, table=EXPERIMENT_TABLES)
    plots = study.experiments[name].plots
    return tables + expand(rules.draw_experiment.output, experiment=name, plot=plots)


def batch_bytes(wildcards):
    count, length = plan.signals.size(study, wildcards.ensemble, wildcards.batch)
    return 8 * count * length


def batch_memory(wildcards, attempt):
    _, length = plan.signals.size(study, wildcards.ensemble, wildcards.batch)
    return resources.memory_mb(length, attempt)


def batch_minutes(wildcards, attempt):
    count, length = plan.signals.size(study, wildcards.ensemble, wildcards.batch)
    return resources.minutes(count, length, wildcards.get("method", ""), attempt)
