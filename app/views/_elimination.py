"""A step's linear system with its numbers: the block matrix, and the normal equations that are left of it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

import ipm
from ipm.arrays import Array
from ipm.step.system import Pair

from ._mathematics import array, column, denoised, grid
from .markup import number

LARGEST_BLOCK_MATRIX, LARGEST_NORMAL_MATRIX = 20, 8  # orders
TINTED = np.array([[1, 0, 0], [0, 1, 2], [2, 0, 1]])  # blocks that touch differ, and those of zeros have none
LINEAR_NORMAL = "A D<sup>2</sup>A<sup>T</sup> dy = r<sub>p</sub> + A (D<sup>2</sup>r<sub>d</sub> − r<sub>c</sub>/s)"
SCALED_ROW = "Ã<sub>i</sub> is row i of A, scaled like S"


@dataclass(frozen=True, eq=False)
class LinearSystem:
    """A dx = primal, A'dy + ds = dual, and Dx + K * Ds = R.

    On the embedding it is the part that belongs to the problem itself, with the terms in tau and theta on the right.
    """

    step: ipm.Step
    weights: Array  # K

    @cached_property
    def A(self) -> Array:
        system = self.step.start.system
        return system.working.A if isinstance(system, Pair) else system.problem.A

    @cached_property
    def _moves(self) -> tuple[Array, Array, Array]:
        way, (rows, size) = self.step.direction, self.A.shape
        return way.x[:size], way.y[:rows], way.s[:size]

    @cached_property
    def _right_sides(self) -> tuple[Array, Array]:
        """Those of the two linear equations. What is zero but for rounding is set to zero."""
        (dx, dy, ds), state, sizes = self._moves, self.step.start.state, np.abs(self.A)
        primal = denoised(self.A @ dx, 100 * sizes @ (np.abs(dx) + np.abs(state.x[: len(dx)])))
        return primal, denoised(dy @ self.A + ds, 100 * (np.abs(dy) @ sizes + np.abs(ds) + np.abs(state.s[: len(ds)])))

    def _carried(self, ds: Array) -> Array:
        """Return W ds, the change of x by which the last equation answers a change of s; D^2 ds in an LP."""
        point, size = self.step.start, self.A.shape[1]
        padded = np.concatenate([ds, np.zeros((*ds.shape[:-1], point.cone.dimension - size))], axis=-1)
        return point.scaling.unscale_x(point.cone.weigh(self.weights, point.scaling.scale_s(padded)))[..., :size]

    @property
    def has_plain_weights(self) -> bool:
        return bool(np.all(self.weights == 1))

    def in_symbols(self) -> str:
        """Return the block form of an LP's system."""
        blocks = [["A", "0", "0"], ["0", "A<sup>T</sup>", "I"], ["S", "0", "X" if self.has_plain_weights else "KX"]]
        rights = [[f"r<sub>{name}</sub>"] for name in "pdc"]
        return f"{grid(blocks, TINTED)} {grid([['dx'], ['dy'], ['ds']])} = {grid(rights)}"

    def in_numbers(self) -> str:
        """Return the same with its numbers, unless it is too large. A dot is a zero that is there in every step."""
        if 2 * self.A.shape[1] + len(self.A) > LARGEST_BLOCK_MATRIX:
            return ""
        (rows, size), state, (dx, _, ds) = self.A.shape, self.step.start.state, self._moves
        x, s, nothing = (self.weights * state.x)[:size], state.s[:size], np.full((size + rows,) * 2, np.nan)

        def diagonal(values: Array) -> Array:
            return np.where(np.eye(size, dtype=bool), values, np.nan)

        matrix = np.block(
            [
                [self.A, nothing[:rows]],
                [nothing[:size, :size], self.A.T, diagonal(np.ones(size))],
                [diagonal(s), nothing[:size, :rows], diagonal(x)],
            ]
        )
        counts = {"dx": size, "dy": rows, "ds": size}
        unknowns = [[f"{name}<sub>{k + 1}</sub>"] for name, count in counts.items() for k in range(count)]
        right = np.concatenate([*self._right_sides, denoised(s * dx + x * ds, 100 * x * s)])
        cells = [["·" if np.isnan(value) else number(value) for value in row] for row in matrix.tolist()]
        tinted = TINTED.repeat([rows, size, size], axis=0).repeat([size, rows, size], axis=1)
        return f'<p class="whole">{grid(cells, tinted)} {grid(unknowns)} = {column(right)}</p>'

    def normal_equations(self) -> str:
        """Return M dy = r. Putting ds = dual - A'dy and dx = h - W ds into A dx = primal gives them."""
        (dx, _, ds), (primal, dual), rows = self._moves, self._right_sides, len(self.A)
        if rows == 0:
            return "<p>There are no equations, so there is no dy to solve for.</p>"
        if self.step.start.cone.is_polyhedral:
            scale = "X/S" if self.has_plain_weights else "KX/S"
            formula = f"{LINEAR_NORMAL}, with D<sup>2</sup> = {scale}"
        else:
            second = "Ã<sub>j</sub>" if self.has_plain_weights else "K ∗ Ã<sub>j</sub>"
            formula = f"M dy = r, where M<sub>ij</sub> = ⟨Ã<sub>i</sub>, {second}⟩ and {SCALED_ROW}"
        if rows > LARGEST_NORMAL_MATRIX:
            return f"<p>{formula}. They have {rows} rows.</p>"
        matrix, h = self._carried(self.A) @ self.A.T, dx + self._carried(ds)
        right = primal + self.A @ (self._carried(dual) - h)
        sizes = np.sqrt(np.diag(matrix))
        terms = np.abs(primal) + np.abs(self.A) @ (np.abs(h) + np.abs(self.step.start.state.x[: len(h)]))
        numbers = f"{array(denoised(matrix, np.outer(sizes, sizes)))} dy = {column(denoised(right, terms))}"
        return f'<p>{formula}:</p><p class="whole">{numbers}</p>'
