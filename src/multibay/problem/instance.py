"""A plant to lay out."""

import hashlib
import json
import math
import operator
from collections.abc import Iterable
from dataclasses import astuple, dataclass, field, replace
from functools import cached_property
from numbers import Integral
from typing import TYPE_CHECKING

from multibay.problem.relocation import Relocation
from multibay.problem.replicas import Replicas, SplitFlow
from multibay.problem.rules import MaxDepartments, Rule, Size
from multibay.problem.travel import Travel, Units
from multibay.support.errors import InputError, suggestion
from multibay.support.serial import omitting_defaults

if TYPE_CHECKING:
    import numpy as np

# What methods allow for rounding, relative, when they ask whether an area fits a bay or bays fit the floor.
FIT_TOLERANCE = 1e-9


@dataclass(frozen=True)
class Instance:
    """A floor, the range of bay widths, departments with their areas, and the flows between them.

    Args:
        name: What records and files call it.
        length: The length of the spine.
        depth: The depth of a bay.
        sides: 1 or 2 sides of the spine.
        min_width: The least width of a bay.
        max_width: The greatest width of a bay.
        departments: Their names.
        areas: The least area of each.
        flows: Each as (from, to, amount), with the ends as indices into `departments`.
        max_departments: The most that one bay holds, or None.
        notes: How the input files were read. They are no part of the problem.
        rules: What a layout must keep, each as a `Rule` or as the mapping that an instance file has.
        travel: The weights of the cost.
        replicas: Groups of departments that can do the same work.
        group_flows: The flows with a group at one end or both, as indices into `flow_ends`.
        relocation: A present layout with a cap or a price on moves.
        move_costs: The price of moving each department, or None where the table gives none. It counts only once a
            run has a baseline.
        units: What turns travel into kilometres and money.
    """

    name: str
    length: float
    depth: float
    sides: int
    min_width: float
    max_width: float
    departments: tuple[str, ...]
    areas: tuple[float, ...]
    flows: tuple[tuple[int, int, float], ...]
    max_departments: int | None = None
    notes: tuple[str, ...] = field(default=(), compare=False)
    rules: tuple[Rule, ...] = ()
    travel: Travel = Travel()
    replicas: tuple[Replicas, ...] = ()
    group_flows: tuple[tuple[int, int, float], ...] = ()
    relocation: Relocation | None = None
    move_costs: tuple[float | None, ...] = ()
    units: Units = field(default=Units(), compare=False)

    __get_pydantic_core_schema__ = omitting_defaults(
        "rules", "travel", "replicas", "group_flows", "relocation", "move_costs", "units"
    )

    def __post_init__(self) -> None:
        # Callers may bring lists, whole numbers or numpy's short types, which would overflow or round in a proof.
        plain = {
            **{name: float(getattr(self, name)) for name in ("length", "depth", "min_width", "max_width")},
            "departments": tuple(self.departments),
            "areas": tuple(map(float, self.areas)),
            "flows": _plain_flows(self.flows),
            "group_flows": _plain_flows(self.group_flows),
            "rules": tuple(map(Rule.read, self.rules)),
            "replicas": tuple(self.replicas),
            "move_costs": tuple(None if price is None else float(price) for price in self.move_costs),
        }
        for name, value in plain.items():
            object.__setattr__(self, name, value)
        sizes = (self.length, self.depth, self.min_width, self.max_width, *self.areas)
        ends, prices = len(self.flow_ends), self.relocation.prices if self.relocation else ()
        demands = {
            "lengths and areas must be finite and above 0": all(0 < size < math.inf for size in sizes),
            "sides must be 1 or 2": self.sides in (1, 2),
            "the least width must not pass the greatest": self.min_width <= self.max_width,
            "it needs a department, and one area for each": 0 < self.size == len(self.areas),
            "department names must differ": len(self.index) == self.size,
            "max_departments must be at least 1": self.max_departments is None or self.max_departments >= 1,
            "each flow must join two of its departments and be finite and at least 0": all(
                0 <= source < self.size and 0 <= target < self.size and 0 <= amount < math.inf
                for source, target, amount in self.flows
            ),
            "each group flow must join two of its departments or groups and be finite and at least 0": all(
                0 <= source < ends and 0 <= target < ends and 0 <= amount < math.inf
                for source, target, amount in self.group_flows
            ),
            "a group of replicas needs a name that no department or other group has": len({*self.flow_ends}) == ends,
            "prices of moves must be given for each department": {len(prices), len(self.move_costs)} <= {0, self.size},
        }
        for demand, holds in demands.items():
            if not holds:
                raise InputError(f"instance {self.name!r}: {demand}.")
        for owner, members in (
            *((f"the rule '{rule}'", rule.departments) for rule in self.rules),
            *((f"the group {group.name!r}", group.members) for group in self.replicas),
        ):
            if unknown := next((name for name in members if name not in self.index), None):
                hint = suggestion(unknown, self.departments)
                raise InputError(f"instance {self.name!r}: {owner} names {unknown!r}, which is no department.{hint}")

    @property
    def size(self) -> int:
        """The number of departments."""
        return len(self.departments)

    @cached_property
    def index(self) -> dict[str, int]:
        """Each department's index, by its name."""
        return {name: i for i, name in enumerate(self.departments)}

    @cached_property
    def flow_ends(self) -> tuple[str, ...]:
        """The names of the departments, and then of the groups of replicas."""
        return (*self.departments, *(group.name for group in self.replicas))

    @cached_property
    def all_rules(self) -> tuple[Rule, ...]:
        """`rules`, and `max_departments` as one more."""
        return (*self.rules, MaxDepartments(self.max_departments)) if self.max_departments else self.rules

    @cached_property
    def features(self) -> frozenset[str]:
        """What it has beyond the paper's problem. A method runs on it only if it supports each."""
        used = {"replicas": any(flow[2] for flow in self.group_flows), "moves": self.relocation is not None}
        kinds = {rule.kind for rule in self.all_rules} | {name for name, present in used.items() if present}
        return (self.travel.features - ({"crossing"} if self.sides == 1 else set())) | kinds

    @property
    def names_a_place(self) -> bool:
        """Whether mirroring or shifting a layout, or exchanging its sides, can change its validity or its worth."""
        return self.relocation is not None or any(rule.names_a_place for rule in self.rules)

    @cached_property
    def least_sizes(self) -> dict[int, tuple[float, float]]:
        """The least width and depth of each department that a `size` rule names."""
        sizes: dict[int, tuple[float, float]] = {}
        for rule in self.rules:
            if isinstance(rule, Size):
                for i in map(self.index.__getitem__, rule.size):
                    width, depth = sizes.get(i, (0.0, 0.0))
                    sizes[i] = max(width, rule.min_width or 0.0), max(depth, rule.min_depth or 0.0)
        return sizes

    def depth_of(self, department: int, width: float) -> float:
        """The depth that a department takes in a bay of this width."""
        return max(self.areas[department] / width, self.least_sizes.get(department, (0.0, 0.0))[1])

    def width_needed(self, departments: Iterable[int]) -> float:
        """The least width of a bay with these departments, `size` rules included; infinity if no bay holds them."""
        sized = [(self.areas[i], *self.least_sizes.get(i, (0.0, 0.0))) for i in departments]
        area, depth = math.fsum(each[0] for each in sized), self.depth
        width = max(self.min_width, area / depth, *(each[1] for each in sized))
        # As a bay widens, one department after another reaches its least depth, and leaves the rest to the others.
        for turning_width, own_area, own_depth in sorted((a / d, a, d) for a, _, d in sized if d):
            if width > turning_width:
                area, depth = area - own_area, depth - own_depth
                width = max(width, area / depth if depth > self.depth * FIT_TOLERANCE else 0.0)
        taken = math.fsum(max(a / width, d) for a, _, d in sized)
        fits = width <= self.widest_bay * (1 + FIT_TOLERANCE) and taken <= self.depth * (1 + FIT_TOLERANCE)
        return min(width, self.max_width) if fits else math.inf

    @property
    def widest_bay(self) -> float:
        """The greatest width that also fits the floor."""
        return min(self.max_width, self.length)

    @property
    def capacity(self) -> float:
        """The most area that one bay holds, rounding allowed for."""
        return self.widest_bay * self.depth * (1 + FIT_TOLERANCE)

    @cached_property
    def most_per_bay(self) -> int:
        """The most departments that one bay may hold."""
        return min([self.size, *(rule.max_departments for rule in self.all_rules if isinstance(rule, MaxDepartments))])

    @property
    def most_bays_per_side(self) -> int:
        """The most bays that fit one side."""
        return min(self.size, math.floor(self.length / self.min_width * (1 + FIT_TOLERANCE)))

    def width_for(self, area: float) -> float:
        """The least width of a bay that holds `area`. It knows nothing of `size` rules."""
        return min(self.max_width, max(self.min_width, area / self.depth))

    def with_flexibility(self, percent: int) -> "Instance":
        """This plant with its range of bay widths widened by a whole percent each way."""
        percent = whole_percent(percent)
        if percent == 0:
            return self
        low, high = self.min_width * (100 - percent) / 100, self.max_width * (100 + percent) / 100
        return replace(self, min_width=low, max_width=high)

    def with_split(self, split: Iterable[SplitFlow]) -> "Instance":
        """This plant without replicas: their flows are fixed between the departments that `split` gives them to."""
        if not self.replicas and not self.group_flows:
            return self
        fixed = [(self.index[part.source], self.index[part.target], part.amount) for part in split]
        return replace(self, flows=(*self.flows, *fixed), replicas=(), group_flows=())

    @cached_property
    def pair_flows(self) -> dict[tuple[int, int], float]:
        """The flow in both directions together for each pair i < j that has any. Group flows are not in it."""
        pairs: dict[tuple[int, int], float] = {}
        for source, target, amount in self.flows:
            if source != target and amount > 0:
                pair = (source, target) if source < target else (target, source)
                pairs[pair] = pairs.get(pair, 0.0) + amount
        return pairs

    def flow_matrix(self) -> "np.ndarray":
        """`pair_flows` as a symmetric matrix."""
        import numpy as np

        matrix = np.zeros((self.size, self.size))
        for (i, j), amount in self.pair_flows.items():
            matrix[i, j] = matrix[j, i] = amount
        return matrix

    @cached_property
    def digest(self) -> str:
        """A hash of the content: the same for any name, file or spelling that describes this plant."""
        floor = [self.length, self.depth, float(self.sides), self.min_width, self.max_width]
        content: list[object] = [
            floor,
            self.max_departments,
            self.departments,
            self.areas,
            sorted(self.pair_flows.items()),
        ]
        present = self.relocation and sorted(
            (name, bay.side, bay.centre) for name, bay in self.relocation.homes.items() if name in self.index
        )
        extras = {
            "rules": sorted(json.dumps(rule.entry()) for rule in self.rules),
            "travel": self.travel != Travel() and astuple(self.travel),
            "replicas": self.group_flows and [[astuple(group) for group in self.replicas], sorted(self.group_flows)],
            "moves": self.relocation and [present, self.relocation.max_moves, self.relocation.prices],
        }
        # A plant without them keeps the digest that it had before they existed.
        content += [[name, value] for name, value in extras.items() if value]
        return hashlib.sha256(json.dumps(content).encode()).hexdigest()


def _plain_flows(flows: Iterable[tuple[int, int, float]]) -> tuple[tuple[int, int, float], ...]:
    return tuple((operator.index(source), operator.index(target), float(amount)) for source, target, amount in flows)


def whole_percent(flexibility: float) -> int:
    """Validate a flexibility, which is a whole percent from 0 to 99."""
    if isinstance(flexibility, Integral | float) and not isinstance(flexibility, bool):
        if 0 <= flexibility <= 99 and flexibility == int(flexibility):
            return int(flexibility)
        if 0 < flexibility < 1:
            percent = max(1, round(float(flexibility) * 100))
            raise InputError(f"flexibility is a whole percent, not a fraction: write {percent} for {flexibility}.")
    raise InputError(f"flexibility must be a whole percent from 0 to 99, not {flexibility!r}.")
