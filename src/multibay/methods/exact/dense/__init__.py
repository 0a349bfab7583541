"""Provers for the row problems of the literature. They use the plant's structure, and need no sparse flows.

docs/bounds.md states the lemmas.
"""

from multibay.methods.exact.dense.driver import applies, load_kernels, prove, seconds_needed

__all__ = ["applies", "load_kernels", "prove", "seconds_needed"]
