"""multibay status: how far an experiment is."""

from pathlib import Path
from typing import Annotated

import typer

from multibay.cli.terminal import say
from multibay.support import wording

_MOST_LISTED = 10


def status(
    folder: Annotated[
        Path | None, typer.Argument(help="A results folder. By default, that of the experiment started last.")
    ] = None,
) -> None:
    """Show an experiment's runs that are done, running and left, and the best cost of each case so far."""
    from rich.console import Console
    from rich.table import Column, Table

    from multibay.experiment.status import experiment_status, is_proven

    found = experiment_status(folder)
    say(str(found))
    running = [f"running for {wording.duration(max(1, round(age)))}: {run}" for run, age in found.running.items()]
    failed = [f"failed: {run}: {wording.shortened(why, 200)}" for run, why in found.failed.items()]
    for lines in (running, failed):
        for line in lines[:_MOST_LISTED]:
            say(line)
        if len(lines) > _MOST_LISTED:
            say(f"and {len(lines) - _MOST_LISTED:,} more")
    if not found.best:
        return
    numbers = (Column(title, justify="right") for title in ("flexibility", "best cost"))
    table = Table("instance", *numbers, "found by", "proven optimal", box=None, pad_edge=False)
    for (instance, flexibility), record in sorted(found.best.items()):
        cost, proven = wording.number(record.cost or 0.0), "yes" if is_proven(record) else "no"
        table.add_row(wording.printable(instance), f"{flexibility}%", cost, record.label or record.method, proven)
    console = Console(markup=False, emoji=False, highlight=False, width=1000)
    with console.capture() as text:
        console.print(table)
    say("\n" + "\n".join(line.rstrip() for line in text.get().splitlines()))
