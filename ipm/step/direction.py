"""A search direction, with the arithmetic that combines directions."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..errors import _require_finite


@dataclass(frozen=True, eq=False)
class Direction:
    """(dx, dy, ds), and the scaled Dx = G^-1 dX G^-H and Ds = G^H dS G."""

    x: Array
    y: Array
    s: Array
    scaled_x: Array
    scaled_s: Array
    name: str = "nt"
    sigma: float | None = None  # it aims at the centre for sigma * mu
    factorizations: int = 1

    @property
    def parts(self) -> tuple[Array, ...]:
        return self.x, self.y, self.s, self.scaled_x, self.scaled_s

    def with_parts(self, *parts: Array) -> "Direction":
        x, y, s, scaled_x, scaled_s = parts
        return Direction(x, y, s, scaled_x, scaled_s, self.name, self.sigma, self.factorizations)

    def __add__(self, other: "Direction") -> "Direction":
        return self.with_parts(*map(np.add, self.parts, other.parts))

    def __mul__(self, factor: float) -> "Direction":
        return self.with_parts(*(factor * part for part in self.parts))

    def __sub__(self, other: "Direction") -> "Direction":
        return self.with_parts(*map(np.subtract, self.parts, other.parts))

    def combine(self, weights: Array) -> "Direction":
        """Return a weighted sum over a stack of directions."""
        return self.with_parts(*(weights @ part for part in self.parts))

    def aimed(self, name: str, sigma: float) -> "Direction":
        _require_finite(self.x @ self.s)  # any entry that is not finite has gone into one of these two
        return Direction(self.x, self.y, self.s, self.scaled_x, self.scaled_s, name, sigma, self.factorizations)
