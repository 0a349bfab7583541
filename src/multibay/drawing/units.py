"""Travel as kilometres a week and money a year."""

from typing import NamedTuple

from multibay.problem.travel import Units
from multibay.support.wording import listed, number, printable

_KILOMETRES = {
    "mm": 1e-6,
    "cm": 1e-5,
    "m": 1e-3,
    "km": 1,
    "in": 2.54e-5,
    "ft": 3.048e-4,
    "yd": 9.144e-4,
    "mi": 1.609344,
}
_WEEKS_A_YEAR = 52
# How many of each period a week has, and what that takes for granted.
_PERIODS = {
    "hour": (40, "40 working hours a week"),
    "shift": (5, "5 shifts a week"),
    "day": (5, "5 working days a week"),
    "week": (1, ""),
    "month": (12 / _WEEKS_A_YEAR, ""),
    "year": (1 / _WEEKS_A_YEAR, ""),
}


class Conversion(NamedTuple):
    """`factor` times a total distance is the figure that `name` describes."""

    name: str
    factor: float


def conversions(units: Units) -> list[Conversion]:
    """As much as the units allow. Without a period, the figures are for the time that the flows cover."""
    a_week, _ = _PERIODS.get(units.period or "", (None, ""))
    found, period = [], flow_unit(units) or "for the flows given"
    if kilometres := _KILOMETRES.get(units.length or ""):
        found.append(Conversion("km a week", kilometres * a_week) if a_week else Conversion(f"km {period}", kilometres))
    if price := units.cost_per_length:
        money = printable(units.currency or "money")
        yearly = a_week and Conversion(f"{money} a year", price * a_week * _WEEKS_A_YEAR)
        found.append(yearly or Conversion(f"{money} {period}", price))
    return found


def assumptions(units: Units) -> list[str]:
    """What `conversions` takes for granted, as a sentence, if it converts anything."""
    if not conversions(units):
        return []
    a_week, calendar = _PERIODS.get(units.period or "", (None, ""))
    taken = ["one loaded trip for each unit of flow", calendar]
    if a_week and (units.cost_per_length or a_week < 1):
        taken.append(f"{_WEEKS_A_YEAR} weeks a year")
    if units.cost_per_length:
        price = f"{number(units.cost_per_length)} {printable(units.currency or '')}".strip()
        taken.append(f"{price} per {printable(units.length or 'unit of length')}")
    return [f"The converted figures are of the total distance, and assume {listed(filter(None, taken))}."]


def flow_unit(units: Units) -> str:
    """'a week', or nothing."""
    return f"{'an' if units.period == 'hour' else 'a'} {printable(units.period)}" if units.period else ""


def flow_text(amount: float, units: Units) -> str:
    return f"{number(amount, 4)} {flow_unit(units)}".strip()


def length_text(length: float, units: Units, digits: int = 7) -> str:
    return f"{number(length, digits)} {printable(units.length or '')}".strip()


def area_text(area: float, units: Units) -> str:
    return number(area, 5) + (f" {printable(units.length)}²" if units.length else "")
