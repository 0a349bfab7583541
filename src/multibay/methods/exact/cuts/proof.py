"""The course of a proof by lists: one search of the tree after another, each with a higher aim."""

import math
import threading
from collections.abc import Iterator

from multibay.methods.contract import Monitor, StopReason
from multibay.methods.exact.cuts.branching import Brancher
from multibay.methods.exact.cuts.buckets import Grain, buckets_of, common_divisor
from multibay.methods.exact.cuts.leaves import Leaves
from multibay.methods.exact.cuts.node import Node, root_of
from multibay.methods.exact.team import Halt, Team
from multibay.problem.instance import Instance

# A layout must be better by this share to count as better. It lets a bound that ties the best cost end the proof.
_BETTER = 1 - 3e-7
# Each aim should take about this many times the work of the one before.
_GROWTH = 3.0
_FIRST_RISE, _LEAST_RISE, _GREATEST_RISE = 0.04, 0.005, 0.1
# Every aim repeats the work of those before. So if there is time, the last one stands for up to this many.
_LAST_LEAP = 2.3
_FIRST_EFFORT = 100_000
_SHORTEST_SHIFT = 1.0
# A sweep takes about as long as this many steps of a walk.
_STEPS_PER_SWEEP = 10_000
_ENOUGH = 1 << 60
# A part of each node's work holds Python's lock, so more threads than this only wait. Listing uses them all.
_MOST_THREADS = 4


def load_kernels() -> None:
    """Compile or load every kernel, by a node's work on a plant of two departments."""
    instance = Instance("tiny", 2.0, 1.0, 1, 1.0, 1.0, ("A", "B"), (1.0, 1.0), ((0, 1, 1.0),))
    buckets, team = buckets_of(instance, Grain(), 2.0), Team(lambda: None, 1)
    brancher, stack = Brancher(buckets, Leaves(buckets, lambda _: False, team), team, Grain()), [root_of(buckets)]
    while stack:
        stack += brancher.children(stack.pop(), lambda: 2.0)


class CutProof:
    """Methods raise `Halt` when the monitor says stop."""

    def __init__(self, instance: Instance, monitor: Monitor, threads: int, grain: Grain) -> None:
        self._monitor, self._team = monitor, Team(monitor.stop_reason, threads)
        # Every layout costs less than this, so a search that aims here finds one if there is any.
        self._ceiling = 2 * sum(instance.pair_flows.values()) * instance.length or 1.0
        self._quantum = _quantum(instance)
        buckets = buckets_of(instance, grain, min(monitor.cost, self._ceiling))
        leaves = Leaves(buckets, monitor.offer, self._team)
        self._branchers = [Brancher(buckets, leaves, self._team, grain) for _ in range(min(threads, _MOST_THREADS))]
        self._root, self._root_steps, self._reached = root_of(buckets), 0, 0.0

    def close_gap(self) -> None:
        """Improve the monitor's layout and bound until they meet. If it then has no layout, there is none."""
        for _ in self.aims():
            pass

    def aims(self) -> Iterator[float]:
        """As `close_gap`, but pause now and then, with a rough guess at the seconds that the rest will take."""
        self._deepen_root(_FIRST_EFFORT)
        self._prove(self._monitor.bound or 0.0)
        rise, previous, seconds = _FIRST_RISE, math.inf, 0.0
        while self._reached < self._cutoff():
            aim, began, (steps, sweeps) = self._next_aim(rise, seconds), self._monitor.elapsed, self._work()
            stack = [self._root]
            self._work_off(stack, aim, max(_SHORTEST_SHIFT, 2 * _GROWTH * seconds))
            while stack:
                spent = self._monitor.elapsed - began
                yield self._seconds_left(spent, rise)
                self._work_off(stack, aim, spent)
            self._prove(aim)
            if self._reached >= self._cutoff():
                break
            steps, sweeps = self._work()[0] - steps, self._work()[1] - sweeps + 1
            # A deeper root takes over the listing, so only the sweeps say what the next aim will take.
            seconds = (self._monitor.elapsed - began) * sweeps / (sweeps + steps / _STEPS_PER_SWEEP)
            rise *= min(1.5, math.log(_GROWTH) / math.log(max(1.1, sweeps / previous)))
            rise, previous = min(_GREATEST_RISE, max(_LEAST_RISE, rise)), sweeps
            yield self._seconds_left(seconds, rise)
            if steps > self._root_steps:
                self._deepen_root(steps)
        self._prove(self._reached)

    def _seconds_left(self, last_aim: float, rise: float) -> float:
        return last_aim * _GROWTH ** min(self._aims_left(rise), 50)

    def _aims_left(self, rise: float) -> float:
        return math.log(max(1.0, self._cutoff() / self._reached)) / rise if self._reached else math.inf

    def _next_aim(self, rise: float, seconds: float) -> float:
        """An aim that is not finished proves nothing, so the last one before the time limit is lower."""
        room = self._monitor.remaining / max(seconds, 1e-9)
        if room < 1:
            raise Halt(StopReason.TIME)
        if room < 1.5 * _GROWTH:
            return self._reached * (1 + rise * max(0.1, math.log(room / 1.5) / math.log(_GROWTH)))
        if (left := self._aims_left(rise)) < _LAST_LEAP and room > 2 * _GROWTH**left:
            return math.inf
        aim = (
            self._reached * (1 + rise)
            if self._reached > rise * self._cutoff()
            else self._reached + rise * self._cutoff()
        )
        return math.inf if aim * (1 + rise / 2) > self._cutoff() else aim

    def _cutoff(self) -> float:
        cost = self._monitor.cost
        if cost == math.inf:
            return self._ceiling
        if self._quantum > cost * 1e-5:
            # The optimum is a multiple of the quantum, so a better layout costs the one below or less.
            return (math.ceil(cost * _BETTER / self._quantum) - 0.99) * self._quantum
        return cost * _BETTER

    def _prove(self, bound: float) -> None:
        """No layout is both below `bound` and below the cutoff."""
        self._reached = max(self._reached, bound)
        self._monitor.prove(self._monitor.cost if self._reached >= self._cutoff() else self._reached)

    def _work(self) -> tuple[int, int]:
        return sum(each.lister.steps for each in self._branchers), sum(each.relaxation.work for each in self._branchers)

    def _deepen_root(self, effort: int) -> None:
        """Lengthen the root's lists until the cheapest path stays in listed sets, and one walk took this effort."""
        brancher, lister, saturated = self._branchers[0], self._branchers[0].lister, False
        while (cutoff := self._cutoff()) > 0 and (view := brancher.relaxation.view(self._root, cutoff)):
            self._prove(view.bound)
            self._root, lists = view.node, view.node.lists
            short = [bucket for bucket in brancher.long_stays(view) if lists.starts[bucket] == lists.ends[bucket]]
            if self._root_steps == _ENOUGH or (not short and (self._root_steps >= effort or saturated)):
                return
            before = lister.steps
            longer = lister.deepened(view, short, max(effort, 3 * self._root_steps), self._root_steps > _FIRST_EFFORT)
            if longer is None:
                self._root_steps = _ENOUGH
                return
            saturated = lister.suffices(view, longer)
            self._root, self._root_steps = longer, lister.steps - before
        self._prove(math.inf)

    def _work_off(self, stack: list[Node], aim: float, seconds: float) -> None:
        """Threads take nodes from the stack for this long. Once it is empty, no better layout lies below the aim."""
        busy: set[int] = set()
        change, pause = threading.Condition(), self._monitor.elapsed + seconds

        def cutoff() -> float:
            return min(aim, self._cutoff())

        def labour(_task: int, worker: int) -> None:
            children: list[Node] = []
            while True:
                self._team.check()
                with change:
                    stack.extend(children)
                    busy.discard(worker)
                    change.notify_all()
                    while not stack and busy:
                        change.wait(0.05)
                        self._team.check()
                    if not stack or self._monitor.elapsed > pause:
                        return
                    node = stack.pop()
                    busy.add(worker)
                children = self._branchers[worker].children(node, cutoff)

        self._team.share(labour, range(len(self._branchers)))


def _quantum(instance: Instance) -> float:
    """A number of which the optimum is a multiple, or 0.

    With one width, and a floor of whole bays, some best layout has all its centres whole widths apart.
    """
    bays = instance.length / instance.min_width
    if instance.min_width != instance.max_width or bays != round(bays) or not instance.pair_flows:
        return 0.0
    return instance.min_width * common_divisor(tuple(instance.pair_flows.values()))
