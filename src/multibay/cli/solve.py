"""multibay solve"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from typer import Option

from multibay.cli.arguments import (
    AsJson,
    Baseline,
    InstanceFile,
    MaxMoves,
    MoveCost,
    baseline_in,
    caps_of,
    flexibility_of,
)
from multibay.cli.method_arguments import (
    METHODS_HELP,
    CommandLine,
    OwnOptions,
    chosen,
    named_as_flags,
    with_method_flags,
)
from multibay.cli.terminal import Progress, announce_compilation, output_diverted, remark, say, say_json
from multibay.problem.instance import Instance
from multibay.solving.startup import load_numba_quickly
from multibay.support.errors import InputError

if TYPE_CHECKING:
    from multibay.formats.record import Record
    from multibay.solving.run import Run

_OF_A_POINT = {"status", "cost", "objective", "bound", "travel", "layout", "baseline", "message"}


@with_method_flags
def solve(
    instance_file: InstanceFile,
    method: Annotated[
        str | None, Option(metavar="M", help=f"{METHODS_HELP} Or your own: FILE.py or FILE.py:function.")
    ] = None,
    flexibility: Annotated[str, Option(metavar="P", help="The whole percent by which bays may narrow or widen.")] = "0",
    seed: Annotated[int, Option(metavar="S", help="The seed of the random choices.")] = 1,
    time_limit: Annotated[str | None, Option(metavar="T", help="Seconds, or with a unit: 90s, 10m, 24h.")] = None,
    memory_limit: Annotated[str | None, Option(metavar="SIZE", help="With a unit: 500MB, 8GB.")] = None,
    threads: Annotated[int | None, Option(metavar="N", help="Default: every core for auto, else 1.")] = None,
    baseline: Baseline = None,
    max_moves: MaxMoves = None,
    move_cost: MoveCost = None,
    moves: Annotated[
        str | None, Option(metavar="N,N,...", help="Solve for each of these caps, and show saving against moves.")
    ] = None,
    rule_costs: Annotated[
        bool, Option("--rule-costs", help="Solve again without each rule, and show what that saves.")
    ] = False,
    out: Annotated[
        Path | None, Option(metavar="DIR", help="Write the record, drawings, page, DXF and workbook.")
    ] = None,
    as_json: AsJson = False,
    option: OwnOptions = None,
    command: CommandLine = None,
    **flags: Any,
) -> None:
    """Lay out a plant.

    Ctrl-C keeps the best layout so far. Exit status: 0 with a layout, 1 without one, 2 for wrong input.
    """
    from multibay.drawing.folder import prepare_folder
    from multibay.formats.instance import read
    from multibay.solving.options import checked_options

    percent, caps = flexibility_of(flexibility), None if moves is None else caps_of(moves)
    if caps and (max_moves is not None or not baseline):
        raise InputError("--moves needs --baseline, and takes the place of --max-moves.")
    flags |= {"time_limit": time_limit, "memory_limit": memory_limit, "threads": threads}
    name, options = chosen(method, command, option, flags)
    with named_as_flags(*flags, "seed", "command", "max_moves", "move_cost"):
        checked_options(name, options | {"seed": seed})
        instance = read(instance_file)
        load_numba_quickly()
        from multibay.solving.planning import Question
        from multibay.solving.supervisor import announcing_compilation

        with output_diverted(), announcing_compilation(announce_compilation):
            present = baseline_in(baseline, instance, percent) if baseline else None
            if out:
                prepare_folder(out, keep=baseline)
            question = Question(_with_progress, instance, name, percent, seed, options, present, move_cost)
            records = question.curve(caps) if caps else [question.answer(max_moves)]
            if rule_costs:
                records[-1].rule_costs = question.rule_costs(records[-1], records[-1].options.get("max_moves"))
    _hand_over(records, instance, out, as_json, is_curve=bool(caps))
    if rule_costs and not instance.all_rules:
        remark(f"warning: {instance_file} has no rules, so there are no costs of rules to show.")
    raise typer.Exit(0 if records[-1].layout else 1)


def _with_progress(run: "Run") -> "Record":
    from multibay.solving.supervisor import supervised

    progress = Progress()
    try:
        return supervised(run, progress.show)
    finally:
        progress.clear()


def _hand_over(records: list["Record"], instance: Instance, out: Path | None, as_json: bool, is_curve: bool) -> None:
    """The record is saved first and drawn last, so that nothing that goes wrong later can lose it."""
    from multibay.drawing.folder import RECORD_FILE, write_curve, write_files, written_line
    from multibay.drawing.plan import Plan
    from multibay.drawing.summary import curve_lines, run_summary
    from multibay.formats.record import write_record

    record, tell = records[-1], remark if as_json else say
    try:
        if out:
            write_record(record, out / RECORD_FILE)
    finally:
        if as_json:
            say_json(record.model_dump(mode="json") | ({"curve": list(map(_point, records))} if is_curve else {}))
        else:
            curve = ["", *curve_lines(records, instance)] if is_curve else []
            say("\n".join([run_summary(record, Plan.of_record(record, instance)), *curve]))
    if instance.notes:
        tell("\n".join(["", *instance.notes]))
    if out:
        written = write_files(record, out, instance) + (write_curve(records, out, instance) if is_curve else [])
        tell("\n" + written_line(written, out))


def _point(record: "Record") -> dict[str, Any]:
    return {"max_moves": record.options["max_moves"], **record.model_dump(mode="json", include=_OF_A_POINT)}
