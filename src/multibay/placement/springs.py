"""The best positions along a line under pulls and limits: the dual of a least-cost flow, by shortest paths.

An arc is stretched by `gap + x[tail] - x[head]`, and costs that times `most` if it is positive, or else times `least`.
A pull between two points has `least = -most`. A limit `x[head] >= x[tail] + gap` has `least = 0` and a `most` that
outweighs all pulls, so limits that cannot hold together are missed by as little as possible.
"""

import numpy as np

from multibay.support.jit import compiled

ARC = np.dtype([("tail", "i8"), ("head", "i8"), ("gap", "f8"), ("least", "f8"), ("most", "f8"), ("force", "f8")])
_NODE = np.dtype([("net", "f8"), ("distance", "f8"), ("arc", "i8")])
_TIE = 1e-13  # as a share of the farthest position
_NOISE = 1e-14  # as a share of the greatest force


@compiled
def best_positions(
    pulls: np.ndarray, gaps: np.ndarray, lows: np.ndarray, highs: np.ndarray, positions: np.ndarray
) -> None:
    """Move `positions` to where the sum of pull times distance is least.

    `pulls` is symmetric. Where `gaps[a, b]` is above 0, b must lie that far past a. Each position must lie between its
    low and its high, which count for more than the gaps if not all can hold.
    """
    count = len(positions)
    arcs, made, firm = np.empty(count * (2 * count + 2), ARC), 0, 0.0
    for a in range(count):
        for b in range(a):
            if pulls[a, b] > 0:
                made = _add(arcs, made, a, b, 0.0, -pulls[a, b], pulls[a, b])
                firm += 2 * pulls[a, b]
    firm = firm or 1.0
    points = np.zeros(count + 1)  # the last is the origin
    for a in range(count):
        points[a] = positions[a]
        made = _add(arcs, made, count, a, lows[a], 0.0, 8 * firm)
        made = _add(arcs, made, a, count, -highs[a], 0.0, 8 * firm)
        for b in range(count):
            if gaps[a, b] > 0:
                made = _add(arcs, made, a, b, gaps[a, b], 0.0, firm)
    _balance(arcs[:made], points, _NOISE * 8 * firm)
    for a in range(count):
        positions[a] = points[a] - points[count]


@compiled
def _add(arcs: np.ndarray, made: int, tail: int, head: int, gap: float, least: float, most: float) -> int:
    arc = arcs[made]
    arc.tail, arc.head, arc.gap, arc.least, arc.most = tail, head, gap, least, most
    return made + 1


@compiled
def _balance(arcs: np.ndarray, points: np.ndarray, noise: float) -> None:
    """Throughout, a stretched arc has its most force and a slack one its least. At the end no point has a net force."""
    nodes, tie = np.zeros(len(points), _NODE), 0.0
    for point in points:
        tie = max(tie, _TIE * abs(point))
    incident, degree = np.empty((len(points), 3 * len(points) + 2), np.int64), np.zeros(len(points), np.int64)
    for number in range(len(arcs)):
        arc = arcs[number]
        stretch = arc.gap + points[arc.tail] - points[arc.head]
        arc.force = arc.most if stretch > tie else arc.least if stretch < -tie else 0.0
        nodes[arc.tail].net += arc.force
        nodes[arc.head].net -= arc.force
        for end in (arc.tail, arc.head):
            incident[end, degree[end]] = number
            degree[end] += 1
    queue = np.empty(len(points), np.int64)
    for source in range(len(points)):
        while nodes[source].net > noise:
            sink = _lower(arcs, points, nodes, incident, degree, queue, source, tie)
            if sink < 0:
                break
            _pass_force(arcs, nodes, source, sink)


@compiled
def _lower(
    arcs: np.ndarray,
    points: np.ndarray,
    nodes: np.ndarray,
    incident: np.ndarray,
    degree: np.ndarray,
    queue: np.ndarray,
    source: int,
    tie: float,
) -> int:
    """Lower a point, and those that it drags along, until it meets one that is pulled upwards. Return that, or -1."""
    for node in range(len(nodes)):
        nodes[node].distance = np.inf
    nodes[source].distance, queue[0], done, seen = 0.0, source, 0, 1
    while done < seen:
        nearest = done
        for k in range(done + 1, seen):
            if nodes[queue[k]].distance < nodes[queue[nearest]].distance:
                nearest = k
        node = queue[nearest]
        queue[nearest], queue[done], done = queue[done], node, done + 1
        if nodes[node].net < 0:
            for k in range(done):
                points[queue[k]] -= nodes[node].distance - nodes[queue[k]].distance
            return int(node)
        for k in range(degree[node]):
            arc = arcs[incident[node, k]]
            forwards = arc.tail == node
            if arc.force > arc.least if forwards else arc.force < arc.most:
                other = arc.head if forwards else arc.tail
                play = (arc.gap + points[arc.tail] - points[arc.head]) * (1 if forwards else -1)
                distance = nodes[node].distance + (play if play > tie else 0.0)
                if distance < nodes[other].distance:
                    if nodes[other].distance == np.inf:
                        queue[seen], seen = other, seen + 1
                    nodes[other].distance, nodes[other].arc = distance, incident[node, k]
    return -1


@compiled
def _pass_force(arcs: np.ndarray, nodes: np.ndarray, source: int, sink: int) -> None:
    amount, node = min(nodes[source].net, -nodes[sink].net), sink
    while node != source:
        arc = arcs[nodes[node].arc]
        amount = min(amount, arc.force - arc.least if arc.head == node else arc.most - arc.force)
        node = arc.tail + arc.head - node
    nodes[source].net -= amount
    nodes[sink].net += amount
    node = sink
    while node != source:
        arc = arcs[nodes[node].arc]
        if arc.head == node:
            arc.force = arc.least if amount >= arc.force - arc.least else arc.force - amount
        else:
            arc.force = arc.most if amount >= arc.most - arc.force else arc.force + amount
        node = arc.tail + arc.head - node
