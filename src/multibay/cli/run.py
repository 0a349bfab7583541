"""multibay run: the workflow, from any folder."""

import os
from typing import Annotated

import typer

from multibay.experiment.running import SHOW_FLAG, workflow_command
from multibay.support.errors import InputError


def run(
    context: typer.Context,
    show_snakemake: Annotated[
        bool, typer.Option(SHOW_FLAG, help="Show Snakemake's own output in place of the progress bar.")
    ] = False,
) -> None:
    """Run or resume an experiment in this folder, and write its report under results/.

    Every other argument goes to Snakemake: --cores 2, --dry-run, --configfile config/paper.yaml, --config cap=5m.
    Configs, profiles and instances that this folder lacks are taken from those that come with multibay.
    """
    if context.args and context.args[0].endswith((".yaml", ".yml")):
        raise InputError(f"{context.args[0]}: name a config with its flag: multibay run --configfile {context.args[0]}")
    command, environment = workflow_command([*context.args, *[SHOW_FLAG] * show_snakemake])
    # Taking over this process lets signals reach Snakemake as they would without multibay.
    os.execve(command[0], command, environment)
