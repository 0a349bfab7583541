"""Import paths of earlier releases. Each gives the module that does that job today."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED = {
    "cli.folder": "drawing.folder",
    "experiment.baseline": "solving.baseline",
    "experiment.best_known": "results.best_known",
    "experiment.child": "solving.child",
    "experiment.improving": "results.improving",
    "experiment.machine": "solving.machine",
    "experiment.milp_model": "solving.milp_model",
    "experiment.options": "solving.options",
    "experiment.recording": "solving.recording",
    "experiment.run": "solving.library",
    "experiment.signals": "solving.signals",
    "experiment.startup": "solving.startup",
    "experiment.supervisor": "solving.supervisor",
    "experiment.table": "results.table",
    "experiment.tracker": "solving.tracker",
    "formats.catalogue": "datasets.catalogue",
    "formats.fab": "datasets.fab",
    "formats.literature": "datasets.literature",
    "formats.quantities": "support.quantities",
    "formats.resources": "support.resources",
    "formats.tables.unheaded": "formats.tables.detection.unheaded",
    "methods.exact.core": "methods.exact.relaxed",
    "methods.table": "methods.registry",
    "problem.centres": "placement.centres",
    "problem.errors": "support.errors",
    "problem.feasibility": "placement.feasibility",
    "problem.fingerprint": "support.fingerprint",
    "problem.generator": "datasets.generator",
    "problem.jit": "support.jit",
    "problem.moves": "placement.fewest_moves",
    "problem.ordering": "placement.ordering",
    "problem.placement": "placement.bays",
    "report.claims": "results.claims",
    "report.comparison": "results.comparison",
    "report.paired": "results.paired",
    "report.plan": "drawing",
    "report.plan.cad": "drawing.cad",
    "report.plan.drawing": "drawing.figures",
    "report.plan.files": "drawing.files",
    "report.plan.floor": "drawing.floor",
    "report.plan.fonts": "drawing.fonts",
    "report.plan.images": "drawing.images",
    "report.plan.labels": "drawing.labels",
    "report.plan.legend": "drawing.legend",
    "report.plan.picture": "drawing.picture",
    "report.plan.plan": "drawing.plan",
    "report.plan.routes": "drawing.routes",
    "report.plan.summary": "drawing.summary",
    "report.plan.view": "drawing.view",
    "report.plan.workbook": "drawing.workbook",
    "report.scores": "results.scores",
    "report.study": "results.study",
    "report.summary": "results.summary",
    "report.wording": "support.wording",
}


class _Forwarder:
    """A finder and loader. It loads nothing until an old path is asked for."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        package, _, rest = name.partition(".")
        return ModuleSpec(name, self) if package == "multibay" and rest in MOVED else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(f"multibay.{MOVED[module.__name__.partition('.')[2]]}")


def forward_old_paths() -> None:
    # It must come first: an old package's path leads to the new folder, where its modules would load a second time.
    sys.meta_path.insert(0, _Forwarder())
