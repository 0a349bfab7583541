"""Departments that can do the same work, and the split of their flows that travels least."""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from multibay.support.errors import InputError

if TYPE_CHECKING:
    from multibay.problem.instance import Instance

_NEGLIGIBLE = 1e-11  # of a flow


@dataclass(frozen=True)
class Replicas:
    """A group whose members each take their share of its inflow and of its outflow.

    Args:
        name: What flows call the group.
        members: The names of its departments.
        shares: A weight for each member. Empty to share by area.
    """

    name: str
    members: tuple[str, ...]
    shares: tuple[float, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "members", tuple(self.members))
        object.__setattr__(self, "shares", tuple(map(float, self.shares)))
        if not self.members or len(set(self.members)) < len(self.members):
            raise InputError(f"replicas: {self.name!r} must list at least one department, and each only once.")
        if self.shares and not (
            len(self.shares) == len(self.members)
            and all(0 <= share < math.inf for share in self.shares)
            and any(self.shares)
        ):
            raise InputError(f"replicas: {self.name!r} needs a share of at least 0 for each member, and one above 0.")


@dataclass(frozen=True)
class SplitFlow:
    """The part of a flow between `source_group` and `target_group` that two departments carry.

    An end that is no group has its department's name in both fields.
    """

    source: str
    target: str
    amount: float
    source_group: str
    target_group: str


def shares_of(instance: "Instance", end: int) -> dict[int, float]:
    """For an end of a group flow, its departments and their shares, which add up to 1."""
    if end < instance.size:
        return {end: 1.0}
    group = instance.replicas[end - instance.size]
    members = [instance.index[name] for name in group.members]
    weights = group.shares or [instance.areas[i] for i in members]
    return {i: weight / math.fsum(weights) for i, weight in zip(members, weights, strict=True) if weight}


def split_by_shares(instance: "Instance") -> tuple[SplitFlow, ...]:
    """Every flow shared out in proportion, wherever the members stand."""
    return tuple(
        _part(instance, source, target, i, j, amount * out * into)
        for source, target, amount in instance.group_flows
        for i, out in shares_of(instance, source).items()
        for j, into in shares_of(instance, target).items()
        if amount
    )


def best_split(instance: "Instance", price: Callable[[int, int], float]) -> tuple[SplitFlow, ...]:
    """Solve the transport problem in which a unit of flow from department i to j costs `price(i, j)`."""
    flows = [flow for flow in instance.group_flows if flow[2]]
    if not flows:
        return ()
    totals: dict[tuple[object, ...], float] = defaultdict(float)
    ways = []
    rows: list[list[tuple[object, ...]]] = []
    for number, (source, target, amount) in enumerate(flows):
        totals["flow", number] = amount
        senders, takers = shares_of(instance, source), shares_of(instance, target)
        for direction, end, shares in (("out", source, senders), ("in", target, takers)):
            for member, share in shares.items():
                totals[direction, end, member] += amount * share
        for i in senders:
            for j in takers:
                ways.append((source, target, i, j, amount))
                rows.append([("flow", number), ("out", source, i), ("in", target, j)])
    amounts = _transport([price(i, j) for _, _, i, j, _ in ways], [way[4] for way in ways], rows, totals)
    return tuple(
        _part(instance, *way[:4], float(f"{amount:.13g}"))
        for way, amount in zip(ways, amounts, strict=True)
        if amount > _NEGLIGIBLE * way[4]
    )


def _part(instance: "Instance", source: int, target: int, i: int, j: int, amount: float) -> SplitFlow:
    names = instance.flow_ends
    return SplitFlow(names[i], names[j], amount, names[source], names[target])


def _transport(
    prices: list[float],
    sizes: list[float],
    rows: list[list[tuple[object, ...]]],
    totals: dict[tuple[object, ...], float],
) -> list[float]:
    """The cheapest amounts that meet each total. Columns count in shares of `sizes` and rows in shares of their
    totals, so that the solver's tolerances mean the same for a small flow as for a large one."""
    import highspy
    import numpy as np

    number_of = {row: number for number, row in enumerate(totals)}
    costs = np.multiply(prices, sizes)
    entries = np.array([number_of[row] for column in rows for row in column], dtype=np.int32)
    values = np.repeat(sizes, 3) / np.array(list(totals.values()))[entries]
    solver, count, none = highspy.Highs(), len(prices), np.empty(0, dtype=np.int32)
    solver.silent()
    for option in ("primal_feasibility_tolerance", "dual_feasibility_tolerance"):
        solver.setOptionValue(option, 1e-9)
    solver.setOptionValue("small_matrix_value", 1e-12)
    solver.setOptionValue("presolve", "off")  # it takes longer than it saves, and trips over the redundant rows
    solver.addRows(len(totals), np.ones(len(totals)), np.ones(len(totals)), 0, none, none, np.empty(0))
    starts = np.arange(count, dtype=np.int32) * 3
    scaled = costs * (1e3 / (costs.max() or 1))
    solver.addCols(count, scaled, np.zeros(count), np.ones(count), len(entries), starts, entries, values)
    solver.run()
    if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        raise InputError("replicas: the flows differ too much in size to be split. Leave out the smallest.")
    return list(np.multiply(solver.getSolution().col_value, sizes))
