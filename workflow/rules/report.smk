rule manifest:
    """List the records that the config asks for. Others may lie in runs/, and the report leaves them out."""
    input:
        [plan.stamp(job_id) for job_id in plan.jobs],
    output:
        manifest=f"{RESULTS}/experiment.json",
        stamp=plan.manifest_stamp,
    log:
        f"{RESULTS}/logs/manifest.log",
    localrule: True
    conda:
        "../envs/multibay.yaml"
    params:
        draft=lambda wildcards: plan.manifest_draft,
    message:
        "Listing the records"
    shell:
        "cp {params.draft:q} {output.manifest:q} 2>{log:q} && echo $$ $(date) >{output.stamp:q}"


rule summary:
    input:
        rules.manifest.output,
        report_sources(),
    output:
        runs=report(f"{RESULTS}/runs.csv", caption="../report/runs.rst", category="Tables"),
        summary=report(f"{RESULTS}/summary.csv", caption="../report/summary.rst", category="Tables"),
        markdown=f"{RESULTS}/summary.md",
        headline=f"{RESULTS}/headline.txt",
        latex=f"{RESULTS}/summary.tex",
    log:
        f"{RESULTS}/logs/summary.log",
    localrule: True
    conda:
        "../envs/multibay.yaml"
    params:
        python=PYTHON,
        folder=lambda wildcards: RESULTS,
    message:
        "Writing the tables"
    shell:
        "{params.python:q} multibay.report summary {params.folder:q} 2>&1 | tee {log:q} >&2"


rule html:
    input:
        rules.manifest.output,
        report_sources(),
    output:
        html=report(f"{RESULTS}/report.html", caption="../report/report.rst", category="Report"),
        figures=report(
            directory(f"{RESULTS}/figures"),
            patterns=["{figure}.png"],
            caption="../report/figure.rst",
            category="Figures",
        ),
    log:
        f"{RESULTS}/logs/report.log",
    localrule: True
    conda:
        "../envs/multibay.yaml"
    params:
        python=PYTHON,
        folder=lambda wildcards: RESULTS,
    message:
        "Drawing the figures and writing the report"
    shell:
        "{params.python:q} multibay.report html {params.folder:q} 2>&1 | tee {log:q} >&2"
