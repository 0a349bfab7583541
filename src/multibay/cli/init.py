"""multibay init"""

import shlex
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from multibay.cli.terminal import say
from multibay.support.errors import InputError


def init(
    folder: Annotated[Path, Argument(metavar="[DIR]", help="Where to write. Default: here.")] = Path(),
    force: Annotated[bool, Option("--force", help="Replace files of the same names.")] = False,
) -> None:
    """Write a small example plant, with its tables, to start from."""
    from multibay.formats.files import save
    from multibay.support.resources import bundled

    files = sorted(bundled("instances/example").iterdir())
    taken = [str(folder / file.name) for file in files if (folder / file.name).exists()]
    if taken and not force:
        raise InputError(f"{', '.join(taken)}: already there. Name another folder, or pass --force to replace them.")
    for file in files:
        save(folder / file.name, file.read_bytes())
    plant, present, out = (shlex.quote(str(folder / name)) for name in ("plant.yaml", "present.csv", "layout"))
    say(f"Wrote {', '.join(file.name for file in files)} in {folder.resolve()}. Next:")
    say(f"  multibay solve {plant} --baseline {present} --out {out}")
