"""Run a model as a method: refuse what cannot be solved, then pass the solver's finds on to the monitor."""

import math
from collections.abc import Sequence

from multibay.methods.contract import Monitor, Options, Outcome, StopReason
from multibay.methods.milp.matrix import Values
from multibay.methods.milp.model import Model, file_kind
from multibay.methods.milp.solvers import Solver, require
from multibay.methods.milp.solvers.task import Ending, Task
from multibay.problem.instance import Instance
from multibay.problem.layout import Bay, Layout
from multibay.support.errors import InputError, Unsupported

MOST_TERMS = 2_000_000
# What a solver's bound may be off by: a share of it, and an amount in the solver's units.
_BOUND_SHARE, _BOUND_AMOUNT = 2e-8, 1e-6
_SAME_COST = 1e-6
# Each report of a bound may be written to disk, so small rises wait.
_BOUND_STEP, _BOUND_SECONDS = 1.01, 5.0
# Handing a model to a solver cannot be cut short, and takes up to this share of the time that building it took.
_HANDING_OVER = 0.5
_STOP_REASONS = {Ending.TIME: StopReason.TIME, Ending.MEMORY: StopReason.MEMORY}


def prepare(kind: type[Model], instance: Instance, options: Options) -> None:
    solver = require(options.solver)
    if options.write_model:
        file_kind(options.write_model)
    refuse_too_large(kind, instance)
    if limit := solver.size_limit():
        model = kind(instance)
        model.build(give_up=lambda: model.problem.numConstraints() > limit)
        refuse_past_licence(model, solver)


def refuse_too_large(kind: type[Model], instance: Instance) -> None:
    if kind.terms(instance) > MOST_TERMS:
        raise Unsupported(
            f"{instance.name} is too large for this MILP: about {kind.terms(instance):,} coefficients, "
            f"and the limit is {MOST_TERMS:,}. Use the method search."
        )


def refuse_past_licence(model: Model, solver: Solver) -> None:
    limit = solver.size_limit()
    if limit and max(model.problem.numConstraints(), len(model.problem.variables())) > limit:
        raise InputError(
            f"{model.instance.name}: the model is past the size that this {solver.name} licence allows, {limit:,} "
            "variables and as many constraints. Install a full licence, or choose the solver highs."
        )


def solve(kind: type[Model], instance: Instance, options: Options, monitor: Monitor) -> Outcome:
    began, model = monitor.elapsed, kind(instance)

    def too_late() -> bool:
        handing_over = 0.0 if options.write_model else _HANDING_OVER * (monitor.elapsed - began)
        return _halted(monitor) or monitor.remaining < handing_over

    if not model.build(give_up=too_late):
        return Outcome(monitor.stop_reason() or StopReason.TIME, message="Stopped while the model was being built.")
    if options.write_model:
        model.write(options.write_model)
    if not instance.most_bays_per_side or max(instance.areas) > instance.capacity:
        return Outcome(StopReason.PROVED, infeasible=True)
    # With one department the paper's model has no binary, and solvers treat it as another kind of problem.
    if instance.size == 1 and not model.featured:
        monitor.offer(Layout((Bay(1, 0.0, instance.width_for(instance.areas[0]), instance.departments),)))
        return Outcome(StopReason.PROVED, model_objective=0.0)
    return solve_built(model, options, monitor)


def solve_built(model: Model, options: Options, monitor: Monitor) -> Outcome:
    """Solve, and solve again with cuts for as long as the optimum is one that only tolerances let through."""
    solver = require(options.solver)
    while True:
        run = _Run(model, monitor)
        ending = solver.solve(run.task(options)) if monitor.remaining > 0 else Ending.TIME
        run.report_bound()
        cuts = list(model.cuts(run.values)) if ending is Ending.OPTIMAL and not monitor.stop_reason() else []
        if not cuts:
            return run.outcome(ending)
        for cut in cuts:
            model.problem.addConstraint(cut)


def _halted(monitor: Monitor) -> bool:
    """A start that costs nothing is proven at once, but the model may still be wanted as a file."""
    return monitor.stop_reason() not in (None, StopReason.PROVED)


class _Run:
    """One call of a solver, and its best solution and bound so far, in the plant's units."""

    def __init__(self, model: Model, monitor: Monitor) -> None:
        self.model, self.monitor, self.matrix = model, monitor, model.matrix()
        self.values: Values = {}
        self.objective = math.inf
        self.bound = -math.inf
        self._reported_at = -math.inf

    def task(self, options: Options) -> Task:
        start = self.model.start(self.monitor.layout) if self.monitor.layout else {}
        return Task(
            matrix=self.matrix,
            remaining=lambda: self.monitor.remaining,
            seed=options.seed % 1_000_000_007,
            threads=options.threads,
            start={self.matrix.column_of[name]: value for name, value in start.items()},
            brisk=self.model.brisk,
            on_solution=self._on_solution,
            on_bound=self._on_bound,
            should_stop=lambda: self.monitor.stop_reason() is not None,
        )

    def _on_solution(self, solution: Sequence[float]) -> None:
        if self.model.featured:
            solution = self.matrix.polished(solution)
        objective = max(0.0, self.matrix.objective(solution))
        if objective < self.objective:
            self.objective, self.values = objective, self.matrix.values(solution)
            self.monitor.offer(self.model.layout(self.values))

    def _on_bound(self, bound: float) -> None:
        # Solvers write "no bound yet" and "no solution exists" as huge numbers.
        if abs(bound) >= 1e19:
            return
        self.bound = max(self.bound, 0.0, (bound * (1 - _BOUND_SHARE) - _BOUND_AMOUNT) * self.matrix.cost_unit)
        rose = self.bound > (self.monitor.bound or 0.0) * _BOUND_STEP
        if rose or self.monitor.elapsed > self._reported_at + _BOUND_SECONDS:
            self.report_bound()

    def report_bound(self) -> None:
        self._reported_at = self.monitor.elapsed
        cost = self.monitor.cost
        if self.model.bounds_instance and self.bound <= cost * (1 + _SAME_COST):
            self.monitor.prove(cost if self.bound >= cost * (1 - _SAME_COST / 4) else self.bound)

    def outcome(self, ending: Ending) -> Outcome:
        reason = self.monitor.stop_reason()
        infeasible = ending is Ending.INFEASIBLE and self.monitor.layout is None
        if infeasible:
            reason = StopReason.PROVED
        elif ending in (Ending.OPTIMAL, Ending.INFEASIBLE) and reason is not StopReason.PROVED:
            reason = StopReason.MODEL_SOLVED
        if reason is StopReason.PROVED and self.model.bounds_instance:
            # Placed exactly, a solution can meet the bound before the solver has found that better value itself.
            self.objective = min(self.objective, self.monitor.cost)
        return Outcome(
            _STOP_REASONS.get(ending, StopReason.INTERRUPTED) if reason is None else reason,
            infeasible=infeasible,
            message=self._explanation() if reason is StopReason.MODEL_SOLVED else None,
            model_objective=_rounded(self.objective),
            details={
                "model_bound": _rounded(self.bound),
                "variables": len(self.matrix.column_of),
                "constraints": self.model.problem.numConstraints(),
            },
        )

    def _explanation(self) -> str | None:
        if not self.model.bounds_instance:
            return "The model was solved. Its bound covers fixed bays only, so it is no bound on other layouts."
        if self.objective < self.monitor.cost * (1 - _SAME_COST):
            return f"The model's optimum, {self.objective:.7g}, is a lower bound that no layout made from it meets."
        return None


def _rounded(value: float) -> float | None:
    return float(f"{value:.10g}") if math.isfinite(value) else None
