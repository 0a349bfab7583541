"""multibay draw"""

from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from multibay.cli.terminal import remark, say
from multibay.support.errors import InputError


def draw(
    record_file: Annotated[Path, Argument(metavar="RECORD", help="The record of a run.")],
    instance_file: Annotated[
        Path | None, Option("--instance", metavar="FILE", help="The plant, for a record that does not hold it.")
    ] = None,
    out: Annotated[
        Path | None, Option(metavar="DIR", help="Where the files go. Default: a folder here, named after the record.")
    ] = None,
) -> None:
    """Draw a record's layout as an HTML page, SVG, PNG and DXF, with its workbook.

    Exit status: 0 if it was drawn, 1 if the record has no valid layout, 2 for wrong input.
    """
    from multibay.drawing.folder import prepare_folder, write_plan, written_line
    from multibay.drawing.stored import InvalidLayoutError, checked_plan
    from multibay.formats.instance import read
    from multibay.formats.record import read_record

    record = read_record(record_file)
    instance = read(instance_file) if instance_file else None
    try:
        plan = checked_plan(record, instance)
    except InvalidLayoutError as error:
        remark(f"{record_file}: {error}")
        raise typer.Exit(1) from None
    except InputError as error:
        raise InputError(f"{record_file}: {error}") from None
    if plan is None:
        remark(f"{record_file} has no layout to draw: its status is {record.status}.")
        raise typer.Exit(1)
    folder = out or Path(f"{record_file.stem}-drawing")
    prepare_folder(folder)
    say(f"{plan.headline}\n{written_line(write_plan(plan, folder), folder)}")
