"""The bay-indexed model for constraints that we do not know."""

from pathlib import Path

from multibay.methods.milp import names
from multibay.methods.milp.flexible import InOrder
from multibay.methods.milp.matrix import Matrix, Values
from multibay.methods.milp.model import Rules
from multibay.problem.instance import Instance
from multibay.problem.layout import Layout


class CustomBays(InOrder):
    """Any layout may be the one that a user's constraints ask for, so none is ruled out, and no bay is moved."""

    def __init__(self, instance: Instance) -> None:
        super().__init__(instance)
        self.build()
        self._own = list(self.problem.variables())

    def matrix(self) -> Matrix:
        names.separate(self.problem, self._own)
        return super().matrix()

    def write(self, path: Path) -> None:
        names.separate(self.problem, self._own)
        super().write(path)

    def symmetry_rules(self) -> Rules:
        return iter(())

    def start(self, layout: Layout) -> Values:
        return {}

    def layout(self, values: Values) -> Layout | None:
        return self.as_solved(values, least_widths=False)
