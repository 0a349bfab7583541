"""From the bays that a table lists to a layout, when their starts and widths are given, left out or stale."""

from collections import Counter
from dataclasses import replace
from itertools import pairwise

from multibay.formats.tables.assignment import Assignment, ListedBay, is_numbered_from_one
from multibay.problem.checker import check
from multibay.problem.instance import Instance
from multibay.problem.layout import Bay, Layout

_Span = tuple[float | None, float | None]


def positioned(assignment: Assignment, instance: Instance) -> tuple[Layout, str | None]:
    """The layout, and what the user should know of how it came about. It may break rules: the checker says which."""
    bays = assignment.bays
    spans = _likeliest_spans(bays)
    if not any(start is not None for start, _ in spans):
        if all(width is not None for _, width in spans):
            return _laid_out(bays, spans, instance), "it gives no starts, so the bays stand side by side from 0."
        return _placed(bays, instance), "it gives no positions, so each bay has its least width and its best place."
    layout = _laid_out(bays, spans, instance)
    # multibay's own tables state a flexibility, and number the bays in the order of their starts.
    renumbered = assignment.flexibility is not None and not (_in_label_order(layout) and is_numbered_from_one(bays))
    edited, valid = _first_edited(bays, spans), _fits(instance, layout)
    if edited is None and not renumbered:
        return (
            layout,
            None if valid else "its starts and widths are taken as given. Clear them to have the bays placed.",
        )
    reason = "the bay numbers do not follow the starts"
    if edited:
        reason = f"the starts and widths of bay {edited.written} on side {edited.side} do not agree with the assignment"
    if _in_label_order(layout) and valid:
        return layout, f"{reason}. Side and bay decide: the bays stay where they were."
    return _placed(bays, instance), f"{reason}. Side and bay decide: each bay now has its least width and best place."


def _likeliest_spans(bays: list[ListedBay]) -> list[_Span]:
    """A row that was moved to another bay keeps its old start and width, and those who stayed outvote it."""
    everywhere = Counter(span for bay in bays for span in bay.spans)
    spans = []
    for bay in bays:
        votes = Counter(span for span in bay.spans if span != (None, None))
        spans.append(max(votes, key=lambda span: (votes[span], -everywhere[span]), default=(None, None)))
    return spans


def _first_edited(bays: list[ListedBay], spans: list[_Span]) -> ListedBay | None:
    """A bay whose rows disagree, that has no start, or that has the very place of another."""
    places = Counter((bay.side, span) for bay, span in zip(bays, spans, strict=True))
    for bay, span in zip(bays, spans, strict=True):
        if set(bay.spans) - {span, (None, None)} or span[0] is None or places[bay.side, span] > 1:
            return bay
    return None


def _in_label_order(layout: Layout) -> bool:
    return all(bay.start < after.start for bay, after in pairwise(layout.bays) if bay.side == after.side)


def _laid_out(bays: list[ListedBay], spans: list[_Span], instance: Instance) -> Layout:
    """A bay with no start follows the one before it, and one with no width gets the least."""
    ends: dict[int, float] = {}
    built = []
    for bay, (start, width) in zip(bays, spans, strict=True):
        start = ends.get(bay.side, 0.0) if start is None else start
        width = width or min(instance.max_width, instance.width_needed(instance.index[n] for n in bay.departments))
        ends[bay.side] = start + width
        built.append(Bay(bay.side, start, width, tuple(bay.departments), bay.own_label))
    return Layout(tuple(built))


def _placed(bays: list[ListedBay], instance: Instance) -> Layout:
    """Where the rules allow no places for these bays, they get places that keep the rest, and the checker says why."""
    packed = _laid_out(bays, [(None, None)] * len(bays), instance)
    if (instance.sides == 1 and not instance.names_a_place) or not _fits(instance, packed):
        return packed
    from multibay.placement.bays import place  # brings in numba, which other tables can do without

    sides = [[[instance.index[n] for n in bay.departments] for bay in bays if bay.side == side] for side in (1, 2)]
    layout = place(instance, sides)
    for kinds in (("place", "blocked", "size"), ("blocked", "size"), ("size",)) if instance.rules else ():
        kept = tuple(rule for rule in instance.rules if rule.kind in kinds)
        layout = layout or place(replace(instance, rules=kept), sides)
    listed = {name: bay for bay in bays for name in bay.departments}
    placed = ((bay, listed[bay.departments[0]]) for bay in (layout or packed).bays)
    return Layout(tuple(replace(bay, departments=tuple(own.departments), label=own.own_label) for bay, own in placed))


def _fits(instance: Instance, layout: Layout) -> bool:
    """Whether each department has room once, whatever the rules about places and company say."""
    sizes = tuple(rule for rule in instance.rules if rule.kind == "size")
    return check(replace(instance, rules=sizes, group_flows=()), layout).valid
