"""The folder of --out."""

import tempfile
from pathlib import Path

from multibay.cli.terminal import remark
from multibay.drawing.plan import Plan
from multibay.formats.files import write_atomically
from multibay.support.errors import InputError

RECORD_FILE = "record.json"
_PLAN_FILES = ("layout.svg", "layout.png", "layout.dxf", "layout.xlsx", "before-after.svg", "before-after.png")


def prepare_folder(folder: Path, keep: Path | None = None) -> None:
    """Make the folder and try it, before any time is spent on what goes into it. `keep` must not be replaced."""
    if keep and keep.resolve() in [(folder / name).resolve() for name in _PLAN_FILES]:
        raise InputError(f"{keep}: the new layout would replace this file. Give another folder to --out.")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        reason = "it is a file" if isinstance(error, FileExistsError) else str(error.strerror).lower()
        raise InputError(f"{folder}: cannot write to this folder ({reason}). Give another to --out.") from None
    for name in (RECORD_FILE, *_PLAN_FILES):
        if (folder / name).is_dir():
            raise InputError(f"{folder / name}: a folder stands where this file must go. Give another to --out.")


def write_plan(plan: Plan | None, folder: Path) -> list[str]:
    """Write a plan's files and return their names. Those of an earlier plan go, lest they pass for this one's."""
    written = _write_files(plan, folder) if plan else []
    for name in _PLAN_FILES:
        if name not in written:
            (folder / name).unlink(missing_ok=True)
    return written


def written_line(names: list[str], folder: Path) -> str:
    return f"Written to {folder}: {', '.join(names)}"


def _write_files(plan: Plan, folder: Path) -> list[str]:
    # matplotlib takes longer to import than a small plant takes to solve.
    from multibay.drawing.files import plan_files
    from multibay.drawing.fonts import missing_characters

    if missing := missing_characters([plan.instance.name, *plan.instance.departments]):
        remark(
            f"warning: no font here has {missing[:12]}, so the PNG shows boxes for such letters. Install a Noto font "
            "for their script (fonts-noto-cjk or fonts-noto-core on Debian), and run multibay draw."
        )
    names = []
    for name, content in plan_files(plan):
        write_atomically(folder / name, content)
        names.append(name)
    return names
