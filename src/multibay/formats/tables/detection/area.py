"""Which columns give a department's area."""

from itertools import combinations
from operator import mul

from multibay.formats.tables.detection import meanings
from multibay.formats.tables.detection.area_doubts import AreaDoubts
from multibay.formats.tables.detection.area_headers import Says, says_area, side_columns
from multibay.formats.tables.detection.figures import Figures
from multibay.formats.tables.detection.floor import Floor
from multibay.formats.tables.detection.scale import side_units
from multibay.formats.tables.header import Columns, Header
from multibay.formats.tables.vocabulary import fit, may_be_total

_FEET_IN_METRES = 1 / 0.3048**2


class AreaEvidence:
    """The free columns of numbers, each with what its header says and what its cells show."""

    def __init__(self, header: Header, floor: Floor, departments: set[str]) -> None:
        """Columns that `departments` head belong to a chart on the same rows."""
        self._header, self._floor, self._head = header, floor, header.row
        chart = {c for c in header.free() if header.row[c] in departments and not may_be_total(header.row[c])}
        columns = [c for c in header.free() if (c not in chart or len(chart) < 2) and header.is_numeric(c)]
        self._figures = Figures(header, columns, header.table.rows[header.index + 1 :])
        self._says = {column: says_area(header, column) for column in self._figures.columns}

    def columns(self) -> Columns:
        sides = side_columns(self._header)
        self._follow_relations()
        self._promote_totals()
        self._promote_size()
        doubts, named = AreaDoubts(self._header, self._floor, self._figures, self._says), self._graded(Says.YES)
        if not named and sides and not any(map(self._fills, self._graded(Says.PERHAPS))):
            return doubts.about_counts(self._sides_with_count(sides))
        area = self._one_of(named) if named else self._unnamed()
        found = doubts.about_counts(self._with_count(area))
        doubts.about_rivals(area, sides)
        return found

    def _graded(self, says: Says) -> list[int]:
        return [column for column, own in self._says.items() if own == says]

    def _fills(self, *factors: int) -> bool:
        return self._floor.is_filled_by(self._figures.total(*factors))

    def _overfills(self, *factors: int) -> bool:
        return self._floor.is_overfilled_by(self._figures.total(*factors))

    def _follow_relations(self) -> None:
        """A column that is the sum or the product of others is the whole, and they are its parts."""
        graded = dict(self._says)
        for whole in (column for column, says in graded.items() if says):
            head, parts = self._head[whole], self._figures.parts_of(whole)
            factors = () if parts else self._figures.factors_of(whole)
            if not (terms := parts or factors):
                continue
            best = max(terms, key=graded.__getitem__)
            is_whole = graded[whole] >= Says.PERHAPS or may_be_total(head) or meanings.is_planned(head)
            if factors and graded[whole] < Says.PERHAPS and graded[best] == Says.YES:
                others = [self._head[factor] for factor in factors if factor != best]
                counted = meanings.is_per_piece(self._head[best]) or any(map(meanings.is_count, others))
                if not counted and (self._overfills(whole) or any(not graded[factor] for factor in factors)):
                    continue  # an area times a height or a rent
                is_whole = is_whole or counted or (self._fills(whole) and not self._fills(best))
            if graded[best] < Says.PERHAPS and not is_whole:
                if self._floor.area and not self._fills(whole):
                    continue
                is_whole = not any(map(self._fills, terms)) or bool(parts)
            self._says[whole] = max(graded[whole], graded[best], Says.PERHAPS if is_whole else Says.NOTHING)
            stands_alone = graded[best] == Says.YES and meanings.is_plain_area(self._head[best])
            if parts and stands_alone and not meanings.is_present(self._head[best]):
                continue  # `Area` beside `Spare` and `Available` may be the very one to plan with
            if is_whole or parts:
                self._says |= dict.fromkeys(terms, Says.NO)

    def _promote_totals(self) -> None:
        """A `Total` that is somewhat more than an area on every row is that area with an allowance."""
        areas, values = self._graded(Says.YES), self._figures.values
        bases = [values[area] for area in areas]
        for area in (area for area in areas if meanings.is_per_piece(self._head[area])):
            bases += [list(map(mul, values[area], values[count])) for count in self._counts(area)[0]]
        for total in self._graded(Says.NOTHING):
            rows = ([*zip(base, values[total], strict=True)] for base in bases)
            is_final = may_be_total(self._head[total]) or meanings.is_planned(self._head[total])
            if is_final and any(all(a <= whole <= 3 * a for a, whole in own) for own in rows):
                self._says[total] = Says.YES

    def _promote_size(self) -> None:
        """A `Size` that fills the floor does not yield to a part, a limit or an old figure that is called an area."""
        named, total = self._graded(Says.YES), self._figures.total

        def is_lesser(column: int, size: int) -> bool:
            head = self._head[column]
            is_part = not meanings.is_plain_area(head) and total(column) < total(size)
            return is_part or meanings.is_greatest(head) or meanings.is_present(head) or self._overfills(column)

        for size in self._graded(Says.PERHAPS):
            is_bare = fit(self._head[size], "area") == 2 and not self._figures.are_counts(size, 10)
            if named and is_bare and self._fills(size) and all(is_lesser(column, size) for column in named):
                self._says[size] = Says.YES

    def _one_of(self, named: list[int]) -> int:
        """Among columns that are all headed as an area."""
        head = self._head
        each = [column for column in named if meanings.is_per_piece(head[column])]
        rest = [column for column in named if column not in each]
        if each and rest and all(meanings.is_part_of_area(head[c]) and not may_be_total(head[c]) for c in rest):
            raise self._header.table.cell(head, each[0]).error(
                f"{head[each[0]]!r} is for one machine, and {head[rest[0]]!r} is only a part of a department. "
                "Add a column 'Total area' with the whole, or name the area and the count under `columns`."
            )
        for is_lesser in (meanings.is_per_piece, meanings.is_greatest):
            named = [column for column in named if not is_lesser(head[column])] or named
        if len(named) == 2 and (twins := self._in_two_units(*named)):
            named = twins
        plain = [column for column in named if meanings.is_plain_area(head[column])]
        parts = (c for c in named if meanings.is_of_machines(head[c]) or meanings.is_part_of_area(head[c]))
        if len(plain) == 1 and {*parts} | {*plain} == {*named}:
            named = plain
        bare = [column for column in named if fit(head[column], "area") == 2 and column in plain]
        if len(bare) == 1 and not any(map(self._may_replace, {*named} - {*bare})):
            named = bare
        if len(named) > 1:
            others: list[Columns] = [] if plain else [{"area": named}]
            if len(named) == 2 and self._fills(*named):
                others.append({"length": named[:1], "width": named[1:]})
            raise self._header.question("area", named, others)
        self._question_rivals(named[0])
        return named[0]

    def _may_replace(self, column: int) -> bool:
        head = self._head[column]
        is_whole = meanings.is_planned(head) or may_be_total(head) or meanings.is_least(head)
        return is_whole or not fit(head, "area") or bool(self._figures.parts_of(column))

    def _in_two_units(self, one: int, other: int) -> list[int]:
        """Of the same areas in square metres and in square feet, the column in the floor's unit."""
        ratio = self._figures.ratio(one, other) or 1.0
        if abs(max(ratio, 1 / ratio) / _FEET_IN_METRES - 1) > 0.01:
            return []
        metres, feet = (other, one) if ratio > 1 else (one, other)
        if self._floor.unit or not self._floor.area:
            return [feet if self._floor.unit in ("in", "ft", "yd", "mi") else metres]
        return [column for column in (metres, feet) if self._fills(column)]

    def _question_rivals(self, area: int) -> None:
        head, unknown = self._head, self._graded(Says.NOTHING) + self._graded(Says.PERHAPS)
        rivals = [c for c in unknown if meanings.is_present(head[area]) and meanings.is_planned(head[c])]
        if self._floor.fill(self._figures.total(area)) < 0.03 and not meanings.is_per_piece(head[area]):
            rivals += [c for c in unknown if self._fills(c) and not meanings.is_count(head[c])]
        readings: list[Columns] = [{"area": [column]} for column in dict.fromkeys(rivals)]
        parts = [column for column in unknown if meanings.is_part_of_area(head[column])]
        if parts and meanings.is_of_machines(head[area]):
            rivals, readings = rivals + parts, [*readings, {"area": sorted([area, *parts])}]
        if rivals:
            doubt = f"beside the column {head[rivals[0]]!r}, {head[area]!r} may not be the area to plan with."
            raise self._header.ask(area, doubt, [*readings, {"area": [area]}])

    def _unnamed(self) -> int:
        """Where no header clearly names the area, the floor may tell."""
        header, vague, unknown = self._header, self._graded(Says.PERHAPS), self._graded(Says.NOTHING)
        unknown = [column for column in unknown if not meanings.is_count(self._head[column])] or unknown
        filling = [column for column in vague + unknown if self._fills(column)]
        unreadable = header.fitting(
            "area", lambda column: column not in self._says and fit(self._head[column], "area") == 2
        )
        if unreadable and not vague and not filling:
            return unreadable[0]  # so that the reader says what is wrong with its cells
        if len(vague) == 1 and not (filling and self._floor.rules_out(self._figures.total(vague[0]))):
            return vague[0]
        possible = [c for c in vague + unknown if not self._floor.rules_out(self._figures.total(c))]
        possible += [c for c in vague if c not in possible and not self._figures.are_counts(c, 10)]
        candidates = possible if filling else vague or unknown
        side = [c for role in ("length", "breadth", "depth") for c in header.fitting(role, self._says.__contains__)][:1]
        if widths := [c for c in unknown if side and not self._floor.rules_out(self._figures.total(*side, c))]:
            doubt = f"beside the column {self._head[side[0]]!r}, {header.label(widths[0])!r} may be a side or an area."
            readings: list[Columns] = [{"length": side, "width": [column]} for column in widths]
            raise header.ask(widths[0], doubt, [*readings, *({"area": [column]} for column in candidates)])
        if len(candidates) < 2:
            return header.required("area", candidates)
        pairs = (pair for pair in combinations(candidates, 2) if self._fills(*pair))
        products: list[Columns] = [{"length": [one], "width": [other]} for one, other in pairs]
        if products and not filling:
            doubt = "no column alone could fill the floor. Is the area the product of two?"
            raise header.ask(candidates[0], doubt, products)
        added = sum(map(self._figures.total, candidates))
        raise header.question("area", candidates, products + [{"area": candidates}] * self._floor.is_filled_by(added))

    def _counts(self, *taken: int) -> tuple[list[int], bool]:
        """The columns that could count machines, and whether a header says so."""
        others = [column for column in self._figures.columns if column not in taken]
        if named := [column for column in others if meanings.is_count(self._head[column])]:
            return [column for column in named if {*self._figures.values[column]} != {1}], True
        return [c for c in others if self._says[c] == Says.NOTHING and self._figures.are_counts(c)], False

    def _with_count(self, area: int) -> Columns:
        if area not in self._says or self._figures.factors_of(area) or may_be_total(self._head[area]):
            return {"area": [area]}
        if meanings.for_each(self._head[area]) and not meanings.is_per_piece(self._head[area]):
            return {"area": [area]}  # its count is found by its header, among the doubts
        head, floor, total = self._head[area], self._floor, self._figures.total
        counts, is_named = self._counts(area)
        if counts and not is_named and meanings.is_per_piece(head):
            counts = [*dict.fromkeys([*counts, *self._figures.small_numbers(area)])]
        products: list[Columns] = [{"area": [area], "count": [count]} for count in counts]
        if meanings.is_per_piece(head) and counts:
            if is_named and len(counts) == 1:
                return products[0]
            raise self._header.ask(area, f"{head!r} is not a department's whole area. What counts them?", products)
        if meanings.is_per_piece(head) and not is_named and (small := self._figures.small_numbers(area)):
            doubt = f"{head!r} is for one machine. Does {self._header.label(small[0])!r} count them?"
            raise self._header.ask(area, doubt, [*({"area": [area], "count": [c]} for c in small), {"area": [area]}])
        counts = [count for count in counts if not self._overfills(area, count) or self._overfills(area)]
        if not (meanings.is_of_machines(head) and (is_named or not floor.fill(total(area)) > 0.25)):
            # The header does not speak of one machine, so only a floor that is left nearly empty does.
            is_plain = meanings.is_plain_area(head) and self._says[area] == Says.YES
            lists_machines = any(meanings.is_of_machines(self._head[column]) for column in self._header.taken)
            least = 0.3 if is_plain and not lists_machines else 0.1
            counts = [] if is_plain and (not is_named or meanings.is_planned(head)) else counts
            counts = [c for c in counts if floor.fill(total(area)) < 0.2 and 1 >= floor.fill(total(area, c)) >= least]
            if not floor.area and not meanings.is_plain_area(head):
                counts = self._counts(area)[0]
        if counts:
            doubt = f"beside the column {self._header.label(counts[0])!r}, {head!r} may be for one machine or for all."
            raise self._header.ask(area, doubt, [*({"area": [area], "count": [c]} for c in counts), {"area": [area]}])
        return {"area": [area]}

    def _sides_with_count(self, sides: Columns) -> Columns:
        taken = [column for own in sides.values() for column in own]
        counts, is_named = self._counts(*taken)
        scaled = not {"mm", "cm", "in"}.isdisjoint(side_units(self._header, sides))
        rivals = [c for c in self._graded(Says.NOTHING) if c not in taken and self._fills(c)]
        rivals = [column for column in rivals if not meanings.is_count(self._head[column])]
        if rivals and "dimensions" not in sides and not scaled and self._floor.rules_out(self._figures.total(*taken)):
            doubt = f"length times width would not fill the floor. Is {self._header.label(rivals[0])!r} the area?"
            products: list[Columns] = [{**sides, "count": [count]} for count in counts]
            raise self._header.ask(rivals[0], doubt, [*({"area": [c]} for c in rivals), *products, sides])
        if "dimensions" not in sides and not scaled:
            counts = [count for count in counts if not self._overfills(*taken, count)]
            counts = counts if is_named or not self._floor.fill(self._figures.total(*taken)) > 0.25 else []
        if not counts and not is_named and any(meanings.is_per_piece(self._head[column]) for column in taken):
            counts = self._figures.small_numbers(*taken)
        of_machines = any(meanings.is_of_machines(self._head[column]) for column in (*taken, *self._header.taken))
        if len(counts) == 1 and is_named and of_machines:
            return {**sides, "count": counts}
        if counts:
            doubt = (
                f"beside the column {self._header.label(counts[0])!r}, the sizes may be those of one machine or of all."
            )
            raise self._header.ask(taken[0], doubt, [*({**sides, "count": [count]} for count in counts), sides])
        return sides
