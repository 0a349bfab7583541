"""The choice between the dense provers. Each one's kernels are imported only for a plant that needs them."""

import math

from multibay.methods.contract import Monitor, Options, Outcome, StopReason
from multibay.methods.exact.dense.shapes import Columns, Singles, shape_of
from multibay.methods.exact.reach import memory_budget
from multibay.methods.exact.team import Halt, Team
from multibay.problem.instance import Instance

_INTERPRETER = 300 * 10**6
_PROVED = 1 - 1e-6


def applies(instance: Instance, memory_limit: int | None) -> bool:
    """Whether the plant has equal departments or one a bay, on a floor that never binds, and its table fits.

    Args:
        instance: The plant, with its flexibility applied.
        memory_limit: Bytes, or None for the default.
    """
    shape = shape_of(instance)
    return shape is not None and _spare_memory(shape, memory_limit) > 0


def seconds_needed(instance: Instance) -> float:
    """A rough guess at the proof's time on one thread; infinity for a plant of another kind.

    Args:
        instance: The plant, with its flexibility applied.
    """
    shape = shape_of(instance)
    return shape.seconds if shape else math.inf


def load_kernels(instance: Instance) -> None:
    """Compile or load the kernels that this plant's proof needs, and no others.

    Args:
        instance: A plant to which the dense provers apply.
    """
    shape = shape_of(instance)
    if isinstance(shape, Columns):
        from multibay.methods.exact.dense import columns

        columns.load_kernels(shape)
    elif shape:
        from multibay.methods.exact.dense import singles

        singles.load_kernels(shape)


def prove(instance: Instance, options: Options, monitor: Monitor) -> Outcome:
    """Find the best layout and prove it. The monitor needs no layout, but a good one saves time.

    Args:
        instance: A plant to which the dense provers apply.
        options: Its threads and memory limit count.
        monitor: It takes layouts and bounds, and may end the work.
    """
    shape = shape_of(instance)
    assert shape, "the dense provers do not apply"
    return prove_shape(shape, options, monitor)


def prove_shape(shape: Columns | Singles, options: Options, monitor: Monitor) -> Outcome:
    team = Team(monitor.stop_reason, options.threads)
    try:
        if isinstance(shape, Columns):
            from multibay.methods.exact.dense import columns

            columns.close_gap(shape, monitor, team)
        else:
            from multibay.methods.exact.dense import singles

            singles.close_gap(shape, monitor, team, _spare_memory(shape, options.memory_limit))
    except Halt as halt:
        return Outcome(halt.reason, message=halt.message)
    except MemoryError:
        return Outcome(StopReason.MEMORY, message="The machine had no memory left for the proof's table.")
    if (monitor.bound or 0.0) >= monitor.cost * _PROVED:
        return Outcome(StopReason.PROVED)
    return Outcome(StopReason.OUT_OF_REACH, message="The flows differ too widely in size for a proof.")


def _spare_memory(shape: Columns | Singles, memory_limit: int | None) -> int:
    return memory_budget(memory_limit) - _INTERPRETER - shape.memory
