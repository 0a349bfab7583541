"""What the workflow tells Snakemake and the user as an experiment starts. `Display` reads the records' extras."""

import sys
from pathlib import Path
from typing import Any

from snakemake.logging import logger

from multibay.experiment.forecast import work_ahead
from multibay.experiment.plan import Plan
from multibay.experiment.typed import overrides_from
from multibay.support.errors import InputError
from multibay.support.wording import listed

_SUBMITTED = Path(".snakemake/multibay")


def planned(workflow: Any) -> Plan:
    """The plan of the config; in a cluster's job, the plan that was submitted."""
    settings = workflow.config_settings
    try:
        overrides = overrides_from(settings.config_args or ())
        if workflow.remote_exec:
            return Plan.from_file(_SUBMITTED / overrides["submitted"])
        plan = Plan(settings.configfiles, overrides)
        plan.align_stamps()
    except InputError as error:
        # Snakemake would wrap the message in a traceback, and exit with status 1.
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)
    if workflow.output_settings.dryrun:
        logger.info(work_ahead(plan), extra={"plan": plan})
    else:
        logger.info(f"The results go to {plan.folder.path}.", extra={"plan": plan})
    return plan


def begin(plan: Plan, workflow: Any) -> None:
    """Prepare the results folder. A dry run does not get here."""
    plan.begin(forced=forces_solving(workflow.dag_settings))
    if not workflow.local_exec:
        # A job starts Snakemake anew with these arguments, perhaps days later. It must not open the user's files.
        settings = workflow.config_settings
        settings.configfiles, settings.config_args = [], [f"submitted={plan.to_file(_SUBMITTED).name}"]
    cores = workflow.resource_settings.cores
    logger.info(work_ahead(plan), extra={"local_cores": cores if workflow.local_exec else None})
    most = min(filter(None, (cores, workflow.resource_settings.max_threads)), default=sys.maxsize)
    jobs = (plan.jobs[job_id] for job_id in plan.open_jobs)
    if cut := sorted({job.label for job in jobs if job.options.get("threads", 1) > most}):
        fix = "" if workflow.local_exec else " On a cluster, leave out --cores."
        said = f"{listed(cut)} ask{'s' * (len(cut) == 1)} for more threads than --cores allows"
        logger.warning(f"warning: {said}, and get{'s' * (len(cut) == 1)} {most}.{fix}", extra={"shown": True})


def forces_solving(settings: Any) -> bool:
    return settings.forceall or "solve" in (settings.forcerun or ())
