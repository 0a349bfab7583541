"""What to say when a search ends without a layout."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

from multibay.problem.instance import Instance
from multibay.problem.layout import TOLERANCE, Bay, Layout
from multibay.problem.rules import Blocked

_NONE_FOUND = "No valid layout was found, and it is not proven that none exists."
# What a rule counts for, beside one that is broken, if it only has a part in bays that do not fit.
_SUSPECTED = 0.2


def no_layout_message(instance: Instance, near_misses: Iterable[Layout]) -> str:
    """Name the rule that was broken most often by the layouts with which the anneals ended."""
    blame: dict[str, float] = defaultdict(float)
    for layout in near_misses:
        for rule, weight in _suspects(instance, _without_overlaps(instance, layout)):
            blame[rule] += weight
    if not blame:
        return f"{_NONE_FOUND} The hardest part was to fit the departments into the bays and the bays onto the floor."
    return f"{_NONE_FOUND} The rule that was hardest to keep: {max(blame, key=blame.__getitem__)}."


def _suspects(instance: Instance, layout: Layout) -> Iterator[tuple[str, float]]:
    overfull = {name for bay in layout.bays if _is_overfull(instance, bay) for name in bay.departments}
    overrun = any(bay.start < -TOLERANCE * instance.length for bay in layout.bays)
    for rule in instance.all_rules:
        if next(rule.violations(instance, layout), None):
            yield str(rule), 1.0
        elif overfull.intersection(rule.departments) or (overrun and (rule.departments or isinstance(rule, Blocked))):
            yield str(rule), _SUSPECTED
    relocation = instance.relocation
    if relocation and relocation.max_moves is not None:
        broken = len(relocation.movers(layout, instance.length)) > relocation.max_moves
        if broken or overfull:
            yield f"at most {relocation.max_moves} of the departments may move", 1.0 if broken else _SUSPECTED


def _is_overfull(instance: Instance, bay: Bay) -> bool:
    return instance.width_needed(instance.index[name] for name in bay.departments) > instance.max_width


def _without_overlaps(instance: Instance, layout: Layout) -> Layout:
    """The search keeps rules about places by letting bays overlap. Pushed apart, they show which rule has to give."""
    bays = []
    for side in range(1, instance.sides + 1):
        row, edge = [], 0.0
        for bay in layout.side(side):
            row.append(replace(bay, start=max(bay.start, edge)))
            edge = row[-1].end
        edge = instance.length
        for bay in reversed(row):
            edge = min(bay.start, edge - bay.width)
            bays.append(replace(bay, start=edge))
    return Layout(tuple(bays))
