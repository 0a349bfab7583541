"""Amounts for a day and for a week cannot be added as they stand."""

from multibay.formats.names import Names
from multibay.formats.tables.header import Header
from multibay.formats.tables.table import Row, listed
from multibay.formats.tables.vocabulary import terms, words

_SPELLINGS = {
    "hour": "hour, hours, hourly, hr, h, stunde, stündlich, heure, hora, 시간",
    "shift": "shift, shifts, schicht, turno",
    "day": "day, days, daily, d, tag, täglich, jour, día, dia, giorno, 일, 日",
    "week": "week, weeks, weekly, wk, w, woche, wöchentlich, semaine, semana, settimana, 주, 周, 週",
    "month": "month, months, monthly, mo, mth, monat, monatlich, mois, mes, mese, 월, 月",
    "quarter": "quarter, quarterly, qtr, quartal, trimestre, 분기",
    "year": "year, years, yearly, annual, annually, annum, yr, y, jahr, jährlich, an, année, año, anno, 년, 年",
}
_PERIODS = {word: period for period, spellings in _SPELLINGS.items() for word in terms(spellings)}
_HEADERS = terms("period, per, unit, basis, time, frequency, interval, zeitraum, periode, période, pro")


def refuse_mixed_periods(header: Header, names: Names) -> None:
    """`Week 1` and `Week 2` are stretches of one length, and do add up."""
    table = header.table
    for column in header.free():
        if header.holds_names(column, names):
            continue
        is_headed = not _HEADERS.isdisjoint(words(header.row[column]))
        rows = {row[column]: row for row in reversed(table.rows[header.index + 1 :]) if row[column]}
        found: dict[str, Row] = {}
        for text, row in sorted(rows.items(), key=lambda item: item[1].number):
            last = "".join(words(text)[-1:])
            if last in _PERIODS and (is_headed or len(last) > 2 or "/" in text):
                found.setdefault(_PERIODS[last], row)
            elif not is_headed and not found:
                break
        if len(found) > 1:
            source = table.source
            line = source.with_keys(ignore=(*source.ignore, header.reference(column))).line()
            raise table.cell([*found.values()][1], column).error(
                f"{header.origin(column)} holds different periods, {listed(found)}. Are the amounts for different "
                f"periods? Then convert them all to one in the table. If they are for one already, write `{line}`."
            )
