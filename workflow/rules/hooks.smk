import time

from alphaloc.study.summary import closing_lines

STARTED = time.monotonic()


onstart:
    jobs = list(workflow.dag.needrun_jobs())
    guards.remove_partial_files(Path(RESULTS), Path(study.figures_dir))
    or_stop(guards.check_space, Path(RESULTS), list(kept_signals(jobs)))
    if workflow.non_local_exec:
        or_stop(guards.check_interpreter_path)
    stop_rate_limiter()
    logger.info(
        f"Jobs to run: {len(jobs)}. Full log: {', '.join(log)}",
        extra={"planned_jobs": {job.jobid: stage_and_cost(job) for job in jobs}},
    )


onsuccess:
    needed = {job.rule.name for job in workflow.dag.jobs}
    lines = closing_lines(study, needed, time.monotonic() - STARTED)
    logger.info("\n".join(lines), extra={"closing": True})


onerror:
    logger.info(
        f"The run stopped. The same command goes on from the finished jobs.\nFull log: {', '.join(log)}",
        extra={"closing": True},
    )


def kept_signals(jobs):
    for job in jobs:
        if job.rule.name == "generate_signals" and study.keep_signals:
            count, length = plan.signals.size(study, job.wildcards.ensemble, job.wildcards.batch)
            yield Path(job.output[0]), 8 * count * length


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
