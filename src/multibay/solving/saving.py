"""A layout set against the present one: what it saves, and who moves."""

from dataclasses import replace
from numbers import Real

from multibay.formats.saving import Move, Place, Saving
from multibay.placement.fewest_moves import movers
from multibay.problem.checker import Violation, check, price_of_moves, violations
from multibay.problem.cost import costing, rounded
from multibay.problem.depths import bays_by_department, numbered_bays
from multibay.problem.instance import Instance
from multibay.problem.layout import Bay, Layout
from multibay.problem.parts import layout_of_departments, with_departments, with_flows_among
from multibay.problem.relocation import Relocation
from multibay.support.errors import InputError

_ROUNDING = 1e-9


def with_relocation(
    plant: Instance, present: Layout | None, max_moves: int | None, move_cost: float | None
) -> Instance:
    """The plant under a cap or a price on moves, if it has one. A department's own price beats `move_cost`."""
    if present is None:
        for name, value in (("max_moves", max_moves), ("move_cost", move_cost)):
            if value is not None:
                raise InputError(f"{name}: moves are counted from the present layout. Give it as the baseline.")
        return plant
    known_part(plant, present)
    if move_cost is not None and (isinstance(move_cost, bool) or not isinstance(move_cost, Real)):
        raise InputError(f"move_cost: give a number, not {move_cost!r:.80}.")
    prices = [(move_cost or 0.0) if own is None else own for own in plant.move_costs or [None] * plant.size]
    if max_moves is None and move_cost is None and not any(prices):
        return plant
    relocation = Relocation(layout_of_departments(present, plant.index), max_moves, tuple(prices) * any(prices))
    return replace(plant, relocation=relocation)


def known_part(plant: Instance, present: Layout) -> Layout:
    """The present layout without departments that are gone."""
    if not isinstance(present, Layout):
        raise InputError(f"baseline: give a Layout or the path of a file, not {present!r:.80}.")
    known = layout_of_departments(present, plant.index)
    if not bays_by_department(known):
        raise InputError(f"baseline: it places none of the departments of {plant.name}. Is it another plant's?")
    for broken in violations(replace(plant, rules=(), relocation=None), known):
        if broken.rule == "repeated":
            raise InputError(f"baseline: {broken.message}")
    if not all(bay.width > 0 and abs(bay.centre) < float("inf") and bay.side in (1, 2) for bay in known.bays):
        raise InputError("baseline: each bay needs the side 1 or 2, a start, and a width above 0.")
    return known


def broken_rules(instance: Instance, present: Layout) -> list[Violation]:
    """The rules that the present layout breaks. To lack a new department is no fault."""
    return [broken for broken in violations(instance, known_part(instance, present)) if broken.rule != "missing"]


def saving(
    instance: Instance,
    layout: Layout,
    baseline: Layout,
    flexibility: int = 0,
    *,
    max_moves: int | None = None,
    move_cost: float | None = None,
) -> Saving:
    """Compare a layout with the present one.

    Args:
        instance: The plant.
        layout: A valid layout, such as one edited by hand.
        baseline: The present layout. It may break rules, lack new departments and hold some that are gone.
        flexibility: The whole percent by which bays may be narrower or wider than the plant says.
        max_moves: A cap that `layout` must keep.
        move_cost: The price of a move. Under a cap or a price, a department stays only if its bay keeps its side and
            its centre; otherwise it also stays where a wall gives a little.
    """
    instance = with_relocation(instance, baseline, max_moves, move_cost).with_flexibility(flexibility)
    if not (verdict := check(instance, layout)).valid:
        raise InputError(f"layout: it is {verdict}")
    return saving_of(instance, labelled(layout, baseline), baseline)


def labelled(layout: Layout, present: Layout) -> Layout:
    """Give each bay the label of the present bay in whose place it stands, unless it has one."""

    def label_of(bay: Bay) -> str | None:
        twins = (old for old in present.side(bay.side) if 2 * abs(old.centre - bay.centre) < min(old.width, bay.width))
        return bay.label or next((old.label for old in twins), None)

    if not any(bay.label for bay in present.bays):
        return layout
    return Layout(tuple(replace(bay, label=label_of(bay)) for bay in layout.bays))


def moved_by(instance: Instance, present: Layout, layout: Layout) -> set[str]:
    if instance.relocation:
        return set(instance.relocation.movers(layout, instance.length))
    homes = bays_by_department(present)
    return set(movers(homes, layout_of_departments(layout, homes)))


def saving_of(instance: Instance, layout: Layout, given: Layout) -> Saving:
    """As `saving`, for a valid layout of an instance that has its flexibility and its relocation."""
    present = known_part(instance, given)
    before, after = _places(present), _places(layout)
    was, will_be = instance, instance
    if new := [name for name in instance.departments if name not in before]:
        was, will_be = with_departments(instance, before), with_flows_among(instance, before)
    old, now = costing(was, present), costing(will_be, layout)
    saved, moved = old.cost - now.cost, moved_by(instance, present, layout)
    saved = 0.0 if abs(saved) <= _ROUNDING * old.cost else saved
    return Saving(
        cost=old.cost,
        saving=rounded(saved),
        saving_percent=100 * saved / old.cost if old.cost else 0.0,
        moves=[Move(department=name, before=before[name], after=after[name]) for name in before if name in moved],
        layout=present,
        travel=old.travel,
        travel_after=now.travel,
        price=price_of_moves(instance, layout) if instance.relocation and instance.relocation.prices else None,
        violations=broken_rules(instance, present),
        new=new,
        gone=[name for name in bays_by_department(given) if name not in instance.index],
    )


def _places(layout: Layout) -> dict[str, Place]:
    return {
        name: Place(side=bay.side, bay=count, centre=rounded(bay.centre), label=bay.label)
        for bay, count in numbered_bays(layout).items()
        for name in bay.departments
    }
