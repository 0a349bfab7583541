"""Which columns of a table hold rules, or the price of a move."""

import re
from collections.abc import Collection

from multibay.formats import numbers
from multibay.formats.tables.header import Header
from multibay.formats.tables.question import Question
from multibay.formats.tables.vocabulary import fit, terms, without_brackets, words

_KEEP = r"(?:(?:must|keep|be|stay) )*"
_FIXED = r"(?:fixed|required|must be|pinned|place|placed)"
_LEAST = r"(?:min|minimum|least)"
_HEADERS = {
    "side": rf"(?:{_FIXED} (?:on )?)?side|(?:feste )?seite",
    "at": rf"(?:{_FIXED} )?at|{_FIXED} (?:position|cent(?:re|er))|feste position",
    "between": rf"(?:{_FIXED} )?between|stretch|zwischen",
    "between_from": r"(?:zone|stretch|between) (?:from|start)",
    "between_to": r"(?:zone|stretch|between) (?:to|end)",
    "together": rf"{_KEEP}(?:together(?: with| group)?|(?:in )?same bay(?: as)?)|keep with|zusammen(?: mit)?",
    "tag": r"together tags?",
    "apart": rf"{_KEEP}(?:apart|away|separated?)(?: from)?|getrennt(?: von)?",
    "distance": rf"(?:{_LEAST}|apart) distance|distance apart|mindestabstand",
    "min_width": rf"{_LEAST} (?:bay )?width|width {_LEAST}|mindestbreite",
    "min_depth": rf"{_LEAST} depth|depth {_LEAST}|mindesttiefe",
    "move_cost": r"(?:move|moving|relocation) (?:costs?|price)"
    r"|(?:costs?|price) (?:to|of|of a|per) (?:move|moving|relocat\w+)"
    r"|umzugskosten|verlagerungskosten|이[전설] ?비용?",
}
RULE_ROLES = tuple(_HEADERS)
_YES, _NO = terms("1, x, y, yes, true, j, ja"), terms("0, n, no, false, nein")
_LIKE_RULES = re.compile(
    r"\b(?:rules?|constraints?|restrictions?|fixed|locked|pinned|immovable|movable|monument|adjacent|adjacency|"
    r"near|next to|close to|far from|avoid|apart|together|blocked|must|regeln?|restriktion\w*|fest|contraintes?|"
    r"règles?|reglas?|restricciones)\b|제약|규칙|고정|约束|制約"
)
# These speak of rules even beside a word such as `width` or `cost`.
_LIKE_LIMITS = re.compile(
    r"\b(?:(?:can|may|cannot|not|to) (?:be )?(?:move|moved|relocated?)|(?:im|un|non)?move?able|relocat\w+|stays?|"
    r"frozen|anchored|fix|fixe|fixée?|fij[oa]|fiss[oa]|fixiert|feste[rs]?|ortsfest|(?:un)?beweglich|verschiebbar|"
    r"déplaçable|pillars?|obstacles?|obstructions?|keep (?:out|clear|free)|no go|säulen?|stützen?|pfeiler|"
    r"sperrfläche\w*|poteaux?|piliers?|pilares|aspect ratio|same (?:side|bay)|neighbou?rs?|"
    r"(?:max|min)\w* (?:bay )?(?:width|depth|length|distance|breite|tiefe)|"
    r"(?:width|depth|length|largeur|profondeur) (?:max|min)\w*|(?:maximal|höchst)(?:breite|tiefe))\b|^move$|기둥"
)


def bare(header: str) -> str:
    """Its words without the unit."""
    return " ".join(words(without_brackets(header)))


def role_of(header: str) -> str | None:
    return next((role for role, pattern in _HEADERS.items() if re.fullmatch(pattern, bare(header))), None)


def looks_like_rules(title: str) -> bool:
    text = " ".join(words(title))
    if _LIKE_LIMITS.search(text) or role_of(title) not in (None, "side"):
        return True
    return bool(_LIKE_RULES.search(text)) and not fit(title, "other")


def heads_stretches(heads: Collection[str]) -> bool:
    """True of `from, to, side`. Beside a bay, those are a present layout."""
    found = set(map(bare, heads))
    return "side" in found and "bay" not in found and ({"from", "to"} <= found or {"start", "end"} <= found)


def rule_columns(header: Header, spoken_for: Collection[int]) -> dict[str, list[int]]:
    """Takes them from a table of departments. A side beside a bay tells where a department is, not where it must be."""
    given = {role: header.columns(role) for role in RULE_ROLES}
    found: dict[str, list[int]] = {}
    for column in header.free():
        role = role_of(header.row[column])
        if role == "at" and not given[role] and _holds_flags(header, column):
            header.table.note(
                f"warning: {header.origin(column)} says yes or no, and is NOT applied. To fix a department, write "
                "the position of its bay's centre there."
            )
        elif role and not given[role] and column not in spoken_for:
            found.setdefault(role, []).append(column)
    if "apart" in found or given["apart"]:
        plain = [column for column in header.free() if bare(header.row[column]) == "distance"]
        found |= {} if "distance" in found or given["distance"] or not plain else {"distance": plain}
    sides = [column for column in found.get("side", ()) if " " not in bare(header.row[column])]
    if sides and header.fitting("bay", lambda column: not role_of(header.row[column])):
        header.table.note(f"{header.origin(sides[0])} stands beside a bay, so it is a present layout and no rule.")
        found["side"].remove(sides[0])
    elif sides and not any(numbers.is_blank(row[sides[0]]) for row in header.sample[:-1]) and len(header.sample) > 2:
        raise _question_side(header, sides[0])
    lists = {role: own for role, own in found.items() if role in ("together", "tag", "apart")}
    header.taken += [column for own in lists.values() for column in own]
    return (
        given | lists | {role: [header.required(role, own)] for role, own in found.items() if own and role not in lists}
    )


def _holds_flags(header: Header, column: int) -> bool:
    texts = {row[column].lower() for row in header.table.rows[header.index + 1 :] if not numbers.is_blank(row[column])}
    return bool(texts & _YES) and texts <= _YES | _NO


def _question_side(header: Header, column: int) -> Question:
    source = header.table.source
    return Question(
        f"{header.table.cell(header.row, column)}: every department has a {header.row[column]!r}. "
        "Is it a rule that each must stay on that side, or only where each stands today?",
        "columns: {side: ...}",
        [header.source_with({"side": [column]}), source.with_keys(ignore=(*source.ignore, header.reference(column)))],
    )
