"""A lower bound at any size: a semidefinite bound on the cut for each area, summed by a sweep along the spine.

docs/bounds.md states the lemmas. It needs numpy alone, so there is nothing to compile.
"""

from multibay.methods.exact.spectral.driver import bound

__all__ = ["bound"]
