"""How one anneal cools."""

from typing import NamedTuple


class Schedule(NamedTuple):
    """One anneal. The prices of broken rules rise and fall so that about as many are broken as it tolerates."""

    hot: float = 1.0
    cold: float = 1.0
    early_laxity: float = 0.0  # the share of bays that may be overfull at first
    late_laxity: float = 0.0  # how many may be overfull at the end; also the share of the time with an overrun
    repricing: float = 0.0  # the logarithm of the most that a price can change over the anneal
