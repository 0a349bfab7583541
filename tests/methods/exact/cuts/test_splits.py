"""A split may lose no chain."""

import numpy as np
import pytest

from multibay.methods.exact.cuts.splits import Path, Sizes, likely_splits

BUCKETS, BAY = 40, 9


@pytest.mark.parametrize("seed", range(30))
def test_no_edge_that_could_add_the_department_lies_between_the_children(seed):
    rng = np.random.default_rng(seed)
    heads, tails = np.tril_indices(BUCKETS, -1)
    kept = (heads - tails <= BAY) & ((rng.random(len(heads)) < rng.choice([0.05, 0.3, 1])) | (heads == BUCKETS - 1))
    edges = np.stack([tails, heads, np.ones_like(heads)], axis=1)[kept].astype(np.int32)
    # The department is in the path's first set and not in its second.
    stops, size = np.sort(rng.choice(np.arange(1, BUCKETS - 1), 2, replace=False)), rng.integers(1, BAY + 1)
    path = Path(stops, np.array([1, 0]), np.ones(2), np.zeros(BUCKETS, np.int64))
    table, prices = np.ones((2, 1, BUCKETS), np.int64), np.zeros(BUCKETS, np.int64)

    ((_, last, first),) = likely_splits(table, prices, path, edges, Sizes(np.array([size]), np.zeros(1)), 100, 3)

    adding = edges[edges[:, 1] - edges[:, 0] >= size]
    assert ((adding[:, 0] < first) | (adding[:, 1] > last)).all()
    assert 0 < first <= stops[1] and stops[0] <= last < BUCKETS - 1
    assert last - first >= size - 1 or last == BUCKETS - 2
