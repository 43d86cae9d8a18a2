from alphaloc.study.cohort import Cohort

cohort = Cohort(plan)


wildcard_constraints:
    recording=r"[A-Za-z0-9-]+",


def recording_memory(wildcards, attempt):
    # A sample takes at least two bytes of text.
    samples = cohort.size(wildcards.recording) // 2
    return resources.memory_mb(samples + 2**20, attempt)


rule analyze_recording:
    """A bad file is a result like any other: its job succeeds and records the error."""
    input:
        planned(cohort.analysis_inputs),
    output:
        f"{cohort.folder}/records/{{recording}}.json",
    log:
        f"{LOGS}/recordings/records/{{recording}}.log",
    group:
        "recordings"
    threads: 1
    resources:
        mem_mb=recording_memory,
        runtime=lambda _, attempt: 10 * attempt,
    shell:
        command("analyze_recording.py")


rule draw_recording:
    input:
        planned(cohort.plot_inputs),
    output:
        f"{cohort.folder}/plots/{{recording}}.png",
    log:
        f"{LOGS}/recordings/plots/{{recording}}.log",
    group:
        "recordings"
    threads: 1
    resources:
        mem_mb=2 * SUMMARY_MB,
        runtime=lambda _, attempt: 2 * attempt,
    shell:
        command("draw_recording.py")


rule summarize_recordings:
    input:
        planned(cohort.summary_inputs),
    output:
        f"{cohort.folder}/summary.csv",
    log:
        f"{LOGS}/recordings/summary.log",
    localrule: True
    threads: 1
    resources:
        mem_mb=SUMMARY_MB,
    shell:
        command("summarize_recordings.py")


rule recordings:
    """One table for the files in the config's `recordings`, and a plot of each."""
    input:
        rules.summarize_recordings.output,
        lambda _: expand(rules.draw_recording.output, recording=cohort.sources),
    localrule: True
