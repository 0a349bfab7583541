"""Programs written against release 1."""

import importlib
import sys

import pytest

import multibay
from multibay.moved import MOVED
from tests.oracle import FOUR

NAMES = """Bay InputError Instance Layout MilpModel Record Verdict check draw_layout generate layout_figure read
read_record solve"""
# The method that release 1's manual had its readers add.
METHOD = """
from multibay.methods.contract import Monitor, Options, Outcome, StopReason
from multibay.problem.errors import Unsupported
from multibay.problem.instance import Instance
from multibay.problem.placement import place

def prepare(instance: Instance, options: Options) -> None:
    place(instance, rows=[[[0]]])

def solve(instance: Instance, options: Options, monitor: Monitor) -> Outcome:
    monitor.offer(place(instance, [[[0], [1, 2]], [[3]]]))
    return Outcome(StopReason.ITERATIONS, iterations=options.iterations)
"""


def test_its_public_names_are_still_there():
    assert all(getattr(multibay, name) for name in {*NAMES.split(), *multibay.__all__})


@pytest.mark.parametrize(("old", "new"), MOVED.items())
def test_an_old_import_path_gives_the_module_itself(old, new):
    assert importlib.import_module(f"multibay.{old}") is importlib.import_module(f"multibay.{new}")


def test_a_method_added_to_its_table_still_runs(monkeypatch):
    from multibay.methods.table import METHODS, Method

    module = type(sys)("multibay.methods.shuffle")
    exec(METHOD, vars(module))
    monkeypatch.setitem(sys.modules, module.__name__, module)
    monkeypatch.setitem(METHODS, "shuffle", Method("shuffle", "the best of many random orders", {"iterations": 5}))

    assert multibay.solve(FOUR, "shuffle").iterations == 5
    record = multibay.solve(
        instance=FOUR, method="shuffle", flexibility=0, seed=2, iterations=7, warm_start=False, stop=None
    )
    assert (record.cost, record.iterations) == (10, 7)
