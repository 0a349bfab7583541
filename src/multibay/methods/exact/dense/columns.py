"""The proof for equal departments: the cheapest chain of columns, from both ends to the middle."""

import itertools

import numpy as np

from multibay.methods.contract import Monitor
from multibay.methods.exact.dense.blocks import inner_cuts, layers_of, slices_of
from multibay.methods.exact.dense.column_table import ColumnPlant, fill_blocks, meet_blocks
from multibay.methods.exact.dense.shapes import Columns
from multibay.methods.exact.team import Team
from multibay.placement.bays import place

# Against rounding in a scaled cut: it must not pass a whole number that the true cut stays below.
_SAFETY = 1 - 1e-12
_BETTER = 1 - 3e-7


def load_kernels(shape: Columns) -> None:
    """Run the kernels on no block."""
    plant = ColumnPlant(np.zeros((1, 1)), np.zeros(2), 1, 1, np.zeros(1, np.int32))
    highs, table = np.zeros(0, np.int64), np.zeros((1, 1, 2), shape.value_type)
    fill_blocks(plant, highs, table, table)
    meet_blocks(plant, highs, table, table)


def close_gap(shape: Columns, monitor: Monitor, team: Team) -> None:
    _offer(shape, monitor, [[i] for i in range(len(shape.members))])
    # The best cost sets the scale of fractional flows, so a far better layout may call for another pass.
    before = np.inf
    while 0 < monitor.cost < before:
        team.check()
        before, width = monitor.cost, shape.instance.min_width
        exact = shape.value_type is np.uint16
        scale = 1.0 if exact else np.iinfo(np.uint32).max * width / monitor.cost
        value, middle, near = _least_chain(shape, 1.0 if exact else scale * _SAFETY, team)
        bound = value * width / scale
        if bound < monitor.cost * _BETTER:
            monitor.prove(bound)
            _offer(shape, monitor, _columns_through(shape, middle, near, team))
        if bound >= monitor.cost * _BETTER:
            monitor.prove(monitor.cost)
            return


def _least_chain(shape: Columns, scale: float, team: Team) -> tuple[int, int, int]:
    """What `meet_blocks` says of the whole middle layer."""
    low_bits = min(shape.block_bits, len(shape.members))
    high_bits, flows = len(shape.members) - low_bits, shape.flows * scale
    ranks, ceiling = np.empty(2**high_bits, np.int32), int(np.iinfo(shape.value_type).max)
    plant = ColumnPlant(flows, inner_cuts(flows[:low_bits, :low_bits]), low_bits, ceiling, ranks)
    layers = list(itertools.islice(layers_of(high_bits), (high_bits + 1) // 2 + 1))
    # Layers take turns in two arrays, since fresh memory costs more time than the kernel does.
    block = (shape.per_column, 2**low_bits)
    tables = [np.empty((max(map(len, layers[turn::2]), default=0), *block), shape.value_type) for turn in (0, 1)]
    for size, highs in enumerate(layers):
        ranks[highs] = np.arange(len(highs))
        before, layer = tables[1 - size % 2], tables[size % 2]
        team.share(lambda part, _: fill_blocks(plant, part, before, layer), slices_of(highs, low_bits))  # noqa: B023
    facing, meetings = tables[high_bits // 2 % 2], []
    team.share(lambda part, _: meetings.append(meet_blocks(plant, part, layer, facing)), slices_of(highs, low_bits))
    return min(meetings)


def _columns_through(shape: Columns, middle: int, near: int, team: Team) -> list[list[int]]:
    """The table keeps no trail, but each half of the chain is a small problem of its own."""
    everyone = range(len(shape.members))
    first = _half_chain(shape, [i for i in everyone if middle >> i & 1], near, team)
    last = _half_chain(shape, [i for i in everyone if not middle >> i & 1], shape.per_column - near, team)
    return [*first, sorted(set(everyone).difference(*first, *last)), *last[::-1]]


def _half_chain(shape: Columns, ground: list[int], near: int, team: Team) -> list[list[int]]:
    """The best columns from one end of the floor that take all but `near` or fewer of `ground`."""
    cuts = np.zeros(1)
    for count, i in enumerate(ground):
        joined = np.zeros(1)
        for j in ground[:count]:
            joined = np.concatenate([joined, joined + shape.flows[i, j]])
        cuts = np.concatenate([cuts, cuts + (shape.flows[i].sum() - 2 * joined)])
    sets = np.arange(len(cuts))
    sizes, values = np.bitwise_count(sets).astype(int), np.zeros(len(cuts))
    nearest = np.zeros((len(cuts), shape.per_column))  # as the table's entries
    for size in range(1, len(ground) + 1):
        team.check()
        layer = sets[sizes == size]
        nearest[layer] = np.inf
        least = nearest[layer]
        for bit in range(len(ground)):
            np.minimum(least, nearest[layer & ~(1 << bit)], out=least)
        values[layer] = least[:, -1] + cuts[layer]
        nearest[layer] = np.minimum(np.column_stack([values[layer], least[:, :-1]]), values[layer, None])
    chain: list[int] = []
    allowed = sizes >= len(ground) - near
    while not chain or chain[-1]:
        chain.append(end := int(np.argmin(np.where(allowed, values, np.inf))))
        allowed = (sets & ~end == 0) & (sizes < sizes[end]) & (sizes >= sizes[end] - shape.per_column)
    steps = (earlier ^ later for earlier, later in itertools.pairwise(chain[::-1]))
    return [[i for bit, i in enumerate(ground) if step >> bit & 1] for step in steps]


def _offer(shape: Columns, monitor: Monitor, columns: list[list[int]]) -> None:
    """Joining two columns never costs more, and makes the layout fit the floor."""
    joined: list[list[int]] = []
    for column in [[shape.members[i] for i in column] for column in columns] + [[i] for i in shape.idle]:
        if joined and len(joined[-1]) + len(column) <= shape.per_column:
            joined[-1] += column
        else:
            joined.append(column)
    sides = shape.instance.sides
    monitor.offer(place(shape.instance, [[column[side::sides] for column in joined] for side in range(sides)]))
