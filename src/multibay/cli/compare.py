"""multibay compare."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from multibay.cli.terminal import say


def compare(
    before: Annotated[Path, typer.Argument(metavar="A", help="The earlier results folder.")],
    after: Annotated[Path, typer.Argument(metavar="B", help="The later results folder.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Show what got better or worse between two experiments."""
    from multibay.results import comparison
    from multibay.results.study import read_study

    result = comparison.compare(read_study(before), read_study(after))
    say(json.dumps(asdict(result)) if as_json else f"A: {before}\nB: {after}\n{result}")
