"""Names of departments, and finding them again however they are typed."""

import copy
import re
import unicodedata
from collections.abc import Iterable, Sequence

from multibay.formats import limits
from multibay.problem.replicas import Replicas
from multibay.support.errors import InputError, suggestion

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff\u00ad"))
_TYPOGRAPHY = str.maketrans("\u2018\u2019\u201c\u201d\u2010\u2011\u2013\u2014", "''\"\"----")
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def tidy(text: str) -> str:
    """Without stray spaces and invisible marks, and with accents and Hangul composed."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_INVISIBLE))
    return " ".join(text.split())


def folded(text: str) -> str:
    """The same for spellings that a reader takes for one name."""
    return unicodedata.normalize("NFKC", text).translate(_TYPOGRAPHY).casefold()


def escapes_folder(name: str) -> bool:
    """Whether a name, taken as a path, would lead out of the folder of results."""
    parts = re.split(r"[/\\]", name)
    return name == "." or ".." in parts or not parts[0]


def checked_name(text: str, where: object, what: str) -> str:
    name = tidy(text)
    if not name:
        raise InputError(f"{where}: {what} is missing. Fill it in.")
    if len(name) > limits.NAME_LENGTH:
        raise InputError(f"{where}: {what} is longer than the limit of {limits.NAME_LENGTH} characters.")
    if _UNPRINTABLE.search(name):
        raise InputError(f"{where}: {what} {name!r} holds a control character. Remove it.")
    return name


def _loose(text: str) -> str:
    """Folded, and as a spreadsheet leaves it: 007 turns to 7, and a leading apostrophe marks text."""
    text = folded(text).removeprefix("'")
    number = re.fullmatch(r"([0-9]+)(\.0+)?", text)
    return number[1].lstrip("0") or "0" if number else text


class Names:
    """Finds a name as written, else by a looser spelling or another label of it, where only one name fits.

    Groups of replicas follow the departments, as in `Instance.flow_ends`.
    """

    def __init__(self, names: Sequence[str], labels: Iterable[tuple[str, int]] = (), kind: str = "department") -> None:
        self.names, self.kind = tuple(names), kind
        self.size = len(names)  # without the groups
        self.groups: list[Replicas] = []
        self.withheld: dict[str, str] = {}  # by folded text, why something that looked like a name is none
        self._found: dict[str, int | None] = {name: i for i, name in enumerate(names)}
        self._folded = _unique((folded(name), i) for i, name in enumerate(names))
        self._loose = _unique((_loose(label), i) for label, i in labels if label)
        self._loose |= _unique((_loose(name), i) for i, name in enumerate(names))

    def copy(self) -> "Names":
        """One to which groups can be added on trial."""
        twin = copy.copy(self)
        twin.groups, twin._found, twin._folded = list(self.groups), dict(self._found), dict(self._folded)
        return twin

    def has_exactly(self, text: str) -> bool:
        return folded(text) in self._folded

    def add_group(self, group: Replicas) -> int:
        index = len(self.names)
        self.names += (group.name,)
        self.groups.append(group)
        self._found = {text: found for text, found in self._found.items() if folded(text) != folded(group.name)}
        self._folded[folded(group.name)] = index
        return index

    def group_of(self, members: Sequence[str], shares: Sequence[float] = ()) -> int:
        """The group of just these departments, which is made if there is none."""
        for index, group in enumerate(self.groups, self.size):
            weights = dict(zip(group.members, group.shares, strict=False))
            if {*group.members} == {*members} and (not shares or weights == dict(zip(members, shares, strict=True))):
                return index
        name = " or ".join(members)[: limits.NAME_LENGTH - 10].strip()
        name += f" ({len(self.groups) + 1})" * self.has_exactly(name)
        return self.add_group(Replicas(name, tuple(members), tuple(shares)))

    def members(self, text: str, where: object) -> tuple[str, ...]:
        """The department of this name, or the departments of the group."""
        index = self.index(text, where)
        return (self.names[index],) if index < self.size else self.groups[index - self.size].members

    def department(self, text: str, where: object) -> str:
        if (index := self.index(text, where)) >= self.size:
            raise InputError(f"{where}: {text!r} is a group, not a department. List its members.")
        return self.names[index]

    def find(self, text: str) -> int | None:
        if text not in self._found:
            self._found[text] = self._folded.get(folded(text), self._loose.get(_loose(text))) if text else None
        return self._found[text]

    def __contains__(self, text: str) -> bool:
        return self.find(text) is not None

    def index(self, text: str, where: object) -> int:
        if (index := self.find(text)) is not None:
            return index
        checked_name(text, where, f"the {self.kind}")
        if reason := self.withheld.get(folded(text)):
            raise InputError(f"{reason} It is no heading, since {where} names it.")
        shown = ", ".join(self.names[:8]) + ", ..." * (len(self.names) > 8)
        hint = suggestion(text, self.names) or f" The {self.kind}s are {shown}."
        raise InputError(f"{where}: unknown {self.kind} {text!r}.{hint}")


def _unique(pairs: Iterable[tuple[str, int]]) -> dict[str, int | None]:
    found: dict[str, int | None] = {}
    for key, index in pairs:
        found[key] = index if found.get(key, index) == index else None
    return found
