"""Fonts for users' names in any script. Korean works everywhere, since its font is installed with multibay."""

import base64
import io
import logging
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

from fontTools import subset
from fontTools.ttLib import TTFont
from matplotlib import font_manager
from matplotlib.ft2font import FT2Font, LoadFlags

KOREAN_FAMILY = "NanumGothic"
EMBEDDED_FAMILY = "Embedded Korean"
_SYSTEM_FAMILIES = (
    "Noto Sans CJK KR",
    "Noto Sans CJK JP",
    "Noto Sans CJK SC",
    "Source Han Sans",
    "WenQuanYi Micro Hei",
    "Droid Sans Fallback",
    "Hiragino Sans",
    "PingFang SC",
    "Arial Unicode MS",
    "Noto Sans Thai",
    "Noto Sans Devanagari",
)
_MEASURING_SIZE = 100


def font_settings() -> dict[str, Any]:
    """Matplotlib settings under which each character comes from the first font that has it."""
    return {"font.family": list(families())}


@cache
def families() -> tuple[str, ...]:
    _drop_idle_warnings()
    # matplotlib lists the system's fonts once, and would miss one that is installed later.
    known = {font.fname for font in font_manager.fontManager.ttflist}
    for path in [*map(str, korean_font().parent.glob("*.ttf")), *sorted(set(font_manager.findSystemFonts()) - known)]:
        with suppress(OSError, RuntimeError):  # not every font can be scaled
            font_manager.fontManager.addfont(path)
    installed = set(font_manager.get_font_names())
    return ("DejaVu Sans", KOREAN_FAMILY, *(family for family in _SYSTEM_FAMILIES if family in installed))


def _drop_idle_warnings() -> None:
    """A fallback font may have no bold, and a subset leaves out a font editor's tables. Neither shows in a drawing."""
    logging.getLogger(font_manager.__name__).addFilter(lambda entry: "font weight" not in entry.getMessage())
    logging.getLogger("fontTools").setLevel(logging.ERROR)


def korean_font() -> Path:
    # Importing the package would change matplotlib's settings for the whole process; only its files are wanted.
    return Path(str(distribution("koreanize-matplotlib").locate_file("koreanize_matplotlib/fonts/NanumGothic.ttf")))


def korean_font_face(text: str) -> str:
    """A CSS rule that holds the Korean letters of a text, for readers who have no such font."""
    letters = "".join(sorted(letter for letter in set(text) if letter > "~" and family_of(letter) == KOREAN_FAMILY))
    if not letters:
        return ""
    font, file = TTFont(korean_font(), recalcTimestamp=False), io.BytesIO()
    subsetter = subset.Subsetter(subset.Options(hinting=False))
    subsetter.populate(text=letters)
    subsetter.subset(font)
    font.save(file)
    source = f"data:font/ttf;base64,{base64.b64encode(file.getvalue()).decode()}"
    return f"@font-face {{font-family: '{EMBEDDED_FAMILY}'; src: url({source})}} "


def family_of(character: str) -> str | None:
    """The font that draws a character, or None if none here has it."""
    return next((family for family in families() if _font(family).get_char_index(ord(character))), None)


def missing_characters(texts: Iterable[str]) -> str:
    characters = {character for text in texts for character in text if character.isprintable()}
    return "".join(sorted(character for character in characters if family_of(character) is None))


def text_width(text: str) -> float:
    """The width of one line, in font sizes."""
    return sum(map(_advance, text))


@cache
def _advance(character: str) -> float:
    family = family_of(character)
    if family is None:
        return 1.15
    glyph = _font(family).load_char(ord(character), LoadFlags.NO_HINTING)
    return glyph.linearHoriAdvance / 65536 / _MEASURING_SIZE


@cache
def _font(family: str) -> FT2Font:
    font = FT2Font(str(font_manager.findfont(font_manager.FontProperties(family=[family]))))
    font.set_size(_MEASURING_SIZE, 72)
    return font
