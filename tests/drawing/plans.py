"""Plans made by hand, so that no test here waits for a method."""

import io

import openpyxl

from multibay import Bay, Instance, Layout, check
from multibay.drawing.instructions import instructions
from multibay.drawing.plan import Plan
from multibay.drawing.workbook import workbook_of
from multibay.formats.record import Record
from multibay.solving.saving import labelled, saving_of, with_relocation


def plant_of(areas, flows, length=40, depth=10, sides=2, width=(10, 10), **more):
    names = list(areas)
    flows = [(names.index(one), names.index(other), amount) for one, other, amount in flows]
    return Instance("plant", length, depth, sides, *width, tuple(names), tuple(areas.values()), tuple(flows), **more)


def layout_of(*bays, width=10):
    """Each bay as (side, start, names) or (side, start, names, label)."""
    return Layout(tuple(Bay(side, start, width, tuple(names), *label) for side, start, names, *label in bays))


def record_of(plant, layout, present=None, max_moves=None, move_cost=None, **fields):
    plant = with_relocation(plant, present, max_moves, move_cost)
    layout = labelled(layout, present) if present else layout
    verdict = check(plant, layout)
    assert verdict.valid, verdict
    found = {"cost": verdict.cost, "objective": verdict.objective, "travel": verdict.travel, "layout": layout}
    run = {"instance": plant.name, "method": "search", "status": "feasible", "stop_reason": "time"}
    return Record(
        **(run | found | fields),
        baseline=present and saving_of(plant, layout, present),
        options={} if max_moves is None else {"max_moves": max_moves},
        plant=plant,
        instance_hash=plant.digest,
    )


def plan_of(*arguments, **fields):
    record = record_of(*arguments, **fields)
    return Plan.of_record(record, record.plant)


def sheets_of(plan):
    """Each sheet of the plan's workbook, as its rows of values."""
    book = openpyxl.load_workbook(io.BytesIO(workbook_of(plan, instructions(plan))))
    return {sheet.title: list(sheet.values) for sheet in book}


def by_head(rows):
    return [dict(zip(rows[0], row, strict=True)) for row in rows[1:]]
