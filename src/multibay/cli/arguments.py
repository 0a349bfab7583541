"""Arguments that the planner's commands share."""

from pathlib import Path
from typing import Annotated

import typer

from multibay.cli.terminal import announce_compilation, remark
from multibay.problem.instance import Instance, whole_percent
from multibay.problem.layout import Layout
from multibay.support.errors import InputError

InstanceFile = Annotated[Path, typer.Argument(metavar="INSTANCE", help="The plant, as a YAML or JSON file.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object, and nothing else, on standard output.")]
Baseline = Annotated[Path | None, typer.Option(metavar="LAYOUT", help="The present layout: a record or a table.")]
MaxMoves = Annotated[int | None, typer.Option(metavar="N", help="At most N departments move from the baseline.")]
MoveCost = Annotated[float | None, typer.Option(metavar="C", help="The price of a move, in the units of the cost.")]


def baseline_in(path: Path, instance: Instance, flexibility: int) -> Layout:
    from multibay.formats.layout import read_baseline
    from multibay.solving.saving import broken_rules

    layout, notes = read_baseline(path, instance, flexibility)
    for note in notes:
        remark(note)
    if broken := broken_rules(instance.with_flexibility(flexibility), layout):
        more = f" (and {len(broken) - 1} more)" if len(broken) > 1 else ""
        remark(f"warning: the baseline {path} breaks the rule `{broken[0].rule}`{more}: {broken[0].message}")
    return layout


def caps_of(text: str) -> list[int]:
    caps = text.replace(",", " ").split()
    if not caps or not all(cap.isascii() and cap.isdigit() and len(cap) < 10 for cap in caps):
        raise InputError(f"--moves: write whole numbers of at least 0, as in 0,1,2,5,10, not {text!r}.")
    return list(map(int, caps))


def layout_in(path: Path, instance: Instance, flexibility: int | None) -> tuple[Layout, int]:
    """As `read_layout`, but it says so if placing a table's bays takes a compilation."""
    from multibay.formats.layout import read_layout

    if path.suffix == ".json":  # has positions, so numba need not even load
        return read_layout(path, instance, flexibility)
    from multibay.solving.supervisor import announcing_compilation

    with announcing_compilation(announce_compilation):
        return read_layout(path, instance, flexibility)


def refuse_to_replace(path: Path, first_words: str) -> None:
    """A command may replace only a file that it wrote itself, which it knows by the comment on its first line."""
    if path.is_file() and path.stat().st_size:
        with path.open("rb") as file:
            if not file.readline(200).startswith(f"# {first_words}".encode()):
                raise InputError(f"{path} is already there, and this command did not write it. Give another to --out.")


def flexibility_of(text: str) -> int:
    """A whole percent, with or without its sign."""
    try:
        value = float(text.strip().removesuffix("%").replace(",", "."))
    except ValueError:
        raise InputError(f"flexibility must be a whole percent from 0 to 99, not {text!r}.") from None
    return whole_percent(int(value) if value.is_integer() else value)
