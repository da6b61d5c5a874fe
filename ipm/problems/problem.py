"""The pair of problems that every method works on.

(P)  min <c, x>  with  A x = b,      x in K
(D)  max  b'y    with  A'y + s = c,  s in K
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Array, Indices, Matrices
from ..cones import Cone, Orthant, Semidefinite
from ..errors import InputError
from . import _display, limits
from ._conversion import Origin as Origin
from ._conversion import converted
from ._far_limits import far_limits
from ._helpers import has_curved_objective, objective_as_written
from ._linprog import linprog_model
from ._sparsity import Terms, terms_of
from .checks import _as_matrices, checked_array, checked_element
from .dependence import RowBasis, row_basis
from .equilibration import Units, natural_units
from .model import Constraint
from .wording import _counted


@dataclass(frozen=True, eq=False)
class Point:
    x: Array
    y: Array
    s: Array


@dataclass(frozen=True, eq=False, repr=False)
class Problem:
    c: Array
    A: Array
    b: Array
    cone: Cone
    origin: Origin | None = None  # None where the user gave the standard form itself
    always_balanced: bool = False  # natural units, even where the data are scaled well enough to do without

    @classmethod
    def lp(cls, c: ArrayLike, A: ArrayLike, b: ArrayLike) -> "Problem":
        """Return the problem min c'x with A x = b and x >= 0, kept as given."""
        return cls.conic(c, A, b, Orthant(checked_array("c", c, (None,)).size))

    @classmethod
    def sdp(cls, C: ArrayLike, A: Sequence[ArrayLike], b: ArrayLike) -> "Problem":
        """Return min <C, X> with <A[i], X> = b[i] and X semidefinite. The matrices are symmetric or Hermitian."""
        order = len(checked_array("C", C, (None, None), allow_complex=True))
        matrices = {"C": C} | {f"A[{i}]": matrix for i, matrix in enumerate(_as_matrices(A))}
        arrays = {name: checked_array(name, m, (order, order), allow_complex=True) for name, m in matrices.items()}
        if len(arrays) - 1 != (count := len(checked_array("b", b, (None,)))):
            raise InputError(
                f"Each matrix of A needs a right-hand side, but A has {len(arrays) - 1} and b has {count}."
            )
        cone = Semidefinite(order, hermitian=any(np.iscomplexobj(matrix) for matrix in arrays.values()))
        c, *rows = (checked_element(name, matrix, cone) for name, matrix in arrays.items())
        return cls.conic(c, rows, b, cone)

    @classmethod
    def conic(cls, c: ArrayLike, A: ArrayLike, b: ArrayLike, cone: Cone) -> "Problem":
        """Return the standard form over any cone; c and the rows of A are packed elements (see `Cone.pack`)."""
        if not isinstance(cone, Cone):
            hint = "With the names in ipm.cones, write it as product_of([SecondOrder(3), Orthant(1)])."
            raise InputError(f"cone must be one cone, but its type is {type(cone).__name__}.", hint=hint)
        if cone.dimension == 0:
            raise InputError("The problem has no variables.")
        right = checked_array("b", b, (None,))
        limits.require(cone.dimension, limits.CONE_DIMENSION, "entries in x")
        limits.require(len(right), limits.ROWS, "rows")
        limits.require(len(right) * cone.dimension, limits.MATRIX_ENTRIES, "matrix entries")
        cost = checked_array("c", c, (cone.dimension,))
        return cls(cost, checked_array("A", A, (len(right), cone.dimension)), right, cone)

    @classmethod
    def from_linprog(
        cls,
        c: ArrayLike,
        A_ub: ArrayLike | None = None,
        b_ub: ArrayLike | None = None,
        A_eq: ArrayLike | None = None,
        b_eq: ArrayLike | None = None,
        bounds: Any = (0, None),
        **others: Any,
    ) -> "Problem":
        """Return min c'x with A_ub x <= b_ub, A_eq x = b_eq and bounds, as `scipy.optimize.linprog` takes them.

        The variables are called x1, x2, ..., and the rows ub1, ub2, ... and eq1, eq2, ...
        """
        if others:
            hint = "Leave it out. Give the method and its options to ipm.solve; there are no integer variables."
            raise InputError(f"from_linprog takes only the data of an LP, and not {next(iter(others))}.", hint=hint)
        return cls(*converted(linprog_model(c, A_ub, b_ub, A_eq, b_eq, bounds)))

    def __repr__(self) -> str:
        return f"<Problem: {self._description}>"

    def _repr_html_(self) -> str:
        model = self.origin and self.origin.model
        rows = _display.statements(model) if model else _display.standard_statements(self.c, self.A, self.b, self.cone)
        return _display.card(self._description, model.notices if model else (), _display.table((), rows))

    @property
    def _description(self) -> str:
        sizes = (
            f"standard form with {_counted(self.cone.dimension, 'variable')} and {_counted(len(self.b), 'equation')}"
        )
        return f"{_display.kind_of(self.cone)}, {self.origin.model._description if self.origin else sizes}"

    def point(self, x: Any, y: ArrayLike, s: Any) -> Point:
        """Return a point from vectors, matrices or lists of blocks. It need not be feasible."""
        multipliers = checked_array("y", y, (len(self.b),))
        return Point(checked_element("x", x, self.cone), multipliers, checked_element("s", s, self.cone))

    def unpack(self, x: Array) -> list[Matrices]:
        """Return the blocks of x or s, in their natural shapes."""
        return self.cone.unpack(np.asarray(x))

    def residuals(self, point: Point) -> tuple[Array, Array]:
        return self.b - self.A @ point.x, self.c - point.y @ self.A - point.s

    @cached_property
    def units(self) -> Units:
        return natural_units(self.c, self.A, self.b, self.cone, self.always_balanced)

    @cached_property
    def rows(self) -> RowBasis:
        return row_basis(self.A, self.b, self.units.x)

    @cached_property
    def _terms(self) -> Terms | None:
        """The terms of the normal equations, for an LP that is sparse enough."""
        return terms_of((self.A != 0)[self.rows.independent]) if self.cone._scales_entrywise else None

    @property
    def _far_limits(self) -> dict[Constraint, float]:
        """Those of the model, if there is one."""
        return far_limits(self.origin.model) if self.origin else {}

    @property
    def is_dual(self) -> bool:
        """Whether the user's problem is (D)."""
        return self.origin is not None and self.origin.is_dual

    @cached_property
    def variable_names(self) -> tuple[str, ...]:
        if self.origin:
            return self.origin.model.variables
        if not isinstance(self.cone, Semidefinite) or self.cone.count > 1:
            return tuple(f"x{k + 1}" for k in range(self.cone.dimension))
        real_parts = self.cone.order * (self.cone.order + 1) // 2
        names = [f"x[{i},{j}]" for i, j in self.cone.pairs.T + 1]
        return (*names[:real_parts], *(f"im {name}" for name in names[real_parts:]))

    @property
    def _own_names(self) -> tuple[str, ...]:
        """The first of `variable_names`: those that the user wrote, without the helpers of convex pieces."""
        return self.origin.model._own_variables if self.origin else self.variable_names

    @property
    def _helper_names(self) -> tuple[str, ...]:
        return self.variable_names[len(self._own_names) :]

    @property
    def _has_curved_objective(self) -> bool:
        return self.origin is not None and has_curved_objective(self.origin.model)

    @cached_property
    def owners(self) -> Indices:
        """For each eigenvalue, the index in `constraint_names` of the constraint that it belongs to."""
        cones = [each.cone for each in self.origin.inequalities if each.cone] if self.origin else self.cone.blocks
        ranks = [rank for cone in cones for rank in ([1] * cone.rank if isinstance(cone, Orthant) else [cone.rank])]
        return np.repeat(np.arange(len(ranks)), ranks)

    @cached_property
    def constraint_names(self) -> tuple[str, ...]:
        if self.origin:
            return tuple(each.name for each in self.origin.inequalities)
        pattern = "x{} ≥ 0" if isinstance(self.cone, Orthant) else "block {} of x"
        return tuple(pattern.format(k + 1) for k in range(self.owners[-1] + 1))

    def variables_at(self, x: Array, y: Array) -> Array:
        """Return the user's variables at a point, or at a stack of points."""
        if self.origin:
            return y if self.is_dual else self.origin.shift + x @ self.origin.matrix.T
        if isinstance(self.cone, Semidefinite) and self.cone.count == 1:
            return np.where(self.cone.identity == 1, x, x / np.sqrt(2))
        return x

    def objective_at(self, point: Point) -> float:
        """Return the objective in the user's sense, with its constant."""
        if self.origin is None:
            return float(self.c @ point.x)
        model = self.origin.model
        return model.constant + float(model.objective @ self.variables_at(point.x, point.y))

    def _objective_as_written(self, point: Point) -> float:
        """Return the user's function at the point's own variables. `objective_at` counts the helpers as they are."""
        if self.origin is None or not self.origin.model._helpers:
            return self.objective_at(point)
        return float(objective_as_written(self.origin.model, self.variables_at(point.x, point.y)))

    def bound_at(self, point: Point) -> float:
        """Return the other side's objective, in the user's sense: at a feasible point, a bound on the optimum."""
        sign = self.origin.model.sign if self.origin else 1.0
        return self.objective_at(point) - sign * float(self.c @ point.x - self.b @ point.y)
