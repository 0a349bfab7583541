import signal
import sys
from collections import Counter
from types import SimpleNamespace

import pytest

from multibay.methods.registry import METHODS, Method


def pytest_addoption(parser):
    parser.addoption("--all-cases", action="store_true", help="run every case of the tests that are marked `sample`")


def pytest_collection_modifyitems(config, items):
    if config.getoption("--all-cases"):
        return
    seen, kept, dropped = Counter(), [], []
    for item in items:
        test, sample = item.nodeid.partition("[")[0], item.get_closest_marker("sample")
        seen[test] += 1
        (dropped if sample and seen[test] > sample.args[0] else kept).append(item)
    config.hook.pytest_deselected(items=dropped)
    items[:] = kept


@pytest.fixture(scope="session", autouse=True)
def _ctrl_c_as_on_a_terminal():
    """A shell's background job ignores Ctrl-C, and would pass that on to every process that a test starts."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture
def add_method(monkeypatch):
    """Put a function in the table of methods for one test. A forked child sees it too."""

    def add(solve, prepare=lambda instance, options: None, **defaults):
        monkeypatch.setitem(sys.modules, "multibay.methods.scripted", SimpleNamespace(solve=solve, prepare=prepare))
        monkeypatch.setitem(METHODS, "scripted", Method("scripted", "a test's own method", defaults))
        return "scripted"

    return add
