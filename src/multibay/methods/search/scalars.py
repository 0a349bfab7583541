"""Random numbers and small arithmetic for the hot loop."""

from typing import Any

import numpy as np

from multibay.support.jit import bare_inlined

# Quantiles of the exponential distribution: a look-up is much quicker than a logarithm.
_EXPONENTIAL = -np.log((np.arange(4096) + 0.5) / 4096)


@bare_inlined
def signed(number: Any) -> int:
    """Tables of indices are unsigned, which spares a test at each look-up; sums need them signed."""
    return int(np.int64(number))


@bare_inlined
def below(dice: np.ndarray, limit: int) -> int:
    """A whole number from 0 to limit - 1, from a 64-bit linear congruential generator with Knuth's constants."""
    dice[0] = dice[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return signed(((dice[0] >> np.uint64(32)) * np.uint64(limit)) >> np.uint64(32))


@bare_inlined
def chance(dice: np.ndarray, probability: float) -> bool:
    return below(dice, 1 << 30) < probability * (1 << 30)


@bare_inlined
def exponential(dice: np.ndarray) -> float:
    return _EXPONENTIAL[below(dice, len(_EXPONENTIAL))]
