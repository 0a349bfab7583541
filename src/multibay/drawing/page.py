"""A plan as one HTML file that needs nothing else. Names reach it as escaped text or as JSON, and never as markup."""

import base64
import hashlib
import re
from importlib.resources import files

from multibay.drawing import findings
from multibay.drawing.fonts import korean_font_face
from multibay.drawing.instructions import Instruction
from multibay.drawing.plan import Plan
from multibay.drawing.pointing import pointing_data
from multibay.drawing.sheet import Sheet
from multibay.drawing.templating import templates_of
from multibay.drawing.travel_table import travel_rows, travel_texts
from multibay.drawing.units import area_text, assumptions, flow_unit
from multibay.support.wording import number, printable
from multibay.version import __version__

_MOST_NAMES, _MOST_SPLIT = 30, 500


def page_of(plan: Plan, moves: list[Instruction], sheet: Sheet, svg: bytes) -> bytes:
    """`svg` is the drawing of `sheet`."""
    templates = templates_of("multibay.drawing")
    templates.filters |= {"printable": printable, "number": number}
    units, script = plan.instance.units, files("multibay.drawing").joinpath("templates/page.js").read_text("utf-8")
    page = templates.get_template("page.html").render(
        plan=plan,
        losses=findings.losses(plan),
        notes=[
            *findings.bound_meaning(plan),
            *findings.price_meaning(plan),
            *findings.changed_departments(plan, _MOST_NAMES),
        ],
        broken_rules=findings.broken_rules(plan),
        fewest_moves=findings.fewest_moves(plan, _MOST_NAMES),
        rule_costs=findings.rule_cost_texts(plan),
        travel=travel_texts(travel_rows(plan)),
        assumptions=assumptions(units),
        moves=[(move, "" if move.area is None else area_text(move.area, units)) for move in moves],
        split=sorted(plan.after.split, key=lambda part: -part.amount)[:_MOST_SPLIT],
        flow_unit=flow_unit(units),
        picture=sheet.picture,
        svg=re.sub(r"\A.*?(?=<svg)|<metadata>.*?</metadata>", "", svg.decode(), flags=re.DOTALL),
        data=pointing_data(plan, sheet),
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        version=__version__,
    )
    return page.replace("</style>", f"{korean_font_face(page)}</style>", 1).encode()
