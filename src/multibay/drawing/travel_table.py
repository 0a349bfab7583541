"""The three parts of travel and their totals, before and after, for the terminal, the page and the workbook."""

from typing import NamedTuple

from multibay.drawing.plan import Plan
from multibay.drawing.units import conversions
from multibay.problem.travel import TravelParts
from multibay.support.wording import number, percentage


class TravelRow(NamedTuple):
    """`weight` is what the cost counts a part with, and None for a total. `before` is None without a baseline."""

    name: str
    weight: float | None
    before: float | None
    after: float
    digits: int = 7

    @property
    def change(self) -> float | None:
        """As a share of `before`."""
        return self.after / self.before - 1 if self.before else None


def total_distance(travel: TravelParts) -> float:
    """A crossing has no length in the model, so it is in the cost alone."""
    return travel.spine + travel.inside


def travel_rows(plan: Plan, compared: bool = True) -> list[TravelRow]:
    """With `compared` and a baseline, the flows of new departments are left out."""
    saving, weights = plan.saving if compared else None, plan.instance.travel
    before, after = plan.compared_travel if saving else (None, plan.travel)
    distances = (total_distance(before) if before else None), total_distance(after)
    costs = (saving.cost, plan.compared_cost) if saving else (None, plan.cost)
    rows = [
        TravelRow(name, getattr(weights, part), getattr(before, part, None), getattr(after, part))
        for part, name in (
            ("spine", "along the spine"),
            ("crossing", "across the spine"),
            ("inside", "inside the bays"),
        )
    ]
    rows.append(TravelRow("total distance, along and inside", None, *distances))
    for name, factor in conversions(plan.instance.units):
        was = None if distances[0] is None else distances[0] * factor
        rows.append(TravelRow(f"  as {name}", None, was, distances[1] * factor, digits=4))
    rows.append(TravelRow("cost, the weighted total", None, *costs))
    if saving and plan.price is not None:
        rows.append(TravelRow("price of the moves", None, 0.0, plan.price))
        rows.append(TravelRow("objective, cost and price", None, saving.cost, plan.compared_cost + plan.price))
    return rows


def travel_texts(rows: list[TravelRow]) -> list[tuple[str, ...]]:
    """The head and the rows, as people read them."""
    compared = rows[0].before is not None
    table = [("travel", "weight", *(("before", "after", "change") if compared else ("amount",)))]
    for row in rows:
        figures = [number(value, row.digits) for value in (row.before, row.after) if value is not None]
        weight = "" if row.weight is None else number(row.weight)
        table.append((row.name, weight, *figures, *([_change_text(row.change)] if compared else [])))
    return table


def _change_text(change: float | None) -> str:
    if change is None:
        return ""
    return "0%" if abs(change) < 1e-9 else "+" * (change > 0) + percentage(100 * change)
