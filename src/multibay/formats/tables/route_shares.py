"""The share of a product's volume that takes each of its routes."""

import math
from dataclasses import replace

from multibay.formats import numbers
from multibay.formats.tables.amounts import Amounts
from multibay.formats.tables.header import Header
from multibay.formats.tables.listings import Route, has_one_volume, repeats_question, rows_by_product
from multibay.formats.tables.question import Question
from multibay.formats.tables.table import Row
from multibay.formats.tables.vocabulary import fit, terms, words

_HEADERS = terms("share, split, mix, fraction, ratio, proportion, probability, anteil, répartition, 비율")


def share_column(header: Header, products: list[int], places: list[int], volumes: list[int]) -> list[int]:
    """Where a row is a route, the column that adds up to a whole for each product and says that it is a share."""
    rows = [row for row in header.table.rows[header.index + 1 :] if any(row[column] for column in places)]
    groups = rows_by_product([row for row in rows if row.cells != header.row.cells], products)
    repeated = [own for own in groups if len(own) > 1]
    alike = [own for own in repeated if has_one_volume(header, own, volumes)]
    if header.table.source.repeats or not alike:
        return []
    adding = [column for column in header.free() if all(_fractions(header, own, column) for own in groups)]
    if len(adding) == 1 and _says_share(header, adding[0]) and len(alike) == len(repeated):
        return adding
    if adding:
        asked = repeats_question(header, [[row] for row in alike[0]], products[0], ("share", "separate"))
        choices = [*(header.source_with({"share": [column]}) for column in adding), *asked.choices]
        raise Question(asked.doubt, "columns: {share: ...}", choices)
    return []


def _says_share(header: Header, column: int) -> bool:
    head = header.row[column]
    return fit(head, "percent") == 2 or head == "%" or not _HEADERS.isdisjoint(words(head))


def _fractions(header: Header, rows: list[Row], column: int) -> list[float]:
    """Empty unless the cells add up to 100% or to 1, allowing for 33%. A product's only route needs no share."""
    if len(rows) == 1 and numbers.is_blank(rows[0][column]):
        return [1.0]
    amounts = Amounts(header.table)
    values = [value for row in rows if (value := amounts.value(row[column])) is not None and value >= 0]
    wholes = (100,) if any(row[column].endswith("%") for row in rows) else (1, 100)
    adds_up = len(values) == len(rows) and any(math.isclose(sum(values), whole, rel_tol=0.011) for whole in wholes)
    return [value / sum(values) for value in values] if adds_up else []


def route_shares(header: Header, routes: list[Route], column: int | None, sampling: int | None) -> list[float]:
    """What each of one product's routes carries of the volume."""
    source = header.table.source
    if column is None:
        if sampling is not None and len(routes) > 1:
            _question_sampling(header, routes, sampling)
        return [1 / len(routes) if source.repeats == "share" else 1.0] * len(routes)
    rows = [next((row for row in route if row[column]), route[0]) for route in routes]
    if shares := _fractions(header, rows, column):
        return shares
    raise header.table.cell(rows[0], column).error("the shares of this product's routes must add up to 100% or to 1.")


def _question_sampling(header: Header, routes: list[Route], column: int) -> None:
    """A percent that is one for each route, and adds up over the routes, is hardly that of a sampled step."""
    is_constant = all({row[column] for row in route} <= {route[0][column], ""} for route in routes)
    if is_constant and _fractions(header, [route[0] for route in routes], column):
        source = header.table.source
        columns = {"share" if role == "percent" else role: own for role, own in source.columns.items()}
        raise Question(
            f"{header.table.cell(routes[0][0], column)}: these percents add up over the product's routes. Are they "
            "the routes' shares of the volume? If they are sampling, give each route a product name of its own.",
            "columns: {share: ...}",
            [replace(source, columns=columns)],
        )
