"""The report as one HTML file that needs nothing else."""

import itertools
from pathlib import Path

import yaml

from multibay.drawing.fonts import korean_font_face
from multibay.drawing.templating import templates_of
from multibay.formats.files import save
from multibay.report.benchmark import benchmark_grids
from multibay.report.budgets import environment_grid
from multibay.report.drawings import drawings
from multibay.report.effects import effect_grids
from multibay.report.figures.catalogue import CHARTS, write_figures
from multibay.report.findings import findings, scope
from multibay.report.headline import headline, ranking_grids
from multibay.report.paper_table import PAPER_TABLE
from multibay.report.statistics import statistics
from multibay.report.table_one import LEGEND, panels
from multibay.report.troubles import error_grids, trouble_grids
from multibay.results.claims import claims
from multibay.results.study import PAPER_MILP, Study
from multibay.version import __version__


def write_page(study: Study, folder: Path) -> None:
    templates = templates_of("multibay.report")
    (folder / "figures").mkdir(exist_ok=True)
    figures = write_figures(study, folder / "figures")
    page = templates.get_template("report.html").render(
        name=study.results.name,
        version=__version__,
        scope=scope(study),
        errors=error_grids(study),
        headline=headline(study),
        ranking=ranking_grids(study),
        warnings=study.warnings,
        effects=effect_grids(study),
        findings=findings(study),
        claims=claims(study),
        legend=LEGEND,
        panels=panels(study),
        paper_table=PAPER_TABLE if study.paper_tabu and len(study.runs_of(PAPER_MILP)) else None,
        benchmark=benchmark_grids(study),
        figures=figures,
        undrawn=[chart for chart in CHARTS if chart.name not in figures],
        statistics=statistics(study),
        drawings=list(drawings(study)),
        undrawn_cases=int(study.cases.best_found.isna().sum()),
        troubles=trouble_grids(study),
        configs={
            part.name: yaml.safe_dump(part.config, sort_keys=False, allow_unicode=True, default_flow_style=None)
            for part in study.results.parts
            if part.config
        },
        environment=[
            environment_grid(study, "versions", "Versions"),
            environment_grid(study, "machine", "Machines", "Times from different machines may not be comparable."),
        ],
        table_numbers=itertools.count(1),
    )
    page = page.replace("</style>", f"{korean_font_face(page)}</style>", 1)
    save(folder / "report.html", page.encode())
