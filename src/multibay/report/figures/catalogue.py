"""Every figure of a report, drawn and saved."""

import base64
import io
import warnings
from dataclasses import dataclass
from pathlib import Path

import matplotlib
from matplotlib.figure import Figure

from multibay.drawing.images import svg_of
from multibay.formats.files import save
from multibay.report.figures import convergence, flexibility, gaps, options, profile, sizes, stopping, targets
from multibay.report.figures.chart import Chart, series_styles, settings, write_basis
from multibay.report.files import write_csv
from multibay.results.study import Study

CHARTS = [module.CHART for module in (gaps, options, sizes, flexibility, stopping, convergence, targets, profile)]
_UNDATED: dict[str, dict[str, None]] = {"pdf": {"CreationDate": None}, "png": {}}
_DOTS_AN_INCH = 300


@dataclass(frozen=True)
class Drawn:
    chart: Chart
    number: int
    image: str  # a data URL


def write_figures(study: Study, folder: Path) -> dict[str, Drawn]:
    """Save each figure that the experiment allows as PDF, PNG and CSV, and remove the others' old files."""
    styles = series_styles(study)
    drawn: dict[str, Drawn] = {}
    for chart in CHARTS:
        data = chart.data(study)
        if data.empty:
            for kind in ("pdf", "png", "csv"):
                (folder / f"{chart.name}.{kind}").unlink(missing_ok=True)
            continue
        write_csv(data, folder / f"{chart.name}.csv")
        with matplotlib.rc_context(settings()):
            figure = Figure(layout="constrained")
            chart.draw(figure, data, styles)
            write_basis(figure, data)
            save(folder / f"{chart.name}.png", _render(figure, "png"))
            figure.set_layout_engine("none")  # laid out once is enough
            save(folder / f"{chart.name}.pdf", _render(figure, "pdf"))
            drawn[chart.name] = Drawn(chart, len(drawn) + 1, data_url(figure))
    return drawn


def data_url(figure: Figure) -> str:
    """The figure as an image for a page. A browser runs nothing that is inside an image."""
    return "data:image/svg+xml;base64," + base64.b64encode(svg_of(figure)).decode()


def _render(figure: Figure, kind: str) -> bytes:
    content = io.BytesIO()
    with warnings.catch_warnings():
        # A letter that no font here has is drawn as a box, and that is warning enough.
        warnings.filterwarnings("ignore", message="Glyph .* missing|Matplotlib currently does not support")
        figure.savefig(content, format=kind, dpi=_DOTS_AN_INCH, metadata=_UNDATED[kind])
    return content.getvalue()
