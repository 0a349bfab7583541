"""multibay draw"""

import math
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Argument, Option

from multibay.cli.terminal import remark, say
from multibay.problem.checker import check
from multibay.support.errors import InputError

if TYPE_CHECKING:
    from multibay.drawing.plan import Plan


def draw(
    record_file: Annotated[Path, Argument(metavar="RECORD", help="The record of a run.")],
    instance_file: Annotated[
        Path | None, Option("--instance", metavar="FILE", help="The plant, for a record that does not hold it.")
    ] = None,
    out: Annotated[
        Path | None, Option(metavar="DIR", help="Where the files go. Default: a folder here, named after the record.")
    ] = None,
) -> None:
    """Draw a record's layout as SVG, PNG and DXF, with its workbook.

    Exit status: 0 if it was drawn, 1 if the record has no valid layout, 2 for wrong input.
    """
    from multibay.cli.folder import prepare_folder, write_plan, written_line
    from multibay.drawing.plan import Plan
    from multibay.formats.instance import read
    from multibay.formats.record import read_record

    record = read_record(record_file)
    if record.layout is None:
        remark(f"{record_file} has no layout to draw: its status is {record.status}.")
        raise typer.Exit(1)
    instance = read(instance_file) if instance_file else record.plant
    if instance is None:
        raise InputError(f"{record_file}: this record does not hold its plant. Name the plant's file with --instance.")
    verdict = check(instance, record.layout, record.flexibility)
    if verdict.cost is None:
        remark(f"{record_file}: its layout is {verdict}")
        raise typer.Exit(1)
    plan = Plan.of_record(record, instance)
    if not (plan and record.instance_hash in (None, instance.digest) and math.isclose(plan.cost, verdict.cost)):
        remark(
            f"warning: {record_file} does not match this plant, so the drawing has a fresh cost and claims no proof."
        )
        plan = Plan(instance, record.layout, record.flexibility, verdict.cost)
    folder = out or Path(f"{record_file.stem}-drawing")
    prepare_folder(folder)
    say(f"{plan.headline}\n{written_line(write_plan(_with_valid_baseline(plan), folder), folder)}")


def _with_valid_baseline(plan: "Plan") -> "Plan":
    if plan.saving and not (verdict := check(plan.instance, plan.saving.layout, plan.flexibility)).valid:
        remark(f"warning: the record's baseline is left out, since it is {verdict}")
        return replace(plan, saving=None)
    return plan
