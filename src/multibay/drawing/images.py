"""Drawings as SVG and PNG files."""

import io
import warnings
from typing import Any

import matplotlib
from matplotlib.figure import Figure

from multibay.drawing.fonts import EMBEDDED_FAMILY, families, korean_font_face

_DPI, _MOST_PIXELS = 170, 6000


def svg_of(figure: Figure) -> bytes:
    """Names stay text that can be searched and copied. The Korean letters among them travel with the file."""
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "multibay"}):
        svg = _saved(figure, format="svg", metadata={"Date": None}).decode()
    # The embedded font comes first, or Chromium sets the first name before it has loaded the font.
    fonts = ", ".join(f"'{family}'" for family in (EMBEDDED_FAMILY, *families()))
    style = f"text {{white-space: pre; font-family: {fonts}, sans-serif !important}} {korean_font_face(svg)}"
    return svg.replace('<style type="text/css">', f'<style type="text/css">{style}', 1).encode()


def png_of(figure: Figure) -> bytes:
    return _saved(figure, format="png", dpi=min(_DPI, _MOST_PIXELS / max(figure.get_size_inches())))


def _saved(figure: Figure, **options: Any) -> bytes:
    file = io.BytesIO()
    with warnings.catch_warnings():
        # `fonts.missing_characters` says this once, and not once a letter.
        warnings.filterwarnings("ignore", message="Glyph .* missing|Matplotlib currently does not support")
        figure.savefig(file, **options)
    return file.getvalue()
