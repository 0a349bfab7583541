"""The rules that a layout must keep. A kind of rule is one class, which reads itself and names its violations."""

from multibay.problem.rules.base import Rule
from multibay.problem.rules.company import Apart, MaxDepartments, Together
from multibay.problem.rules.positions import Blocked, Place
from multibay.problem.rules.size import Size

__all__ = ["Apart", "Blocked", "MaxDepartments", "Place", "Rule", "Size", "Together"]
