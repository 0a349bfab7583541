"""The targets of `search` under rules, moves, travel and replicas, one line a case.

    python -m benchmarks.search_targets optimum [CASES]   1 s runs against proven optima, 8 to 15 departments
    python -m benchmarks.search_targets valid [CASES]     10 s runs at 60 and 200 departments under hidden rules
    python -m benchmarks.search_targets nug22 [SEEDS]     5 s runs against QAPLIB's optimum
    python -m benchmarks.search_targets fab [SECONDS]     the fab with lithography fixed, by cap, and with replicas

The last two read the public files from the folder that MULTIBAY_DATA names.
"""

import math
import sys
from dataclasses import replace

from multibay import check, solve
from multibay.datasets.catalogue import load, load_with_layout
from multibay.datasets.random_rules import ruled_case
from multibay.problem.relocation import Relocation
from multibay.problem.replicas import split_by_shares
from multibay.problem.travel import Travel
from tests.public import DATA

NUG22 = 3596


def optimum(cases=80):
    met = runs = unproven = 0
    for seed in range(1000, 1000 + cases):
        plant = ruled_case(15 - seed % 8, seed, hidden=seed % 5 > 0).instance
        proof = solve(plant, "exact", time_limit=30)
        if proof.status != "optimal":
            unproven += proof.status != "infeasible"
            print(f"{plant.name}: {proof.status}, left out", flush=True)
            continue
        found = solve(plant, "search", seed=2, time_limit=1)
        runs += 1
        met += found.layout is not None and math.isclose(found.objective, proof.objective, rel_tol=1e-6)
        print(
            f"{plant.name}: optimum {proof.objective}, search {found.objective} at {found.seconds_to_best} s",
            flush=True,
        )
    print(f"search met {met} of {runs} proven optima; {unproven} cases had no proof in 30 s")


def valid(cases=5):
    for size in (60, 200):
        for seed in range(1000, 1000 + cases):
            case = ruled_case(size, seed)
            found, hidden = solve(case.instance, "search", time_limit=10), check(case.instance, case.hidden).objective
            first = found.trace[0][0] if found.trace else None
            print(f"{case.instance.name}: valid at {first} s, ends at {found.objective}, hidden {hidden}", flush=True)


def nug22(seeds=5):
    plant = replace(load("mreflp-N-22-r2", DATA), length=11, depth=1, sides=2, travel=Travel(crossing=1))
    for seed in range(1, 1 + seeds):
        found = solve(plant, "search", seed=seed, time_limit=5)
        print(f"nug22, seed {seed}: {found.cost} at {found.seconds_to_best} s, optimum {NUG22}", flush=True)


def fab(seconds=20):
    for name in ("fab", "fab-replicas"):
        plant, present = load_with_layout(name, DATA)
        lithography = [
            (each, bay) for bay in present.bays for each in bay.departments if each.lower().startswith("litho")
        ]
        plant = replace(
            plant, rules=[{"place": [each], "side": bay.side, "at": bay.centre} for each, bay in lithography]
        )
        today = check(plant, present).cost
        for cap in (5, 10, 20, 50, None):
            capped = replace(plant, relocation=cap and Relocation(present, cap))
            cost = solve(capped, "search", start=present, time_limit=seconds).cost
            print(f"{name}, cap {cap}: {cost:.0f} against {today:.0f}, saves {1 - cost / today:.1%}", flush=True)
        if plant.replicas:
            shared = solve(plant.with_split(split_by_shares(plant)), "search", start=present, time_limit=seconds)
            print(f"{name}, solved by shares: {shared.cost:.0f}; best split {check(plant, shared.layout).cost:.0f}")


if __name__ == "__main__":
    targets = {target.__name__: target for target in (optimum, valid, nug22, fab)}
    if len(sys.argv) < 2 or sys.argv[1] not in targets:
        sys.exit(__doc__)
    targets[sys.argv[1]](*map(int, sys.argv[2:]))
