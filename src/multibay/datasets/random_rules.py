"""Synthetic plants under random rules, caps and prices of moves, and weights of travel."""

import math
import random
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from multibay.datasets.generator import generate
from multibay.problem.instance import Instance
from multibay.problem.layout import Bay, Layout
from multibay.problem.relocation import Relocation
from multibay.problem.rules import Apart, Blocked, Place, Rule, Size, Together
from multibay.problem.travel import Travel

RULE_KINDS = ("place", "blocked", "together", "apart", "size")
KINDS = (*RULE_KINDS, "moves", "spine", "crossing")
_PACKING_TRIALS = 200


@dataclass(frozen=True)
class RuledCase:
    """A synthetic plant, whose widths already include its flexibility.

    Args:
        instance: The plant with its rules.
        hidden: A valid layout, or None where the rules were drawn freely and may conflict.
    """

    instance: Instance
    hidden: Layout | None


def ruled_case(
    departments: int,
    seed: int,
    *,
    hidden: bool = True,
    kinds: Sequence[str] = KINDS,
    rules: int | None = None,
    sides: int | None = None,
    flexibility: int | None = None,
) -> RuledCase:
    """Draw a plant and its rules.

    Args:
        departments: How many.
        seed: The same arguments give the same case.
        hidden: Whether one hidden layout keeps every rule. If not, each rule comes from a layout of its own.
        kinds: What to draw from, out of `KINDS`. Moves and weights appear in some cases, or always if no kind of rule
            is listed.
        rules: How many rules. By default from one to about a quarter of the departments.
        sides: 1 or 2. By default it is drawn, as is the next.
        flexibility: The whole percent by which bays may be narrower or wider.
    """
    rng = random.Random(f"{departments} {seed}")
    sides = sides or min(departments, rng.choice((1, 2, 2)))
    plant = generate(departments, sides=sides, fill=rng.choice((0.7, 0.8)), seed=seed)
    plant = plant.with_flexibility(rng.choice((0, 0, 10, 20, 30)) if flexibility is None else flexibility)
    spare = rng.choice((0, 4, 10)) * math.ceil(departments / 30)
    plant = replace(plant, name=f"synthetic-ruled-{departments}-{seed}", length=plant.length + spare)
    while (layout := random_layout(plant, rng)) is None:
        plant = replace(plant, length=plant.length + math.ceil(plant.min_width))
    return with_random_rules(plant, layout, rng, hidden=hidden, kinds=kinds, rules=rules)


def with_random_rules(
    plant: Instance,
    layout: Layout,
    rng: random.Random,
    *,
    hidden: bool = True,
    kinds: Sequence[str] = KINDS,
    rules: int | None = None,
) -> RuledCase:
    """As `ruled_case`, for a plant without rules and a valid layout of it."""

    def source() -> Layout:
        return layout if hidden else random_layout(plant, rng) or layout

    def wanted(kind: str, chance: float) -> bool:
        return kind in kinds and (not rule_kinds or rng.random() < chance)

    rule_kinds = [kind for kind in kinds if kind in RULE_KINDS]
    count = rng.randint(1 + plant.size // 8, 3 + plant.size // 4) if rules is None else rules
    drawn: dict[Rule, None] = {}
    for _ in range(10 * count if rule_kinds else 0):
        if len(drawn) < count and (rule := _DRAW[rng.choice(rule_kinds)](plant, source(), rng)):
            drawn[rule] = None
    travel = Travel(
        spine=rng.choice((0.5, 2.0, 3.0)) if wanted("spine", 0.2) else 1.0,
        crossing=rng.choice((1.0, 3.0, 10.0)) if wanted("crossing", 0.35) else 0.0,
    )
    relocation = _relocation(plant, source(), rng) if wanted("moves", 0.4) else None
    ruled = replace(plant, rules=tuple(drawn), travel=travel, relocation=relocation)
    return RuledCase(ruled, layout if hidden else None)


def random_layout(plant: Instance, rng: random.Random) -> Layout | None:
    """A valid layout of a plant without rules, with gaps of whole length. None if packing at random finds none."""
    for trial in range(_PACKING_TRIALS):
        # Later trials put the large departments first, which packs more tightly.
        order = sorted(range(plant.size), key=lambda i: -plant.areas[i] * rng.uniform(trial / _PACKING_TRIALS, 1))
        groups: list[list[int]] = []
        for i in order:
            roomy = [group for group in groups if _holds(plant, [*group, i])]
            if roomy:
                rng.choice(roomy).append(i)
            else:
                groups.append([i])
        rng.shuffle(groups)
        rows: list[list[list[int]]] = [[] for _ in range(plant.sides)]
        for group in groups:
            min(rows, key=lambda row: sum(map(plant.width_needed, row))).append(group)
        if all(sum(map(plant.width_needed, row)) <= plant.length for row in rows):
            return Layout(tuple(bay for side, row in enumerate(rows, 1) for bay in _spread(plant, side, row, rng)))
    return None


def _holds(plant: Instance, group: list[int]) -> bool:
    return len(group) <= plant.most_per_bay and sum(plant.areas[i] for i in group) <= plant.capacity


def _spread(plant: Instance, side: int, row: list[list[int]], rng: random.Random) -> Iterable[Bay]:
    free = math.floor(plant.length - sum(map(plant.width_needed, row)))
    gaps = [0] * (len(row) + 1)
    while free:
        taken = rng.randint(1, free)
        gaps[rng.randrange(len(gaps))] += taken
        free -= taken
    edge = 0.0
    for group, gap in zip(row, gaps, strict=False):
        bay = Bay(side, edge + gap, plant.width_needed(group), tuple(plant.departments[i] for i in group))
        edge = bay.end
        yield bay


def _some(names: Sequence[str], most: int, rng: random.Random) -> tuple[str, ...]:
    return tuple(rng.sample(names, rng.randint(1, min(most, len(names)))))


def _place(plant: Instance, layout: Layout, rng: random.Random) -> Rule:
    bay, form = rng.choice(layout.bays), rng.choice(("side", "at", "between", "between"))
    side = bay.side if rng.random() < 0.5 else None
    if form == "side" and plant.sides == 2:
        return Place(_some([name for each in layout.side(bay.side) for name in each.departments], 3, rng), bay.side)
    if form == "at":
        return Place(_some(bay.departments, 1, rng), side, at=bay.centre)
    low = max(0.0, math.floor(bay.start - rng.uniform(0, plant.length / 4)))
    high = min(plant.length, math.ceil(bay.end + rng.uniform(0, plant.length / 4)))
    within = [each for each in layout.bays if side in (None, each.side) and low <= each.start and each.end <= high]
    return Place(
        _some([name for each in within or [bay] for name in each.departments], 3, rng), side, None, (low, high)
    )


def _blocked(plant: Instance, layout: Layout, rng: random.Random) -> Rule | None:
    side = rng.choice((None, *range(1, plant.sides + 1)))
    bays = [bay for bay in layout.bays if side in (None, bay.side)]
    gaps = [
        (math.ceil(low), math.floor(min([plant.length, *(bay.start for bay in bays if bay.end > low)])))
        for low in (0.0, *(bay.end for bay in bays))
    ]
    if not (gaps := [(low, high) for low, high in gaps if low < high]):
        return None
    low, high = rng.choice(gaps)
    first, last = sorted(rng.sample(range(low, high + 1), 2))
    return Blocked((first, last), side)


def _together(plant: Instance, layout: Layout, rng: random.Random) -> Rule | None:
    names = rng.choice(layout.bays).departments
    return Together(tuple(rng.sample(names, rng.randint(2, min(3, len(names)))))) if len(names) > 1 else None


def _apart(plant: Instance, layout: Layout, rng: random.Random) -> Rule | None:
    if len(layout.bays) < 2:
        return None
    bays = rng.sample(layout.bays, min(len(layout.bays), rng.choice((2, 2, 2, 3))))
    gap = min(abs(one.centre - other.centre) for one in bays for other in bays if one is not other)
    distance = math.floor(gap * rng.uniform(0.5, 1)) if rng.random() < 0.5 else None
    return Apart(tuple(_some(bay.departments, 2, rng) for bay in bays), distance or None)


def _size(plant: Instance, layout: Layout, rng: random.Random) -> Rule | None:
    """A department is given at most its share of the bay's spare depth, so any number of these rules hold together."""
    bay = rng.choice(layout.bays)
    members = [plant.index[name] for name in bay.departments]
    spare = plant.depth - sum(plant.areas[i] for i in members) / bay.width
    chosen, form = rng.choice(members), rng.choice(("wide", "deep", "both"))
    width = math.floor(bay.width * 10) / 10 if form != "deep" and bay.width > plant.min_width else None
    depth = math.floor((plant.areas[chosen] / bay.width + spare / len(members)) * 10) / 10
    return Size((plant.departments[chosen],), width, None if form == "wide" and width else depth)


_DRAW: dict[str, Callable[[Instance, Layout, random.Random], Rule | None]] = {
    "place": _place,
    "blocked": _blocked,
    "together": _together,
    "apart": _apart,
    "size": _size,
}


def _relocation(plant: Instance, layout: Layout, rng: random.Random) -> Relocation:
    """The present layout is `layout` after a few swaps, so it may break rules or overfill a bay. Some lack a name."""
    one, other = (rng.choices(plant.departments, k=2) for _ in range(2))
    swapped = {name: name for name in plant.departments}
    for a, b in list(zip(one, other, strict=True))[: rng.choice((0, 0, 1, 2))]:
        swapped[a], swapped[b] = swapped[b], swapped[a]
    new = rng.choice(plant.departments) if rng.random() < 0.25 else None
    bays = [
        replace(bay, departments=tuple(swapped[name] for name in bay.departments if swapped[name] != new))
        for bay in layout.bays
    ]
    present = Layout(tuple(bay for bay in bays if bay.departments))
    needed = len(Relocation(present).movers(layout, plant.length))
    form = rng.choice(("cap", "cap", "price", "both"))
    cap = needed + rng.randint(0, max(2, plant.size // 4))
    typical = plant.min_width * sum(plant.pair_flows.values()) / plant.size
    prices = [round(typical * rng.choice((0, 0.1, 0.3, 1)), 1) for _ in plant.departments]
    return Relocation(present, None if form == "price" else cap, () if form == "cap" else tuple(prices))
