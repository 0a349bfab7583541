"""The files that a planner is handed."""

from collections.abc import Iterator

from multibay.drawing.cad import dxf_of
from multibay.drawing.figures import comparison_figure, layout_figure
from multibay.drawing.images import png_of, svg_of
from multibay.drawing.instructions import instructions
from multibay.drawing.plan import Plan
from multibay.drawing.workbook import workbook_of
from multibay.support.wording import number


def plan_files(plan: Plan) -> Iterator[tuple[str, bytes]]:
    """Each file's name and content."""
    figure = layout_figure(plan.instance, plan.layout, plan.headline)
    yield "layout.svg", svg_of(figure)
    yield "layout.png", png_of(figure)
    yield "layout.dxf", dxf_of(plan)
    yield "layout.xlsx", workbook_of(plan, instructions(plan))
    if plan.saving:
        layouts = {
            f"Before: cost {number(plan.saving.cost)}": plan.saving.layout,
            f"After: cost {number(plan.cost)}": plan.layout,
        }
        moved = [move.department for move in plan.saving.moves]
        figure = comparison_figure(plan.instance, layouts, moved, plan.saving_line)
        yield "before-after.svg", svg_of(figure)
        yield "before-after.png", png_of(figure)
