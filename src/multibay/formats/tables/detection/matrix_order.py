"""The order of a matrix without labels, where the departments are numbered in another order than they are listed."""

from multibay.formats import numbers
from multibay.formats.tables.header import Header
from multibay.formats.tables.named_values import NamedValues
from multibay.formats.tables.question import Question
from multibay.formats.tables.vocabulary import fit


def question_order(departments: NamedValues, matrix: Header) -> None:
    header, source = departments.header, matrix.table.source
    if header is None or source.shape != "matrix" or source.order:
        return
    names = departments.names.names
    for column in header.used[:3]:
        own = [numbers.parse(row[column]) or 0 for row in departments.rows]
        is_numbering = len(own) > 2 and sorted(own) == list(range(1, len(own) + 1))
        if is_numbering and own != sorted(own) and not any(fit(header.row[column], role) for role in ("other", "area")):
            by_number = tuple(name for _, name in sorted(zip(own, names, strict=True)))
            raise Question(
                f"{matrix.table}: the matrix has no labels that name departments. Is it in the order of their numbers "
                f"in {header.origin(column)} of {header.table}, or in the order of the rows there?",
                "order: [...]",
                [source.with_keys(order=order) for order in (by_number, names)],
            )
