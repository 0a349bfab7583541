"""Whether routings hold their own volumes, where another table of the file has figures for the same products."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

from multibay.formats.tables.description import Source
from multibay.formats.tables.detection import meanings
from multibay.formats.tables.detection.choice import Candidate
from multibay.formats.tables.header import Header, headers
from multibay.formats.tables.named_values import NamedValues
from multibay.formats.tables.question import Question
from multibay.formats.tables.vocabulary import fit
from multibay.support.errors import InputError


def lists_orders(volumes: NamedValues | InputError) -> bool:
    return isinstance(volumes, NamedValues) and volumes.header is not None and bool(volumes.header.table.source.repeats)


def doubt_own_volumes(header: Header, routings: Source, others: Sequence[Candidate[NamedValues]]) -> None:
    """A routing's figure may be a base quantity, a lot or a time, with the real volumes on another sheet."""
    column = header.given("volume")[0]
    head, cells = header.row[column], {row[column] for row in header.sample} - {""}
    is_weak = not fit(head, "volume") or cells == {"1"} or meanings.names_a_load(head)
    for other in others:
        heads = [text for own in islice(headers(other.table), 2) for text in own.row.cells]
        where = f"sheet {other.table.sheet!r}" if other.table.sheet else str(other.table)
        if sizes := [text for text in heads if meanings.is_load_size(text)]:
            if "per_load" not in header.table.source.columns and not meanings.counts_moves(head):
                header.table.note(
                    f"warning: the volumes are NOT divided by {sizes[0]!r} of {where}. To count loads, copy that "
                    "column to the routings."
                )
        elif is_weak and isinstance(other.outcome, NamedValues) and any(fit(text, "volume") for text in heads):
            described = replace(routings, sheet=header.table.source.sheet)
            raise Question(
                f"{header.table.cell(header.row, column)}: the volumes could be in {header.origin(column)}, or in "
                f"{where}.",
                "volumes: ...",
                [
                    described.with_keys(volumes=replace(other.table.source, parent=None)),
                    described.with_keys(columns={"volume": header.reference(column)}),
                ],
            )
