"""Saving against moves: the best layout for each of several caps."""

import csv
import io
from collections.abc import Sequence
from dataclasses import dataclass

from multibay.drawing.plan import Plan
from multibay.drawing.stored import checked_plan
from multibay.formats.record import Record
from multibay.problem.instance import Instance


@dataclass(frozen=True)
class Point:
    """One run of the curve. `plan` is None where it has no layout."""

    record: Record
    plan: Plan | None

    @property
    def cap(self) -> int | None:
        return self.record.options.get("max_moves")

    @property
    def folder(self) -> str:
        return f"moves-{'any' if self.cap is None else self.cap}"


def points_of(records: Sequence[Record], instance: Instance | None) -> list[Point]:
    return [Point(record, checked_plan(record, instance)) for record in records]


def curve_csv(points: Sequence[Point]) -> bytes:
    file = io.StringIO()
    columns = "max_moves moves cost saving saving_percent price objective bound status spine crossing inside folder"
    table = csv.DictWriter(file, columns.split(), lineterminator="\n")
    table.writeheader()
    table.writerows(map(_row, points))
    return file.getvalue().encode()


def _row(point: Point) -> dict[str, object]:
    record, saving = point.record, point.plan and point.plan.saving
    row = record.model_dump(include={"cost", "objective", "bound", "status"})
    row |= {"max_moves": point.cap, "folder": point.folder, **(vars(record.travel) if record.travel else {})}
    if saving:
        row |= {"moves": len(saving.moves), **saving.model_dump(include={"saving", "saving_percent", "price"})}
    return row
