"""What headers and units say about the columns that could give an area."""

import re
from enum import IntEnum
from functools import partial

from multibay.formats.tables.detection import meanings
from multibay.formats.tables.detection.rule_columns import role_of
from multibay.formats.tables.header import AREA_UNITS, Columns, Header, looks_numeric, without_unit
from multibay.formats.tables.named_values import TIMES
from multibay.formats.tables.vocabulary import fit, is_code, is_no_quantity

_HEIGHT_FIRST = re.compile(r"(?:h|height|höhe) ?[x\u00d7*/]", re.IGNORECASE)


class Says(IntEnum):
    """What a header says about its column being an area."""

    NO = 0
    NOTHING = 1
    PERHAPS = 2
    YES = 3


def says_area(header: Header, column: int) -> Says:
    head = header.row[column]
    if (quantity := meanings.before_stroke(head)) and meanings.has_other_unit(head):
        is_known = fit(quantity, "other") or fit(quantity, "amount") or meanings.is_mass(quantity) or len(quantity) < 4
        return Says.NO if is_known else Says.NOTHING
    if meanings.has_other_unit(head) or (meanings.is_mass(head) and not meanings.square_unit(head)):
        return Says.NO
    if header.share(column, lambda text: without_unit(text)[1] in AREA_UNITS) > 0.5 or meanings.square_unit(head):
        return Says.YES
    if fit(head, "area") < 2 and (fit(meanings.without_least(head), "other") or is_code(head)):
        return Says.NO
    if fit(head, "area"):
        return Says.PERHAPS if meanings.is_vague_area(head) else Says.YES
    is_other = fit(head, "code") or head == "#" or is_no_quantity(head) or meanings.length_unit(head)
    return Says.NO if is_other or header.counts_rows(column) else Says.NOTHING


def side_columns(header: Header) -> Columns:
    """Length and width: by their names, as the only two columns in a unit of length, or in one cell as 15 x 8."""

    def is_side(column: int) -> bool:
        return header.is_numeric(column) and says_area(header, column) < Says.PERHAPS

    named = [own[0] for role in ("length", "breadth", "depth") if len(own := header.fitting(role, is_side)) == 1]
    lengths = [c for c in header.free() if meanings.length_unit(header.row[c]) and is_side(c)]
    unnamed = [c for c in lengths if c in named or not fit(header.row[c], "other")]
    sides = [*dict.fromkeys(named)][:2] if len({*named}) > 1 else sorted({*named, *unnamed})
    unknown = (c for c in header.free() if header.is_numeric(c) and says_area(header, c) == Says.NOTHING)
    if len(sides) == 2 and not (all(role_of(header.row[c]) for c in sides) and any(c not in sides for c in unknown)):
        return {"length": sides[:1], "width": sides[1:]}
    both = [c for c in header.free() if header.share(c, partial(_is_size, header.row[c])) > 0.8]
    return {"dimensions": both} if len(both) == 1 else {}


def _is_size(head: str, text: str) -> bool:
    """A third number is the height, unless the header puts that earlier, as in H x W x D."""
    sides = TIMES.split(text.removesuffix("m").strip())
    return len(sides) in ((2,) if _HEIGHT_FIRST.search(head) else (2, 3)) and all(map(looks_numeric, sides))
