"""What a header says about its numbers, beyond their role: their unit, and whether they are for one or for all."""

import re

from multibay.formats.names import folded
from multibay.formats.tables.vocabulary import fit, is_code, is_share, mentions_total, terms, without_brackets, words

METRES = {"mm": 0.001, "cm": 0.01, "m": 1.0, "km": 1000.0, "in": 0.0254, "ft": 0.3048, "yd": 0.9144, "mi": 1609.344}
_SPELLINGS = {
    **dict.fromkeys(terms("meter, meters, metre, metres, м, 米"), "m"),
    **dict.fromkeys(terms("feet, foot"), "ft"),
    **dict.fromkeys(terms("inch, inches"), "in"),
    **{unit: unit for unit in METRES},
    "мм": "mm",
}
_SQUARED = re.compile(
    r"\b(mm|cm|m|ft|in|yd|м) ?\^?2\b|\b(?:sq\.? ?|square |кв\.? ?)(\w+)|\b(qm|mq)\b|\b(sf)\b|(平方米|平米)"
)
_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]|(?:\bin |, ?|_|/ ?(?=(?:[mc]?m|ft)$))(\w+)$")
_MASSES = terms("kg, t, lb, lbs, g, ton, tons, tonne, tonnes, кг")
_OTHER_UNITS = terms("s, sec, min, h, hr, hrs, kw, kva, w, m3, ft3, db, c, eur, usd, gbp, krw, chf, pln, lux")
_PER = r"(?:\b(?:per|pro|je|par|por|na|на)\b|/)"
_RATE = re.compile(rf"{_PER} ?(?:m ?2|sq|qm|ft ?2|square)|[€$£¥₩]")
_PER_PIECE = re.compile(
    rf"{_PER} ?(?:machine|tool|unit|piece|item|station|workstation|maschine|stück|máquina|unidad|macchina|$)"
    r"|\beach\b|\b(?:one|single) |^unit |einzel|unitaire|unitari|대당|每台|单台|1台"
)
_FOR_EACH = re.compile(rf"(?:{_PER} ?|\b1 )([^\W\d][\w/]*)")
_OF_MACHINES = re.compile(
    "footprint|machine|equipment|tool|maschine|stellfläche|máquina|maquina|macchin|makine|설비|장비|设备"
)
_COUNT = re.compile(
    r"\b(?:qty|quantity|count|anzahl|stück|stk|quantité|cantidad|quantità|quantidade|aantal|antal|adet|liczba|ilość|"
    r"количество|machines|tools|units|stations|workstations|maschinen|máquinas|pcs)\b|^(?:number|no|nombre|número) "
    r"(?:of|off|de)\b|say\u0131s\u0131|수량|대수|数量|台数"
)
_CARRIER = (
    r"(?:(?:unit |transfer )?load|pallet|trip|move|container|box|bin|tote|cart|crate|carrier|rack|skid|trolley|tray|"
    r"basket|bundle|drum|reel|stillage|cage|carton|case|kanban|pack|foup|cassette|karton|gitterbox|klt|palet+e?|"
    r"behälter|fahrt|ladung\w*|kiste|gebinde|carga|viaje|caja|contenedor|bac|caisse|cassa|cassone)"
)
_LOAD = re.compile(
    rf"{_PER} ?{_CARRIER}\b|\b{_CARRIER} (?:size|capacity|qty|quantity)\b|^unit load\b|transfer (?:batch|lot)"
    r"|(?:behälter|paletten|transport|füll)(?:menge|inhalt|los)|(?:palet|kasa|yük|sefer) ba\u015f\u0131na"
    r"|(?:팔레트|파렛트|박스|대차|회)당|每[托箱车]|적재량|적재수량|입수|入数|收容数"
)
_NEAR_LOAD = re.compile(rf"\b(?:{_CARRIER}|capacity|handling|transfer|dolly|snp)\b")
_LOT = re.compile(rf"\b(?:lot|batch) ?(?:size|qty|quantity)|^batch$|{_PER} ?(?:lot|batch)\b|losgrösse|taille d[eu] lot")
_PER_ANYTHING = re.compile(rf"\w ?{_PER} ?\w")
_PERIODS = re.compile(
    rf"{_PER} ?(?:hour|hr?|shift|day|d|week|wk|month|year|yr|annum|a|stunde|schicht|tag|woche|monat|jahr|"
    r"jour|semaine|mois|an|día|semana|mes|año|unit|piece|part|product|assembly)\b"
)
_MOVES = re.compile(
    r"\b(?:trips?|moves|movements|loads|pallets|lots|transports|frequency|journeys|deliveries|containers|viajes|"
    r"viagens|viaggi|trajets|voyages|ritten|sefer\w*|kursy|рейс\w*|palettes)\b|fahrten|transporte|paletten|횟수|次数|回数"
)
_MASS = re.compile(
    r"\b(?:weight|mass|tonnage|tons|tonnes|kg|poids|peso|ağ\u0131rl\u0131k|waga|masa|вес|масса)\b|gewicht|중량|무게|重量"
)
_SPENT = re.compile(
    r"\b(?:costs?|price|time|minutes|hours|seconds|zeit|dauer|preis|temps|tiempo|coût|coste)\b|kosten|비용|시간"
)
_PRESENT = terms(
    "current, present, existing, old, today, now, actual, previous, ist, aktuell, bestand, heute, alt, actuelle, "
    "attuale, atual, mevcut, 현재, 기존"
)
_PLANNED = terms(
    "required, needed, planned, plan, future, proposed, new, target, soll, geplant, geplante, prévue, requise, "
    "prevista, requerida, planlanan, 계획, 필요, 소요, need, requirement, forecast, neu"
)
_LEAST, _GREATEST = terms("min, minimum, minimal, minimale, mínima, least, 최소"), terms("max, maximum, maximale, 최대")
_QUALIFIERS = _PRESENT | _PLANNED | _LEAST | terms("floor, total, gross, department, dept, room, in, sq, m, ft, of")
_PARTS = terms(
    "buffer, aisle, aisles, operator, storage, wip, material, maintenance, allowance, clearance, access, circulation, "
    "puffer, wege"
)
_KINDS = terms("type, class, kind, category, group")
_VAGUE = terms("size, space")


def square_unit(header: str) -> str | None:
    """The unit of length whose square a header names: `m` for `Area (m²)`."""
    text = folded(header[:200]).replace("_", " ")
    if _is_rate(header) or not (found := _SQUARED.search(text)):
        return None
    return "ft" if found[4] else "m" if found[3] or found[5] else _SPELLINGS.get(found[1] or found[2])


def before_stroke(header: str) -> str:
    """`Area` for `Area / m²`, where the stroke may give the unit or a rate. Empty for any other header."""
    found = re.fullmatch(r"([^/()\[\]€$£¥₩]+?) ?/ ?(?:m|ft) ?2", folded(header[:200]))
    return found[1] if found else ""


def _is_rate(header: str) -> bool:
    quantity = before_stroke(header)
    is_unit = bool(quantity) and fit(quantity, "area") and not fit(quantity, "other") and not _says(_MASS, quantity)
    return not is_unit and _RATE.search(folded(header[:200]).replace("_", " ")) is not None


def _bracketed(header: str) -> list[str]:
    """The first word of each unit, so `kg` for `(kg/week)`."""
    found = _BRACKETED.findall(folded(header[:200]))
    return [own[0] for inside, last in found if (own := words(inside or last)) and (len(own) == 1 or "/" in inside)]


def length_unit(header: str) -> str | None:
    found = (_SPELLINGS[unit] for unit in _bracketed(header) if unit in _SPELLINGS)
    return None if square_unit(header) else next(found, None)


def has_other_unit(header: str) -> bool:
    """A unit of time, money, power and the like, or a rate for each unit of area."""
    units = _OTHER_UNITS - {"min"} if fit(header, "area") else _OTHER_UNITS
    return is_share(header) or bool(_is_rate(header) or units.intersection(_bracketed(header)))


def _says(pattern: re.Pattern[str], header: str) -> bool:
    return (
        pattern.search(re.sub(r"[_.\s]+", " ", folded(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header[:200])))) is not None
    )


def is_mass(header: str) -> bool:
    return _says(_MASS, header) or not _MASSES.isdisjoint(_bracketed(header))


def is_per_piece(header: str) -> bool:
    return _says(_PER_PIECE, header)


def for_each(header: str) -> str:
    """What an area is given for, such as `bench` in `m² per bench`. Empty for `Area/dept` and for `Fläche / Area`."""
    found = _FOR_EACH.search(folded(header[:200]))
    if not found or found[1] in _SPELLINGS or found[1] in _QUALIFIERS or square_unit(found[1]):
        return ""
    return "" if fit(found[1], "area") or fit(found[1], "department") else found[1]


def share_a_stem(one: str, other: str) -> bool:
    """Whether two headers speak of the same thing, in any language: `Koneita` and `Koneen ala`."""
    stems = [
        {word[:4] for word in words(header) if len(word) > 2 and word not in _QUALIFIERS and not fit(word, "area")}
        for header in (one, other)
    ]
    return bool(stems[0] & stems[1] - {"per", "pro", "par", "por"})


def is_of_machines(header: str) -> bool:
    return _says(_OF_MACHINES, header) and not mentions_total(header)


def is_count(header: str) -> bool:
    return _says(_COUNT, header) and not fit(header, "area") and not fit(header, "other") and not square_unit(header)


def is_load_size(header: str) -> bool:
    return _says(_LOAD, header) and not (is_expense(header) or length_unit(header) or has_other_unit(header))


def is_per_load(header: str) -> bool:
    return _says(_LOAD, header)


def may_be_load_size(header: str) -> bool:
    """True of `Lot size`, and of so many for each of something unknown."""
    is_ratio = _says(_PER_ANYTHING, header) and not (
        _says(_PERIODS, header) or is_mass(header) or has_other_unit(header)
    )
    return (is_ratio or _says(_LOT, header)) and not is_expense(header)


def names_a_load(header: str) -> bool:
    """True of `Pallet` and `Lot`, which head a load's size or its number as often as a count of loads."""
    return re.fullmatch(rf"{_CARRIER}|lot|batch", folded(header)) is not None


def hints_at_load(header: str) -> bool:
    """True of `Container`, `Cart holds` and `Transfer qty`, but not of `Pallet weight` or `Box no.`."""
    is_other = is_mass(header) or is_expense(header) or has_other_unit(header) or is_code(header)
    is_other = is_other or not _KINDS.isdisjoint(words(header))
    return _says(_NEAR_LOAD, header) and not (is_other or fit(header, "other") or _says(_PERIODS, header))


def is_vague_amount(header: str) -> bool:
    """Money, a space, or a word that may mean either, or the weight of one piece."""
    own = words(header)
    return "value" in own or "weight" in own or names_a_load(header) or has_other_unit(header)


def is_year(text: str) -> bool:
    return re.fullmatch("20[0-9][0-9]", text) is not None


def is_period(header: str) -> bool:
    """True of `Yearly` and `Per week`, which head an amount and leave out of what."""
    return re.fullmatch("annual|yearly|monthly|weekly|daily|per (?:year|month|week|day)", folded(header)) is not None


def is_per_period(header: str) -> bool:
    return _says(_PERIODS, header) and not is_expense(header)


def counts_moves(header: str) -> bool:
    return _says(_MOVES, header) and not (is_load_size(header) or is_expense(header) or is_mass(header))


def is_expense(header: str) -> bool:
    """Distance, time or money: what moving costs, and not what is moved."""
    return bool(fit(header, "distance")) or _says(_SPENT, header)


def is_present(header: str) -> bool:
    return not _PRESENT.isdisjoint(words(header))


def is_planned(header: str) -> bool:
    return not _PLANNED.isdisjoint(words(header))


def is_least(header: str) -> bool:
    return not _LEAST.isdisjoint(words(header)[:1] + words(header)[-1:])


def is_greatest(header: str) -> bool:
    return not _GREATEST.isdisjoint(words(header))


def is_part_of_area(header: str) -> bool:
    return not _PARTS.isdisjoint(words(header))


def is_vague_area(header: str) -> bool:
    """True of `Size` and `Size class`, which may be anything, but not of `Floor space` or `Size (m²)`."""
    rest = " ".join(word for word in words(header) if word not in _VAGUE)
    return not (fit(rest, "area") or square_unit(header) or "floor" in rest or is_planned(rest))


def is_plain_area(header: str) -> bool:
    """True of `Area (m²)` and `Planned floor area`, where no word could say that it is a part or one machine's."""
    own = [word for word in words(without_brackets(header)) if word not in _QUALIFIERS and not mentions_total(word)]
    is_named = not own or bool(fit(" ".join(own), "area"))
    return (
        is_named
        and len(own) <= 1 + bool(square_unit(" ".join(own)))
        and not (is_of_machines(header) or is_per_piece(header))
    )


def without_least(header: str) -> str:
    """`Min area` is no count of minutes."""
    return " ".join(word for word in words(header) if word not in _LEAST) if is_least(header) else header
