"""The bay assignment problem (Meller 1997): bays of one width stand side by side from the start of the floor.

Its bound covers these fixed bays only, so it is kept apart from the record's. Its infeasibility does hold for the
instance: with one width, the bays of any layout can be pushed together into the fixed ones.
"""

import pulp

from multibay.methods.contract import Monitor, Options, Outcome
from multibay.methods.milp import driver
from multibay.methods.milp.assignment import AssignmentModel
from multibay.methods.milp.matrix import Values
from multibay.methods.milp.model import Rules, tightened
from multibay.problem.instance import Instance
from multibay.problem.layout import Layout
from multibay.support.errors import Unsupported


def prepare(instance: Instance, options: Options) -> None:
    if instance.min_width != instance.max_width:
        raise Unsupported(
            "milp-bap fixes the bays beforehand, so it needs one bay width and flexibility 0, but here widths run "
            f"from {instance.min_width:g} to {instance.max_width:g}. Use the method milp."
        )
    driver.prepare(FixedBays, tightened(instance), options)


def solve(instance: Instance, options: Options, monitor: Monitor) -> Outcome:
    return driver.solve(FixedBays, tightened(instance), options, monitor)


class FixedBays(AssignmentModel):
    bounds_instance = False

    @staticmethod
    def terms(instance: Instance) -> int:
        return 4 * instance.size * instance.sides * instance.most_bays_per_side + 6 * len(instance.pair_flows)

    def rules(self) -> Rules:
        width = self.instance.min_width
        yield from self.one_slot_each()
        for slot in self.slots:
            yield self.load(*slot) <= width
            if self.instance.most_per_bay < self.instance.size:
                yield self.count(*slot) <= self.instance.most_per_bay
        centres = [self.length(f"y_{i}") for i in self.everyone]
        for i, centre in enumerate(centres):
            yield centre == pulp.lpSum((k + 0.5) * width * self.x[i, s, k] for s, k in self.slots)
        yield from self.distance_rules(centres)

    def layout(self, values: Values) -> Layout:
        width = self.instance.min_width
        return Layout(tuple(self.bay(s, k * width, width, group) for (s, k), group in self.groups(values).items()))
