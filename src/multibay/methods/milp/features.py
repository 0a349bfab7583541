"""Rules, moves and crossing as constraints on a model with slots."""

from collections.abc import Callable
from itertools import combinations, product
from typing import TYPE_CHECKING

import pulp

from multibay.methods.milp.floor import settled_homes
from multibay.methods.milp.matrix import Values
from multibay.methods.milp.model import Rules
from multibay.problem.layout import TOLERANCE, Bay, Layout
from multibay.problem.rules import Apart, Blocked, Place, Together

if TYPE_CHECKING:
    from multibay.methods.milp.flexible import FlexibleBays

Slot = tuple[int, int]


class Features:
    """Adds to the model's objective and constraints. For a plant without features it adds nothing."""

    def __init__(self, model: "FlexibleBays") -> None:
        self.model, self.plant, self.x = model, model.instance, model.x
        # How to read each binary of this class off a start: from the bay of each department, and of each slot.
        self._readers: dict[str, Callable[[list[Bay], dict[Slot, Bay]], bool]] = {}

    def rules(self) -> Rules:
        for number, rule in enumerate(self.plant.rules, 1):
            if isinstance(rule, Place):
                yield from self._place(rule)
            elif isinstance(rule, Blocked):
                yield from self._blocked(rule, number)
            elif isinstance(rule, Together):
                first, *others = self._indices(rule.together)
                yield from (self.x[i, *slot] == self.x[first, *slot] for i in others for slot in self.model.slots)
            elif isinstance(rule, Apart):
                yield from self._apart(rule, number)
        yield from self._sizes()
        yield from self._moves()
        yield from self._crossing()

    def start(self, layout: Layout) -> Values:
        holding = {name: bay for bay in layout.bays for name in bay.departments}
        bays = [holding[name] for name in self.plant.departments]
        slots = {(bay.side - 1, self.model.rank_of(layout, bay)): bay for bay in layout.bays}
        return {name: float(read(bays, slots)) for name, read in self._readers.items()}

    def _binary(self, name: str, read: Callable[[list[Bay], dict[Slot, Bay]], bool]) -> pulp.LpVariable:
        self._readers[name] = read
        return self.model.binary(name)

    def _indices(self, names: tuple[str, ...]) -> list[int]:
        return [self.plant.index[name] for name in names]

    def _slots(self, side: int | None, low: float = 0.0, high: float = float("inf")) -> list[Slot]:
        """The slots of a side, or of any, that may have their centre in a range."""
        slack, reach = TOLERANCE * self.plant.length, self.model.reach
        return [
            (s, k)
            for s, k in self.model.slots
            if side in (None, s + 1) and reach(k)[0] <= high + slack and reach(k)[1] >= low - slack
        ]

    def _ends_by(self, slot: Slot, position: float, when: pulp.LpAffineExpression) -> Rules:
        excess = min(self.plant.length, self.model.reach(slot[1])[1] + self.plant.max_width / 2) - position
        if excess > 0:
            yield self.model.centres[slot] + self.model.widths[slot] / 2 <= position + excess * (1 - when)

    def _starts_from(self, slot: Slot, position: float, when: pulp.LpAffineExpression) -> Rules:
        excess = position - max(0.0, self.model.reach(slot[1])[0] - self.plant.max_width / 2)
        if excess > 0:
            yield self.model.centres[slot] - self.model.widths[slot] / 2 >= position - excess * (1 - when)

    def _place(self, rule: Place) -> Rules:
        for i in self._indices(rule.place):
            half = min(self.plant.width_needed([i]), self.plant.max_width) / 2
            low, high = (rule.between[0] + half, rule.between[1] - half) if rule.between else (0.0, self.plant.length)
            if rule.at is not None:
                low = high = rule.at
            slots = self._slots(rule.side, low, high)
            yield from (self.x[i, *slot] == 0 for slot in self.model.slots if slot not in slots)
            yield self.model.centre_of(i) >= low
            yield self.model.centre_of(i) <= min(high, self.plant.length)
            if rule.between:
                for slot in slots:
                    yield from self._starts_from(slot, rule.between[0], self.x[i, *slot])
                    yield from self._ends_by(slot, rule.between[1], self.x[i, *slot])

    def _blocked(self, rule: Blocked, number: int) -> Rules:
        (low, high), half = rule.blocked, self.plant.max_width / 2
        for slot in self._slots(rule.side, low - half, high + half):
            past = self._binary(
                f"past_{number}_{slot[0] + 1}_{slot[1] + 1}",
                lambda _, slots, slot=slot: slot in slots and slots[slot].centre > low,  # type: ignore[misc]
            )
            yield past <= self.model.used[slot]
            yield from self._ends_by(slot, low, self.model.used[slot] - past)
            yield from self._starts_from(slot, min(high, self.plant.length), past)

    def _apart(self, rule: Apart, number: int) -> Rules:
        for one, other in combinations(map(self._indices, rule.apart), 2):
            for i, j in map(sorted, product(one, other)):
                yield from (self.x[i, *slot] + self.x[j, *slot] <= 1 for slot in self.model.slots)
                if rule.distance:
                    # No two centres are a whole floor apart, so a greater distance asks no more.
                    yield from self._distant(i, j, min(rule.distance, self.plant.length), number)

    def _distant(self, i: int, j: int, distance: float, number: int) -> Rules:
        model, waiver = self.model, self.plant.length + distance
        before = self._binary(f"before_{number}_{i}_{j}", lambda bays, _: bays[i].centre < bays[j].centre)
        yield model.centre_of(j) - model.centre_of(i) >= distance - waiver * (1 - before)
        yield model.centre_of(i) - model.centre_of(j) >= distance - waiver * before
        if (i, j) in model.distances:
            yield model.distances[i, j] >= distance
        for k in model.ranks:
            (low, high), near = model.reach(k), distance - TOLERANCE * self.plant.length
            slots = [(s, m) for s, m in model.slots if max(model.reach(m)[1] - low, high - model.reach(m)[0]) < near]
            if slots:
                here = pulp.lpSum(self.x[i, s, k] for s in model.sides)
                yield here + pulp.lpSum(self.x[j, *slot] for slot in slots) <= 1

    def _sizes(self) -> Rules:
        """A department takes the greater of its area and of its least depth times the bay's width."""
        plant, model = self.plant, self.model
        for (s, k), width in model.widths.items():
            extras = []
            for i, (least_width, least_depth) in plant.least_sizes.items():
                here, share = self.x[i, s, k], least_depth / plant.depth
                if least_width > plant.min_width:
                    yield width >= least_width * here
                if share * plant.max_width > model.needs[i]:
                    extras.append(model.length(f"extra_{i}_{s + 1}_{k + 1}"))
                    yield extras[-1] >= share * (width - plant.max_width * (1 - here)) - model.needs[i] * here
                    yield extras[-1] >= (share * max(plant.min_width, least_width) - model.needs[i]) * here
            if extras:
                yield width >= model.load(s, k) + pulp.lpSum(extras)

    def _moves(self) -> Rules:
        plant, model, relocation = self.plant, self.model, self.plant.relocation
        if relocation is None:
            return
        homes, moved = settled_homes(plant), {}
        for i, (side, centre) in homes.items():
            moved[i] = self._binary(
                f"moved_{i}",
                lambda bays, _, i=i: bool(relocation.movers(Layout((self._alone(i, bays),)), plant.length)),  # type: ignore[misc]
            )
            yield moved[i] + pulp.lpSum(self.x[i, *slot] for slot in self._slots(side, centre, centre)) >= 1
            if 0 < centre < plant.length:
                yield model.centre_of(i) >= centre * (1 - moved[i])
                yield model.centre_of(i) <= centre + (plant.length - centre) * moved[i]
            else:
                yield moved[i] == 1
        for (i, j), distance in model.distances.items():
            if i in homes and j in homes and (gap := min(abs(homes[i][1] - homes[j][1]), plant.length)):
                yield distance >= gap * (1 - moved[i] - moved[j])
        if relocation.max_moves is not None and moved:
            yield pulp.lpSum(moved.values()) <= relocation.max_moves
        if relocation.prices:
            model.problem.objective += pulp.lpSum(relocation.prices[i] * binary for i, binary in moved.items())

    def _alone(self, i: int, bays: list[Bay]) -> Bay:
        return Bay(bays[i].side, bays[i].start, bays[i].width, (self.plant.departments[i],))

    def _crossing(self) -> Rules:
        model = self.model
        if "crossing" not in self.plant.features:
            return
        first_side = [pulp.lpSum(self.x[i, 0, k] for k in model.ranks) for i in model.everyone]
        for (i, j), flow in self.plant.pair_flows.items():
            across = self._binary(
                f"across_{i}_{j}",
                lambda bays, _, i=i, j=j: bays[i].side != bays[j].side,  # type: ignore[misc]
            )
            model.problem.objective += self.plant.travel.crossing * flow * across
            yield across >= first_side[i] - first_side[j]
            yield across >= first_side[j] - first_side[i]
