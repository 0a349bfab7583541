"""Certificates: from any multipliers and any vectors, a parabola below every cut.

A set is a vector x of signs, -1 for its members. With the areas a as shares of the whole, its *balance* is a·x, and its
cut is x'Lx/4 for the Laplacian L of the flows.
"""

from typing import NamedTuple

import numpy as np

from multibay.problem.instance import Instance

# Relative to the sizes that are summed. It is far above the rounding of doubles, for any plant that is bounded here.
_ROUNDING = 1e-10


class Graph(NamedTuple):
    """Flows in units of `scale`, the mean flow of a department, and areas as shares of the whole."""

    flows: np.ndarray
    degrees: np.ndarray
    areas: np.ndarray
    scale: float


class Parabola(NamedTuple):
    """Every set of balance b has a cut of at least height + slope·b - bend·b², and bend is not negative."""

    height: float
    slope: float
    bend: float


class Prices(NamedTuple):
    """Multipliers, none negative, on two inequalities that hold for all signs x and each pair i, j."""

    both_in: np.ndarray  # on (1 - x_i)(1 - x_j) >= 0, symmetric
    only_one_in: np.ndarray  # on (1 + x_i)(1 - x_j) >= 0


def graph_of(instance: Instance) -> Graph:
    flows, areas = instance.flow_matrix(), np.array(instance.areas)
    scale = float(flows.sum()) / instance.size
    flows /= scale
    return Graph(flows, flows.sum(axis=1), areas / areas.sum(), scale)


def bent_cut(graph: Graph, bend: float) -> np.ndarray:
    """The matrix of cut + bend·balance²."""
    matrix = np.outer(bend * graph.areas, graph.areas) - graph.flows / 4
    matrix[np.diag_indices_from(matrix)] += graph.degrees / 4
    return matrix


def priced(matrix: np.ndarray, prices: Prices) -> tuple[np.ndarray, np.ndarray]:
    """Q and b for which x'Qx + 2b·x, less a constant, is x'(matrix)x less the priced inequalities."""
    both, one = prices
    return matrix + (one + one.T - both) / 2, (both.sum(axis=1) + one.sum(axis=0) - one.sum(axis=1)) / 2


def certify(graph: Graph, bend: float, slope: float, vectors: np.ndarray, prices: Prices | None = None) -> Parabola:
    """A parabola that is valid whatever the arguments are, and high if the unit `vectors` are near their optimum."""
    size = len(graph.areas)
    matrix, linear, constant = bent_cut(graph, bend), np.zeros(size), 0.0
    if prices:
        both, one = (np.maximum(each.astype(float), 0) for each in prices)
        matrix, linear = priced(matrix, Prices((both + both.T) / 2, one))
        constant = both.sum() / 2 + one.sum()
    # A first sign that is always 1 makes the linear terms quadratic.
    whole = np.zeros((size + 1, size + 1))
    whole[1:, 1:] = matrix
    whole[0, 1:] = whole[1:, 0] = linear - slope * graph.areas / 2
    weights = np.append(size / 4, graph.degrees + 1e-3)
    least = _least_value(whole, np.vstack([np.eye(1, vectors.shape[1]), vectors]), weights)
    height = least - constant - _ROUNDING * (size + bend + abs(slope) + constant)
    return Parabola(height * graph.scale, slope * graph.scale, bend * graph.scale)


def _least_value(matrix: np.ndarray, vectors: np.ndarray, weights: np.ndarray) -> float:
    """A lower bound on z'(matrix)z over all signs z. It overwrites the matrix."""
    duals = np.einsum("ij,ij->i", vectors, matrix @ vectors)
    if not np.isfinite(duals).all():
        return -np.inf
    matrix[np.diag_indices_from(matrix)] -= duals
    matrix /= np.sqrt(weights)
    matrix /= np.sqrt(weights)[:, None]
    eigenvalues = np.linalg.eigvalsh(matrix)
    lowest = eigenvalues[0] - _ROUNDING * np.abs(eigenvalues).max()
    return float(duals.sum() - _ROUNDING * np.abs(duals).sum() + lowest * weights.sum())


def least_cuts(parabola: Parabola, edges: np.ndarray) -> np.ndarray:
    """For each pair of successive shares of the whole area, a bound on the cut of every set whose area lies between."""
    # A set and its complement have the same cut, and a concave function is least at an end.
    balances = np.outer((1, -1), 1 - 2 * edges)
    values = parabola.height + balances * (parabola.slope - parabola.bend * balances)
    return np.minimum(values[:, :-1], values[:, 1:]).max(axis=0)
