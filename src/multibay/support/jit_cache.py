"""The cache of compiled code. It is only a cache: whatever is wrong with it, the kernel is compiled again."""

import hashlib
import pickle
from contextlib import suppress
from typing import Any

from numba.core import caching

from multibay.support.cache_folder import cache_folder
from multibay.support.fingerprint import source_fingerprint


class _Locator(caching._CacheLocator):
    """numba notices a change in a kernel's own file only; the fingerprint also sees the kernels that it calls.

    Neither a path nor a file's date counts, so a new installation of the same code compiles nothing.
    """

    def __init__(self, function: Any, file: str) -> None:
        self._py_file, self._function = file, function

    @classmethod
    def from_function(cls, function: Any, file: str) -> "_Locator":
        return cls(function, file)

    def get_cache_path(self) -> str:
        return f"{cache_folder()}/{self.get_source_stamp()}"

    def get_source_stamp(self) -> str:
        return source_fingerprint(self._function.__module__)

    def get_disambiguator(self) -> str:
        return str(self._function.__code__.co_firstlineno)


class _Entries(caching.CompileResultCacheImpl):
    _locator_classes = [_Locator]  # noqa: RUF012


class _CheckedFiles(caching.IndexDataCacheFile):
    """Each entry holds its key and a checksum. Damaged machine code would crash the process, not raise."""

    def save(self, key: Any, data: Any) -> None:
        content = self._dump((key, data))
        super().save(key, (hashlib.sha256(content).digest(), content))

    def load(self, key: Any) -> Any:
        checksum, content = super().load(key) or (None, b"")
        if hashlib.sha256(content).digest() != checksum:
            return None
        # Two processes that save two signatures at once can be given the same file.
        saved_key, data = pickle.loads(content)
        return data if saved_key == key else None

    def _load_index(self) -> dict[Any, str]:
        with suppress(Exception):
            return super()._load_index()
        return {}


class KernelCache(caching.FunctionCache):
    _impl_class = _Entries

    def __init__(self, function: Any) -> None:
        super().__init__(function)
        stamp = self._impl.locator.get_source_stamp()
        self._cache_file = _CheckedFiles(self._cache_path, self._impl.filename_base, stamp)

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        with suppress(Exception):
            return super().load_overload(sig, target_context)
        return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(OSError):
            super().save_overload(sig, data)
