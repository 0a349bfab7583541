"""A quicker start and end for a process that does nothing but solve."""

import atexit
import gc
import sys
from importlib import import_module
from typing import Any

_OBJECTS_BETWEEN_COLLECTIONS = 200_000


def load_numba_quickly() -> None:
    """Skip two things that take a third of a small solve. Both touch the whole process, so the library does neither."""
    # Importing numba makes a great many objects that live to the end, and collecting garbage among them finds none.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)
    # numba imports scipy.linalg just to see whether it is there, and no kernel here needs it.
    modules: dict[str, Any] = sys.modules
    if "scipy.linalg" not in modules:
        modules["scipy.linalg"] = None
        try:
            import_module("numba.np.arraymath")
        finally:
            del modules["scipy.linalg"]
