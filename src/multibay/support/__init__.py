"""Errors, quantities, wording, the jit decorators and code fingerprints."""
