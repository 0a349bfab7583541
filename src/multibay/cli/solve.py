"""multibay solve"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from typer import Option

from multibay.cli.arguments import AsJson, InstanceFile, flexibility_of, layout_in
from multibay.cli.terminal import Progress, announce_compilation, output_diverted, remark, say, say_json
from multibay.methods.registry import METHODS
from multibay.problem.checker import check
from multibay.problem.instance import Instance
from multibay.problem.layout import Layout
from multibay.solving.startup import load_numba_quickly
from multibay.support.errors import InputError

if TYPE_CHECKING:
    from multibay.formats.record import Record

_ANOTHER_PLANT = {"unknown", "missing", "repeated"}

_METHODS_HELP = " ".join(f"{name}: {method.summary}." for name, method in METHODS.items())


def solve(
    instance_file: InstanceFile,
    method: Annotated[str, Option(metavar="M", help=_METHODS_HELP)] = "auto",
    flexibility: Annotated[str, Option(metavar="P", help="The whole percent by which bays may narrow or widen.")] = "0",
    seed: Annotated[int, Option(metavar="S", help="The seed of the random choices.")] = 1,
    time_limit: Annotated[str | None, Option(metavar="T", help="Seconds, or with a unit: 90s, 10m, 24h.")] = None,
    memory_limit: Annotated[str | None, Option(metavar="SIZE", help="With a unit: 500MB, 8GB.")] = None,
    threads: Annotated[int | None, Option(metavar="N", help="Default: every core for auto, else 1.")] = None,
    iterations: Annotated[
        int | None, Option(metavar="N", help="Stop search by count, for a repeatable result.")
    ] = None,
    stop: Annotated[str | None, Option(metavar="RULE", help="The stopping rule of tabu. Default: 500n.")] = None,
    solver: Annotated[str | None, Option(metavar="NAME", help="highs (default), cbc, cplex, gurobi or scip.")] = None,
    warm_start: Annotated[bool, Option("--warm-start", help="Start milp from a layout found by search.")] = False,
    write_model: Annotated[Path | None, Option(metavar="FILE", help="Save the MILP as a .lp or .mps file.")] = None,
    baseline: Annotated[Path | None, Option(metavar="LAYOUT", help="The present layout: a record or a table.")] = None,
    out: Annotated[Path | None, Option(metavar="DIR", help="Write the record, drawings, DXF and workbook.")] = None,
    as_json: AsJson = False,
) -> None:
    """Lay out a plant.

    Ctrl-C keeps the best layout so far. Exit status: 0 with a layout, 1 without one, 2 for wrong input.
    """
    from multibay.cli.folder import prepare_folder
    from multibay.formats.instance import read

    percent = flexibility_of(flexibility)
    options = {
        "seed": seed,
        "time_limit": time_limit,
        "memory_limit": memory_limit,
        "threads": threads,
        "iterations": iterations,
        "stop": stop,
        "solver": solver,
        "warm_start": warm_start,
        "write_model": write_model,
    }
    _check_options(method, options)
    instance = read(instance_file)
    load_numba_quickly()
    present = _present_layout(baseline, instance, percent) if baseline else None
    if out:
        prepare_folder(out, keep=baseline)
    record = _solved(instance, method, percent, present, options)
    _hand_over(record, instance, out, as_json)
    if baseline and not present:
        remark(f"warning: no saving is stated, since {baseline} is not a valid layout.")
    raise typer.Exit(0 if record.layout else 1)


def _check_options(method: str, options: dict[str, Any]) -> None:
    """Refuse a wrong option before any file is touched, and under the name that the user typed."""
    from multibay.solving.options import checked_options

    try:
        checked_options(method, options)
    except InputError as error:
        name, _, fault = str(error).partition(":")
        raise InputError(f"--{name.replace('_', '-')}:{fault}") if name in options else error from None


def _present_layout(path: Path, instance: Instance, flexibility: int) -> Layout | None:
    """A real plant may break the model's rules, which need not stop the search for a new layout."""
    layout, _ = layout_in(path, instance, flexibility)
    verdict = check(instance, layout, flexibility)
    if verdict.valid:
        return layout
    if any(broken.rule in _ANOTHER_PLANT for broken in verdict.violations):
        raise InputError(f"{path}: a baseline must place each department of the plant once, but this one is {verdict}")
    remark(
        f"warning: at flexibility {flexibility}% the baseline {path} is {verdict}\n"
        "Solving without it. To get the saving, mend it, raise --flexibility, or enlarge the instance's floor."
    )
    return None


def _solved(
    instance: Instance, method: str, flexibility: int, present: Layout | None, options: dict[str, Any]
) -> "Record":
    from multibay.solving.baseline import against_baseline
    from multibay.solving.supervisor import solve_supervised

    progress = Progress()
    with output_diverted():
        try:
            record = solve_supervised(
                instance,
                method,
                flexibility,
                on_tick=progress.show,
                on_compile=announce_compilation,
                start=present,
                **options,
            )
        finally:
            progress.clear()
    return against_baseline(record, instance, present) if present else record


def _hand_over(record: "Record", instance: Instance, out: Path | None, as_json: bool) -> None:
    """The record is saved first and drawn last, so that nothing that goes wrong later can lose it."""
    from multibay.cli.folder import RECORD_FILE, write_plan, written_line
    from multibay.drawing.plan import Plan
    from multibay.drawing.summary import run_summary
    from multibay.formats.record import write_record

    plan, tell = Plan.of_record(record, instance), remark if as_json else say
    try:
        if out:
            write_record(record, out / RECORD_FILE)
    finally:
        if as_json:
            say_json(record.model_dump(mode="json"))
        else:
            say(run_summary(record, plan))
    if instance.notes:
        tell("\n".join(["", *instance.notes]))
    if out:
        tell("\n" + written_line([RECORD_FILE, *write_plan(plan, out)], out))
