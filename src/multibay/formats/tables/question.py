"""Where a table can be read in several ways, the user chooses."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from multibay.formats.tables.description import Source
from multibay.support.errors import InputError

_Result = TypeVar("_Result")
_MOST_CHOICES = 6


class Question(InputError):
    """A doubt, with a description of the table for each reading that the evidence allows.

    Args:
        doubt: The place, and what is unclear there.
        key: The key that settles it.
        choices: The descriptions, the likeliest first.
        previews: For each, the first values that it reads.
    """

    def __init__(self, doubt: str, key: str = "", choices: Sequence[Source] = (), previews: Sequence[str] = ()) -> None:
        self.doubt, self.key, self.choices = doubt, key, tuple(choices[:_MOST_CHOICES])
        self.previews = tuple(previews) or ("",) * len(self.choices)
        lines = [doubt]
        if self.choices and (entry := self.choices[0].outermost.key):
            lines[0] += f" Choose with `{key}`: replace `{entry}` in the instance file with one of these lines."
            for choice, preview in zip(self.choices, self.previews, strict=True):
                lines += [f"  {choice.line()}", *[f"    # {preview}"] * bool(preview)]
        super().__init__("\n".join(lines))


def with_previews(source: Source, read: Callable[[Source], _Result], preview: Callable[[Source], str]) -> _Result:
    """Read the table. If that ends in a question, try each choice, and offer those that work with what they read."""
    try:
        return read(source)
    except Question as question:
        if any(question.previews):
            raise
        working, failing = [], []
        for choice in question.choices:
            try:
                working.append((choice, "reads " + preview(choice.outermost)))
            except Question:
                working.append((choice, "leads to one more question"))
            except InputError as fault:
                failing.append((choice, f"stops at {fault}"))
        # Another table with a typo in it may well be the right one.
        offered = working + failing if not working or question.key.startswith(("sheet", "range", "file")) else working
        raise Question(question.doubt, question.key, *zip(*offered, strict=True)) from None
