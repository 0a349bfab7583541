"""The steps of a move in a planner's words, for the workbook and the page."""

from typing import NamedTuple

from multibay.drawing.plan import Plan
from multibay.drawing.sequencing import Action
from multibay.drawing.steps import Step, steps_of
from multibay.problem.layout import Bay
from multibay.support.wording import number

_OUTSIDE = "outside the bays"


class Instruction(NamedTuple):
    """`source` and `target` name the step's places. The area of a department that is gone is not known."""

    step: Step
    source: str
    target: str
    area: float | None
    note: str


def instructions(plan: Plan) -> list[Instruction]:
    steps, instance, found = steps_of(plan), plan.instance, []
    numbers = {(step.action, step.department): count for count, step in enumerate(steps, 1)}
    for step in steps:
        scene = plan.after if step.action == "return" else plan.before
        source = scene.place(step.source) if scene and step.source else _OUTSIDE * (step.action == "return")
        target = plan.after.place(step.target) if step.target else _OUTSIDE * (step.action == "park")
        area = None if step.action == "remove" else instance.areas[instance.index[step.department]]
        found.append(Instruction(step, source, target, area, _note(step, numbers)))
    return found


def _note(step: Step, numbers: dict[tuple[Action, str], int]) -> str:
    if step.action == "park":
        where = "in this bay" if step.target else _OUTSIDE
        return f"Park it {where} until step {numbers['return', step.department]}: its new bay is not free yet."
    if step.action == "return":
        return f"Parked since step {numbers['park', step.department]}."
    if step.action == "shift" and step.source and step.target:
        return f"It stays, but the walls of its bay go from {_walls(step.source)} to {_walls(step.target)}."
    return {"remove": "It is gone: clear its space.", "install": "It is new."}.get(step.action, "")


def _walls(bay: Bay) -> str:
    return f"{number(bay.start, 6)}\N{EN DASH}{number(bay.end, 6)}"
