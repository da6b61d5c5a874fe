"""A problem as the user wrote it: named variables z, a linear objective and named constraints."""

import re
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from ..arrays import Array, largest
from ..cones import Cone, Orthant
from .wording import _counted


class _Gauge(NamedTuple):
    """How a row (t, u) gives the slack of the constraint as it was written: |factor| (t^power - |u|^power)."""

    factor: float  # negative for <=
    power: int = 1


@dataclass(frozen=True, eq=False)
class Constraint:
    """constant + coefficients @ z lies in `cone`, or is zero where `cone` is None.

    An equation and a linear inequality have one row. norm(u) <= t has the rows (t, u). A matrix inequality has the
    rows of the packed matrix.
    """

    name: str  # the user's label, or the constraint as written
    cone: Cone | None
    coefficients: Array  # one column for each variable
    constant: Array
    # It was written with facing * coefficients on its left: -1 for <= and <<, and 0 where that is not known.
    facing: float = 0.0
    _written: str = ""  # the convex constraint or objective, as typed text, that this helps to represent
    _defines: str = ""  # the name of the helper that this keeps beyond its piece
    _gauge: _Gauge | None = None  # where the rows are not the written constraint's own two sides

    @classmethod
    def linear(cls, name: str, row: Array, relation: str, bound: float) -> "Constraint":
        """Return the constraint row @ z <= bound, >= bound or = bound."""
        sign = -1.0 if relation == "<=" else 1.0
        cone = None if relation == "=" else Orthant(1)
        return cls(name, cone, sign * row[None, :], np.array([-sign * bound]), sign)

    @property
    def is_linear_inequality(self) -> bool:
        return isinstance(self.cone, Orthant) and self.cone.size == 1

    @property
    def _is_reformulated(self) -> bool:
        """Whether the user wrote one inequality between numbers, for which this is a row or a cone of our choosing."""
        return self._gauge is not None and (bool(self._written) or self._gauge.power == 2)

    @property
    def _side(self) -> float:
        """`facing`. Where that is not known, a row faces as its name does, or so that it has fewer minus signs."""
        if self.facing or not isinstance(self.cone, Orthant):
            return self.facing or 1.0
        signs = np.sign(self.coefficients[self.coefficients != 0])
        if len(signs) > 1 and (named := re.match(r"(?:(-?[\d./]+)|.+?) ([≤≥]) ", self.name)):
            return -1.0 if (named[2] == "≤") != bool(named[1]) else 1.0  # 4 >= x + y is x + y <= 4
        return -1.0 if (signs.sum() or signs[:1].sum()) < 0 else 1.0

    def slack(self, z: Array) -> Array:
        return self.constant + z @ self.coefficients.T

    def violation(self, z: Array) -> float:
        """Return how far z is from satisfying the constraint, relative to the size of its terms."""
        sizes = np.abs(z) + 1e-4 * largest(z)  # a variable near zero inherits rounding errors from the large ones
        slack, terms = self.slack(z), 1 + np.abs(self.constant) + np.abs(self.coefficients) @ sizes
        if self.cone is None or isinstance(self.cone, Orthant):  # row by row
            return largest((np.minimum(slack, 0) if self.cone else slack) / terms)
        return max(0.0, -float(self.cone.eigenvalues(slack).min())) / largest(terms)


class _Helper(NamedTuple):
    """A variable that stands for a convex piece, which it bounds from above, or for a concave one, from below."""

    name: str
    kind: Literal["max", "norm", "squares", "min", "root"]  # the first three are convex
    piece: str  # as typed text, such as abs(x - 1)


@dataclass(frozen=True, eq=False, repr=False)
class Model:
    """Minimise or maximise constant + objective @ z subject to the constraints. Variables are free unless bounded."""

    variables: tuple[str, ...]
    objective: Array
    constraints: tuple[Constraint, ...]
    maximize: bool = False
    constant: float = 0.0
    title: str = ""
    notices: tuple[str, ...] = ()  # what the reader of the file had to assume or relax
    _helpers: tuple[_Helper, ...] = ()  # the last of the variables; each depends only on those before it
    _written_objective: str = ""  # as typed text, where it is not linear

    def __repr__(self) -> str:
        return f"<Model: {self._description}>"

    @property
    def _description(self) -> str:
        names = self._own_variables
        listed = ", ".join(names if len(names) <= 4 else (*names[:2], "…", names[-1]))
        count = len({each._written or each for each in self.constraints if not each._defines})
        sizes = f"{_counted(len(names), 'variable')} ({listed}), with {_counted(count, 'constraint')}"
        return f"{'maximize' if self.maximize else 'minimize'} over {sizes}"

    @property
    def _own_variables(self) -> tuple[str, ...]:
        """The variables that the user wrote."""
        return self.variables[: len(self.variables) - len(self._helpers)]

    @property
    def sign(self) -> float:
        """The objective times this is to be minimised."""
        return -1.0 if self.maximize else 1.0

    @property
    def equations(self) -> list[Constraint]:
        return [constraint for constraint in self.constraints if constraint.cone is None]

    @property
    def inequalities(self) -> list[Constraint]:
        return [constraint for constraint in self.constraints if constraint.cone is not None]

    def stack(self, constraints: list[Constraint]) -> tuple[Array, Array]:
        """Return the coefficients and the constants of several constraints, one below the other."""
        coefficients = [np.zeros((0, len(self.variables)))] + [each.coefficients for each in constraints]
        return np.concatenate(coefficients), np.concatenate([np.zeros(0)] + [each.constant for each in constraints])

    def violation(self, z: Array) -> float:
        """Return the violation of the worst constraint. The linear ones are stacked, so they cost one product."""
        linear = [each for each in self.constraints if isinstance(each.cone, Orthant)]
        curved = [each for each in self.inequalities if not isinstance(each.cone, Orthant)]
        rows, constants = self.stack(linear)
        stacks = Constraint("", Orthant(len(rows)), rows, constants), Constraint("", None, *self.stack(self.equations))
        return max(each.violation(z) for each in (*stacks, *curved))
