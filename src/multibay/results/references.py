"""The best known costs that an experiment's runs are measured against, and the copy that its folder keeps."""

import math
from pathlib import Path

from multibay.problem.checker import check
from multibay.results.best_known import BestKnown, Known, read_best_known, write_best_known
from multibay.results.table import CASE, Results
from multibay.solving.tracker import OPTIMALITY_TOLERANCE
from multibay.support import wording

_COPY = "best-known.csv"


def references(results: Results, folders: list[Path]) -> tuple[BestKnown, list[str]]:
    """For each case, the best row of the present table and of the folders' copies; and a warning for each false row.

    Rows are found by the plant's content, and named as the report names the case.
    """
    tables = {"the table of best known costs": read_best_known()}
    tables |= {str(path): read_best_known(path) for folder in folders if (path := folder / _COPY).is_file()}
    rows: dict[tuple[str, int], list[tuple[str, Known]]] = {}
    for origin, table in tables.items():
        for known in table.values():
            rows.setdefault((known.instance_hash, known.flexibility), []).append((origin, known))
    chosen: BestKnown = {}
    warnings = []
    for name, flexibility, digest in results.runs[[*CASE, "instance_hash"]].drop_duplicates().to_numpy():
        for origin, known in rows.get((digest, flexibility), []):
            if not _borne_out(known, results):
                case = wording.case(name, flexibility)
                warnings.append(f"The row for {case} in {origin} is ignored: its layout does not have its cost.")
            elif _is_better(known, chosen.get((name, flexibility))):
                chosen[name, flexibility] = known.model_copy(update={"instance": name})
    return chosen, warnings


def keep_references(table: BestKnown, folder: Path) -> None:
    """Write the folder's copy, so that its report is the same wherever the folder goes."""
    write_best_known(table, folder / _COPY)


def _borne_out(known: Known, results: Results) -> bool:
    plant = results.plants.get(known.instance_hash)
    if not (plant and known.layout):
        return True
    cost = check(plant, known.layout, known.flexibility).objective
    return cost is not None and math.isclose(cost, known.cost, rel_tol=OPTIMALITY_TOLERANCE)


def _is_better(known: Known, other: Known | None) -> bool:
    if other is None:
        return True
    if abs(known.cost - other.cost) > max(known.slack, other.slack):
        return known.cost < other.cost
    return known.status == "proven" and other.status != "proven"
