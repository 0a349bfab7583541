"""A depth-first search over real layouts, one bay at a time in the order of their centres, cheapest bound first."""

from typing import NamedTuple

import numpy as np

from multibay.methods.exact.ruled.centres import Program, minimise, program
from multibay.methods.exact.ruled.grid import Grid, cell_below
from multibay.methods.exact.ruled.plant import Plant, Splits
from multibay.methods.exact.ruled.table import (
    Table,
    begin,
    cells_for,
    clear,
    drift,
    ends_of,
    in_ready,
    in_row,
    least_sum,
    seed,
)
from multibay.support.jit import bare, bare_inlined, compiled

PAUSED, FINISHED = -1.0, -2.0
_NODE = np.dtype(
    [
        *((name, np.int64) for name in ("stand", "placed", "moves", "children", "first_split", "end_split")),
        *((name, np.float64) for name in ("earliest", "price", "bound")),
    ]
)


class Tree(NamedTuple):
    """The path to the present node. Entry d describes the first d bays, and node d of `lp` is the d-th of them.

    Every layout below the cutoff that is not yet found lies below one of the children that still wait.
    """

    depth: np.ndarray  # one number; -1 before the root is expanded
    nodes: np.ndarray
    edge: np.ndarray  # by depth and side: the earliest end of its latest bay
    ready: np.ndarray
    child: np.ndarray  # by depth: the stands that wait
    bound: np.ndarray
    splits: Splits  # for each depth in turn, those that agree with its bays
    lp: Program
    first_sides: int  # the sides that the first bay may take


def tree_of(plant: Plant, grid: Grid, splits: Splits, names_a_place: bool) -> Tree:
    depths, count = len(plant.earliest) + 1, len(splits.cost)
    room = sum(min(count, 2**free) for free in range(depths))
    stack = Splits(np.resize(splits.second, room), np.resize(splits.cost, room))
    nodes = np.zeros(depths, _NODE)
    nodes[0]["end_split"] = count
    return Tree(
        np.array([-1]),
        nodes,
        np.zeros((depths, 2)),
        np.empty((depths, grid.lanes * grid.cells * (2 * grid.overhang + 1))),
        np.empty((depths, len(plant.members)), np.int64),
        np.empty((depths, len(plant.members))),
        stack,
        program(depths),
        plant.sides if names_a_place else 1,
    )


def open_bound(tree: Tree) -> float:
    """The least bound of a child that waits."""
    waiting = (tree.bound[d, : tree.nodes[d]["children"]] for d in range(tree.depth[0] + 1))
    return min((float(bounds.min(initial=np.inf)) for bounds in waiting), default=0.0)


@compiled
def explore(plant: Plant, grid: Grid, table: Table, tree: Tree, cutoff: float, nodes: int) -> float:
    """Visit so many nodes. Returns `PAUSED`, `FINISHED`, or the objective of a layout that the path and `lp` hold."""
    if tree.depth[0] < 0:
        begin(grid, tree.ready[0])
        _list_children(plant, grid, table, tree, tree.depth[0] + 1, cutoff)
    for _ in range(nodes):
        while not _take_child(tree, tree.depth[0], cutoff):
            if tree.depth[0] == 0:
                return FINISHED
            tree.depth[0] -= 1
        depth = tree.depth[0] + 1
        if not _add_bay(plant, tree, depth, cutoff):
            continue
        node = tree.nodes[depth]
        crossing = tree.splits.cost[node.first_split]
        so_far = _travel_so_far(plant, tree, depth) + node.price
        if node.placed == plant.everyone:
            if so_far + crossing < cutoff:
                return so_far + crossing
        elif _step(plant, grid, table, tree, depth, cutoff - crossing) + so_far + crossing < cutoff:
            drift(grid, tree.ready[depth], max(0, cell_below(grid, node.earliest)), plant.cut[node.placed] * grid.step)
            _list_children(plant, grid, table, tree, depth, cutoff)
    return PAUSED


@bare
def _take_child(tree: Tree, depth: int, cutoff: float) -> bool:
    count, best = tree.nodes[depth].children, 0
    for k in range(count):
        if tree.bound[depth, k] < tree.bound[depth, best]:
            best = k
    if count == 0 or tree.bound[depth, best] >= cutoff:
        tree.nodes[depth].children = 0
        return False
    tree.nodes[depth + 1].stand, tree.nodes[depth + 1].bound = tree.child[depth, best], tree.bound[depth, best]
    tree.child[depth, best], tree.bound[depth, best] = tree.child[depth, count - 1], tree.bound[depth, count - 1]
    tree.nodes[depth].children = count - 1
    return True


@bare
def _gap(plant: Plant, one: int, other: int) -> float:
    """The least distance between the centres of two stands."""
    gap = plant.half[one] + plant.half[other] if plant.side[one] == plant.side[other] else 0.0
    for pair in range(len(plant.distance)):
        if plant.members[one] >> plant.distant[pair, 0] & plant.members[other] >> plant.distant[pair, 1] & 1:
            gap = max(gap, plant.distance[pair])
    return gap


@bare
def _earliest(plant: Plant, tree: Tree, depth: int, stand: int) -> float:
    """The least centre of a next bay after the first `depth`."""
    centre = max(plant.low[stand], tree.nodes[depth].earliest, tree.edge[depth, plant.side[stand]] + plant.half[stand])
    for d in range(1, depth + 1 if len(plant.distance) else 0):
        centre = max(centre, tree.nodes[d].earliest + _gap(plant, tree.nodes[d].stand, stand))
    return centre


@bare
def _agrees(plant: Plant, stand: int, second: int) -> bool:
    return plant.members[stand] & second == plant.members[stand] * plant.side[stand]


@bare
def _add_bay(plant: Plant, tree: Tree, depth: int, cutoff: float) -> bool:
    """Fill in a node from its stand, and say whether the rest can still be shared between the sides."""
    parent, node, gap = tree.nodes[depth - 1], tree.nodes[depth], tree.lp.gap
    stand = node.stand
    node.placed, node.earliest = parent.placed | plant.members[stand], _earliest(plant, tree, depth - 1, stand)
    node.moves, node.price = parent.moves + plant.moves[stand], parent.price + plant.price[stand]
    tree.edge[depth, 0], tree.edge[depth, 1] = tree.edge[depth - 1, 0], tree.edge[depth - 1, 1]
    tree.edge[depth, plant.side[stand]] = node.earliest + plant.half[stand]
    gap[0, depth], gap[depth, 0] = plant.low[stand], -max(plant.high[stand], node.earliest)
    for d in range(1, depth):
        gap[d, depth], gap[depth, d] = _gap(plant, tree.nodes[d].stand, stand), -np.inf
    rest, first_room, second_room = plant.everyone ^ node.placed, 0.0, 0.0
    for k in range(len(plant.free)):
        side, start, end = int(plant.free[k, 0]), plant.free[k, 1], plant.free[k, 2]
        room = max(0.0, end - max(start, tree.edge[depth, side])) + 2 * plant.slack
        first_room, second_room = first_room + room * (1 - side), second_room + room * side
    node.first_split = node.end_split = parent.end_split
    for k in range(parent.first_split, parent.end_split):
        second, cost = tree.splits.second[k], tree.splits.cost[k]
        if cost >= cutoff:
            break
        if not _agrees(plant, stand, second):
            continue
        if plant.need[rest & ~second] <= first_room and plant.need[rest & second] <= second_room:
            tree.splits.second[node.end_split], tree.splits.cost[node.end_split] = second, cost
            node.end_split += 1
    return node.end_split > node.first_split


@bare
def _travel_so_far(plant: Plant, tree: Tree, depth: int) -> float:
    """The least real cost of all flow up to the latest centre."""
    lp = tree.lp
    lp.weight[0] = lp.centre[0] = 0.0
    for d in range(1, depth + 1):
        onward = plant.cut[tree.nodes[d].placed] if d < depth else 0.0
        lp.weight[d], lp.centre[d] = plant.cut[tree.nodes[d - 1].placed] - onward, tree.nodes[d].earliest
    minimise(lp, depth + 1)
    travel = 0.0
    for d in range(1, depth):
        travel += plant.cut[tree.nodes[d].placed] * max(0.0, lp.centre[d + 1] - lp.centre[d])
    return travel


@bare
def _step(plant: Plant, grid: Grid, table: Table, tree: Tree, depth: int, cutoff: float) -> float:
    """Carry the relaxed cost so far past the latest bay, and return the least cost to go from any of its states."""
    node, before, ready = tree.nodes[depth], tree.ready[depth - 1], tree.ready[depth]
    first, last = cells_for(plant, grid, table, tree.nodes[depth - 1].placed, node.stand)
    lane, earliest, to_go = grid.lane[node.stand], max(0, cell_below(grid, node.earliest)), np.inf
    clear(grid, ready, earliest)
    for cell in range(max(first, earliest), last + 1):
        at, row = in_ready(grid, lane, cell), in_row(grid, table, node.placed, lane, cell)
        to_go = min(to_go, table.values[row])
        for end in range(ends_of(grid)):
            value = before[at + end] + plant.price[node.stand]
            if value + table.values[row + end] < cutoff:
                seed(grid, ready, lane, cell, end, value, plant.cut[node.placed] * grid.step)
    return to_go


@bare
def _list_children(plant: Plant, grid: Grid, table: Table, tree: Tree, depth: int, cutoff: float) -> None:
    node, g = tree.nodes[depth], 0
    node.children, tree.depth[0] = 0, depth
    while g < len(plant.group):
        if plant.group[g] & node.placed:
            g = plant.skip[g]
            continue
        if table.start[node.placed | plant.group[g]] >= 0:
            for stand in range(plant.first_stand[g], plant.first_stand[g + 1]):
                if node.moves + plant.moves[stand] <= plant.cap and (depth or plant.side[stand] < tree.first_sides):
                    bound = _child_bound(plant, grid, table, tree, depth, stand, cutoff)
                    if bound < cutoff:
                        tree.child[depth, node.children] = stand
                        tree.bound[depth, node.children] = max(bound, node.bound)
                        node.children += 1
        g += 1


@bare_inlined
def _child_bound(plant: Plant, grid: Grid, table: Table, tree: Tree, depth: int, stand: int, cutoff: float) -> float:
    node, centre = tree.nodes[depth], _earliest(plant, tree, depth, stand)
    if centre > plant.high[stand] + plant.slack or _passes_cap(plant, tree, depth, stand, centre):
        return np.inf
    first, last = cells_for(plant, grid, table, node.placed, stand)
    first, lane = max(first, cell_below(grid, centre)), grid.lane[stand]
    at, row = in_ready(grid, lane, first), in_row(grid, table, node.placed | plant.members[stand], lane, first)
    bound = least_sum(tree.ready[depth], at, table.values, row, (last - first + 1) * ends_of(grid)) + plant.price[stand]
    for k in range(node.first_split, node.end_split):
        if bound + tree.splits.cost[k] >= cutoff or _agrees(plant, stand, tree.splits.second[k]):
            return bound + tree.splits.cost[k]
    return np.inf


@bare_inlined
def _passes_cap(plant: Plant, tree: Tree, depth: int, stand: int, centre: float) -> bool:
    """Count as moved, too, whoever is still to come and has a home that the bays so far have passed or cover."""
    moves, placed = tree.nodes[depth].moves + plant.moves[stand], tree.nodes[depth].placed | plant.members[stand]
    for k in range(len(plant.home_unit) if plant.cap < len(plant.home_unit) else 0):
        if not placed >> plant.home_unit[k] & 1:
            side = plant.home_side[k]
            edge = centre + plant.half[stand] if side == plant.side[stand] else tree.edge[depth, side]
            moves += max(centre - plant.home_limit[k, 0], edge - plant.home_limit[k, 1]) > 2 * plant.slack
    return moves > plant.cap
