"""From results folders to the files that people read."""

import os
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from multibay.support.errors import InputError
from multibay.support.wording import counted

if TYPE_CHECKING:
    from multibay.results.study import Study

PARTS = ("summary", "html")


@dataclass(frozen=True)
class Report:
    """A report that has been written. It prints as its headline and its path.

    Args:
        path: The file `report.html`. The tables and figures lie beside it.
        headline: Who won, by how much and how surely, a sentence or two a line.
        warnings: What makes the report incomplete or its runs hard to compare.
    """

    path: Path
    headline: str
    warnings: tuple[str, ...]

    def __str__(self) -> str:
        return f"{self.headline}\n{self.path}"


def build_report(
    folder: str | os.PathLike[str], *more: str | os.PathLike[str], out: str | os.PathLike[str] | None = None
) -> Report:
    """Check the records of results folders, and write their tables, figures and `report.html`. Nothing is solved.

    Args:
        folder: A results folder, such as `results/default`.
        *more: Further folders to merge with it. They need `out`.
        out: A new folder for the report and a copy of all that it rests on. An earlier merge there is replaced.
            Without it, the report is written into `folder`.
    """
    # pandas loads only now, so that `import multibay` stays quick.
    from multibay.results.merging import merge
    from multibay.results.study import read_study

    folders = [Path(each) for each in (folder, *more)]
    target = folders[0] if out is None else Path(out)
    if more and out is None:
        raise InputError("a report of several folders needs a folder of its own. Name one, as in --out merged.")
    with _writing(target):
        if more or target.resolve() != folders[0].resolve():
            merge(folders, target)
        warnings = _write(read_study(target), target, PARTS)
        return Report(target / "report.html", (target / "headline.txt").read_text("utf-8").strip(), tuple(warnings))


def build(folder: Path, parts: Collection[str] = PARTS) -> list[str]:
    """A step of the workflow: write the tables, the page with its figures, or both. Returns the warnings."""
    from multibay.results.study import read_study

    with _writing(folder):
        return _write(read_study(folder), folder, parts)


def _write(study: "Study", folder: Path, parts: Collection[str]) -> list[str]:
    if "summary" in parts:
        from multibay.report.files import write_summary

        write_summary(study, folder)
    if "html" in parts:
        # The tables alone should not wait for seaborn to load.
        from multibay.report.page import write_page

        write_page(study, folder)
    counts = {
        "in contradiction with a layout or a proof": int((study.runs.error != "").sum()),
        "missing or unreadable": len(study.results.unreadable),
    }
    found = [f"{counted(n, 'record')} {what}: see {folder / 'summary.md'}." for what, n in counts.items() if n]
    return found + study.warnings


@contextmanager
def _writing(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        cure = "Name a writable folder with --out."
        raise InputError(f"{error.filename or folder} cannot be written: {error.strerror}. {cure}") from None
