"""Layouts drawn to scale."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from multibay.drawing import floor
from multibay.drawing.plan import Plan
from multibay.drawing.scene import Scene
from multibay.drawing.sheet import Sheet
from multibay.drawing.travel_table import total_distance
from multibay.drawing.units import conversions
from multibay.problem.instance import Instance
from multibay.problem.layout import Layout
from multibay.problem.travel import TravelParts
from multibay.support.wording import number


def draw_layout(axes: Axes, instance: Instance, layout: Layout, *, title: str | None = None) -> None:
    """Draw a layout on these axes, at their present size. `layout_figure` chooses a size that reads well.

    Args:
        axes: Where to draw. Their ticks and frame are turned off.
        instance: The plant.
        layout: A layout that `check` finds valid.
        title: A heading above the drawing.
    """
    Sheet(instance, {"": Scene.of(instance, layout)}, title, {}).picture.paint(axes)


def layout_figure(instance: Instance, layout: Layout, title: str | None = None) -> Figure:
    """A layout on a figure of its own, as large as its names need.

    Args:
        instance: The plant.
        layout: A layout that `check` finds valid.
        title: A heading above the drawing.
    """
    return Sheet(instance, {"": Scene.of(instance, layout)}, title, {}).figure()


def layout_sheet(plan: Plan) -> Sheet:
    return Sheet(plan.instance, {"": plan.after}, plan.headline, {})


def comparison_sheet(plan: Plan) -> Sheet:
    """The present layout and the new one at one scale, with the departments that move or are new marked."""
    assert plan.saving and plan.before
    before, after = plan.compared_travel
    scenes = {
        f"Before: cost {number(plan.saving.cost)}, {_distance(plan, before)}": plan.before,
        f"After: cost {number(plan.compared_cost)}, {_distance(plan, after)}": plan.after,
    }
    frames = dict.fromkeys(plan.movers, floor.MOVES) | dict.fromkeys(plan.saving.new, floor.NEW)
    left_out = " (figures without the new ones)" if plan.saving.new else ""
    return Sheet(plan.instance, scenes, plan.saving_line + left_out, frames)


def _distance(plan: Plan, travel: TravelParts) -> str:
    distance = total_distance(travel)
    kilometres = (each for each in conversions(plan.instance.units) if each.name.startswith("km "))
    converted = next((f"{number(distance * factor, 4)} {name}" for name, factor in kilometres), None)
    return f"total distance {converted or number(distance, 5)}"
