from snakemake.utils import min_version

min_version("9.27")


configfile: f"{workflow.basedir}/config.yaml"


include: "workflow/rules/common.smk"
include: "workflow/rules/signals.smk"
include: "workflow/rules/fluctuations.smk"
include: "workflow/rules/added_methods.smk"
include: "workflow/rules/exponents.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/claims.smk"
include: "workflow/rules/robustness.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/recordings.smk"
include: "workflow/rules/estimator.smk"


rule all:
    """The paper's 16 figures, the extra ones, and the check of its claims."""
    default_target: True
    input:
        figure_files(robustness=False),
        rules.check_claims.output,
        rules.describe_run.output,
