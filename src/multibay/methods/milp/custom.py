"""The bay-indexed model for constraints that we do not know."""

from multibay.methods.milp.flexible import InOrder
from multibay.methods.milp.matrix import Values
from multibay.methods.milp.model import Rules
from multibay.problem.layout import Layout


class CustomBays(InOrder):
    """Any layout may be the one that a user's constraints ask for, so none is ruled out, and no bay is moved."""

    def symmetry_rules(self) -> Rules:
        return iter(())

    def start(self, layout: Layout) -> Values:
        return {}

    def layout(self, values: Values) -> Layout | None:
        return self.as_solved(values, least_widths=False)
