from snakemake.utils import min_version

min_version("9.27")


configfile: f"{workflow.basedir}/config.yaml"


include: "workflow/rules/common.smk"
include: "workflow/rules/hooks.smk"
include: "workflow/rules/signals.smk"
include: "workflow/rules/fluctuations.smk"
include: "workflow/rules/added_methods.smk"
include: "workflow/rules/exponents.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/claims.smk"
include: "workflow/rules/robustness.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/recordings.smk"
include: "workflow/rules/multifractal.smk"
include: "workflow/rules/validation.smk"


rule all:
    """The paper's 16 figures, the extra ones, and the checks of its claims and of the theory."""
    default_target: True
    input:
        figures=expand(
            rules.draw_figure.output, figure=plan.figures.names(study, of_robustness=False)
        ),
        claims=rules.check_claims.output,
        theory=rules.check_theory.output if THEORY.methods else [],
        gallery=rules.collect_figures.output,
        description=rules.describe_run.output,
