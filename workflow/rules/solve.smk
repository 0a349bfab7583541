rule download:
    """Fetch a file of a public instance, or take it from data_dir, and check its SHA-256."""
    output:
        f"{DOWNLOADS}/{{file}}",
    log:
        f"{RESULTS}/logs/download/{{file}}.log",
    localrule: True
    conda:
        "../envs/multibay.yaml"
    params:
        python=PYTHON,
        data_dir=lambda wildcards: plan.config.data_dir or [],
    shell:
        "{params.python:q} multibay.experiment fetch {wildcards.file:q} {output:q} {params.data_dir:q} 2>&1 "
        "| tee {log:q} >&2"


rule compile:
    """Fill numba's cache before the jobs fan out."""
    output:
        temp(touch(f"{plan.work}/compiled")),
    log:
        f"{RESULTS}/logs/compile.log",
    localrule: True
    conda:
        "../envs/multibay.yaml"
    params:
        python=PYTHON,
        jobs=lambda wildcards: [job.to_json() for job in plan.samples],
    message:
        "Compiling the methods. The first time after an installation, this takes a minute or two."
    shell:
        "{params.python:q} multibay.experiment compile {params.jobs:q} >{log:q} 2>&1"


rule solve:
    """Write a record under runs/ for each of the job's runs. `exec` lets the job notice if Snakemake dies."""
    input:
        needs_of,
    output:
        plan.stamp("{job}"),
    log:
        f"{RESULTS}/logs/{{job}}.log",
    group:
        lambda wildcards: allocation.group(job_of(wildcards))
    conda:
        "../envs/multibay.yaml"
    threads: lambda wildcards: job_of(wildcards).threads
    resources:
        runtime=lambda wildcards: allocation.minutes(job_of(wildcards)),
        mem_mb=lambda wildcards: allocation.megabytes(job_of(wildcards)),
        turn=lambda wildcards: allocation.turns(job_of(wildcards), on_cluster=not workflow.local_exec),
    params:
        python=PYTHON,
        arguments=solve_arguments,
    message:
        "Solving {wildcards.job}"
    shell:
        "exec {params.python:q} multibay.experiment solve {params.arguments:q} {threads} {output:q} >{log:q} 2>&1"
