"""The method `milp`: a bay-indexed model whose solutions are all real layouts."""

from dataclasses import replace

from multibay.methods import search
from multibay.methods.contract import Monitor, Options, Outcome
from multibay.methods.milp import driver
from multibay.methods.milp.flexible import ByPosition, FlexibleBays, InOrder
from multibay.methods.milp.floor import needs_room
from multibay.methods.milp.model import is_featured, tightened
from multibay.placement.bays import place
from multibay.problem.instance import Instance

_WARM_SECONDS_EACH = 0.02  # for each department
_WARM_SHARE = 0.2  # of the time limit


def prepare(instance: Instance, options: Options) -> None:
    driver.prepare(*_formulation(instance), options)
    if not is_featured(instance):
        place(instance, [[[0]]])  # loads the kernel before the clock starts
    if options.warm_start:
        search.prepare(instance, options)


def solve(instance: Instance, options: Options, monitor: Monitor) -> Outcome:
    if options.warm_start:
        seconds = min(_WARM_SECONDS_EACH * instance.size, _WARM_SHARE * monitor.remaining)
        search.run(instance, monitor, seed=options.seed, threads=options.threads, seconds=seconds)
    return driver.solve(*_formulation(instance), options, monitor)


def _formulation(instance: Instance) -> tuple[type[FlexibleBays], Instance]:
    """The model to use, and the plant cut down to what an optimum can need."""
    plant = tightened(instance)
    plant = replace(plant, min_width=plant.width_for(min(plant.areas)))
    if plant.sides == 1 and plant.min_width == plant.max_width and plant.most_bays_per_side and not needs_room(plant):
        plant = replace(plant, length=plant.most_bays_per_side * plant.min_width)
    # `ByPosition` needs a slot for each window, and a side has at most one slot for each department.
    return ByPosition if plant.length / plant.min_width < plant.size + 1 - 1e-6 else InOrder, plant
