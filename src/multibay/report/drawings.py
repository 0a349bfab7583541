"""A drawing of the best layout of each case."""

from collections.abc import Iterator
from dataclasses import dataclass

from multibay.drawing.figures import layout_figure
from multibay.problem.checker import check
from multibay.report.figures.catalogue import data_url
from multibay.report.study import Study
from multibay.support import wording


@dataclass(frozen=True)
class Drawing:
    case: str
    caption: str
    file: str
    image: str | None  # a data URL
    inches: float  # its natural width, so that letters come out at one size in all drawings


def drawings(study: Study) -> Iterator[Drawing]:
    for run in study.runs[study.runs.index.isin(study.results.best)].itertuples():
        record, image, inches = study.results.best[run.Index], None, 0.0
        standing = f"best known {wording.cost(run.best_known)}" if run.excess else "the best known"
        standing = "proven optimal" if run.best_known_proven and run.excess == 0 else standing
        caption = f"Cost {wording.cost(run.cost)}, {standing}; by {run.series}, seed {run.seed}."
        if not (record.plant and record.layout):
            caption += " Its record holds no plant or layout to draw."
        elif not (verdict := check(record.plant, record.layout, record.flexibility)).valid:
            caption += f" Not drawn, since the checker refuses its layout: {verdict.violations[0].message}"
        else:
            figure = layout_figure(record.plant, record.layout)
            image, inches = data_url(figure), figure.get_figwidth()
        yield Drawing(wording.case(run.instance, run.flexibility), caption, run.file, image, inches)
