"""The best split of the replicas' flows for one layout after another: one linear program whose prices change."""

from collections import defaultdict

import highspy
import numpy as np

from multibay.methods.search.general.encoding import Encoding, as_arrays, links_of
from multibay.methods.search.general.tables import Site
from multibay.problem.replicas import shares_of


class Splitter:
    """A column is the share of a group flow that one pair of departments carries."""

    def __init__(self, encoding: Encoding) -> None:
        instance, self._encoding = encoding.instance, encoding
        self._fixed = as_arrays(instance.pair_flows, encoding.flow_unit)
        rows: dict[tuple[object, ...], dict[int, float]] = defaultdict(dict)
        totals: dict[tuple[object, ...], float] = defaultdict(float)
        ways: list[tuple[int, int, float]] = []
        for number, (source, target, amount) in enumerate(flow for flow in instance.group_flows if flow[2]):
            for i, sent in shares_of(instance, source).items():
                for j, taken in shares_of(instance, target).items():
                    for row in (("flow", number), ("out", source, i), ("in", target, j)):
                        rows[row][len(ways)] = amount
                        totals[row] += amount * sent * taken
                    ways.append((i, j, amount / encoding.flow_unit))
        self._pairs, self._amounts = np.array([way[:2] for way in ways]), np.array([way[2] for way in ways])
        self._columns = np.arange(len(ways), dtype=np.int32)
        self._solver = highspy.Highs()
        self._solver.silent()
        for option, value in (("presolve", "off"), ("simplex_strategy", 4), ("small_matrix_value", 1e-12)):
            self._solver.setOptionValue(option, value)
        self._solver.addVars(len(ways), np.zeros(len(ways)), np.ones(len(ways)))
        for key, entries in rows.items():
            values = np.array(list(entries.values())) / totals[key]
            self._solver.addRow(1.0, 1.0, len(entries), np.array(list(entries), np.int32), values)

    @property
    def size(self) -> int:
        return len(self._columns)

    def site_for(self, spots: np.ndarray) -> Site:
        """The plant with the flows that travel least between these spots. Should the solver fail, split by shares."""
        site, (spine, crossing, inside) = self._encoding.site, self._encoding.weights
        one, other = spots[self._pairs[:, 0]], spots[self._pairs[:, 1]]
        prices = spine * abs(one["centre"] - other["centre"]) + crossing * (one["side"] != other["side"])
        if inside:
            way = one["depth"] + other["depth"]
            far = (site.floor[0]["ends"] == 2) & (one["side"] == other["side"]) & (way > 1)
            near = abs(one["depth"] - other["depth"])
            prices += inside * np.where(one["bay"] == other["bay"], near, np.where(far, 2 - way, way))
        self._solver.changeColsCost(self.size, self._columns, 100 * prices * self._amounts)
        self._solver.run()
        if self._solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return site
        shares = np.array(self._solver.getSolution().col_value)
        used = (shares > 1e-12) & (self._pairs[:, 0] != self._pairs[:, 1])
        pairs = np.concatenate((self._fixed[0], self._pairs[used]))
        links, first_link = links_of(
            len(spots), pairs, np.concatenate((self._fixed[1], (shares * self._amounts)[used]))
        )
        return site._replace(links=links, first_link=first_link)
