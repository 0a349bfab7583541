"""The effect of each option that varies, as a table."""

from multibay.report.grid import Cell, Column, Grid, cells, text_columns
from multibay.report.headline import p_value
from multibay.results.significance import LEVEL
from multibay.results.study import Study
from multibay.support import wording

_NOTE = (
    "The values of an option are compared only where they all ran on one case with the same other options, and "
    "stopping rules only where no run was cut short. Bold is the value with the least mean gap to the best known cost. "
    f"p, uncorrected, is from a permutation test against that value; from {LEVEL} up, the data cannot decide."
)


def effect_grids(study: Study) -> list[Grid]:
    rows = [
        cells(
            [
                f"{row.label}: {row.option}",
                Cell(row.value, best=row.best),
                row.cases,
                wording.percent(row.mean_primal_gap),
                f"{row.reached}/{row.runs}",
                wording.seconds(row.mean_seconds),
                p_value(row.p),
            ]
        )
        for row in study.effects.itertuples()
    ]
    measures = map(Column, ["Common cases", "Mean gap %", "Hits", "Mean time, s", "p"])
    return [Grid("The effect of each option", _NOTE, [*text_columns("Option", "Value"), *measures], rows)] * bool(rows)
