"""multibay check"""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from multibay.cli.arguments import AsJson, InstanceFile, flexibility_of, layout_in
from multibay.cli.terminal import remark, say, say_json
from multibay.problem import checker
from multibay.problem.cost import within_bay_cost


def check(
    instance_file: InstanceFile,
    layout_file: Annotated[Path, Argument(metavar="LAYOUT", help="A record, a bare layout, or a CSV or xlsx table.")],
    flexibility: Annotated[
        str | None, Option(metavar="P", help="A whole percent. Default: the file's own, or 0.")
    ] = None,
    out: Annotated[
        Path | None, Option(metavar="DIR", help="Write a valid layout's drawings, DXF and workbook.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Cost a layout, or name each rule that it breaks.

    Exit status: 0 if it is valid, 1 if it breaks a rule, 2 for wrong input.
    """
    from multibay.cli.folder import RECORD_FILE, prepare_folder, write_plan, written_line
    from multibay.drawing.plan import Plan
    from multibay.drawing.summary import layout_lines
    from multibay.formats.instance import read

    given = None if flexibility is None else flexibility_of(flexibility)
    instance = read(instance_file)
    layout, percent = layout_in(layout_file, instance, given)
    verdict = checker.check(instance, layout, percent)
    plan = None if verdict.cost is None else Plan(instance, layout, percent, verdict.cost)
    if plan and out:
        prepare_folder(out)
    if as_json:
        inside = within_bay_cost(instance, layout) if plan else None
        say_json({"valid": verdict.valid, "flexibility": percent, "within_bay_cost": inside, **asdict(verdict)})
    else:
        details = layout_lines(plan, "in the order given") if plan else []
        say("\n".join([f"{layout_file} at flexibility {percent}%: {verdict}", *details]))
    tell = remark if as_json else say
    if instance.notes:
        tell("\n".join(["", *instance.notes]))
    if plan and out:
        tell("\n" + written_line(write_plan(plan, out), out))
        if (record := out / RECORD_FILE).is_file() and not record.samefile(layout_file):
            remark(f"warning: {record} is left from an earlier solve, and is not the record of these files.")
    raise typer.Exit(0 if plan else 1)
