"""The tables of an experiment, as files in its folder."""

from pathlib import Path

import pandas as pd

from multibay.formats.files import save
from multibay.report import latex, markdown
from multibay.report.benchmark import benchmark_grids
from multibay.report.effects import effect_grids
from multibay.report.headline import headline, ranking_grids
from multibay.report.table_one import LEGEND, panels
from multibay.report.troubles import error_grids, trouble_grids
from multibay.results.frame import run_table
from multibay.results.references import keep_references
from multibay.results.study import Study
from multibay.support.wording import printable

_FORMULA = r"^(?=\s*[=+\-@]|[\t\r])"


def write_summary(study: Study, folder: Path) -> None:
    keep_references(study.references, folder)
    write_csv(run_table(study), folder / "runs.csv")
    write_csv(study.summary, folder / "summary.csv")
    sentences = headline(study)
    save(folder / "headline.txt", "".join(f"{printable(line)}\n" for line in sentences).encode())
    lead = [" ".join(sentences), *(f"Warning: {warning}" for warning in study.warnings), LEGEND]
    sections = (error_grids, ranking_grids, panels, effect_grids, benchmark_grids, trouble_grids)
    grids = [grid for section in sections for grid in section(study)]
    for suffix, style in (("md", markdown), ("tex", latex)):
        text = style.document(f"Experiment {study.results.name}", lead, grids)
        save(folder / f"summary.{suffix}", text.encode())


def write_csv(table: pd.DataFrame, path: Path) -> None:
    """Text that a spreadsheet would run as a formula gets an apostrophe before it."""
    texts = table.select_dtypes(exclude=["number", "bool"]).astype("string")
    guarded = table.assign(**{name: texts[name].str.replace(_FORMULA, "'", regex=True) for name in texts})
    save(path, guarded.to_csv(index=False, float_format="%.12g", lineterminator="\n").encode())
