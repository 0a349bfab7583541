"""multibay report."""

from pathlib import Path
from typing import Annotated

import typer

from multibay.cli.terminal import remark, say


def report(
    folders: Annotated[
        list[Path], typer.Argument(help="A results folder such as results/default, or several to merge.")
    ],
    out: Annotated[
        Path | None,
        typer.Option(metavar="FOLDER", help="Write the report and a copy of the records here. Needed for a merge."),
    ] = None,
) -> None:
    """Build the tables, figures and report from the records of one or more results folders."""
    from multibay.report.build import build_report

    built = build_report(*folders, out=out)
    for warning in built.warnings:
        remark(f"warning: {warning}")
    remark(built.headline)
    say(str(built.path))
