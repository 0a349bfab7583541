"""A layout as an Excel workbook. Its first sheet can be edited, and read again as a layout."""

import heapq
import io
from collections.abc import Iterable, Iterator, Sequence

from openpyxl import Workbook
from openpyxl.styles import Font, PatternFill
from openpyxl.utils import get_column_letter

from multibay.drawing.plan import Plan
from multibay.formats.saving import Saving
from multibay.problem.cost import within_bay_cost
from multibay.problem.depths import area_in, bays_by_department, fullness, numbered_bays
from multibay.support.wording import printable

Row = Sequence[str | float]
_MOST_FLOWS = 200
_SHARES = ("full", "share of cost")
_WIDEST_COLUMN = 70


def workbook_of(plan: Plan) -> bytes:
    sheets = {"Assignment": _assignment(plan), "Costliest flows": _flows(plan), "Bays": _bays(plan)}
    if plan.saving:
        sheets["Moves"] = _moves(plan.saving)
    book, file = Workbook(), io.BytesIO()
    book.remove(book.worksheets[0])
    for title, rows in (sheets | {"Summary": _summary(plan)}).items():
        _add_sheet(book, title, rows)
    book.save(file)
    return file.getvalue()


def _assignment(plan: Plan) -> Iterator[Row]:
    yield "department", "side", "bay", "position", "area", "start", "width", "flexibility"
    for bay, count in numbered_bays(plan.layout).items():
        for position, name in enumerate(bay.departments, 1):
            area = plan.instance.areas[plan.instance.index[name]]
            yield name, bay.side, count, position, area, bay.start, bay.width, plan.flexibility


def _flows(plan: Plan) -> Iterator[Row]:
    yield "between", "and", "flow", "distance", "cost", "share of cost"
    bay_of, names = bays_by_department(plan.layout), plan.instance.departments
    flows = [
        (names[i], names[j], amount, abs(bay_of[names[i]].centre - bay_of[names[j]].centre))
        for (i, j), amount in plan.instance.pair_flows.items()
    ]
    for one, other, amount, distance in heapq.nlargest(
        _MOST_FLOWS, flows, key=lambda flow: (flow[2] * flow[3], flow[2])
    ):
        yield one, other, amount, distance, amount * distance, amount * distance / plan.cost if plan.cost else 0


def _bays(plan: Plan) -> Iterator[Row]:
    yield "side", "bay", "start", "width", "departments", "area used", "area free", "full"
    for bay, count in numbered_bays(plan.layout).items():
        used = area_in(plan.instance, bay)
        free = max(0.0, bay.width * plan.instance.depth - used)
        yield bay.side, count, bay.start, bay.width, len(bay.departments), used, free, fullness(plan.instance, bay)


def _moves(saving: Saving) -> Iterator[Row]:
    yield "department", "from side", "from bay", "from centre", "to side", "to bay", "to centre"
    for move in saving.moves:
        before, after = move.before, move.after
        yield move.department, before.side, before.bay, before.centre, after.side, after.bay, after.centre


def _summary(plan: Plan) -> Iterator[Row]:
    yield "plant", plan.instance.name
    yield "flexibility %", plan.flexibility
    yield "cost", plan.cost
    if plan.proof:
        yield "proof", plan.proof
    yield "within-bay cost", within_bay_cost(plan.instance, plan.layout)
    if plan.saving:
        yield "present cost", plan.saving.cost
        yield "saving %", plan.saving.saving_percent
        yield "departments that move", len(plan.saving.moves)
    for note in plan.instance.notes:
        yield "input", note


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
        # A Korean letter is three bytes, and twice as wide as a digit.
        longest = max((len(text) + len(text.encode())) / 2 for text in (str(cell.value) for cell in texts))
        sheet.column_dimensions[get_column_letter(index)].width = min(_WIDEST_COLUMN, max(10, longest + 3))
    sheet.freeze_panes = "A2"
