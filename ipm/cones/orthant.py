"""The nonnegative orthant, the cone of linear programming: every operation works entry by entry."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Array, Indices, Matrices
from .cone import Cone, Scaling


@dataclass(frozen=True)
class Orthant(Cone):
    size: int
    _scales_entrywise = True

    @property
    def dimension(self) -> int:
        return self.size

    @property
    def rank(self) -> int:
        return self.size

    @cached_property
    def pairs(self) -> Indices:
        return np.tile(np.arange(self.size), (2, 1))

    def diagonal(self, values: Array) -> Array:
        return values

    def eigenvalues(self, x: Array) -> Array:
        return x

    def power(self, x: Array, exponent: float) -> Array:
        return x**exponent

    def product(self, x: Array, s: Array) -> Array:
        return x * s

    def commutator(self, x: Array, s: Array) -> Array:
        return (x * s)[..., :0]

    def scaling(self, x: Array, s: Array) -> Scaling:
        ratio = np.sqrt(x) / np.sqrt(s)
        return Scaling(self, s * ratio, ratio, 1 / ratio)

    def congruence(self, g: Array, x: Array, adjoint: bool = False) -> Array:
        return g * x

    def relative(self, x: Array, d: Array) -> Array:
        return d / x

    def pair_eigenvalues(self, x: Array, s: Array) -> Array:
        return x * s

    def unpack(self, x: Array) -> list[Matrices]:
        return [x]

    def pack(self, blocks: list[Matrices]) -> Array:
        return np.asarray(blocks[0], dtype=float)
