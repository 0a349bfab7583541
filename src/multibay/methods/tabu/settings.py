"""The defaults of the walk, and a tenure as users write it."""

import math
import re
from decimal import Decimal
from typing import Any

from multibay.support.errors import InputError

BLANKS = 3
DEFAULT_TENURE = "0.5n"


def parse_tenure(value: Any) -> str | int:
    """A whole number of moves, or a multiple of n in its plain spelling, such as 0.25n."""
    text = str(value).strip().lower()
    if re.fullmatch(r"[0-9]{1,9}", text):
        return int(text)
    if match := re.fullmatch(r"([0-9]{0,6}\.?[0-9]{1,9})?\s*\*?\s*n", text):
        return f"{Decimal(match[1] or 1).normalize():f}n"
    raise InputError(f"{value!r:.80} is no tenure: write a whole number, as in 7, or a multiple of n, as in 0.25n.")


def tenure_for(tenure: str | int, departments: int) -> int:
    """In moves, rounded up."""
    return tenure if isinstance(tenure, int) else math.ceil(Decimal(tenure.removesuffix("n")) * departments)
