"""A tabu search from a random order to its stopping rule, with pauses for the monitor."""

import numpy as np

from multibay.methods.contract import Monitor, Options, Outcome, StopReason
from multibay.methods.tabu.orders import lanes_for, layout_of, plant_of
from multibay.methods.tabu.settings import tenure_for
from multibay.methods.tabu.walk import advance, random_walk
from multibay.problem.instance import Instance

_WORK_BETWEEN_PAUSES = 50_000  # positions and flows, each for one block of swaps: a few milliseconds


def prepare(instance: Instance, options: Options) -> None:
    """Compile or load the kernels, by a run on the smallest plant there is."""
    tiny = Instance("tiny", 1.0, 1.0, 1, 1.0, 1.0, ("A",), (1.0,), ())
    plant, rng = plant_of(tiny), np.random.default_rng(0)
    walk = random_walk(plant, rng, patience=1, tenure=1, blanks=1)
    advance(plant, lanes_for(len(walk.order)), walk, rng, 1)
    layout_of(tiny, plant, walk.order)


def solve(
    instance: Instance, options: Options, monitor: Monitor, stop: str, tenure: str | int, blanks: int, penalty: float
) -> Outcome:
    plant, rng = plant_of(instance), np.random.default_rng(options.seed)
    plant = plant._replace(penalty=plant.penalty * penalty)
    walk = random_walk(plant, rng, _patience(stop, instance.size), tenure_for(tenure, instance.size), blanks)
    lanes, progress = lanes_for(len(walk.order)), walk.progress[0]
    blocks = 1 + _WORK_BETWEEN_PAUSES // (len(walk.order) + len(plant.flows))
    while not (reason := monitor.stop_reason()) and progress["moves"] - progress["last_best"] < walk.patience:
        if advance(plant, lanes, walk, rng, blocks):
            found_at = monitor.elapsed
            monitor.offer(layout_of(instance, plant, walk.order), found_at)
    return Outcome(
        reason or StopReason.NO_IMPROVEMENT,
        iterations=int(progress["moves"]),
    )


def _patience(rule: str, departments: int) -> int:
    """How many moves without a new best a rule such as 500n allows."""
    return int(rule.removesuffix("n")) * departments
