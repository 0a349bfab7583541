"""A run's record set against the present layout."""

from multibay.formats.record import Record
from multibay.placement.fewest_moves import least_moving
from multibay.problem.checker import check
from multibay.problem.instance import Instance
from multibay.problem.layout import Layout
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
    layout = labelled(layout, present)
    return record.model_copy(update={"layout": layout, "baseline": saving_of(instance, layout, present)})


def _rearranged(instance: Instance, present: Layout, layout: Layout) -> Layout | None:
    arranged = least_moving(instance, present, layout)
    fewer = len(moved_by(instance, present, arranged)) <= len(moved_by(instance, present, layout))
    return arranged if fewer and check(instance, arranged).valid else None
