"""Check the semidefinite bound and the dense provers against enumeration and the table of all subsets.

Run it from the project's folder: python -m benchmarks.check_bounds [CASES]. It prints one line for each check.
"""

import sys
import time
from functools import partial

from tests.methods.exact.dense.checks import check_proof, equal_plant, single_plant
from tests.methods.exact.spectral.checks import check_bound, check_chain, check_parabolas, check_sweep

CHECKS = {
    "parabolas below every cut": check_parabolas,
    "sweep over areas, five bucket sizes": check_sweep,
    "sweep along one layout, five bucket sizes": check_chain,
    "whole bound, 20 ms": partial(check_bound, seconds=0.02),
    "equal departments": lambda seed: check_proof(equal_plant(seed), seed),
    "one department a bay": lambda seed: check_proof(single_plant(seed), seed),
}


def main(cases: int) -> bool:
    passed = True
    for name, check in CHECKS.items():
        began, failed = time.process_time(), []
        for seed in range(cases):
            try:
                check(seed)
            except AssertionError:
                failed.append(seed)
        print(f"{name}: {cases} cases, failed seeds {failed}, {time.process_time() - began:.0f} CPU s", flush=True)
        passed &= not failed
    return passed


if __name__ == "__main__":
    sys.exit(not main(int(sys.argv[1]) if len(sys.argv) > 1 else 2000))
