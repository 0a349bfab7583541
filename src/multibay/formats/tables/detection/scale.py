"""The factor between the unit that a header states and that of the floor."""

import math

from multibay.formats.tables.detection.figures import Figures
from multibay.formats.tables.detection.floor import Floor
from multibay.formats.tables.detection.meanings import METRES, length_unit, square_unit
from multibay.formats.tables.header import Columns, Header, without_unit

_FOR_FLOORS = {"mm": "m", "cm": "m", "in": "ft"}


def side_units(header: Header, columns: Columns) -> list[str]:
    """The two units of length whose product the areas are in. Empty unless the table states both."""
    if areas := columns.get("area"):
        units = [square_unit(header.row[areas[0]]) or square_unit(_in_cells(header, areas[0]))] * 2
    else:
        sides = [*columns.get("length", ()), *columns.get("width", ()), *[*columns.get("dimensions", ())] * 2]
        units = [length_unit(f"({_in_cells(header, column)})") or length_unit(header.row[column]) for column in sides]
    return [unit for unit in units if unit] if all(units) else []


def _in_cells(header: Header, column: int) -> str:
    """The unit that ends the cells, or that stands alone in a row of units."""
    texts = [row[column].strip("()[]") for row in header.sample]
    return next(filter(None, (text if text in METRES else without_unit(text)[1] for text in texts)), "")


def floor_unit(header: Header, columns: Columns, floor: Floor) -> str | None:
    """The one that `units` gives; else the table's own, or metres where millimetres would be far too many."""
    units = side_units(header, columns)
    if floor.unit or not units:
        return floor.unit
    own = max(units, key=METRES.__getitem__)
    factors = [column for role in ("area", "length", "width", "dimensions") for column in columns.get(role, ())[:1]]
    return own if floor.fill(Figures(header, factors).total(*factors)) < 10 else _FOR_FLOORS.get(own, own)


def area_scale(header: Header, columns: Columns, unit: str | None) -> float | None:
    factor = math.prod(METRES[own] / METRES[unit] for own in side_units(header, columns)) if unit else 1
    return None if factor == 1 else float(f"{factor:.12g}")
