"""Saving against moves: the best layout for each of several caps."""

import csv
import io
from collections.abc import Sequence
from dataclasses import asdict, dataclass

from multibay.drawing.plan import Plan, cap_of
from multibay.drawing.stored import checked_plan
from multibay.drawing.travel_table import total_distance
from multibay.formats.record import Record
from multibay.problem.instance import Instance
from multibay.support.wording import NOTHING, number, percentage

_COLUMNS = (
    *("max_moves", "moves", "cost", "saving", "saving_percent", "distance_saved_percent", "price", "objective"),
    *("bound", "status", "spine", "crossing", "inside", "folder"),
)


@dataclass(frozen=True)
class Point:
    """One run of the curve. `plan` is None where it has no layout."""

    record: Record
    plan: Plan | None

    @property
    def cap(self) -> int | None:
        return cap_of(self.record)

    @property
    def folder(self) -> str:
        return f"moves-{'any' if self.cap is None else self.cap}"


def points_of(records: Sequence[Record], instance: Instance | None) -> list[Point]:
    return [Point(record, checked_plan(record, instance)) for record in records]


def curve_texts(points: Sequence[Point]) -> list[tuple[str, ...]]:
    """The head and a row for each cap, as people read them."""
    priced = any(point.plan and point.plan.price is not None for point in points)
    head = ("cap", "moves", "cost", *["objective"] * priced, "saving", "distance saved", "proof")
    table = [head]
    for point in points:
        cap, plan = "none" if point.cap is None else f"{point.cap:,}", point.plan
        if not (plan and plan.saving):
            table.append((cap, *[NOTHING] * (len(head) - 2), _standing(point.record)))
            continue
        costs = map(number, (plan.cost, *[plan.objective] * priced))
        savings = map(percentage, (plan.saving.saving_percent, distance_saved(plan)))
        table.append((cap, f"{len(plan.saving.moves):,}", *costs, *savings, _standing(point.record)))
    return table


def distance_saved(plan: Plan) -> float:
    """The percentage by which the total distance falls."""
    before, after = map(total_distance, plan.compared_travel)
    return 100 * (before - after) / before if before else 0.0


def _standing(record: Record) -> str:
    if record.layout is None and record.status != "infeasible":
        return "no layout found"
    claims = {"infeasible": "no layout exists", "optimal": "optimal"}
    if record.status in claims:
        return claims[record.status] + " (claimed)" * record.outside
    return "not proven" if record.gap is None else f"gap {percentage(100 * record.gap)}{' (claimed)' * record.outside}"


def curve_csv(points: Sequence[Point]) -> bytes:
    file = io.StringIO()
    table = csv.DictWriter(file, _COLUMNS, lineterminator="\n")
    table.writeheader()
    table.writerows(map(_row, points))
    return file.getvalue().encode()


def _row(point: Point) -> dict[str, object]:
    plan = point.plan
    row = {"max_moves": point.cap, "folder": point.folder, **point.record.model_dump(include={"bound", "status"})}
    if plan:
        row |= {"cost": plan.cost, "objective": plan.objective, **asdict(plan.travel)}
    if plan and plan.saving:
        row |= plan.saving.model_dump(include={"saving", "saving_percent", "price"})
        row |= {"moves": len(plan.saving.moves), "distance_saved_percent": distance_saved(plan)}
    return row
