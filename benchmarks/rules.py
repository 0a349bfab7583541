"""The targets under rules and moves, on synthetic plants. About 3 minutes: python benchmarks/rules.py [--scale N]."""

import argparse
import math
import sys
import time
from dataclasses import replace
from pathlib import Path

import multibay
from multibay import Instance
from multibay.datasets.random_rules import ruled_case
from multibay.problem.relocation import Relocation

sys.path.insert(0, str(Path(__file__).parents[1]))
from tests.oracle_rules import optimum, random_ruled_case


def proven(plant: Instance, method: str, seconds: float = 60) -> float:
    """The proven optimum; infinity if there is proved to be no layout; NaN without a proof."""
    record = multibay.solve(plant, method, time_limit=seconds)
    if record.status == "optimal":
        return multibay.check(plant, record.layout).objective
    return math.inf if record.status == "infeasible" else math.nan


def same(one: float, other: float) -> bool:
    return math.isclose(one, other, rel_tol=2e-6, abs_tol=1e-5)


def enumeration(scale: int) -> bool:
    plants = [random_ruled_case(seed, (3, 7)) for seed in range(60 * scale)]
    answers = [math.inf if (best := optimum(plant)) is None else best for plant in plants]
    agree = [sum(map(same, (proven(plant, method) for plant in plants), answers)) for method in ("exact", "milp")]
    print(f"3 to 7 departments, {len(plants)} cases, {answers.count(math.inf)} of them infeasible: ", end="")
    print(f"exact agrees with enumeration in {agree[0]}, milp in {agree[1]}")
    return agree == [len(plants)] * 2


def each_other(scale: int) -> bool:
    plants = [ruled_case(8 + seed % 4, seed, hidden=seed % 3 > 0).instance for seed in range(12 * scale)]
    pairs = [(proven(plant, "exact"), proven(plant, "milp", 120)) for plant in plants]
    agree, unproved = sum(same(*pair) for pair in pairs), sum(math.isnan(sum(pair)) for pair in pairs)
    print(f"8 to 11 departments, {len(pairs)} cases: exact and milp agree in {agree}; {unproved} lack a proof")
    return agree == len(pairs)


def search_meets_the_optimum(scale: int) -> bool:
    met = runs = 0
    for size in (9, 11, 13, 15):
        plants, began = [ruled_case(size, seed).instance for seed in range(10 * scale)], time.process_time()
        optima = [(plant, best) for plant in plants if not math.isnan(best := proven(plant, "exact"))]
        seconds, hits = (time.process_time() - began) / len(plants), 0
        for plant, best in optima:
            layout = multibay.solve(plant, "search", time_limit=1).layout
            hits += layout is not None and same(multibay.check(plant, layout).objective, best)
        print(
            f"{size} departments: exact proves {len(optima)} of {len(plants)}, in {seconds:.2f} s on average; ", end=""
        )
        print(f"search meets {hits} in 1 s")
        met, runs = met + hits, runs + len(optima)
    return met >= 0.95 * runs


def valid_layouts(scale: int) -> bool:
    found = []
    for size in (60, 200):
        for seed in range(2 * scale):
            record = multibay.solve(ruled_case(size, seed).instance, "search", time_limit=10)
            first = next((f"after {point[0]:.2f} s" for point in record.trace if point[1] is not None), "not found")
            print(f"{size} departments, seed {seed}: a valid layout {first}")
            found.append(record.layout is not None)
    return all(found)


def small_caps(scale: int) -> bool:
    found = []
    for size, cap in ((40, 3), (142, 2)):
        for seed in range(scale):
            case, began = ruled_case(size, seed, kinds=["place", "blocked", "apart"]), time.process_time()
            found.append(proven(replace(case.instance, relocation=Relocation(case.hidden, cap)), "exact"))
            print(f"{size} departments, {cap} moves: optimum {found[-1]:.8g}, {time.process_time() - began:.1f} s")
    return all(map(math.isfinite, found))


TARGETS = {
    each.__name__: each for each in (enumeration, each_other, search_meets_the_optimum, valid_layouts, small_caps)
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=int, default=1, help="multiplies the number of cases")
    parser.add_argument("--only", choices=TARGETS, nargs="+", default=list(TARGETS))
    arguments = parser.parse_args()
    missed = [name for name in arguments.only if not TARGETS[name](arguments.scale)]
    sys.exit(f"missed: {', '.join(missed)}" if missed else 0)
