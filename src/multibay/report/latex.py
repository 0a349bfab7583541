"""Tables as a LaTeX document that pdflatex compiles with only the packages of a basic installation."""

import itertools
import unicodedata
from collections.abc import Iterable, Iterator

from multibay.report.grid import Cell, Grid
from multibay.support.wording import NOTHING, printable

_ESCAPES = str.maketrans(
    {char: "\\" + char for char in "#$%&_{}"}
    | {char: "{" + char + "}" for char in "[]*`"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", '"': r"\texttt{\char34}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}"}
)
# What the default fonts set without help.
_NATIVE = set("ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿŁłŒœČčŘřŠšŽž" + NOTHING)
_PREAMBLE = r"""\documentclass{article}
\usepackage[a4paper,landscape,margin=15mm,includefoot]{geometry}
\usepackage{array,booktabs,graphicx}
\setlength{\tabcolsep}{5pt}
\setlength{\belowcaptionskip}{4pt}
\setlength{\parindent}{0pt}
% A table that does not float, and a box that shrinks to the page if it must.
\makeatletter
\newenvironment{panel}{\begin{minipage}{\textwidth}\centering\footnotesize\def\@captype{table}}{\end{minipage}\bigskip}
\makeatother
\newcommand{\fitted}[1]{\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{#1}}
% The dollar sign of the text font, which needs no second font.
\renewcommand{\$}{{\char36}}
"""
_LINES_A_PAGE = 33
_LETTERS_A_LINE = 70  # in a column that wraps


def escape(text: str) -> str:
    return printable(unicodedata.normalize("NFC", text)).translate(_ESCAPES).replace("--", "-{}-{}")


def document(title: str, lead: Iterable[str], grids: Iterable[Grid]) -> str:
    paragraphs = [escape(paragraph) + r"\medskip" for paragraph in lead]
    body = "\n\n".join([rf"\section*{{{escape(title)}}}", *paragraphs, *map(_table, grids)])
    foreign = sorted(char for char in set(body) - _NATIVE if not char.isascii())
    stand_ins = "".join(f"  \\DeclareUnicodeCharacter{{{ord(char):04X}}}{{{_stand_in(char)}}}\n" for char in foreign)
    if stand_ins:
        why = (
            "% pdflatex has no font for these characters. Delete their stand-ins if you load one (kotex for Korean).\n"
        )
        stand_ins = f"{why}\\ifdefined\\DeclareUnicodeCharacter\n{stand_ins}\\fi\n"
    return f"{_PREAMBLE}{stand_ins}\\begin{{document}}\n{body}\n\\end{{document}}\n"


def _stand_in(char: str) -> str:
    """A Korean syllable in Latin letters, a letter without its accent, or else the character's code."""
    name = unicodedata.name(char, "")
    if name.startswith("HANGUL SYLLABLE "):
        return name.split()[-1].lower()
    return escape(
        unicodedata.normalize("NFKD", char).encode("ascii", "ignore").decode().strip() or f"[U+{ord(char):04X}]"
    )


def _table(grid: Grid) -> str:
    """A tabular a page: longtable would need a second pass to line its columns up."""
    head = [r"\toprule", *_group_lines(grid), _line(escape(column.title) for column in grid.columns), r"\midrule"]
    parts: list[str] = []
    for page in _pages(grid):
        caption = f"{grid.title}, continued." if parts else f"{grid.title}. {grid.note}".strip()
        parts += [
            r"\begin{panel}" + (r"\addtocounter{table}{-1}" if parts else ""),
            rf"\caption{{{escape(caption)}}}",
            rf"\fitted{{\begin{{tabular}}{{{''.join(_alignments(grid))}}}",
            *head,
            *(
                r"\addlinespace " * (i > page[0] and grid.begins_block(i)) + _line(map(_cell, grid.rows[i]))
                for i in page
            ),
            r"\bottomrule",
            r"\end{tabular}}",
            "\\end{panel}\n",
        ]
    return "\n".join(parts)


def _pages(grid: Grid) -> Iterator[list[int]]:
    heights = (
        1 + max(len(cell.text) for cell in row) // _LETTERS_A_LINE + grid.begins_block(i) / 2
        for i, row in enumerate(grid.rows)
    )
    tops = list(itertools.accumulate(heights, initial=0.0))
    for _, page in itertools.groupby(range(len(grid.rows)), key=lambda i: tops[i] // _LINES_A_PAGE):
        yield list(page)


def _alignments(grid: Grid) -> Iterator[str]:
    wrapped = rf">{{\raggedright\arraybackslash}}p{{{_LETTERS_A_LINE * 0.55:.0f}em}}"
    for column, longest in zip(grid.columns, grid.longest, strict=True):
        yield "r" if column.numeric else wrapped if longest > _LETTERS_A_LINE else "l"


def _group_lines(grid: Grid) -> Iterator[str]:
    if grid.groups:
        yield _line(rf"\multicolumn{{{span}}}{{c}}{{{escape(group)}}}" for group, span in grid.groups)
        ends = itertools.accumulate(span for _, span in grid.groups)
        spans = zip(grid.groups, ends, strict=True)
        yield " ".join(rf"\cmidrule(lr){{{end - span + 1}-{end}}}" for (group, span), end in spans if group)


def _line(texts: Iterable[str]) -> str:
    return " & ".join(texts) + r" \\"


def _cell(cell: Cell) -> str:
    return (rf"\textbf{{{escape(cell.text)}}}" if cell.best else escape(cell.text)) + (
        r"\rlap{$^*$}" if cell.proven else ""
    )
