"""multibay best-known."""

from pathlib import Path
from typing import Annotated

import typer

from multibay.cli.terminal import say


def best_known(
    results: Annotated[list[Path], typer.Argument(help="Results folders, or single records.")],
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Say what would change, and write nothing.")] = False,
) -> None:
    """Check results, and add them to the best known costs.

    The table is instances/best-known.csv under the present folder. It begins as a copy of multibay's own.
    """
    from multibay.results.best_known import TABLE, read_best_known, write_best_known
    from multibay.results.improving import improved

    table, changes = improved(read_best_known(), results)
    if changes and not dry_run:
        write_best_known(table, TABLE)
    for change in changes:
        say(str(change))
    say(f"{TABLE}: {len(changes)} of {len(table)} rows {'would change' if dry_run else 'changed'}.")
