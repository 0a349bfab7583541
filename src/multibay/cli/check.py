"""multibay check"""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from multibay.cli.arguments import (
    AsJson,
    Baseline,
    InstanceFile,
    MaxMoves,
    MoveCost,
    baseline_in,
    flexibility_of,
    layout_in,
)
from multibay.cli.method_arguments import named_as_flags
from multibay.cli.terminal import remark, say, say_json
from multibay.problem import checker


def check(
    instance_file: InstanceFile,
    layout_file: Annotated[Path, Argument(metavar="LAYOUT", help="A record, a bare layout, or a CSV or xlsx table.")],
    flexibility: Annotated[
        str | None, Option(metavar="P", help="A whole percent. Default: the file's own, or 0.")
    ] = None,
    baseline: Baseline = None,
    max_moves: MaxMoves = None,
    move_cost: MoveCost = None,
    out: Annotated[
        Path | None, Option(metavar="DIR", help="Write a valid layout's drawings, page, DXF and workbook.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Cost a layout, or name each rule that it breaks. With --baseline, also give its saving and its moves.

    Exit status: 0 if it is valid, 1 if it breaks a rule, 2 for wrong input.
    """
    from multibay.drawing.folder import RECORD_FILE, prepare_folder, write_plan, written_line
    from multibay.drawing.plan import Plan
    from multibay.drawing.summary import layout_lines, saving_lines
    from multibay.formats.instance import read
    from multibay.solving.saving import labelled, saving_of, with_relocation

    given = None if flexibility is None else flexibility_of(flexibility)
    instance = read(instance_file)
    layout, percent = layout_in(layout_file, instance, given)
    present = baseline_in(baseline, instance, percent) if baseline else None
    with named_as_flags("max_moves", "move_cost"):
        instance = with_relocation(instance, present, max_moves, move_cost)
    verdict, plan = checker.check(instance, layout, percent), None
    if verdict.cost is not None:
        layout = labelled(layout, present) if present else layout
        saving = saving_of(instance.with_flexibility(percent), layout, present) if present else None
        plan = Plan(instance, layout, percent, verdict.cost, saving=saving)
    if plan and out:
        prepare_folder(out, keep=baseline)
    if as_json:
        inside = verdict.travel.inside if verdict.travel else None
        compared = {"baseline": plan.saving.model_dump(mode="json")} if plan and plan.saving else {}
        say_json(
            {"valid": verdict.valid, "flexibility": percent, "within_bay_cost": inside, **asdict(verdict), **compared}
        )
    else:
        details = [*layout_lines(plan, "in the order given"), *saving_lines(plan)] if plan else []
        say("\n".join([f"{layout_file} at flexibility {percent}%: {verdict}", *details]))
    tell = remark if as_json else say
    if instance.notes:
        tell("\n".join(["", *instance.notes]))
    if plan and out:
        tell("\n" + written_line(write_plan(plan, out), out))
        if (record := out / RECORD_FILE).is_file() and not record.samefile(layout_file):
            remark(f"warning: {record} is left from an earlier solve, and is not the record of these files.")
    raise typer.Exit(0 if plan else 1)
