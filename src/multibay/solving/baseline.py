"""A run set against the present layout: what it saves, and who moves."""

import math

from multibay.formats.record import Record
from multibay.formats.saving import Move, Place, Saving
from multibay.placement.fewest_moves import least_moving, movers
from multibay.problem.checker import check
from multibay.problem.depths import bays_by_department, numbered_bays
from multibay.problem.instance import Instance
from multibay.problem.layout import Layout
from multibay.solving.recording import layout_fields


def against_baseline(record: Record, plant: Instance, present: Layout) -> Record:
    """The record of a run that started from `present`, in its arrangement that moves least, with its `baseline`."""
    present_cost = check(plant, present, record.flexibility).cost
    if record.layout is None or record.cost is None or present_cost is None:
        return record
    instance = plant.with_flexibility(record.flexibility)
    arranged = least_moving(instance, present, record.layout)
    cost = check(instance, arranged).cost
    # The arrangements differ by rounding at most, but only the checker may say what a layout costs.
    if cost is not None and cost <= present_cost and math.isclose(cost, record.cost):
        bound = record.bound and min(record.bound, cost)
        record = record.model_copy(update={"bound": bound, **layout_fields(instance, arranged)})
    return record.model_copy(update={"baseline": _saving(record, present, present_cost)})


def _saving(record: Record, present: Layout, present_cost: float) -> Saving:
    assert record.layout is not None and record.cost is not None
    before, after = _places(present), _places(record.layout)
    names = set(movers(bays_by_department(present), record.layout))
    saving = present_cost - record.cost
    return Saving(
        cost=present_cost,
        saving=float(f"{saving:.12g}"),
        saving_percent=100 * saving / present_cost if present_cost else 0.0,
        moves=[Move(department=name, before=before[name], after=after[name]) for name in before if name in names],
        layout=present,
    )


def _places(layout: Layout) -> dict[str, Place]:
    return {
        name: Place(side=bay.side, bay=count, centre=float(f"{bay.centre:.12g}"))
        for bay, count in numbered_bays(layout).items()
        for name in bay.departments
    }
