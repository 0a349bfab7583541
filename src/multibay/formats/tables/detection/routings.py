"""Describes product routings."""

import re
from collections.abc import Callable, Sequence
from itertools import pairwise

from multibay.formats import numbers
from multibay.formats.names import Names, folded
from multibay.formats.tables.alternatives import alternatives
from multibay.formats.tables.description import Source
from multibay.formats.tables.detection import meanings
from multibay.formats.tables.detection.figures import Figures
from multibay.formats.tables.detection.number_style import Habits, decimal_mark
from multibay.formats.tables.detection.other_places import question_second_place, question_steps
from multibay.formats.tables.detection.quantity import load_column, quantity_columns
from multibay.formats.tables.detection.step_order import unnamed_step_column
from multibay.formats.tables.header import Columns, Header
from multibay.formats.tables.listings import rows_by_product
from multibay.formats.tables.route_shares import share_column
from multibay.formats.tables.route_text import has_step, split_route
from multibay.formats.tables.steps import step_number
from multibay.formats.tables.table import Unrecognised
from multibay.formats.tables.vocabulary import fit, without_brackets

_STEP_ROLES = ("step", "department", "route", "percent", "rework_to", "rework_percent")


def heads_routings(header: Header, names: Names) -> bool:
    """Two different columns must be headed as those of a routing, by words that are not a department's name."""

    def is_heading(column: int) -> bool:
        return not all(part in names for part in split_route(header.row[column], names))

    products, volumes, routes, steps, departments = (
        set(header.fitting(role, is_heading)) for role in ("product", "volume", "route", "step", "department")
    )
    if "steps" in header.table.source.columns:
        return bool(header.fitting("steps"))
    if sum(header.holds_names(column, names) for column in products) > 1:
        return False  # `Product A`, `Product B`: each product has a column
    if products or (routes and departments):
        others = volumes | routes | steps | departments
        return bool(others) and len(products | others) > 1
    return bool(volumes and (routes | steps) - volumes)


def describe_routings(header: Header, names: Names, habits: Habits) -> Source:
    """Without a role for the volumes if the table has none, so that they may come from another."""
    source = header.table.source
    products = header.columns("product") or _product_columns(header)
    shares = header.columns("share")
    places = _place_columns(header, names)
    ((role, own),) = places.items()
    if role == "department":
        products = products or [header.required("product", header.fitting("route"))]
    offered = header.columns("alternative")
    if role == "department" and role not in source.columns:
        question_second_place(header, names, own[0])
    elif role == "steps" and role not in source.columns:
        question_steps(header, names, [*own])
    details = _details(header, products, own[0]) if role == "department" else {}
    volumes = _volume_columns(header)
    if not shares and role != "department":
        shares = share_column(header, products, [*own], [*volumes.get("volume", ())])
    details = {**details, "share": shares}
    figures = [column for name, columns in {**details, **volumes}.items() if name != "step" for column in columns]
    ignore = source.ignore
    if len(own) > 1 and "steps" not in source.columns and (after := max(own) + 1) in header.free():
        ignore += (header.reference(after),) * header.holds_names(after, names)
    decimal = decimal_mark(header, figures, "the volume", habits)
    columns = {"product": products, **volumes, **places, **details, "alternative": offered}
    repeats = source.repeats or ("separate" if not shares and _lists_moves(header, products, own) else None)
    return header.description(columns, shape="routings", decimal=decimal, ignore=ignore, repeats=repeats)


def _lists_moves(header: Header, products: list[int], places: Sequence[int]) -> bool:
    """Two steps to a row, where each of a product's rows begins at the end of the one before."""
    moves = [pair for rows in rows_by_product(header.sample, products) for pair in pairwise(rows)]
    return len(places) == 2 and len(moves) > 1 and all(row[places[1]] == below[places[0]] for row, below in moves)


def _product_columns(header: Header) -> list[int]:
    first = header.fitting("product")[:1]
    header.taken += first
    kin = header.fitting("product", lambda column: fit(header.row[column], "product") == 2)  # a family and a part
    header.taken += kin
    return first + kin


def _volume_columns(header: Header) -> Columns:
    def is_volume(column: int) -> bool:
        head = header.row[column]
        of_steps = numbers.is_number(head) or any(fit(head, role) for role in _STEP_ROLES)
        return bool(fit(head, "volume") or meanings.is_load_size(head) or (head and not of_steps))

    if header.table.source.volumes is None:
        found = quantity_columns(header, "volume", is_volume)
        if found["volume"] and "volume" not in header.table.source.columns:
            header.note_guess(found["volume"][0], "volume")
        if found["volume"]:
            return found
    figures = Figures(header, filter(header.is_numeric, header.free()))
    return {"per_load": header.columns("per_load") or load_column(header, figures, "volume", [])}


def _details(header: Header, products: list[int], place: int) -> Columns:
    def counts(column: int) -> bool:
        timed = any(word in folded(header.row[column]) for word in ("time", "cost", "min", "hour"))
        return not timed and header.share(column, lambda text: step_number(text) is not None) >= 0.5

    found = {role: header.exactly(role) for role in ("rework_to", "rework_percent", "percent")}
    found["step"] = header.optional("step", header.fitting("step", counts))
    if found["step"] is None:
        found["step"] = next((column for column in header.free() if _is_sorted_as_text(header, column)), None)
    if found["step"] is None:
        found["step"] = unnamed_step_column(header, products, place)
    header.taken += [column for column in found.values() if column is not None]
    return {role: [column] for role, column in found.items() if column is not None}


def _is_sorted_as_text(header: Header, column: int) -> bool:
    """Only the numbers of steps run 1, 10, 2, whatever their header says."""
    texts = " ".join(["", *(row[column] for row in header.sample), ""])
    return re.search(" 1 10 (1[1-9] )*2 (2[0-9] )*3 ", texts) is not None


def _place_columns(header: Header, names: Names) -> Columns:
    """The one column of departments or of whole routes, or the columns of steps 1, 2, 3 and so on."""
    given = header.table.source.columns
    if role := next((role for role in ("steps", "route") if role in given), None):
        return {role: header.columns(role)}
    places = header.columns("department") or _unkeyed_places(header, names)
    if len(places) > 1:
        is_spilt = fit(header.row[places[0]], "route") and not any(header.row[column] for column in places[1:])
        return {"route" if is_spilt else "steps": in_numbered_order(header, places)}
    head, has_order = header.row[places[0]], bool(header.fitting("step", header.is_numeric))

    def is_route(text: str) -> bool:
        return len(split_route(text, names)) > 1 and not (has_order and alternatives(text, names))

    unreadable = fit(head, "route") and not header.share(places[0], names.__contains__)
    return {"route" if unreadable or header.share(places[0], is_route) >= 0.5 else "department": places}


def _unkeyed_places(header: Header, names: Names) -> list[int]:
    def holds_places(column: int) -> bool:
        return header.share(column, lambda text: has_step(text, names)) >= 0.5

    def is_figures(column: int) -> bool:
        return header.is_numeric(column) and not header.share(column, names.__contains__)

    places = [column for column in header.free() if _is_numbered_step(header.row[column]) and not is_figures(column)]
    places = places or _unnumbered_places(header, holds_places)
    if not places:
        cure = header.table.source.cure("head a column 'department'", columns={"department": "HEADER"})
        raise Unrecognised(f"{header.table.cell(header.row, 0)}: no column holds the department. {cure}")
    # A long route may run on past the last heading.
    for column in range(places[-1] + 1, max(len(row.cells) for row in header.table.rows)):
        if header.row[column] or not (len(places) > 1 or holds_places(column)):
            break
        places.append(column)
    header.taken += places
    return places


def _is_numbered_step(head: str) -> bool:
    worded = any(fit(head, role) for role in _STEP_ROLES) and re.search(
        r"^[0-9]|[0-9][a-f]?$", without_brackets(head).strip()
    )
    return bool(worded or re.fullmatch("[0-9]+(st|nd|rd|th)?", head))


def in_numbered_order(header: Header, places: list[int]) -> list[int]:
    """A pivot table sorts its columns as text, with Step 10 before Step 2."""
    headed = [column for column in places if header.row[column]]
    found = {column: re.findall("[0-9]{1,9}", header.row[column]) for column in headed}
    shared = set.intersection(*map(set, found.values())) if len(found) > 2 else set()  # such as a year
    found = {column: [number for number in own if number not in shared] or own for column, own in found.items()}
    if any(len(own) != 1 for own in found.values()) or len({int(own[0]) for own in found.values()}) < len(headed):
        return places
    return sorted(headed, key=lambda column: int(found[column][0])) + [c for c in places if c not in found]


def _unnumbered_places(header: Header, holds_places: Callable[[int], bool]) -> list[int]:
    """Of `Work centre` and `Other work centre` only the first counts, but `Step, Step, Step` are all steps."""
    for role in ("department", "route", "step"):
        if headed := header.fitting(role, holds_places):
            repeated = len({folded(header.row[column]) for column in headed}) == 1
            return headed if repeated or role == "step" else headed[:1]
    by_content = [column for column in header.free() if holds_places(column) and header.is_text(column)]
    if len(by_content) > 1:
        # The last steps are few, and a misspelt one must be reported rather than cut off.
        later = [column for column in header.free() if column >= by_content[0] and header.is_text(column)]
        return [column for column in later if not fit(header.row[column], "note")]
    return by_content or (header.fitting("department") or header.fitting("route"))[:1]
