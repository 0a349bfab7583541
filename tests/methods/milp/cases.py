"""What the MILP tests share."""

from dataclasses import replace
from importlib.util import find_spec

import pytest

from multibay.methods.contract import Options
from multibay.methods.milp.solvers import SOLVERS
from multibay.methods.registry import METHODS
from multibay.solving.tracker import Tracker

every_solver = pytest.mark.parametrize(
    "solver",
    [
        pytest.param(name, marks=pytest.mark.skipif(not find_spec(solver.package), reason=f"needs {solver.package}"))
        for name, solver in SOLVERS.items()
    ],
)


def run(instance, method, flexibility=0, on_change=None, **settings):
    """The method alone, without the quick proofs of infeasibility that `multibay.solve` tries first."""
    instance, options, module = instance.with_flexibility(flexibility), Options(**settings), METHODS[method]
    module.prepare(instance, options, settings)
    tracker = Tracker(instance, options.time_limit, on_change)
    tracker.offer(options.start)
    return module.solve(instance, options, tracker, settings), tracker


def scaled(instance, lengths, flows):
    return replace(
        instance,
        **{name: getattr(instance, name) * lengths for name in ("length", "depth", "min_width", "max_width")},
        areas=tuple(area * lengths**2 for area in instance.areas),
        flows=tuple((i, j, amount * flows) for i, j, amount in instance.flows),
    )
