"""multibay init"""

import shlex
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from multibay.cli.terminal import say
from multibay.support.errors import InputError

_TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")


def init(
    paths: Annotated[list[Path] | None, Argument(metavar="[DIR]", help="Where to write. Default: here.")] = None,
    tables: Annotated[
        list[Path] | None,
        Option("--from", metavar="FILE...", help="Your own tables of departments and flows: CSV, xlsx, xls or ods."),
    ] = None,
    force: Annotated[bool, Option("--force", help="Replace files of the same names.")] = False,
) -> None:
    """Write a plant.yaml for your own tables, or a small example plant to start from."""
    # An option takes one value, so the files after the first arrive as arguments.
    more = [path for path in paths or () if tables and (path.is_file() or path.suffix.lower() in _TABLES)]
    folder, *others = [path for path in paths or () if path not in more] or [Path()]
    if others:
        raise InputError(f"name one folder, not {folder} and {others[0]}. Tables follow --from.")
    if tables:
        _describe([*tables, *more], folder, force)
    elif folder.is_file():
        raise InputError(f"{folder} is a file, not a folder. To start from this table, write --from before it.")
    else:
        _copy_example(folder, force)


def _refuse_to_replace(files: list[Path], force: bool) -> None:
    if (taken := [str(file) for file in files if file.exists()]) and not force:
        raise InputError(f"{', '.join(taken)}: already there. Name another folder, or pass --force to replace them.")


def _describe(tables: list[Path], folder: Path, force: bool) -> None:
    from multibay.formats.starter import init_from

    _refuse_to_replace([path := folder / "plant.yaml"], force)
    plant = init_from(tables, path)
    floor = f"{plant.length:g} long and {plant.depth:g} deep on both sides, with bays {plant.max_width:g} wide"
    say("\n".join([*plant.notes, "", f"Wrote {path}. Its floor is a guess: {floor}. Put in your own, then run:"]))
    say(f"  multibay solve {shlex.quote(str(path))} --out {shlex.quote(str(folder / 'layout'))}")


def _copy_example(folder: Path, force: bool) -> None:
    from multibay.formats.files import save
    from multibay.support.resources import bundled

    files = sorted(bundled("instances/example").iterdir())
    _refuse_to_replace([folder / file.name for file in files], force)
    for file in files:
        save(folder / file.name, file.read_bytes())
    plant, present, out = (shlex.quote(str(folder / name)) for name in ("plant.yaml", "present.csv", "layout"))
    say(f"Wrote {', '.join(file.name for file in files)} in {folder.resolve()}. Next:")
    say(f"  multibay solve {plant} --baseline {present} --out {out}")
