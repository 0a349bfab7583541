"""No plant with features is in reach of a proof. A package of this name takes this module's place."""


def in_reach(instance: object, seconds: float) -> bool:
    return False
