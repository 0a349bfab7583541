"""From a stored record to a plan. A file may be edited or belong to another plant, so the checker is asked again."""

import logging
import math
from dataclasses import replace

from multibay.drawing.plan import Plan
from multibay.formats.record import Record
from multibay.formats.saving import Saving
from multibay.problem.checker import check
from multibay.problem.instance import Instance
from multibay.support.errors import InputError

_log = logging.getLogger(__name__)


class InvalidLayoutError(InputError):
    """A record's layout breaks the rules of the plant that it is to be drawn with."""


def checked_plan(record: Record, instance: Instance | None = None) -> Plan | None:
    """The plan of a record, or None if it has no layout. It claims a proof and a saving only where they hold."""
    if record.layout is None:
        return None
    plant = instance or record.plant
    if plant is None:
        raise InputError("this record does not hold its plant. Name the plant's file with --instance.")
    verdict = check(plant, record.layout, record.flexibility)
    if verdict.cost is None:
        raise InvalidLayoutError(f"the record's layout is {verdict}")
    plan = Plan.of_record(record, plant)
    if not (plan and _is_of(record, plant) and math.isclose(plan.cost, verdict.cost)):
        _log.warning("the record does not match this plant, so the drawing has a fresh cost and claims no proof.")
        return Plan(plant, record.layout, record.flexibility, verdict.cost)
    if plan.saving and not _fits(plan.saving, plant):
        _log.warning("the record's baseline is left out, since it does not place this plant's departments once each.")
        return replace(plan, saving=None)
    return plan


def _is_of(record: Record, plant: Instance) -> bool:
    """A cap or a price on moves is part of the instance that was solved, and of no plant's file."""
    if record.instance_hash in (None, plant.digest):
        return True
    if record.plant is None or record.plant.digest != record.instance_hash:
        return False
    return replace(record.plant, relocation=None).digest == replace(plant, relocation=None).digest


def _fits(saving: Saving, plant: Instance) -> bool:
    placed = [name for bay in saving.layout.bays for name in bay.departments]
    return sorted([*placed, *saving.new]) == sorted(plant.departments)
