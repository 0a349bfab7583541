"""The files that a planner is handed."""

from collections.abc import Iterator

from multibay.drawing.cad import dxf_of
from multibay.drawing.figures import comparison_sheet, layout_sheet
from multibay.drawing.images import png_of, svg_of
from multibay.drawing.instructions import instructions
from multibay.drawing.page import page_of
from multibay.drawing.plan import Plan
from multibay.drawing.workbook import workbook_of


def plan_files(plan: Plan) -> Iterator[tuple[str, bytes]]:
    """Each file's name and content."""
    moves = instructions(plan)
    yield "layout.xlsx", workbook_of(plan, moves)
    yield "layout.dxf", dxf_of(plan)
    sheets = {"layout": layout_sheet(plan), **({"before-after": comparison_sheet(plan)} if plan.saving else {})}
    for name, sheet in sheets.items():
        figure = sheet.figure()
        svg = svg_of(figure)
        yield f"{name}.svg", svg
        yield f"{name}.png", png_of(figure)
    yield "layout.html", page_of(plan, moves, sheet, svg)  # the last sheet: before and after, if there is a baseline
