"""A valid layout with what is known about it: the source of everything that a planner is handed."""

from dataclasses import dataclass

from multibay.formats.record import Record
from multibay.formats.saving import Saving
from multibay.problem.instance import Instance
from multibay.problem.layout import Layout
from multibay.support.wording import counted, number, printable


@dataclass(frozen=True)
class Plan:
    """`proof` says in a few words what is known of the cost, if anything."""

    instance: Instance
    layout: Layout
    flexibility: int
    cost: float
    proof: str = ""
    saving: Saving | None = None

    @classmethod
    def of_record(cls, record: Record, instance: Instance) -> "Plan | None":
        if record.layout is None or record.cost is None:
            return None
        return cls(instance, record.layout, record.flexibility, record.cost, _proof(record), record.baseline)

    @property
    def headline(self) -> str:
        flexibility = f" at flexibility {self.flexibility}%" if self.flexibility else ""
        proof = f", {self.proof}" if self.proof else ""
        return f"{printable(self.instance.name)}: cost {number(self.cost)}{flexibility}{proof}"

    @property
    def saving_line(self) -> str:
        assert self.saving
        moves = len(self.saving.moves)
        who = f"{moves:,} of {counted(self.instance.size, 'department')} {'moves' if moves == 1 else 'move'}"
        if self.saving.saving == 0:
            return f"No saving on the present cost of {number(self.cost)}; {who}"
        costs = f"from {number(self.saving.cost)} to {number(self.cost)}"
        return f"Saves {_percent(self.saving.saving_percent)}, {costs}; {who}"


def _proof(record: Record) -> str:
    if record.status == "optimal":
        return "proven optimal"
    if record.bound is None or record.gap is None:
        return "not proven optimal"
    return f"not proven optimal (gap {_percent(100 * record.gap)}, bound {number(record.bound)})"


def _percent(value: float) -> str:
    return f"{value:.1f}%" if value >= 1 else f"{value:.2g}%"
