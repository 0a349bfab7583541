"""A valid layout with what is known about it: the source of everything that a planner is handed."""

from dataclasses import dataclass
from functools import cached_property

from multibay.drawing.scene import Scene
from multibay.formats.record import Record
from multibay.formats.saving import RuleCost, Saving
from multibay.problem.checker import price_of_moves
from multibay.problem.cost import costing, rounded
from multibay.problem.instance import Instance
from multibay.problem.layout import Layout
from multibay.problem.travel import TravelParts
from multibay.support.wording import counted, number, percentage, printable


@dataclass(frozen=True)
class Plan:
    """`proof` says in a few words what is known of the cost, if anything. `record` is the run that found it."""

    instance: Instance
    layout: Layout
    flexibility: int
    cost: float
    proof: str = ""
    saving: Saving | None = None
    record: Record | None = None

    @classmethod
    def of_record(cls, record: Record, instance: Instance) -> "Plan | None":
        if record.layout is None or record.cost is None:
            return None
        return cls(instance, record.layout, record.flexibility, record.cost, _proof(record), record.baseline, record)

    @cached_property
    def after(self) -> Scene:
        if self.before is None:
            return Scene.of(self.instance, self.layout)
        return self.before.successor(self.instance, self.layout)

    @cached_property
    def before(self) -> Scene | None:
        return Scene.of(self.instance, self.saving.layout) if self.saving else None

    @cached_property
    def movers(self) -> frozenset[str]:
        return frozenset(move.department for move in self.saving.moves) if self.saving else frozenset()

    @cached_property
    def travel(self) -> TravelParts:
        return (self.record and self.record.travel) or costing(self.instance, self.layout).travel

    @cached_property
    def compared_travel(self) -> tuple[TravelParts, TravelParts]:
        """Before and after, both without the flows of new departments."""
        assert self.saving
        before = self.saving.travel or costing(self.instance, self.saving.layout).travel
        return before, self.saving.travel_after or self.travel

    @property
    def compared_cost(self) -> float:
        """The new layout's cost without the flows of new departments."""
        return rounded(self.saving.cost - self.saving.saving) if self.saving and self.saving.new else self.cost

    @property
    def price(self) -> float | None:
        """What the moves cost, if they have a price."""
        if self.saving:
            return self.saving.price
        priced = self.instance.relocation and self.instance.relocation.prices
        return price_of_moves(self.instance, self.layout) if priced else None

    @property
    def rule_costs(self) -> list[RuleCost]:
        return sorted(self.record.rule_costs, key=lambda each: -each.saving) if self.record else []

    @property
    def objective(self) -> float:
        return rounded(self.cost + self.price) if self.price else self.cost

    @property
    def headline(self) -> str:
        flexibility = f" at flexibility {self.flexibility}%" if self.flexibility else ""
        priced = "" if self.price is None else f"; with the price of the moves {number(self.objective)}"
        proof = f", {self.proof}" if self.proof else ""
        return f"{printable(self.instance.name)}: cost {number(self.cost)}{flexibility}{priced}{proof}"

    @property
    def saving_line(self) -> str:
        assert self.saving
        saving, moves = self.saving, len(self.saving.moves)
        present = counted(self.instance.size - len(saving.new), "department")
        who = f"{moves:,} of {present} {'moves' if moves == 1 else 'move'}"
        if saving.saving == 0:
            return f"No saving on the present cost of {number(saving.cost)}; {who}"
        costs = f"from {number(saving.cost)} to {number(self.compared_cost)}"
        if saving.saving > 0:
            return f"Saves {percentage(saving.saving_percent)}, {costs}; {who}"
        return f"Costs {percentage(-saving.saving_percent) + ' ' if saving.cost else ''}more, {costs}; {who}"


def cap_of(record: Record) -> int | None:
    """The most departments that a run was allowed to move."""
    relocation = record.plant.relocation if record.plant else None
    return record.options.get("max_moves", relocation.max_moves if relocation else None)


def _proof(record: Record) -> str:
    scope = "" if (cap := cap_of(record)) is None else f" for at most {counted(cap, 'move')}"
    if record.status == "optimal":
        return f"optimal{scope} by the method's own claim" if record.outside else f"proven optimal{scope}"
    if record.bound is None or record.gap is None:
        return f"not proven optimal{scope}"
    bound = f"{'claimed ' * record.outside}bound {number(record.bound)}"
    return f"not proven optimal{scope} (gap {percentage(100 * record.gap)}, {bound})"
