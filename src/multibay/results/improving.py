"""New results into the table of best known costs. Nothing is taken on trust that the checker can check."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from multibay.formats.record import Record, read_record
from multibay.problem.instance import Instance
from multibay.results.audit import Auditor, is_outside
from multibay.results.best_known import BestKnown, Known
from multibay.results.listing import listing
from multibay.solving.tracker import OPTIMALITY_TOLERANCE, noise
from multibay.support.errors import InputError

_OURS = "multibay "


class _Limit(NamedTuple):
    """A layout's cost or a bound, eased by its tolerance, and who vouches for it."""

    eased: float
    text: str


@dataclass(frozen=True)
class Change:
    old: Known | None
    new: Known

    def __str__(self) -> str:
        old, new = self.old, self.new
        if old is None:
            what = "new"
        elif new.cost < old.cost - old.slack:
            what = f"better than {old.cost:.10g}"
        else:
            what = f"proved by {new.proof}" if new.proof != old.proof else "now with its layout"
        return f"{new.instance} at {new.flexibility}%: {new.cost:.10g}, {new.status} ({what})"


def improved(table: BestKnown, results: Iterable[Path]) -> tuple[BestKnown, list[Change]]:
    """The table with all that these folders and records add to it. Refuses them all if one contradicts anything."""
    evidence, merged = _Evidence(table), dict(table)
    for path, record, plant in _checked_records(results):
        case = (record.instance, record.flexibility)
        if found := evidence.admit(record, plant, path):
            merged[case] = _better(merged.get(case), found)
    evidence.refuse_contradictions()
    for case, known in merged.items():
        prover = evidence.prover(case, known.cost)
        if prover and known.layout and not (known.proof or "").startswith(_OURS):
            merged[case] = known.model_copy(update={"status": "proven", "proof": prover})
    changed = sorted(case for case, known in merged.items() if known != table.get(case))
    return merged, [Change(table.get(case), merged[case]) for case in changed]


def _checked_records(results: Iterable[Path]) -> Iterator[tuple[Path, Record, Instance]]:
    """The records that have something to add. A bare cost has not, and neither has an outside method's bound."""
    auditor = Auditor()
    for path, folder in _record_files(results):
        record, faults, _ = auditor.audit(read_record(path), folder)
        if faults:
            raise InputError(f"{path}: {' '.join(faults)} Nothing was changed. Delete the record, or solve it again.")
        if is_outside(record) or (record.cost is not None and record.layout is None):
            record = record.model_copy(update={"bound": None, "status": "unknown"})
        if record.layout or record.bound is not None or record.status == "infeasible":
            if record.plant is None:
                raise InputError(f"{path} does not hold its plant, so it cannot be checked. Solve it again.")
            if record.plant.relocation:
                raise InputError(f"{path} has a cap or a price on moves, and the table has neither. Leave it out.")
            yield path, record, record.plant


def _record_files(results: Iterable[Path]) -> Iterator[tuple[Path, Path | None]]:
    """Each record's file, and the results folder that it lies in."""
    for path in results:
        if path.is_dir():
            yield from ((path / file, path) for file in listing(path)[2])
        else:
            yield path, next((above.parent for above in path.resolve().parents if above.name == "runs"), None)


def _better(old: Known | None, found: Known) -> Known:
    """At the same cost the old row stays, unless it lacks a layout."""
    if old is None:
        return found
    if found.cost < old.cost - old.slack or (found.cost <= old.cost + old.slack and old.layout is None):
        return old.model_copy(update={"cost": found.cost, "source": found.source, "layout": found.layout})
    return old


class _Evidence:
    """For each instance and flexibility, the cheapest layout and the highest bound that anyone claims."""

    def __init__(self, table: BestKnown) -> None:
        self._plants = {known.instance: (known.instance_hash, "the table") for known in table.values()}
        self._layouts: dict[str, dict[int, _Limit]] = defaultdict(dict)
        self._bounds: dict[str, dict[int, _Limit]] = defaultdict(dict)
        self._highest: dict[tuple[str, int], tuple[float, str]] = {}
        for (name, flexibility), known in table.items():
            text = f"{known.cost:.10g} at {flexibility}% in the table"
            self._layouts[name][flexibility] = _Limit(known.cost + known.slack, f"the cost {text}")
            if known.status == "proven":
                self._bounds[name][flexibility] = _Limit(known.cost - known.slack, f"the proven optimum {text}")

    def admit(self, record: Record, plant: Instance, path: Path) -> Known | None:
        """Note a record's claims, and return its layout as a row of the table, if it has one."""
        name, flexibility = case = record.instance, record.flexibility
        digest, owner = self._plants.setdefault(name, (plant.digest, str(path)))
        if digest != plant.digest:
            raise InputError(f"{path}: its plant is not the {name!r} of {owner}. Give one of the two another name.")
        where = f"at {flexibility}% in {path}"
        if (bound := math.inf if record.status == "infeasible" else record.bound) is not None:
            text = (
                f"the proof that there is no layout {where}" if bound == math.inf else f"the bound {bound:.10g} {where}"
            )
            limit = _Limit(bound * (1 - OPTIMALITY_TOLERANCE) - noise(plant), text)
            self._bounds[name][flexibility] = max(limit, self._bounds[name].get(flexibility, limit))
            self._highest[case] = max((bound, _OURS + record.method), self._highest.get(case, (0.0, "")))
        if (cost := record.cost) is None:
            return None
        limit = _Limit(cost, f"the layout of cost {cost:.10g} {where}")
        self._layouts[name][flexibility] = min(limit, self._layouts[name].get(flexibility, limit))
        return Known(
            instance=name,
            flexibility=flexibility,
            cost=cost,
            status="best-known",
            source=(record.label or record.method) if is_outside(record) else _OURS + record.method,
            instance_hash=digest,
            layout=record.layout,
        )

    def prover(self, case: tuple[str, int], cost: float) -> str | None:
        """The method whose bound meets this cost, if any."""
        bound, method = self._highest.get(case, (-math.inf, None))
        return method if bound >= cost * (1 - OPTIMALITY_TOLERANCE) else None

    def refuse_contradictions(self) -> None:
        """A layout is valid at every higher flexibility too, so it also answers the bounds there."""
        for name, bounds in self._bounds.items():
            for flexibility, bound in bounds.items():
                for lower, layout in self._layouts[name].items():
                    if lower <= flexibility and layout.eased < bound.eased:
                        raise InputError(
                            f"{name}: {layout.text} contradicts {bound.text}. Nothing was changed. "
                            "Find out which is wrong, and delete that record or row."
                        )
