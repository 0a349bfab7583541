"""From the bays that a table lists to a layout, when their starts and widths are given, left out or stale."""

from collections import Counter
from dataclasses import replace
from itertools import pairwise

from multibay.formats.pins import pinned_bays, pinning_rules
from multibay.formats.tables.assignment import Assignment, ListedBay, is_numbered_from_one, is_out_of_turn
from multibay.problem.checker import check
from multibay.problem.instance import Instance
from multibay.problem.layout import TOLERANCE, Bay, Layout
from multibay.problem.rules.base import Rule
from multibay.problem.rules.positions import Place
from multibay.support.errors import InputError
from multibay.support.wording import listed

_Span = tuple[float | None, float | None]
_SHIFTED = (
    " The plant's blocked, place or size rules shifted bays, which may change the present cost and hide a broken rule."
    " Give `start` and `width` to compare with the plant as it stands."
)


def positioned(assignment: Assignment, instance: Instance, *, is_baseline: bool = False) -> tuple[Layout, str | None]:
    """The layout, and what the user should know of how it came about. It may break rules: the checker says which."""
    bays = assignment.bays
    spans = _likeliest_spans(bays)
    bays = _with_labels_of_places(bays, spans)
    if not any(start is not None for start, _ in spans):
        if all(width is not None for _, width in spans):
            return _laid_out(bays, spans, instance), "it gives no starts, so the bays stand side by side from 0."
        layout, _, warning = _placed_anew(bays, [], instance, is_baseline)
        return layout, f"it gives no positions, so each bay has its least width and its best place.{warning}"
    layout = _laid_out(bays, spans, instance)
    # multibay's own tables state a flexibility, and number the bays in the order of their starts.
    renumbered = assignment.flexibility is not None and not (_in_label_order(layout) and is_numbered_from_one(bays))
    edited, valid = _first_edited(bays, spans), _fits(instance, layout)
    if edited is None and assignment.flexibility is not None:
        edited = _moved_onto_another(bays, spans, layout, instance)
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
    pinned = pinned_bays(list(zip(bays, layout.bays, strict=True)), instance)
    layout, pinned, warning = _placed_anew(bays, pinned, instance, is_baseline)
    return layout, f"{reason}. Side and bay decide: {_outcome(bays, pinned)}.{warning}"


def _outcome(bays: list[ListedBay], pinned: list[Bay]) -> str:
    staying = {bay.departments[0] for bay in pinned}
    placed = [f"bay {bay.written} on side {bay.side}" for bay in bays if bay.departments[0] not in staying]
    if not (pinned and placed):
        return "the bays stay where they were" if pinned else "each bay now has its least width and best place"
    return f"the bays stay where they were, except {listed(placed, 10)}, now in the best free place"


def _likeliest_spans(bays: list[ListedBay]) -> list[_Span]:
    """A row that was moved to another bay keeps its old start and width, and those who stayed outvote it."""
    everywhere = Counter(span for bay in bays for span in bay.spans)
    spans: list[_Span] = []
    for i, bay in enumerate(bays):
        # The first row wins a tie, but a gap in the numbers so far shows that the row that moved is the earlier one.
        rows = bay.spans if is_numbered_from_one(bays[: i + 1]) or not bay.label.isdigit() else bay.spans[::-1]
        votes = Counter(span for span in rows if span != (None, None))
        before = spans[-1][0] if i and bays[i - 1].side == bay.side else None
        after = [start for own in bays[i + 1 : i + 2] if own.side == bay.side for start, _ in own.spans]
        ranks = {span: (count, _is_between(before, span[0], after), -everywhere[span]) for span, count in votes.items()}
        spans.append(max(ranks, key=ranks.__getitem__, default=(None, None)))
    return spans


def _is_between(before: float | None, start: float | None, after: list[float | None]) -> bool:
    """Whether a start keeps the order of the numbers, which that of a row from further along the spine does not."""
    later = [each for each in after if each is not None]
    return start is not None and (before is None or before < start) and (not later or start < max(later))


def _with_labels_of_places(bays: list[ListedBay], spans: list[_Span]) -> list[ListedBay]:
    """Where a moved row ties with one that stayed, the label must be that of the row whose start won."""
    taken = {(bay.side, bay.own_label) for bay in bays}
    labelled = []
    for bay, span in zip(bays, spans, strict=True):
        own = [label for label, each in zip(bay.labels, bay.spans, strict=True) if label and each == span]
        is_stale = bool(own) and span[0] is not None and bay.own_label not in own and (bay.side, own[0]) not in taken
        labelled.append(replace(bay, own_label=own[0]) if is_stale else bay)
        taken.add((bay.side, labelled[-1].own_label))
    return labelled


def _first_edited(bays: list[ListedBay], spans: list[_Span]) -> ListedBay | None:
    """A bay whose rows disagree, that has no start, or that has the very place of another."""
    places = Counter((bay.side, span) for bay, span in zip(bays, spans, strict=True))
    for bay, span in zip(bays, spans, strict=True):
        if set(bay.spans) - {span, (None, None)} or span[0] is None or places[bay.side, span] > 1:
            return bay
    return None


def _moved_onto_another(
    bays: list[ListedBay], spans: list[_Span], layout: Layout, instance: Instance
) -> ListedBay | None:
    """A bay that overlaps its neighbour with a start brought from the other side. A start typed there stands."""
    slack = TOLERANCE * instance.length
    for i, (bay, after) in enumerate(pairwise(layout.bays)):
        if bay.side == after.side and after.start < bay.end - slack:
            for each in (i + 1, i):
                has_twin = any(
                    span == spans[each] and own.side != bay.side for own, span in zip(bays, spans, strict=True)
                )
                if has_twin or is_out_of_turn(bays[each], bays):
                    return bays[each]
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


def _placed_anew(
    bays: list[ListedBay], pinned: list[Bay], instance: Instance, is_baseline: bool
) -> tuple[Layout, list[Bay], str]:
    """The layout, the bays that stayed pinned, and a warning. A baseline is not bent to fit rules that may be new."""
    if not is_baseline:
        return *_placed(bays, pinned, instance), ""
    free, kept = _placed(bays, pinned, replace(instance, rules=(), relocation=None))
    floor = replace(instance, rules=_facts_of_the_floor(instance), relocation=None)
    if not floor.rules or check(replace(floor, group_flows=()), free).valid:
        return free, kept, ""
    layout, kept = _placed(bays, pinned, floor)
    return layout, kept, _SHIFTED * (layout != free)


def _facts_of_the_floor(instance: Instance) -> tuple[Rule, ...]:
    """The table itself says on which side each department stands, and with whom."""
    places = [rule for rule in instance.rules if isinstance(rule, Place) and (rule.at is not None or rule.between)]
    others = [rule for rule in instance.rules if rule.kind in ("blocked", "size")]
    return *(replace(rule, side=None) for rule in places), *others


def _placed(bays: list[ListedBay], pinned: list[Bay], instance: Instance) -> tuple[Layout, list[Bay]]:
    """Where the rules allow no places for these bays, they get places that keep the rest, and the checker says why."""
    packed = _laid_out(bays, [(None, None)] * len(bays), instance)
    if not _fits(instance, packed):
        return packed, []
    fewer = (("place", "blocked", "size"), ("blocked", "size"), ("size",))
    choices = [instance.rules, *(tuple(rule for rule in instance.rules if rule.kind in kinds) for kinds in fewer)]
    for rules in dict.fromkeys(choices):
        plant = replace(instance, rules=rules)
        if pinned and (layout := _in_the_gaps(bays, pinned, plant)):
            return layout, pinned
        if instance.sides == 1 and not instance.names_a_place:
            break
        if layout := _at_best_places(bays, plant):
            return layout, []
    return packed, []


def _in_the_gaps(bays: list[ListedBay], pinned: list[Bay], instance: Instance) -> Layout | None:
    try:
        held = replace(instance, rules=(*instance.rules, *pinning_rules(bays, pinned, instance)))
    except InputError:  # a pin contradicts one of the plant's rules
        return None
    if (layout := _at_best_places(bays, held)) is None:
        return None
    stands = {bay.departments: bay for bay in pinned}
    layout = Layout(tuple(stands.get(bay.departments, bay) for bay in layout.bays))
    return layout if _fits(instance, layout) else None


def _at_best_places(bays: list[ListedBay], instance: Instance) -> Layout | None:
    from multibay.placement.bays import place  # brings in numba, which other tables can do without

    sides = [[[instance.index[n] for n in bay.departments] for bay in bays if bay.side == side] for side in (1, 2)]
    if (layout := place(instance, sides)) is None:
        return None
    homes = {name: bay for bay in bays for name in bay.departments}
    placed = ((bay, homes[bay.departments[0]]) for bay in layout.bays)
    return Layout(tuple(replace(bay, departments=tuple(own.departments), label=own.own_label) for bay, own in placed))


def _fits(instance: Instance, layout: Layout) -> bool:
    """Whether each department has room once, whatever the rules about places and company say."""
    sizes = tuple(rule for rule in instance.rules if rule.kind == "size")
    return check(replace(instance, rules=sizes, group_flows=()), layout).valid
