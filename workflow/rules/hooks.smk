import gc
import time

from alphaloc.plugins import environments
from alphaloc.study.summary import closing_lines

STARTED = time.monotonic()


onstart:
    begin_planning()
    jobs = list(workflow.dag.needrun_jobs())
    guards.remove_partial_files(Path(RESULTS), Path(study.figures_dir))
    remove_outdated_provenance(jobs)
    or_stop(guards.check_space, Path(RESULTS), list(kept_signals(jobs)))
    if workflow.non_local_exec:
        or_stop(guards.check_interpreter_path)
    # Here, since a cluster's nodes often cannot download.
    for plugin in plugins_in_use(jobs):
        if plugin.conda:
            or_stop(environments.prefix_of, plugin)
    stop_rate_limiter()
    # The libraries and the job graph stay to the end. Searching them for garbage takes a second.
    gc.freeze()
    logger.info(
        f"Jobs to run: {len(jobs)}. Full log: {', '.join(log)}",
        extra={"planned_jobs": {job.jobid: stage_and_cost(job) for job in jobs}},
    )


onsuccess:
    logger.info(closing_text(time.monotonic() - STARTED), extra={"closing": True})


onerror:
    logger.info(
        f"The run stopped. The same command goes on from the finished jobs.\nFull log: {', '.join(log)}",
        extra={"closing": True},
    )


def closing_text(seconds=None):
    needed = {job.rule.name for job in workflow.dag.jobs}
    outputs = [Path(file) for job in workflow.dag.jobs for file in job.output]
    return "\n".join(closing_lines(study, needed, outputs, seconds))


def add_closing_text(record):
    """Snakemake calls no hook if there is nothing to do, so its message gets the closing lines."""
    if str(record.msg).startswith("Nothing to be done") and runs_jobs():
        record.msg = f"{record.msg}\n{closing_text()}".rstrip()
    return True


if workflow.is_main_process:
    logger.addFilter(add_closing_text)


def remove_outdated_provenance(jobs):
    """After a run of one figure, or one that was stopped, it would vouch for another run's tables."""
    described = set(rules.describe_run.input.stages + rules.describe_run.input.figures)
    described.add(rules.describe_run.input.claims)
    if not workflow.touch and any(described.intersection(job.output) for job in jobs):
        Path(rules.describe_run.output.provenance).unlink(missing_ok=True)


def plugins_in_use(jobs):
    wanted = set()
    for job in jobs:
        wanted.update(plan.plugins.called_by(study, job.rule.name, dict(job.wildcards.items())))
    return wanted


def kept_signals(jobs):
    for job in jobs:
        if job.rule.name == "generate_signals" and study.keep_signals:
            yield Path(job.output[0]), batch_bytes(job.wildcards)


def stage_and_cost(job):
    name, wildcards = job.rule.name, dict(job.wildcards.items())
    return plan.costs.stage(name, wildcards), plan.costs.seconds(study, name, wildcards)


def stop_rate_limiter():
    """Under a limit, Snakemake 9.27 starts another never-ending timer for each finished job.

    They soon take a third of a core, and no flag switches the limit off. A user's own limit stays.
    """
    limiter = workflow.scheduler.job_rate_limiter
    if limiter and (limiter.max_jobs, limiter.timespan) == (100, 1):
        workflow.scheduler.job_rate_limiter = None
