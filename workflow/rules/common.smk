import shlex
import sys
from pathlib import Path

from alphaloc.methods import FAMILIES
from alphaloc.study import figure_plan, guards, resources
from alphaloc.study.config import validated
from alphaloc.study.plan import Plan

ROOT = Path(workflow.basedir)
SCRIPTS = ROOT / "scripts"
SUMMARY_MB = 500
TO_LOG_AND_TERMINAL = "2>&1 | tee {log:q} >&2"


def or_stop(check, *args):
    """Call it, and turn a refusal into one plain message without a traceback."""
    try:
        return check(*args)
    except ValueError as error:
        sys.exit(f"Error: {error}")


# A file in the user's folder replaces a shipped one of the same name.
ADDED_METHODS = {
    path.stem: path.resolve()
    for folder in (ROOT / "workflow" / "methods", Path(str(config.get("methods_dir"))))
    for path in sorted(folder.glob("[!.]*.smk"))
}
study = or_stop(validated, config, ADDED_METHODS)
plan = Plan(study, SCRIPTS, writes_settings=workflow.is_main_process)
RESULTS = plan.results
LOGS = f"{RESULTS}/logs"
FIGURES = Path(study.figures_dir).as_posix()

if workflow.is_main_process:
    or_stop(guards.lock, Path(RESULTS))

# Under its default rate limit, Snakemake 9.27 starts another never-ending timer for each finished
# job, and after a few hundred jobs they take a whole core. No flag switches the limit off.
limit = workflow.scheduling_settings and workflow.scheduling_settings.max_jobs_per_timespan
if limit and (limit.max_jobs, limit.timespan) == (100, 1):
    workflow.scheduling_settings.max_jobs_per_timespan = None


wildcard_constraints:
    method=r"[a-z0-9_-]+",
    ensemble=r"(noise|integrated|robustness)-[\d.]+",
    batch=r"\d+-\d+",
    selection=r"(noise|integrated|odd|even)-[\d.+to]+",


onstart:
    guards.remove_partial_files(Path(RESULTS), Path(FIGURES))
    or_stop(guards.check_space, Path(RESULTS), list(planned_signals()))


def planned_signals():
    for job in workflow.dag.needrun_jobs():
        if job.rule.name == "generate_signals" and study.keep_signals:
            count, length = plan.size(job.wildcards.ensemble, job.wildcards.batch)
            yield Path(job.output[0]), 8 * count * length


def planned(function):
    """An input function that hands the rule's wildcards to `function` by name."""

    def inputs(wildcards):
        files = or_stop(lambda: function(**wildcards))
        # The settings file may be newer than Snakemake's listing of its folder.
        workflow.iocache.exists_local[files["settings"]] = True
        return files

    return unpack(inputs)


def literal(path):
    """A path as one word of a shell command that Snakemake will still format."""
    return shlex.quote(str(path)).replace("{", "{{").replace("}", "}}")


def command(script):
    """Run a script on the rule's files. It starts several times faster than by `script:`."""
    return (
        f"{literal(sys.executable)} {literal(SCRIPTS / script)} --results {literal(RESULTS)}"
        " --settings {input.settings:q} --inputs {input:q} --outputs {output:q} "
        + TO_LOG_AND_TERMINAL
    )


def batch_memory(wildcards, attempt):
    return resources.memory_mb(plan.ensemble(wildcards.ensemble)["length"], attempt)


def batch_minutes(wildcards, attempt):
    size = plan.size(wildcards.ensemble, wildcards.batch)
    return resources.minutes(*size, wildcards.get("method", ""), attempt)
