"""Lay out plants whose bays stand along a material-handling spine."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from multibay.moved import forward_old_paths
from multibay.version import __version__ as __version__

if TYPE_CHECKING:
    from multibay.datasets.generator import generate as generate
    from multibay.drawing.figures import draw_layout as draw_layout
    from multibay.drawing.figures import layout_figure as layout_figure
    from multibay.drawing.folder import write_curve as write_curve
    from multibay.drawing.folder import write_files as write_files
    from multibay.experiment.running import ExperimentError as ExperimentError
    from multibay.experiment.running import run_experiment as run_experiment
    from multibay.experiment.status import ExperimentStatus as ExperimentStatus
    from multibay.experiment.status import experiment_status as experiment_status
    from multibay.formats.instance import read as read
    from multibay.formats.instance import write_instance as write_instance
    from multibay.formats.layout import read_baseline as read_baseline
    from multibay.formats.layout import read_layout as read_layout
    from multibay.formats.record import Record as Record
    from multibay.formats.record import read_record as read_record
    from multibay.formats.saving import RuleCost as RuleCost
    from multibay.formats.saving import Saving as Saving
    from multibay.formats.starter import init_from as init_from
    from multibay.methods.contract import Monitor as Monitor
    from multibay.methods.contract import Options as Options
    from multibay.methods.contract import Outcome as Outcome
    from multibay.methods.contract import StopReason as StopReason
    from multibay.methods.option import Option as Option
    from multibay.placement.bays import place as place
    from multibay.problem.checker import Verdict as Verdict
    from multibay.problem.checker import Violation as Violation
    from multibay.problem.checker import check as check
    from multibay.problem.instance import Instance as Instance
    from multibay.problem.layout import Bay as Bay
    from multibay.problem.layout import Layout as Layout
    from multibay.problem.replicas import Replicas as Replicas
    from multibay.problem.replicas import SplitFlow as SplitFlow
    from multibay.problem.rules import Rule as Rule
    from multibay.problem.travel import Travel as Travel
    from multibay.problem.travel import TravelParts as TravelParts
    from multibay.problem.travel import Units as Units
    from multibay.report.build import Report as Report
    from multibay.report.build import build_report as build_report
    from multibay.results.frame import read_results as read_results
    from multibay.solving.library import solve as solve
    from multibay.solving.library import solve_moves as solve_moves
    from multibay.solving.method_test import Finding as Finding
    from multibay.solving.method_test import check_method as check_method
    from multibay.solving.milp_model import MilpModel as MilpModel
    from multibay.solving.saving import saving as saving
    from multibay.support.errors import InputError as InputError
    from multibay.support.errors import Unsupported as Unsupported

# Names load on first use: the command line imports this file, and must not wait for numba to print its help.
_HOMES = {
    "Bay": "problem.layout",
    "ExperimentError": "experiment.running",
    "ExperimentStatus": "experiment.status",
    "Finding": "solving.method_test",
    "InputError": "support.errors",
    "Instance": "problem.instance",
    "Layout": "problem.layout",
    "MilpModel": "solving.milp_model",
    "Monitor": "methods.contract",
    "Option": "methods.option",
    "Options": "methods.contract",
    "Outcome": "methods.contract",
    "Record": "formats.record",
    "Replicas": "problem.replicas",
    "Report": "report.build",
    "Rule": "problem.rules",
    "RuleCost": "formats.saving",
    "Saving": "formats.saving",
    "SplitFlow": "problem.replicas",
    "StopReason": "methods.contract",
    "Travel": "problem.travel",
    "TravelParts": "problem.travel",
    "Units": "problem.travel",
    "Unsupported": "support.errors",
    "Verdict": "problem.checker",
    "Violation": "problem.checker",
    "build_report": "report.build",
    "check": "problem.checker",
    "check_method": "solving.method_test",
    "draw_layout": "drawing.figures",
    "experiment_status": "experiment.status",
    "generate": "datasets.generator",
    "init_from": "formats.starter",
    "layout_figure": "drawing.figures",
    "place": "placement.bays",
    "read": "formats.instance",
    "read_baseline": "formats.layout",
    "read_layout": "formats.layout",
    "read_record": "formats.record",
    "read_results": "results.frame",
    "run_experiment": "experiment.running",
    "saving": "solving.saving",
    "solve": "solving.library",
    "solve_moves": "solving.library",
    "write_curve": "drawing.folder",
    "write_files": "drawing.folder",
    "write_instance": "formats.instance",
}
__all__ = list(_HOMES)

forward_old_paths()


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'multibay' has no attribute {name!r}")
    return getattr(import_module(f"multibay.{_HOMES[name]}"), name)
