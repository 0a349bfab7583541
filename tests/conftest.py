import signal
import sys
from types import SimpleNamespace

import pytest

from multibay.methods.registry import METHODS, Method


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
