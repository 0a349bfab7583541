"""The errors that the user can fix."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """Bad input or a wrong call. The message names the file and the place, and says how to fix it."""


class Unsupported(InputError):
    """A method cannot express this case. An experiment skips the run with the message as its reason."""


def suggestion(word: str, known: Iterable[str]) -> str:
    """' Did you mean ...?' for the known name nearest to `word`, or nothing where none is near."""
    by_folded = {name.casefold(): name for name in known}
    nearest = get_close_matches(word.casefold(), by_folded, n=1)
    return f" Did you mean {by_folded[nearest[0]]!r}?" if nearest else ""
