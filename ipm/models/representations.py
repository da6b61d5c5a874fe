"""Convex functions written with cones (Xing, Linear Conic Optimization IV; Sturm, thesis, Appendix B).

Each takes affine functions, and returns constraints that hold exactly when t bounds the function. All rest on one
identity: 4st = (s + t)^2 - (s - t)^2.
"""

from collections.abc import Sequence

import numpy as np

from ..problems.model import Constraint
from . import affine
from .affine import Affine


def quadratic_over_linear(name: str, u: Affine, s: Affine, t: Affine) -> Constraint:
    """Return the cone constraint for |u|^2/s <= t with s >= 0, which is |(2u, s - t)| <= s + t (Sturm, B.5).

    u is a number or a vector.
    """
    return affine.norm_at_most(name, np.column_stack([2 * u, s - t]), s + t)


def convex_quadratic(name: str, u: Affine, t: Affine) -> Constraint:
    """Return the cone constraint for |u|^2 <= t (Sturm, B.1)."""
    return quadratic_over_linear(name, u, affine.constant(1, t), t)


def reciprocal(name: str, x: Affine, t: Affine) -> Constraint:
    """Return the cone constraint for 1/x <= t with x > 0 (Sturm, B.4)."""
    return quadratic_over_linear(name, affine.constant(1, t), x, t)


def helpers_needed(count: int) -> int:
    """Return how many extra variables the geometric mean of `count` terms needs.

    They are the inner nodes of a tree, without its root.
    """
    return _leaf_count(count) - 2


def _leaf_count(count: int) -> int:
    """Return the power of two that holds `count` terms."""
    return max(2, 1 << (count - 1).bit_length())


def geometric_mean(name: str, terms: Sequence[Affine], t: Affine, helpers: Sequence[Affine] = ()) -> list[Constraint]:
    """Return the constraints for t <= (product of the terms)^(1/count), for t >= 0 and terms >= 0 (Sturm, B.3).

    The terms meet in pairs, and each pair's mean bounds a helper that goes on to the next round. Copies of t fill up
    the first round, because t^(count + m) <= product * t^m says the same as t^count <= product.
    """
    nodes = [*terms, *[t] * (_leaf_count(len(terms)) - len(terms)), *helpers, t]
    means = nodes[_leaf_count(len(terms)) :]
    labels = [f"{name} {k}" for k in range(1, len(means))] + [name]
    pairs = zip(labels, means, nodes[0:-1:2], nodes[1::2], strict=True)
    return [quadratic_over_linear(label, mean, left, right) for label, mean, left, right in pairs]


def root_of_determinant(
    name: str, X: Affine, t: Affine, triangle: Affine, helpers: Sequence[Affine] = ()
) -> list[Constraint]:
    """Return the constraints for t <= det(X)^(1/order), for t >= 0 and X semidefinite (Sturm, B.9).

    `triangle` is a vector of new variables, the entries of an upper triangular U. With D its diagonal, the Schur
    complement of [[X, U'], [U, D]] gives det X >= det D, and a scaled Cholesky factor of X attains that.
    """
    order = X.shape[-1]
    U = np.triu(affine.symmetric(triangle, order))
    block = np.block([[X, U.swapaxes(1, 2)], [U, U * np.eye(order)]])
    diagonal = [U[:, k, k] for k in range(order)]
    return [affine.semidefinite(f"{name} factor", block), *geometric_mean(name, diagonal, t, helpers)]
