"""From a results folder to the files that people read."""

from collections.abc import Collection
from pathlib import Path

from multibay.report.files import write_summary
from multibay.report.study import read_study
from multibay.support.errors import InputError
from multibay.support.wording import counted

PARTS = ("summary", "html")


def build(folder: Path, parts: Collection[str] = PARTS) -> list[str]:
    """Write the tables, the page with its figures, or both. Returns what the user must be warned of."""
    study = read_study(folder)
    try:
        if "summary" in parts:
            write_summary(study, folder)
        if "html" in parts:
            # The tables alone should not wait for seaborn to load.
            from multibay.report.page import write_page

            write_page(study, folder)
    except OSError as error:
        raise InputError(
            f"{error.filename or folder} cannot be written: {error.strerror}. Use a writable copy."
        ) from None
    counts = {
        "in contradiction with a proof or a known layout": int((study.runs.error != "").sum()),
        "missing or unreadable": len(study.results.unreadable),
    }
    return [f"{counted(n, 'record')} {what}: see {folder / 'summary.md'}." for what, n in counts.items() if n]
