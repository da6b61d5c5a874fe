"""Max-cut: divide the nodes of a graph into two sides, so that the edges between them weigh the most.

With sides s_i = +-1 an edge counts (1 - s_i s_j)/2. The relaxation puts unit vectors v_i in place of the signs, so
that X_ij = v_i'v_j is any semidefinite matrix with a unit diagonal. A random hyperplane turns the vectors back into
signs (Goemans and Williamson; see Xing, Linear Conic Optimization IV).
"""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..arrays import Array
from ..catalog import look_up
from ..problems.model import Model
from ..problems.problem import Problem
from . import affine
from .quadratic_forms import square_root

GUARANTEE = 0.87856  # the least ratio of angle/pi to (1 - cos angle)/2, rounded down
THIN = 0.01  # an eigenvalue of X that is too small to see


def _cycle(nodes: int) -> list[tuple[int, int]]:
    return [(k, (k + 1) % nodes) for k in range(nodes)]


GRAPHS = {
    "triangle": _cycle(3),
    "square": _cycle(4),
    "pentagon": _cycle(5),
    "house": [*_cycle(5), (1, 4)],
    "complete-5": list(combinations(range(5), 2)),
    "petersen": _cycle(5) + [(k, k + 5) for k in range(5)] + [(k + 5, (k + 2) % 5 + 5) for k in range(5)],
}


class SideView(NamedTuple):
    vectors: Array  # one point of the plane a row
    normal: Array  # of the line that divides them


@dataclass(frozen=True, eq=False)
class MaxCut:
    """A weighted graph and its relaxation. The variables z are the entries of X above its diagonal."""

    weights: Array  # symmetric and nonnegative, with a zero diagonal
    hyperplane: int = 0  # the seed of the one in `side_view`

    @property
    def nodes(self) -> int:
        return len(self.weights)

    @property
    def edges(self) -> list[tuple[int, int]]:
        return [(i, j) for i, j in np.argwhere(np.triu(self.weights)).tolist()]

    @property
    def laplacian(self) -> Array:
        """L, for which the cut with sides s weighs s'Ls/4."""
        return np.asarray(np.diag(self.weights.sum(axis=1)) - self.weights)

    def model(self) -> Model:
        names = affine.entry_names("x", self.nodes, offset=1)
        z = affine.variables(names)
        X = self._off_diagonal(z) + affine.constant(np.eye(self.nodes), z)
        cut = np.tensordot(X, self.laplacian / 4)
        return affine.maximize("Relaxation of the largest cut", names, cut, [affine.semidefinite("unit vectors", X)])

    def standard_sdp(self) -> Problem:
        """Return min <-L/4, X> with X_ii = 1: the same relaxation with its sign changed, quick to build at any size."""
        return Problem.sdp(-self.laplacian / 4, [np.diag(row) for row in np.eye(self.nodes)], np.ones(self.nodes))

    def variables_of(self, X: Array) -> Array:
        """Return z from a matrix, such as an iterate of `standard_sdp`."""
        return X[np.triu_indices(self.nodes, 1)]

    def matrix(self, z: Array) -> Array:
        return self._off_diagonal(z) + np.eye(self.nodes)

    def _off_diagonal(self, z: Array) -> Array:
        matrix = np.zeros((*z.shape[:-1], self.nodes, self.nodes))
        i, j = np.triu_indices(self.nodes, 1)
        matrix[..., i, j] = matrix[..., j, i] = z
        return matrix

    def vectors(self, z: Array) -> Array:
        """Return one unit vector a row. Their inner products are X wherever X is semidefinite."""
        root = square_root(self.matrix(z))
        return np.asarray(root / np.linalg.norm(root, axis=1, keepdims=True))

    def side_view(self, z: Array) -> SideView:
        """Return the vectors and the chosen hyperplane, projected on a plane that contains its normal.

        The hyperplane is then a line. Where the vectors hardly extend, the random normal hardly affects the cut but
        would tilt the view. That part of it is faded out, so vectors that lie in a plane are seen at their true lengths
        and angles.
        """
        vectors = self.vectors(z)
        extents, frame = np.linalg.eigh(vectors.T @ vectors)
        normal = np.random.default_rng(self.hyperplane).standard_normal(self.nodes)
        normal = frame @ (normal @ frame * extents**2 / (extents**2 + THIN**2))
        normal /= np.linalg.norm(normal)
        across = vectors @ normal
        rest = vectors - np.outer(across, normal)
        along = rest @ np.linalg.svd(rest)[2][0]
        return _upright(across + 1j * along)

    def weight(self, sides: Array) -> Array:
        """Return the weight of the cut with these signs, or of each of a stack of cuts."""
        return np.asarray(((sides @ self.laplacian) * sides).sum(axis=-1) / 4)

    def largest_cut(self) -> float:
        """Return the weight of the largest cut. It tries every cut, so it is for small graphs only."""
        bits = np.arange(2 ** (self.nodes - 1))[:, None] >> np.arange(self.nodes) & 1
        return float(self.weight(2.0 * bits - 1).max())

    def random_cuts(self, z: Array, count: int, seed: int = 0) -> Array:
        """Return a row of signs for each random hyperplane. A seed gives the same hyperplanes at every iterate."""
        return sides(self.vectors(z), np.random.default_rng(seed).standard_normal((count, self.nodes)))

    def relaxed_cut(self, z: Array) -> float:
        """Return the relaxation's objective at the vectors. At the optimum, no cut weighs more."""
        return float((self.weights * (1 - self._cosines(z))).sum() / 4)

    def expected_cut(self, z: Array) -> float:
        """Return the mean weight of a random cut. A random hyperplane parts two vectors with probability angle/pi."""
        return float((self.weights * np.arccos(self._cosines(z))).sum() / (2 * np.pi))

    def guaranteed_cut(self, z: Array) -> float:
        """Return GUARANTEE times the relaxed cut. The expected cut is at least this, edge by edge."""
        return GUARANTEE * self.relaxed_cut(z)

    def _cosines(self, z: Array) -> Array:
        vectors = self.vectors(z)
        return np.asarray(np.clip(vectors @ vectors.T, -1, 1))


def _upright(flat: NDArray[np.complex128]) -> SideView:
    """Turn the first vector to the right, and always take the same mirror image, which keeps an animation steady."""
    points = np.r_[flat, 1] * np.exp(-1j * np.angle(flat[0]))  # the last is the normal
    mirror = -1 if points[:-1].imag @ 0.5 ** np.arange(len(flat)) < 0 else 1
    plane = np.column_stack([points.real, mirror * points.imag])
    return SideView(plane[:-1], plane[-1])


def sides(vectors: Array, normal: Array) -> Array:
    """Return +1 or -1 for each vector: its side of the hyperplane with this normal, or of each of a stack of them."""
    return np.where(normal @ vectors.T >= 0, 1.0, -1.0)


def from_edges(edges: Iterable[tuple[int, int]]) -> MaxCut:
    """Return a graph with unit weights, whose nodes count from 0."""
    i, j = np.array(list(edges)).T
    weights = np.zeros((max(*i, *j) + 1,) * 2)
    weights[i, j] = weights[j, i] = 1
    return MaxCut(weights)


def named_graph(name: str) -> MaxCut:
    return from_edges(look_up(GRAPHS, name, "graph"))


def random_graph(nodes: int = 7, density: float = 0.5, seed: int = 0, hyperplane: int = 0) -> MaxCut:
    """Return a graph in which each edge is present with probability `density`."""
    upper = np.triu(np.random.default_rng(seed).random((nodes, nodes)) < density, 1)
    return MaxCut((upper | upper.T).astype(float), hyperplane)
