# An experiment, from its config to report.html. docs/experiments.md is the manual.

from snakemake.utils import min_version

from multibay.experiment.plan import report_sources
from multibay.experiment.submission import begin, planned

min_version("9.20")

# No `configfile:` directive: it would merge the default config into the user's, and let a repeated key pass.
plan = planned(workflow)
RESULTS = str(plan.folder.path)


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"
include: "workflow/rules/solve.smk"
include: "workflow/rules/report.smk"


rule all:
    default_target: True
    input:
        rules.html.output,
        rules.summary.output,
        plan.manifest_stamp,
