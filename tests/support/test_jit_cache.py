import errno
import importlib.util

import pytest
from numba.core import caching

from multibay.support import jit_cache


@pytest.fixture
def fresh_kernel(tmp_path, monkeypatch):
    """A kernel as a new process would have it, with its cache under `tmp_path`."""
    monkeypatch.setattr(jit_cache, "cache_folder", lambda: tmp_path / "cache")
    (tmp_path / "kernels.py").write_text(
        "from multibay.support.jit import compiled\ndouble = compiled(lambda x: 2 * x)"
    )

    def load():
        spec = importlib.util.spec_from_file_location("kernels", tmp_path / "kernels.py")
        module = importlib.util.module_from_spec(spec)
        monkeypatch.setitem(importlib.sys.modules, "kernels", module)
        spec.loader.exec_module(module)
        return module.double

    return load


def came_from_the_cache(kernel):
    assert kernel(21) == 42
    return bool(kernel.stats.cache_hits)


def flipped(content):
    middle = len(content) // 4
    return content[:middle] + bytes(255 - byte for byte in content[middle : middle + 16]) + content[middle + 16 :]


@pytest.mark.parametrize("ending", ["nbi", "nbc"])
@pytest.mark.parametrize("damage", [lambda content: b"", lambda content: content[: len(content) // 2], flipped])
def test_a_damaged_file_is_compiled_again_and_replaced(fresh_kernel, tmp_path, ending, damage):
    assert not came_from_the_cache(fresh_kernel())
    (file,) = tmp_path.rglob(f"*.{ending}")
    file.write_bytes(damage(file.read_bytes()))
    assert not came_from_the_cache(fresh_kernel())
    assert came_from_the_cache(fresh_kernel())


@pytest.mark.parametrize("step", ["_save_index", "_save_data"])
def test_a_full_disk_costs_only_the_cache(fresh_kernel, monkeypatch, step):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as disk:
        disk.setattr(caching.IndexDataCacheFile, step, full)
        assert not came_from_the_cache(fresh_kernel())
    assert not came_from_the_cache(fresh_kernel())
    assert came_from_the_cache(fresh_kernel())
