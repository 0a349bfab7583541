"""The part of a record that sets its layout against the present one."""

from typing import Any

from pydantic import BaseModel, SerializerFunctionWrapHandler, model_serializer

from multibay.problem.checker import Violation
from multibay.problem.layout import Layout
from multibay.problem.travel import TravelParts


class _AsGiven(BaseModel):
    """Saves only the fields that it was given, so that a record of an earlier release is saved as it was read."""

    @model_serializer(mode="wrap")
    def _given_fields(self, dump: SerializerFunctionWrapHandler) -> dict[str, Any]:
        return {name: value for name, value in dump(self).items() if name in self.model_fields_set}


class Place(_AsGiven):
    """`bay` counts along its side from 1, `centre` is its position along the spine, and `label` the planner's name."""

    side: int
    bay: int
    centre: float
    label: str | None = None


class Move(BaseModel):
    department: str
    before: Place
    after: Place


class Saving(_AsGiven):
    """A layout set against the present one.

    Departments that the present layout lacks have no travel to compare, so their flows are left out on both sides.

    Attributes:
        cost: The present layout's cost.
        saving: How much less the new layout costs. Below 0 where fixing a broken rule costs travel.
        saving_percent: The saving as a share of `cost`.
        moves: Who moves, from where to where.
        layout: The present layout, without departments that are gone.
        travel: The three parts of `cost`, before weights.
        travel_after: The same for the new layout.
        price: What the moves cost, if they have a price.
        violations: The rules that the present layout breaks.
        new: Departments that the present layout lacks.
        gone: Departments that only the present layout has.
        fewest_moves: If it breaks a rule: the fewest departments whose moving was found to fix it.
        fewest_moves_proven: Whether fewer cannot.
    """

    cost: float
    saving: float
    saving_percent: float
    moves: list[Move]
    layout: Layout
    travel: TravelParts | None = None
    travel_after: TravelParts | None = None
    price: float | None = None
    violations: list[Violation] = []
    new: list[str] = []
    gone: list[str] = []
    fewest_moves: list[str] | None = None
    fewest_moves_proven: bool = False


class RuleCost(BaseModel):
    """What a rule costs.

    Attributes:
        rule: The rule, in words.
        saving: How much the objective falls if this rule alone is dropped.
        saving_percent: The same, as a share of the objective.
        proven: Whether both optima are proven. If not, the saving is an estimate.
    """

    rule: str
    saving: float
    saving_percent: float
    proven: bool
