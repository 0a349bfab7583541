"""Columns that the reading of the areas leaves unused, and that may yet belong to it."""

from collections.abc import Mapping

from multibay.formats.tables.detection import meanings
from multibay.formats.tables.detection.area_headers import Says
from multibay.formats.tables.detection.figures import Figures
from multibay.formats.tables.detection.floor import Floor
from multibay.formats.tables.header import Columns, Header
from multibay.formats.tables.vocabulary import fit, may_be_total, terms, words

_PLACES = terms("floor, level, storey, hall, zone, building, class, type, shift, shifts")


class AreaDoubts:
    """A header that could mean either is a question. A plain `Area` is read as it stands, with a warning."""

    def __init__(self, header: Header, floor: Floor, figures: Figures, says: Mapping[int, Says]) -> None:
        self._header, self._floor, self._figures, self._says = header, floor, figures, says
        self._head = header.row

    def about_rivals(self, area: int, sides: Columns) -> None:
        if area not in self._says:
            return
        head, total = self._head[area], self._figures.total
        is_plain = meanings.is_plain_area(head)
        is_final = meanings.is_planned(head) or (may_be_total(head) and "net" not in words(head))
        if meanings.is_per_piece(head) or meanings.for_each(head):
            return
        measured = [column for own in sides.values() for column in own if column in self._says]
        if len(measured) == 2 and not is_plain and self._could_be_all(total(*measured), 1.5 * total(area)):
            doubt = f"length times width is much more than {head!r}, which may be only a part of the area."
            raise self._header.ask(area, doubt, [sides, {"area": [area]}])
        for rival in self._larger(area) if not is_final and not meanings.is_least(head) else ():
            doubt = f"{self._header.label(rival)!r} may be the area to plan with, and not {head!r}."
            if self._says[rival] == Says.YES or meanings.is_present(head) or not is_plain:
                raise self._header.ask(area, doubt, [{"area": [rival]}, {"area": [area]}])
            self._header.warn(doubt, {"area": [rival]})
        if not is_final and not self._figures.parts_of(area):
            self._about_parts(area)

    def _about_parts(self, area: int) -> None:
        head, total = self._head[area], self._figures.total
        others = [column for column, says in self._says.items() if column != area and says]
        named = [column for column in others if meanings.is_part_of_area(self._head[column])]
        sizable = [column for column in others if 0.1 * total(area) < total(column) < total(area)]
        is_plain = meanings.is_plain_area(head)
        if parts := named or (sizable if len(sizable) > 1 and not is_plain else []):
            doubt = f"{self._header.label(parts[0])!r} may have to be added to {head!r}."
            whole: Columns = {"area": sorted([area, *parts])}
            if len(named) > 1 and not is_plain:
                raise self._header.ask(area, doubt, [whole, {"area": [area]}])
            self._header.warn(doubt, whole)

    def _could_be_all(self, area: float, least: float) -> bool:
        return area > least and not self._floor.is_overfilled_by(area)

    def _larger(self, area: int) -> list[int]:
        """The columns that follow the area row by row and come to more, as it does with growth or an allowance."""
        values, total = self._figures.values, self._figures.total

        def follows(column: int) -> bool:
            rows = list(zip(values[area], values[column], strict=True))
            near = sum(0.7 * own <= other <= 2.5 * own for own, other in rows)
            return len(rows) > 2 and near >= len(rows) - len(rows) // 5

        return [
            column
            for column, says in self._says.items()
            if says and follows(column) and self._could_be_all(total(column), total(area))
            if not meanings.is_greatest(self._head[column]) and not meanings.is_present(self._head[column])
        ]

    def about_counts(self, found: Columns) -> Columns:
        """The reading, with the count that its header asks for."""
        taken = [column for own in found.values() for column in own]
        if not all(column in self._says for column in taken):
            return found
        small = [c for c in self._figures.small_numbers(*taken) if not self._figures.numbers_rows(c)]
        if "count" in found:
            self._question_planned_count(found, small)
            return found
        head = self._head[taken[0]]
        if each := meanings.for_each(head):
            return self._for_each(found, each, small)
        if may_be_total(head) or self._figures.parts_of(taken[0]) or self._is_multiplied(taken[0], small):
            return found
        small = [c for c in small if self._could_be_all(self._figures.total(*taken, c), 0)]
        named = [column for column in small if meanings.is_count(self._head[column])]
        unknown = [c for c in small if self._says[c] == Says.NOTHING or fit(self._head[c], "code") == 2]
        unknown = [c for c in unknown if self._figures.are_counts(c, 12) and _PLACES.isdisjoint(words(self._head[c]))]
        akin = [column for column in (*named, *unknown) if meanings.share_a_stem(head, self._head[column])]
        if counts := akin or named or (unknown if not meanings.is_plain_area(head) else []):
            size = " times ".join(repr(self._header.label(column)) for column in taken)
            doubt = f"{size} may be for one machine, and {self._header.label(counts[0])!r} may count them."
            if akin or (named and self._is_of_one_machine(taken[0])):
                raise self._header.ask(taken[0], doubt, [*({**found, "count": [c]} for c in counts), found])
            self._header.warn(f"the areas are NOT multiplied, though {doubt}", {**found, "count": counts[:1]})
        return found

    def _is_multiplied(self, area: int, small: list[int]) -> bool:
        factors = self._figures.factors_of(area)
        return bool(factors) and all(c in factors for c in small if meanings.is_count(self._head[c]))

    def _is_of_one_machine(self, area: int) -> bool:
        """Each row is a kind of machine, or its area is a length times a width that the count has no part in."""
        lists_machines = any(meanings.is_of_machines(self._head[column]) for column in self._header.taken)
        return not meanings.is_planned(self._head[area]) and (lists_machines or bool(self._figures.factors_of(area)))

    def _for_each(self, found: Columns, each: str, small: list[int]) -> Columns:
        akin = [column for column in small if meanings.share_a_stem(each, self._head[column])]
        if len(akin) == 1 and not meanings.for_each(self._head[akin[0]]):
            return {**found, "count": akin}
        if small:
            first = next(iter(found.values()))[0]
            doubt = f"{self._head[first]!r} may not be a whole area. Does {self._header.label(small[0])!r} multiply it?"
            raise self._header.ask(first, doubt, [*({**found, "count": [column]} for column in small), found])
        return found

    def _question_planned_count(self, found: Columns, small: list[int]) -> None:
        count = found["count"][0]
        planned = [column for column in small if meanings.is_planned(self._head[column])]
        if planned and not meanings.is_planned(self._head[count]):
            doubt = f"{self._head[planned[0]]!r} may be the count to plan with, and not {self._head[count]!r}."
            raise self._header.ask(count, doubt, [{**found, "count": [column]} for column in (*planned, count)])
