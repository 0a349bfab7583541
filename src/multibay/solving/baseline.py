"""A run's record set against the present layout."""

from dataclasses import replace

from multibay.formats.record import Record
from multibay.placement.fewest_moves import least_moving
from multibay.problem.checker import check
from multibay.problem.instance import Instance
from multibay.problem.layout import Bay, Layout
from multibay.solving.recording import layout_fields
from multibay.solving.saving import known_part, labelled, moved_by, saving_of

_ROUNDING = 1e-9


def against_baseline(record: Record, plant: Instance, present: Layout) -> Record:
    """The record in its arrangement that moves least, with the planner's labels and its `baseline`."""
    if record.layout is None or record.objective is None:
        return record
    instance = plant.with_flexibility(record.flexibility)
    known, layout = known_part(instance, present), record.layout
    fields = layout_fields(instance, arranged) if (arranged := _rearranged(instance, known, layout)) else {}
    # The arrangements differ by rounding at most, but only the checker may say what a layout costs.
    if fields and fields["objective"] <= record.objective * (1 + _ROUNDING):
        bound = record.bound and min(record.bound, fields["objective"])
        record, layout = record.model_copy(update={"bound": bound, **fields}), fields["layout"]
    if instance.relocation and not instance.travel.inside and (kept := _in_present_order(instance, layout)) != layout:
        fields, layout = layout_fields(instance, kept, order=False), kept
        order = {"within_bay_cost": fields["travel"].inside, "within_bay_method": "present"}
        record = record.model_copy(update=fields | order)
    layout = labelled(layout, present)
    return record.model_copy(update={"layout": layout, "baseline": saving_of(instance, layout, present)})


def _rearranged(instance: Instance, present: Layout, layout: Layout) -> Layout | None:
    arranged = least_moving(instance, present, layout)
    fewer = len(moved_by(instance, present, arranged)) <= len(moved_by(instance, present, layout))
    return arranged if fewer and check(instance, arranged).valid else None


def _in_present_order(instance: Instance, layout: Layout) -> Layout:
    """Departments that stay keep their order: where it is no part of the cost, nobody should shift them for it."""
    assert instance.relocation
    moved, homes = set(instance.relocation.movers(layout, instance.length)), instance.relocation.homes

    def ordered(bay: Bay) -> Bay:
        staying = [name for name in bay.departments if name in homes and name not in moved]
        in_turn = iter(sorted(staying, key=lambda name: homes[name].departments.index(name)))
        return replace(bay, departments=tuple(next(in_turn) if name in staying else name for name in bay.departments))

    return Layout(tuple(map(ordered, layout.bays)))
