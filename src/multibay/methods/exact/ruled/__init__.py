"""The prover under rules, moves and crossing. docs/exact-rules.md states the proof."""

import math
import random

import psutil

from multibay.methods.contract import Monitor, Options, Outcome, StopReason
from multibay.methods.exact.ruled.centres import minimise, program
from multibay.methods.exact.ruled.few_moves import prove_by_movers, seconds_by_movers
from multibay.methods.exact.ruled.ledger import Ledger, Stopped
from multibay.methods.exact.ruled.proof import load_set_kernels, prove_by_sets
from multibay.methods.exact.ruled.stands import Floor
from multibay.problem.instance import Instance

SUPPORTS = frozenset({"max_departments", "place", "blocked", "together", "apart", "size", "moves", "spine", "crossing"})
_MOST_UNITS = 22
_MOST_GROUPS = 500_000
_DEFAULT_MEMORY = 7 * 10**9
_INTERPRETER = 300 * 10**6
_BYTES_PER_SET = 130
_SECONDS_PER_STEP, _SECONDS_PER_SET, _SECONDS_PER_GROUP = 6e-8, 1e-5, 1e-4
_FOR_CROSSING = 4
_SAMPLES = 100


def load_kernels(instance: Instance) -> None:
    """Compile or load what `prove` will need for this plant."""
    by_sets, by_movers = _guesses(Floor(instance))
    if by_movers < by_sets:
        minimise(program(1), 1)
    elif by_sets < math.inf:
        load_set_kernels()


def in_reach(instance: Instance, seconds: float) -> bool:
    """Whether `prove` takes the plant on, and at a rough guess ends within this time."""
    guess = min(_guesses(Floor(instance)))
    return guess < math.inf and guess <= seconds


def prove(instance: Instance, options: Options, monitor: Monitor) -> Outcome:
    """Prove the optimum, or that no layout exists. A layout that the monitor holds makes it faster."""
    floor, ledger = Floor(instance), Ledger(monitor)
    by_sets, by_movers = _guesses(floor)
    memory = min(options.memory_limit or _DEFAULT_MEMORY, int(0.9 * psutil.virtual_memory().available)) - _INTERPRETER
    try:
        if by_movers < by_sets:
            prove_by_movers(floor, ledger)
        elif by_sets == math.inf:
            return Outcome(StopReason.OUT_OF_REACH, message="The plant is past the reach of a proof under rules.")
        elif (for_tables := memory - _BYTES_PER_SET * 2 ** len(floor.units)) > 0:
            prove_by_sets(floor, ledger, for_tables)
        else:
            return Outcome(StopReason.OUT_OF_REACH, message="A proof under rules would pass the memory limit.")
    except Stopped as stopped:
        return stopped.outcome
    except MemoryError:
        return Outcome(StopReason.MEMORY, message="The machine had no memory left for the proof's table.")
    return ledger.close()


def _guesses(floor: Floor) -> tuple[float, float]:
    """Seconds for a proof by sets, and by movers."""
    if not floor.instance.features <= SUPPORTS:
        return math.inf, math.inf
    return _seconds_by_sets(floor), seconds_by_movers(floor)


def _seconds_by_sets(floor: Floor) -> float:
    """From a sample of the groups of each size: how many fit one bay."""
    count, rng = len(floor.units), random.Random(0)
    if count > _MOST_UNITS:
        return math.inf
    groups = steps = 0.0
    for size in range(1, count + 1):
        drawn = ([i for unit in rng.sample(floor.units, size) for i in unit] for _ in range(_SAMPLES))
        share = sum(floor.width(members) < math.inf for members in drawn) / _SAMPLES
        if not share:
            break
        groups += share * math.comb(count, size)
        steps += share * math.comb(count, size) * 2 ** (count - size)
    if groups > _MOST_GROUPS:
        return math.inf
    seconds = steps * _SECONDS_PER_STEP + 2**count * _SECONDS_PER_SET + groups * _SECONDS_PER_GROUP
    return seconds * (_FOR_CROSSING if "crossing" in floor.instance.features else 1)
