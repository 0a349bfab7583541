"""What planners call their columns, totals and remarks."""

import re
from functools import lru_cache

from multibay.formats.names import folded


def terms(text: str) -> frozenset[str]:
    return frozenset(folded(term.strip()) for term in text.split(","))


_ROLES = {
    "department": terms(
        "department, dept, dep, work center, work centre, workcenter, workcentre, wc, workstation, work station,"
        "station, machine, tool group, resource, cell, facility, room, shop, abteilung, bereich, arbeitsplatz,"
        "département, departement, atelier, departamento, reparto, 부서, 부서명, 공정, 공정명, 작업장, 설비,"
        "bölüm, dział, afdeling, avdelning, отдел, цех, 部门, 部門, 车间"
    ),
    "name": terms("name, nom, nombre, nome, bezeichnung, 이름, 명칭"),
    "code": terms("id, code, no, nr, number, abbreviation, key, kürzel, 코드, 번호"),
    "area": terms(
        "area, size, space, footprint, m2, sqm, sqft, sq ft, sq m, ft2, square feet, square meters, square metres,"
        "square footage, floor area, floor space, qm,"
        "fläche, flaeche, surface, superficie, área, 면적, 소요면적, 필요면적, 넓이, alan, alan\u0131, powierzchnia,"
        "oppervlakte, oppervlak, yta, areal, plocha, terület, superfície, площадь, площа, diện tích, luas, 평수"
    ),
    "from": terms("from, source, origin, src, von, quelle, de, origine, origen, desde, 출발, 출발지, 출발부서"),
    "to": terms(
        "to, target, destination, dest, dst, nach, ziel, senke, vers, à, destino, hasta,도착, 도착지, 도착부서"
    ),
    "amount": terms(
        "amount, flow, volume, quantity, qty, trip, load, move, lot, pallet, unit, weight, frequency, count, value,"
        "demand, menge, fluss, stückzahl, flux, quantité, cantidad, flujo,"
        "물동량, 물량, 수량, 흐름, 운반량, 생산량, 수요, quantità, quantidade, miktar, ilość, aantal, количество, 数量"
    ),
    "product": terms(
        "product, part, item, sku, article, family, job, model, produkt, teil, artikel, produit, producto,"
        "produto, prodotto, ürün, изделие, 产品, 製品, 제품, 제품명, 품목, 품명"
    ),
    "step": terms(
        "step, seq, sequence, op, oper, opr, opn, operation, order, stop, schritt, folge, vorgang, arbeitsgang, étape,"
        "paso, 순서, 순번, 단계, 공정순서"
    ),
    "route": terms("route, routing, path, process, arbeitsplan, gamme, ruta, 경로, 공정경로, 라우팅"),
    "percent": terms("percent, sampling, sampling percent, sample, share, visit percent, step percent"),
    "rework_to": terms("rework to, rework step, rework to step"),
    "rework_percent": terms("rework percent, rework, rework rate"),
    "note": terms("note, comment, remark, description, 비고"),
    "side": terms("side, seite, côté, lado, 측, 측면"),
    "bay": terms("bay, 베이"),
    "label": terms("label, bay label, bay name"),
    "start": terms("start, bay start"),
    "width": terms("width, bay width"),
    "position": terms("position, order, position in bay, order in bay, position from spine"),
    "flexibility": terms("flexibility"),
    "length": terms(
        "length, len, l, länge, laenge, longueur, largo, longitud, lunghezza, comprimento, lengte, längd, uzunluk,"
        "boy, długość, délka, длина, 길이, 세로, 长, 长度, 長さ"
    ),
    "breadth": terms(
        "width, breadth, w, b, breite, largeur, ancho, anchura, larghezza, largura, breedte, bredd, genişlik, en,"
        "szerokość, šířka, ширина, 폭, 너비, 가로, 宽, 宽度, 幅"
    ),
    "depth": terms("depth, d, tiefe, profondeur, profundidad, fondo, profondità, diepte, derinlik, 깊이, 奥行"),
    "distance": terms(
        "distance, dist, entfernung, abstand, distanz, strecke, distancia, distância, distanza, afstand, avstånd,"
        "mesafe, uzakl\u0131k, odległość, odległości, vzdálenost, расстояние, расстояния, meter, metre, km, feet, mile"
    ),
    # Columns of numbers that are neither an area nor a flow, whatever else their header says.
    "other": terms(
        "distance, cost, price, time, hour, minute, min, staff, headcount, employee, length, width, height, percent,"
        "lot size, batch, load size, per load, per trip, per pallet, per lot, team size, crew size, manager,"
        "supervisor, headroom, clearance, ceiling, depth, priority, rank, power, budget, rent, höhe, länge, breite,"
        "kosten, preis, hauteur, altura, entfernung, losgrösse, mitarbeiter, 거리, 비용, 시간, 인원"
    ),
}
# German and Korean join their words, so these count inside a longer one too.
_STEMS = {
    "area": re.compile("fläche|flaeche|platzbedarf|raumbedarf|면적|面积|面積"),
    "amount": re.compile("menge|bedarf|stückzahl|fahrten|transporte|횟수|물량|물동량|생산량|次数|回数|产量|生産量"),
    "distance": re.compile("entfernung|distanz|거리|距离|距離"),
    "from": re.compile("출발"),
    "to": re.compile("도착"),
}
# These have their role only as a whole header: `Material flow` is no product, and `Work order` no step.
# Those of grade 1 have other meanings too, and yield to a plainer header.
_WHOLE_HEADERS = {
    **dict.fromkeys(terms("work order, production order, auftrag"), ("product", 2)),
    **dict.fromkeys(terms("material, material no, material number"), ("product", 1)),
    **dict.fromkeys(terms("pos, activity"), ("step", 1)),
}
_NO_QUANTITY = terms("order, ticket, invoice, serial, drawing, revision, year, date, meters, metres, feet, km, m")
_SUMMARY = terms(
    "available, average, mean, gross, net, utilisation, utilization, aisle, aisles, allowance, remaining, difference,"
    "verfügbar, brutto, netto, mittelwert, 평균"
)
_ROLES["volume"], _STEMS["volume"] = _ROLES["amount"], _STEMS["amount"]
_TOTALS = terms(
    "total, totals, sum, sums, subtotal, \u03c3, ∑, summe, gesamt, gesamtsumme, insgesamt, zwischensumme,"
    "totale, totaux, somme, suma, totaal, totalt, summa, toplam, razem, ogółem, łącznie, celkem, spolu, összesen,"
    "yhteensä, ukupno, итого, всего, σύνολο, jumlah, 合计, 合計, 总计, 總計, 小计, 小計,"
    "합계, 총계, 소계, 총합, 총합계, 계, 합"
)
_BESIDE_TOTALS = terms(
    "grand, sub, row, column, col, in, out, from, to, of, area, flow, flows, all, général, genel, ara"
)
_PERIOD = re.compile(
    "^(annual|yearly|monthly|weekly|daily) | (per |pro )?(year|yr|month|week|wk|day|shift|jahr|woche|tag)$"
)
_WHOLE = re.compile(r"\b(all|overall|net (area|floor|space)|gesamt\w*|총|총면적|전체\w*)\b", re.I)
_REMARK = re.compile(r"[#*※(]|//|(notes?|source|remarks?|legend|page|printed|generated|exported)\b|.*:|(\S+ ){4}", re.I)


def words(text: str) -> list[str]:
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:200])
    return re.findall(r"[^\W_]+|∑", folded(text))


def without_brackets(text: str) -> str:
    """Up to the first bracket, the wide ones of East Asian keyboards included."""
    return re.sub(r"[(\[\uff08\uff3b\u3010].*", "", text[:200])


@lru_cache(maxsize=2**16)
def fit(header: str, role: str) -> int:
    """2 if a header is a word for the role, with a unit or a period at most; 1 if it holds such a word; else 0."""
    known = _ROLES[role]
    core = _PERIOD.sub("", " ".join(words(without_brackets(header))))
    if core in _WHOLE_HEADERS and role in ("product", "step"):
        own_role, grade = _WHOLE_HEADERS[core]
        return grade if role == own_role else 0
    if core in known or core.removesuffix("s") in known or core.rstrip("0123456789") in known:
        return 2
    if role in ("length", "breadth", "depth"):
        known = frozenset(term for term in known if len(term) > 3)  # W is a width, but not in kW
    padded = f" {' '.join(words(header))} "
    if role in _STEMS and _STEMS[role].search(folded(header[:200])):
        return 1
    return int(any(f" {term} " in padded or f" {term}s " in padded for term in known))


def is_share(header: str) -> bool:
    """True of `Area (%)`, but not of `Area with 20% aisles`."""
    return "%" in header and not re.search("[0-9] ?%", header)


def is_code(header: str) -> bool:
    """True of `Area no.`, but not of `No. of trips`."""
    return not _ROLES["code"].isdisjoint(words(header)[-1:])


def is_no_quantity(header: str) -> bool:
    """True of `Order` and `Year`, but not of `Orders` and `Per year`."""
    return " ".join(words(header)) in _NO_QUANTITY


def is_summary(text: str) -> bool:
    """Whether a label is one of those that follow a total."""
    return not _SUMMARY.isdisjoint(words(text))


def mentions_total(text: str) -> bool:
    return not _TOTALS.isdisjoint([*words(text), text.replace(" ", "")])


def may_be_total(text: str) -> bool:
    """Also true of words that only hint at a total, for a reader that goes on to check the sum."""
    return mentions_total(text) or _WHOLE.search(text[:200]) is not None


def is_total(text: str) -> bool:
    """Whether a label says "total" and nothing that a department's name would say."""
    bare = without_brackets(text)
    return bare.replace(" ", "") in _TOTALS or (mentions_total(bare) and set(words(bare)) <= _TOTALS | _BESIDE_TOTALS)


def is_remark(text: str) -> bool:
    return _REMARK.match(text) is not None
