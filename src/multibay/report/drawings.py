"""A drawing of the best layout of each case."""

from collections.abc import Iterator
from dataclasses import dataclass

from multibay.drawing.figures import layout_figure
from multibay.report.figures.catalogue import data_url
from multibay.results.study import Study
from multibay.support import wording


@dataclass(frozen=True)
class Drawing:
    case: str
    caption: str
    file: str
    image: str  # a data URL
    inches: float  # its natural width, so that letters come out at one size in all drawings


def drawings(study: Study) -> Iterator[Drawing]:
    for run in study.runs[study.runs.index.isin(study.results.best)].itertuples():
        record = study.results.best[run.Index]
        standing = f"best known {wording.cost(run.best_known)}" if run.excess else "the best known"
        standing = "proven optimal" if run.best_known_proven and run.excess == 0 else standing
        caption = f"Cost {wording.cost(run.cost)}, {standing}; by {run.series}, seed {run.seed}."
        assert record.plant and record.layout
        figure = layout_figure(record.plant, record.layout)
        case = wording.case(run.instance, run.flexibility)
        yield Drawing(case, caption, run.file, data_url(figure), figure.get_figwidth())
