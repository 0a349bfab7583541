"""A layout as an Excel workbook. Its first sheet can be edited, and read again as a layout."""

import heapq
import io
import re
from collections.abc import Iterable, Iterator, Sequence

from openpyxl import Workbook
from openpyxl.styles import Font, PatternFill
from openpyxl.utils import get_column_letter
from rich.cells import cell_len

from multibay.drawing import findings
from multibay.drawing.findings import rule_cost_head
from multibay.drawing.instructions import Instruction
from multibay.drawing.plan import Plan
from multibay.drawing.scene import Scene, Way
from multibay.drawing.travel_table import travel_rows
from multibay.drawing.units import assumptions
from multibay.problem.depths import area_in, fullness, numbered_bays
from multibay.problem.layout import Bay
from multibay.support.wording import printable

Row = Sequence[str | float | None]
_MOST_FLOWS, _MOST_NAMES = 200, 200
_SHARES = ("full", "share of cost", "share", "change")
_WIDEST_COLUMN = 70


def workbook_of(plan: Plan, moves: list[Instruction]) -> bytes:
    sheets = {
        "Assignment": _assignment(plan),
        "Costliest flows": _flows(plan),
        "Bays": _bays(plan),
        "Moves": plan.saving and _moves(plan, moves),
        "Travel": _travel(plan),
        "Split": plan.after.split and _split(plan),
        "Rule costs": plan.rule_costs and _rule_costs(plan),
        "Summary": _summary(plan),
    }
    book, file = Workbook(), io.BytesIO()
    book.remove(book.worksheets[0])
    for title, rows in sheets.items():
        if rows:
            _add_sheet(book, title, rows)
    book.save(file)
    return file.getvalue()


def _assignment(plan: Plan) -> Iterator[Row]:
    labelled = plan.after.is_labelled
    yield "department", "side", "bay", "position", "area", "start", "width", "flexibility", *["bay label"] * labelled
    for bay, count in numbered_bays(plan.layout).items():
        label = [_name(plan.after, bay)] * labelled
        for position, name in enumerate(bay.departments, 1):
            area = plan.instance.areas[plan.instance.index[name]]
            yield name, bay.side, count, position, area, bay.start, bay.width, plan.flexibility, *label


def _flows(plan: Plan) -> Iterator[Row]:
    def cost(way: Way) -> float:
        return way.amount * plan.instance.travel.weighted(way.along, way.crossing, way.inside)

    yield "between", "and", "flow", "distance", "cost", "share of cost", "crosses the spine", "inside the bays"
    for way in heapq.nlargest(_MOST_FLOWS, plan.after.ways(), key=lambda way: (cost(way), way.amount)):
        share = cost(way) / plan.cost if plan.cost else 0
        yield way.one, way.other, way.amount, way.along, cost(way), share, way.crossing, way.inside


def _bays(plan: Plan) -> Iterator[Row]:
    yield "side", "bay", "start", "width", "departments", "area used", "area free", "full"
    for bay in plan.after.bay_names:
        used = area_in(plan.instance, bay)
        free, full = max(0.0, bay.width * plan.instance.depth - used), fullness(plan.instance, bay)
        yield bay.side, _name(plan.after, bay), bay.start, bay.width, len(bay.departments), used, free, full


def _name(scene: Scene, bay: Bay) -> str | int:
    name = scene.bay_names[bay]
    return int(name) if re.fullmatch("[1-9][0-9]{0,8}", name) else name


def _moves(plan: Plan, moves: list[Instruction]) -> Iterator[Row]:
    def place(scene: Scene | None, bay: Bay | None) -> Row:
        return (bay.side, _name(scene, bay), bay.centre) if scene and bay else (None, None, None)

    places = "from side", "from bay", "from centre", "to side", "to bay", "to centre"
    yield "department", *places, "step", "action", "area", "note"
    for count, move in enumerate(moves, 1):
        step = move.step
        source = place(plan.after if step.action == "return" else plan.before, step.source)
        yield step.department, *source, *place(plan.after, step.target), count, step.action, move.area, move.note


def _travel(plan: Plan) -> Iterator[Row]:
    yield "travel", "weight", *(("before", "after", "change") if plan.saving else ("amount",))
    for row in travel_rows(plan):
        yield row.name.strip(), row.weight, *((row.before, row.after, row.change) if plan.saving else (row.after,))


def _split(plan: Plan) -> Iterator[Row]:
    yield "flow from", "flow to", "sent by", "taken by", "amount"
    for part in plan.after.split:
        yield part.source_group, part.target_group, part.source, part.target, part.amount


def _rule_costs(plan: Plan) -> Iterator[Row]:
    yield "rule", rule_cost_head(plan), "share", "proof"
    for each in plan.rule_costs:
        yield each.rule, each.saving, each.saving_percent / 100, "proven" if each.proven else "estimate"


def _summary(plan: Plan) -> Iterator[Row]:
    yield "plant", plan.instance.name
    yield "flexibility %", plan.flexibility
    yield "cost", plan.cost
    if plan.proof:
        yield "proof", plan.proof
    yield "within-bay cost", plan.travel.inside
    if plan.saving:
        yield "present cost", plan.saving.cost
        yield "saving %", plan.saving.saving_percent
        yield "departments that move", len(plan.saving.moves)
    if plan.price is not None:
        yield "price of the moves", plan.price
        yield "objective", plan.objective
    sentences = {
        "bound": findings.bound_meaning(plan),
        "note": [
            *findings.losses(plan),
            *findings.price_meaning(plan),
            *findings.changed_departments(plan, _MOST_NAMES),
        ],
        "units": assumptions(plan.instance.units),
        "rule": [str(rule) for rule in plan.instance.all_rules],
        "the present layout breaks": findings.broken_rules(plan),
        "fewest moves": findings.fewest_moves(plan, _MOST_NAMES),
        "input": plan.instance.notes,
    }
    yield from ((topic, text) for topic, texts in sentences.items() for text in texts)


def _add_sheet(book: Workbook, title: str, rows: Iterable[Row]) -> None:
    sheet = book.create_sheet(title)
    for row in rows:
        sheet.append([printable(value) if isinstance(value, str) else value for value in row])
    for index, (head, *cells) in enumerate(sheet.iter_cols(), 1):
        head.font, head.fill = Font(bold=True), PatternFill("solid", fgColor="DCEBF7")
        texts = [cell for cell in (head, *cells) if isinstance(cell.value, str)]
        for cell in texts:
            # A name such as =1+1 or 007 is no formula and no number, now or after its cell is edited.
            cell.data_type, cell.number_format, cell.quotePrefix = "s", "@", str(cell.value).startswith(tuple("=+-@"))
        for cell in cells if head.value in _SHARES else ():
            cell.number_format = "0.0%"
        longest = max(cell_len(str(cell.value)) for cell in texts)
        sheet.column_dimensions[get_column_letter(index)].width = min(_WIDEST_COLUMN, max(10, longest + 3))
    sheet.freeze_panes = "A2"
