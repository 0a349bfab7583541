"""The numbers that shape a search. Each is an option of the method, whose signature says what it does."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Tuning:
    hot: float = 0.6
    hot_per_bay: float = 0.09
    cold: float = 0.005
    first_length: float = 50.0
    full_length: float = 3.0
    fresh: int = 4
    elite: int = 8
    patience: int = 40
    growth: float = 1.03
    shortest_reheat: float = 0.1
    early_laxity: float = 0.3
    late_laxity: float = 0.7
    repricing: float = 30.0
