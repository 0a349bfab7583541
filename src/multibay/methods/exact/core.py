"""The plant without its departments that have no flow. Its optimum is a bound, and often the optimum of the whole.

Such departments multiply the layouts of equal cost, which the search over real layouts would have to walk through.
"""

from dataclasses import replace

from multibay.methods.contract import Monitor
from multibay.methods.relay import Relay
from multibay.problem.checker import check
from multibay.problem.instance import Instance
from multibay.problem.layout import Layout


def core_of(instance: Instance) -> Instance:
    """The instance must have a flow."""
    position = {i: k for k, i in enumerate(sorted({i for pair in instance.pair_flows for i in pair}))}
    return replace(
        instance,
        departments=tuple(instance.departments[i] for i in position),
        areas=tuple(instance.areas[i] for i in position),
        flows=tuple((position[i], position[j], amount) for (i, j), amount in instance.pair_flows.items()),
    )


class CoreMonitor(Relay):
    """Passes bounds on. A layout of the core is none of the plant, so it only lowers the cost to beat."""

    def __init__(self, monitor: Monitor, core: Instance) -> None:
        super().__init__(monitor)
        self._core, self._costs = core, [monitor.cost]

    @property
    def cost(self) -> float:
        return min(self._costs)

    def offer(self, layout: Layout | None, found_at: float | None = None) -> bool:
        cost = check(self._core, layout).cost if layout else None
        if cost is None or cost >= self.cost:
            return False
        self._costs.append(cost)
        return True
