"""One comparison of two typed expressions, as a constraint in a cone."""

from dataclasses import dataclass

import numpy as np
from lark import Token

from ...arrays import Array
from ...cones import Cone, Orthant, SecondOrder, Semidefinite
from ...problems import limits
from ...problems.model import Constraint
from .expressions import CONSTANT, NORM_HINT, Expression, checked, total
from .tokens import mistake

_ROUNDING = 1e-13  # relative; 0.1 + 0.2 may face 0.3 across the diagonal


@dataclass(frozen=True)
class Draft:
    """A constraint whose width is not known yet, because more variables may follow."""

    cone: Cone | None
    columns: dict[int, Array | float]  # by variable, and CONSTANT
    facing: float = 0.0

    @property
    def height(self) -> int:
        return self.cone.dimension if self.cone else 1

    def finished(self, name: str, count: int) -> Constraint:
        """Return the constraint over all `count` variables."""
        table = np.zeros((self.height, count + 1))
        for variable, column in self.columns.items():
            table[:, variable] += column
        return Constraint(name, self.cone, table[:, :CONSTANT].copy(), table[:, CONSTANT].copy(), self.facing)


def compare(left: Expression, symbol: str, right: Expression, place: Token) -> Draft:
    """Return the constraint that `left symbol right` states, or raise InputError if it is not a conic one."""
    if symbol in "<>≻≺":
        hint = f"Write {'>= or >>' if symbol in '>≻' else '<= or <<'} instead: an optimum usually lies on the boundary."
        raise mistake(place, "A strict inequality is not allowed.", hint)
    if symbol == "≠":
        raise mistake(place, "'Not equal' does not describe a convex set.", "Solve twice, with <= and with >=.")
    sign = -1.0 if symbol in "≤⪯" else 1.0
    slack = checked(total([(sign, left, place), (-sign, right, place)]), place)
    if slack.order and symbol not in "⪰⪯":
        hint = "Write >> or << for the semidefinite order, or give each entry its own constraint."
        raise mistake(place, f"Matrices cannot be compared with {place}.", hint)
    if symbol in "⪰⪯":
        return _semidefinite(slack, place)
    if slack.norms:
        return _second_order(slack, symbol, place)
    is_mirrored = set(left.terms) <= {CONSTANT} and bool(set(right.terms) - {CONSTANT})  # 4 >= x + y means x + y <= 4
    return Draft(None if symbol == "=" else Orthant(1), slack.terms, -sign if is_mirrored else sign)


def _second_order(slack: Expression, symbol: str, place: Token) -> Draft:
    """Return the cone constraint for slack = t - weight * norm(u) >= 0, which has the rows (t / weight, u)."""
    if len(slack.norms) > 1:
        raise mistake(place, "A constraint can hold only one norm.", "Bound each norm by a new variable of its own.")
    weight, entries = slack.norms[0]
    if symbol == "=" or weight >= 0:
        raise mistake(place, "A norm can only be bounded from above; this set is not convex.", NORM_HINT)
    rows = [checked(Expression(slack.terms).scaled(1.0, -weight), place), *entries]
    variables = {variable for row in rows for variable in row.terms}
    limits.require(len(rows) * len(variables), limits.MATRIX_ENTRIES, "matrix entries", place.line)
    columns = {variable: np.zeros(len(rows)) for variable in variables}
    for k, row in enumerate(rows):
        for variable, value in row.terms.items():
            columns[variable][k] = value
    return Draft(SecondOrder(len(rows)), dict(columns))


def _semidefinite(slack: Expression, place: Token) -> Draft:
    if not slack.order:
        hint = "Compare numbers with <= or >=, and write out a matrix, as in [[1, x], [x, 1]] >> 0."
        raise mistake(place, f"{place} compares matrices, but there is none here.", hint)
    cone = Semidefinite(slack.order, hermitian=any(map(np.iscomplexobj, slack.terms.values())))
    for matrix in slack.terms.values():
        unequal = np.argwhere(np.abs(matrix - matrix.conj().T) > _ROUNDING * np.abs(matrix))
        if len(unequal):
            i, j = unequal[0] + 1
            raise mistake(place, *_unsymmetric(i, j, cone.hermitian))
    return Draft(cone, {variable: cone.pack([matrix]) for variable, matrix in slack.terms.items()})


def _unsymmetric(i: int, j: int, hermitian: bool) -> tuple[str, str]:
    if hermitian:
        message = f"The matrix is not Hermitian: entry ({j}, {i}) is not the conjugate of entry ({i}, {j})."
        return message, 'Within a matrix i is the imaginary unit; write a variable of that name as "i".'
    message = f"The matrix is not symmetric: entry ({i}, {j}) differs from entry ({j}, {i})."
    return message, "Write the same in both places. A complex entry is written as x + i*y, facing x - i*y."
