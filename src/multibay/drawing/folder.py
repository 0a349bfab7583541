"""The folder of `--out`. The modules that draw are imported late: that takes longer than solving a small plant."""

import logging
import os
import re
import tempfile
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from multibay.drawing.curve import Point, curve_csv, points_of
from multibay.drawing.plan import Plan
from multibay.drawing.stored import checked_plan
from multibay.formats.files import write_atomically
from multibay.formats.record import Record, write_record
from multibay.problem.instance import Instance
from multibay.support.errors import InputError

RECORD_FILE = "record.json"
_PLAN_FILES = (
    "layout.html",
    "layout.svg",
    "layout.png",
    "layout.dxf",
    "layout.xlsx",
    "before-after.svg",
    "before-after.png",
)
_CURVE_FILES = ("curve.csv", "curve.svg", "curve.png")
_ALL_FILES = (RECORD_FILE, *_PLAN_FILES, *_CURVE_FILES)
_POINT_FOLDER = re.compile(r"moves-(\d+|any)")
_log = logging.getLogger(__name__)


def prepare_folder(folder: Path, keep: Path | None = None) -> None:
    """Make the folder and try it, before any time is spent on what goes into it. `keep` must not be replaced."""
    ours = [place / name for place in (folder, *_point_folders(folder)) for name in (*_PLAN_FILES, *_CURVE_FILES)]
    if keep and keep.resolve() in map(Path.resolve, ours):
        raise InputError(f"{keep}: the new layout would replace this file. Give another folder to --out.")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        reason = "it is a file" if isinstance(error, FileExistsError) else str(error.strerror).lower()
        raise InputError(f"{folder}: cannot write to this folder ({reason}). Give another to --out.") from None
    for name in _ALL_FILES:
        if (folder / name).is_dir():
            raise InputError(f"{folder / name}: a folder stands where this file must go. Give another to --out.")


def write_files(record: Record, folder: str | os.PathLike[str], instance: Instance | None = None) -> list[str]:
    """Write what `multibay solve --out` writes: the record, an HTML page, the drawings, a DXF file and a workbook.

    A record without a layout is written alone. Warnings go to `logging`.

    Args:
        record: The result of `solve`, or of `read_record`.
        folder: Where the files go. It is made if need be, and the files of an earlier layout in it are replaced.
        instance: The plant, for a record that does not hold it.

    Returns:
        The names of the files.
    """
    folder = Path(folder)
    prepare_folder(folder)
    write_record(record, folder / RECORD_FILE)  # first, so that nothing that goes wrong later can lose it
    if "max_moves" not in record.options and _point_folders(folder):
        _log.warning("%s: the curve and its moves-N folders are left from an earlier solve.", folder)
    return [RECORD_FILE, *write_plan(checked_plan(record, instance), folder)]


def write_plan(plan: Plan | None, folder: Path) -> list[str]:
    """Write a plan's files and return their names. Those of an earlier plan go, lest they pass for this one's."""
    if plan is None:
        return _replace(folder, _PLAN_FILES, [])
    from multibay.drawing.files import plan_files
    from multibay.drawing.fonts import missing_characters

    if missing := missing_characters([plan.instance.name, *plan.instance.departments, *plan.after.labels]):
        _log.warning(
            "no font here has %s, so the PNG shows boxes for such letters. Install a Noto font for their script "
            "(fonts-noto-cjk or fonts-noto-core on Debian), and run multibay draw.",
            missing[:12],
        )
    return _replace(folder, _PLAN_FILES, plan_files(plan))


def write_curve(
    records: Sequence[Record], folder: str | os.PathLike[str], instance: Instance | None = None
) -> list[str]:
    """Write what `multibay solve --moves --out` writes: saving against moves, and a subfolder for each cap.

    Args:
        records: One run for each cap on moves, in rising order of the caps.
        folder: Where the files go. It is made if need be.
        instance: The plant, for records that do not hold it.

    Returns:
        The names of the files and subfolders.
    """
    folder, points = Path(folder), points_of(records, instance)
    prepare_folder(folder)
    for point in points:
        write_record(point.record, folder / point.folder / RECORD_FILE)
    for stale in set(_point_folders(folder)) - {folder / point.folder for point in points}:
        _log.warning("%s is left from an earlier solve, and is no point of this curve.", stale)
    names = _replace(folder, _CURVE_FILES, _curve_files(points))
    for point in points:
        write_plan(point.plan, folder / point.folder)
    return [*names, *(f"{point.folder}/" for point in points)]


def written_line(names: list[str], folder: Path) -> str:
    return f"Written to {folder}: {', '.join(names)}"


def _curve_files(points: list[Point]) -> Iterable[tuple[str, bytes]]:
    from multibay.drawing.curve_figure import curve_figure
    from multibay.drawing.images import png_of, svg_of

    yield "curve.csv", curve_csv(points)
    if any(point.plan and point.plan.saving for point in points):
        figure = curve_figure(points)
        yield "curve.svg", svg_of(figure)
        yield "curve.png", png_of(figure)


def _replace(folder: Path, earlier: Iterable[str], files: Iterable[tuple[str, bytes]]) -> list[str]:
    names = []
    for name, content in files:
        write_atomically(folder / name, content)
        names.append(name)
    for name in set(earlier) - set(names):
        (folder / name).unlink(missing_ok=True)
    return names


def _point_folders(folder: Path) -> list[Path]:
    with suppress(OSError):
        return [path for path in folder.iterdir() if _POINT_FOLDER.fullmatch(path.name) and path.is_dir()]
    return []
