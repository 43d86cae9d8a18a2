import re

import yaml

ALL_FIGURES = figure_plan.figures(plan)
CAPTIONS = yaml.safe_load((ROOT / "workflow/report/captions.yaml").read_text(encoding="utf-8"))

if workflow.is_main_process:
    for name in sorted(set(study.figures) - set(ALL_FIGURES)):
        logger.warning(f"Leaving out {name}: the config has none of its methods or alpha0.")


def figure_files(robustness):
    return [
        file
        for name, spec in ALL_FIGURES.items()
        if spec.plot.startswith("robustness") == robustness
        for file in expand(rules.draw_figure.output, figure=name)
    ]


def figure_folder(wildcards):
    return wildcards.figure.rpartition("/")[0].capitalize() or "The paper's figures"


rule draw_figure:
    input:
        planned(lambda figure: figure_plan.figure_inputs(plan, figure, ALL_FIGURES[figure])),
    output:
        png=report(
            f"{FIGURES}/{{figure}}.png",
            caption="../report/figure.rst",
            category=figure_folder,
            labels=lambda wildcards: {"figure": wildcards.figure.rpartition("/")[2]},
        ),
        pdf=f"{FIGURES}/{{figure}}.pdf",
        csv=f"{RESULTS}/tables/{{figure}}.csv",
    log:
        f"{LOGS}/figures/{{figure}}.log",
    wildcard_constraints:
        figure="|".join(map(re.escape, ALL_FIGURES)),
    localrule: True
    threads: 1
    resources:
        mem_mb=SUMMARY_MB,
    params:
        caption=lambda wildcards: CAPTIONS.get(wildcards.figure)
        or CAPTIONS.get(ALL_FIGURES[wildcards.figure].plot, ""),
    shell:
        command("draw_figure.py")
