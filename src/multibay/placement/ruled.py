"""The best centres for given bays under rules and moves, by branch and bound.

With the choices made, the centres are a problem for `springs`. The choices are a bay's stretch between blocked ones,
which way round two bays on different sides keep their distance, and whether a bay stands at a member's home. Each is
made only once the centres that ignore it prove wrong.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from multibay.placement.demands import Demands, flows_between
from multibay.placement.springs import best_positions
from multibay.problem.checker import check
from multibay.problem.cost import costing
from multibay.problem.instance import Instance
from multibay.problem.layout import TOLERANCE, Bay, Layout
from multibay.problem.replicas import split_by_shares

# The search ends after the first many nodes if it has a layout by then, and after the second many in any case.
_NODES, _MOST_NODES = 2000, 20_000
_GAIN = 1e-10
_ROUNDS = 5


def placed_under_rules(instance: Instance, groups: list[tuple[int, list[int]]], widths: list[float]) -> Layout | None:
    """`groups` are the bays with their sides, side 1 first and each side in order."""
    demands = Demands(instance)
    bay_of = {i: bay for bay, (_, group) in enumerate(groups) for i in group}
    if (
        any(len({bay_of[i] for i in cluster if i in bay_of}) > 1 for cluster in demands.clusters)
        or any(i in bay_of and bay_of[i] == bay_of.get(j) for i, j in demands.rivals)
        or any(side not in demands.zone_of(group).sides or not demands.free[side] for side, group in groups)
    ):
        return None
    tree = _Tree(demands, groups, np.array(widths), bay_of)
    layout = tree.best_layout(instance.with_split(split_by_shares(instance)))
    if layout is None or len(bay_of) < instance.size:
        return layout
    if instance.group_flows:
        layout = _with_best_split(instance, tree, layout)
    if instance.travel.inside and instance.min_width < instance.widest_bay:
        from multibay.placement.widths import with_best_widths  # loads a solver

        layout = min(layout, with_best_widths(demands, layout), key=lambda each: _objective(instance, each))
    return layout


def _objective(instance: Instance, layout: Layout | None) -> float:
    objective = check(instance, layout).objective if layout else None
    return math.inf if objective is None else objective


def _with_best_split(instance: Instance, tree: "_Tree", layout: Layout) -> Layout:
    """Choose the split and the centres in turn."""
    for _ in range(_ROUNDS):
        again = tree.best_layout(instance.with_split(costing(instance, layout).split))
        if again is None or _objective(instance, again) >= _objective(instance, layout) * (1 - _GAIN):
            break
        layout = again
    return layout


class _Stand(NamedTuple):
    """A centre that keeps some of a bay's members at home, or None for any other; and what the rest then count for."""

    centre: float | None
    moves: int
    price: float


class _Node(NamedTuple):
    lows: np.ndarray
    highs: np.ndarray
    gaps: np.ndarray
    stands: list[list[_Stand]]  # those still open to each bay
    centres: np.ndarray

    def confined(self, bay: int, low: float, high: float) -> "_Node":
        lows, highs = self.lows.copy(), self.highs.copy()
        lows[bay], highs[bay] = max(low, lows[bay]), min(high, highs[bay])
        return self._replace(lows=lows, highs=highs)


class _Tree:
    def __init__(
        self, demands: Demands, groups: list[tuple[int, list[int]]], widths: np.ndarray, bay_of: dict[int, int]
    ) -> None:
        self._demands, self._groups, self._widths = demands, groups, widths
        instance = demands.instance
        self._slack = TOLERANCE / 2 * min(instance.length, 2 * instance.size * instance.widest_bay)
        self._rooms = [
            [demands.zone_of(group).centres(width, stretch) for stretch in demands.free[side]]
            for (side, group), width in zip(groups, widths, strict=True)
        ]
        self._distances = np.zeros((len(groups), len(groups)))
        for (i, j), distance in demands.rivals.items():
            if i in bay_of and j in bay_of:
                pair = min(bay_of[i], bay_of[j]), max(bay_of[i], bay_of[j])
                self._distances[pair] = max(self._distances[pair], distance)

    def best_layout(self, plant: Instance) -> Layout | None:
        """`plant` gives the flows."""
        pulls = flows_between(plant, [group for _, group in self._groups]) * plant.travel.spine
        least, best, pending = math.inf, None, [self._root()]
        for visited in range(_MOST_NODES):
            if not pending or (best is not None and visited >= _NODES):
                break
            if (node := self._solved(pending.pop(), pulls)) is None:
                continue
            travel = float((pulls * abs(node.centres[:, None] - node.centres)).sum() / 2)
            if travel + sum(min(stand.price for stand in stands) for stands in node.stands) >= least * (1 - _GAIN):
                continue
            if (children := self._for_broken_rule(node)) is None:
                taken = [self._stand_taken(node, bay) for bay in range(len(self._groups))]
                cost = travel + sum(stand.price for stand in taken)
                if sum(stand.moves for stand in taken) <= self._demands.most_moves and cost < least:
                    least, best = cost, node.centres
                children = list(self._for_lost_home(node, taken))
            pending += reversed(children)
        return None if best is None else self._layout(best)

    def _root(self) -> _Node:
        sides, widths = np.array([side for side, _ in self._groups]), self._widths
        gaps = self._distances * (sides[:, None] == sides)
        for bay in np.flatnonzero(sides[1:] == sides[:-1]):
            gaps[bay, bay + 1] = max(gaps[bay, bay + 1], (widths[bay] + widths[bay + 1]) / 2)
        lows, highs = np.array([(rooms[0][0], rooms[-1][1]) for rooms in self._rooms]).T.copy()
        return _Node(lows, highs, gaps, [self._stands(*each) for each in self._groups], lows)

    def _stands(self, side: int, group: list[int]) -> list[_Stand]:
        homes = [(home, self._demands.prices[i]) for i in group if (home := self._demands.homes[i])]
        stands = []
        for centre in [*dict.fromkeys(home.centre for home, _ in homes if home.side == side), None]:
            paid = [
                price
                for home, price in homes
                if centre is None or home.side != side or abs(home.centre - centre) > self._slack
            ]
            stands.append(_Stand(centre, len(paid), math.fsum(paid)))
        return sorted(stands, key=lambda stand: (stand.moves, stand.price))

    def _solved(self, node: _Node, pulls: np.ndarray) -> _Node | None:
        """The node with its best centres, or None if its limits cannot hold."""
        if (node.lows > node.highs + self._slack).any():
            return None
        if sum(stands[0].moves for stands in node.stands) > self._demands.most_moves:
            return None
        centres, highs = node.centres.copy(), np.maximum(node.lows, node.highs)
        best_positions(pulls, node.gaps, node.lows, highs, centres)
        centres = centres.clip(node.lows, highs)
        ends = (centres + self._widths / 2)[:, None]
        if ((node.gaps > 0) & (node.gaps - (centres - centres[:, None]) > TOLERANCE / 2 * ends)).any():
            return None
        return node._replace(centres=centres)

    def _for_broken_rule(self, node: _Node) -> list[_Node] | None:
        """The ways to fix the first blocked stretch or distance that the centres break, the nearest first."""
        for bay, (centre, rooms) in enumerate(zip(node.centres.tolist(), self._rooms, strict=True)):
            if not any(low - self._slack <= centre <= high + self._slack for low, high in rooms):
                nearest = sorted(rooms, key=lambda room: max(room[0] - centre, centre - room[1]))
                return [node.confined(bay, *room) for room in nearest]
        close = (self._distances - abs(node.centres[:, None] - node.centres) > self._slack) & (node.gaps == 0)
        for a, b in np.argwhere(close & (node.gaps.T == 0))[:1]:
            children = []
            for pair in sorted([(a, b), (b, a)], key=lambda pair: node.centres[pair[0]]):
                children.append(node._replace(gaps=node.gaps.copy()))
                children[-1].gaps[pair] = self._distances[a, b]
            return children
        return None

    def _stand_taken(self, node: _Node, bay: int) -> _Stand:
        centre, stands = node.centres[bay], node.stands[bay]
        return next((each for each in stands[:-1] if abs((each.centre or 0.0) - centre) <= self._slack), stands[-1])

    def _for_lost_home(self, node: _Node, taken: list[_Stand]) -> Iterator[_Node]:
        """Decide the bay that misses most by standing where it does."""
        missed = [
            (stand.moves - stands[0].moves, stand.price - min(each.price for each in stands))
            for stand, stands in zip(taken, node.stands, strict=True)
        ]
        bay = missed.index(max(missed))
        for stand in node.stands[bay] if any(missed[bay]) else ():
            child = node if stand.centre is None else node.confined(bay, stand.centre, stand.centre)
            yield child._replace(stands=[*node.stands[:bay], [stand], *node.stands[bay + 1 :]])

    def _layout(self, centres: np.ndarray) -> Layout:
        names = self._demands.instance.departments
        # Rounding takes the noise off numbers that people read, far below the checker's tolerance.
        starts = np.maximum(0.0, np.round(centres - self._widths / 2, 12 - math.ceil(math.log10(centres.max()))))
        return Layout(
            tuple(
                Bay(side, float(start), float(width), tuple(names[i] for i in group))
                for (side, group), start, width in zip(self._groups, starts, self._widths, strict=True)
            )
        )
