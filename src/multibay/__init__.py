"""Lay out plants whose bays stand along a material-handling spine."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from multibay.moved import forward_old_paths
from multibay.version import __version__ as __version__

if TYPE_CHECKING:
    from multibay.datasets.generator import generate as generate
    from multibay.drawing.figures import draw_layout as draw_layout
    from multibay.drawing.figures import layout_figure as layout_figure
    from multibay.formats.instance import read as read
    from multibay.formats.record import Record as Record
    from multibay.formats.record import read_record as read_record
    from multibay.problem.checker import Verdict as Verdict
    from multibay.problem.checker import check as check
    from multibay.problem.instance import Instance as Instance
    from multibay.problem.layout import Bay as Bay
    from multibay.problem.layout import Layout as Layout
    from multibay.solving.milp_model import MilpModel as MilpModel
    from multibay.solving.run import solve as solve
    from multibay.support.errors import InputError as InputError

# Names load on first use: the command line imports this file, and must not wait for numba to print its help.
_HOMES = {
    "Bay": "problem.layout",
    "InputError": "support.errors",
    "Instance": "problem.instance",
    "Layout": "problem.layout",
    "MilpModel": "solving.milp_model",
    "Record": "formats.record",
    "Verdict": "problem.checker",
    "check": "problem.checker",
    "draw_layout": "drawing.figures",
    "generate": "datasets.generator",
    "layout_figure": "drawing.figures",
    "read": "formats.instance",
    "read_record": "formats.record",
    "solve": "solving.run",
}
__all__ = list(_HOMES)

forward_old_paths()


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'multibay' has no attribute {name!r}")
    return getattr(import_module(f"multibay.{_HOMES[name]}"), name)
