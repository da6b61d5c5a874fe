"""One comparison of two typed expressions, as a constraint in a cone."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from lark import Token

from ...arrays import Array
from ...cones import Cone, Orthant, SecondOrder, Semidefinite
from ...problems import limits
from ...problems.model import Constraint, _Gauge
from ...problems.wording import SYMBOLS, bound_name, number_text, sum_text
from ._algebra.sums import CONSTANT, Expression, checked, real, total
from .expressions import NORM_HINT
from .tokens import mistake

_ROUNDING = 1e-13  # relative; 0.1 + 0.2 may face 0.3 across the diagonal


@dataclass(frozen=True)
class Draft:
    """A constraint whose width is not known yet, because more variables may follow."""

    cone: Cone | None
    columns: dict[int, Array | float]  # by variable, and CONSTANT
    facing: float = 0.0
    _written: str = ""  # as in Constraint
    _defines: str = ""
    _gauge: _Gauge | None = None

    @property
    def height(self) -> int:
        return self.cone.dimension if self.cone else 1

    def finished(self, name: str, count: int) -> Constraint:
        """Return the constraint over all `count` variables."""
        table = np.zeros((self.height, count + 1))
        for variable, column in self.columns.items():
            table[:, variable] += column
        coefficients, constant = table[:, :CONSTANT].copy(), table[:, CONSTANT].copy()
        origin = self._written, self._defines, self._gauge
        return Constraint(name, self.cone, coefficients, constant, self.facing, *origin)


def _row_name(draft: Draft, names: Sequence[str]) -> str:
    """Return a linear constraint as text. It faces the way it was written, or the way that has fewer minus signs."""
    terms = {key: float(value) for key, value in sorted(draft.columns.items()) if key != CONSTANT and value}
    signs = np.sign(list(terms.values()))
    side = draft.facing or (-1.0 if (signs.sum() or signs[:1].sum()) < 0 else 1.0)
    relation, bound = "=" if draft.cone is None else "<=" if side < 0 else ">=", -side * draft.columns.get(CONSTANT, 0)
    if list(terms.values()) == [side]:
        return bound_name(names[min(terms)], relation, float(bound))
    left = sum_text((side * value, names[key]) for key, value in terms.items())
    return f"{left} {SYMBOLS[relation]} {number_text(float(bound))}"


def _check_relation(symbol: str, place: Token) -> None:
    if symbol in "<>≻≺":
        hint = f"Write {'>= or >>' if symbol in '>≻' else '<= or <<'} instead: an optimum usually lies on the boundary."
        raise mistake(place, "A strict inequality is not allowed.", hint)
    if symbol == "≠":
        raise mistake(place, "'Not equal' does not describe a convex set.", "Solve twice, with <= and with >=.")


def _is_conic(left: Expression, right: Expression) -> bool:
    """Return whether a comparison is one cone as it stands: it is linear, but for one norm of linear entries."""
    norms = left.norms + right.norms
    are_linear = all(entry._is_affine for _, entries in norms for entry in entries)
    return len(norms) <= 1 and are_linear and not left._others and not right._others


def compare(left: Expression, symbol: str, right: Expression, place: Token) -> Draft:
    """Return the constraint that `left symbol right` states, or raise InputError if it is not a conic one."""
    _check_relation(symbol, place)
    if not (_is_conic(left, right) or left.order or right.order or symbol in "⪰⪯"):
        raise mistake(place, "This is more than one norm, so it is not one cone.", NORM_HINT)
    sign = -1.0 if symbol in "≤⪯" else 1.0
    slack = checked(total([(sign, left, place), (-sign, right, place)]), place)
    if slack.order and symbol not in "⪰⪯":
        hint = "Write >> or << for the semidefinite order, or give each entry its own constraint."
        raise mistake(place, f"Matrices cannot be compared with {place}.", hint)
    if symbol in "⪰⪯":
        return replace(_semidefinite(slack, place), facing=_facing(left, symbol, right))
    if real(slack, place).norms:
        return _second_order(slack, symbol, place)
    return Draft(None if symbol == "=" else Orthant(1), slack.terms, _facing(left, symbol, right))


def _facing(left: Expression, symbol: str, right: Expression) -> float:
    """Return -1 for <= and <<, and else 1. A constant belongs on the right, so 4 >= x + y counts as x + y <= 4."""
    is_left_constant, is_right_constant = (set(side.terms) <= {CONSTANT} and side._is_affine for side in (left, right))
    sign = -1.0 if symbol in "≤⪯" else 1.0
    return -sign if is_left_constant and not is_right_constant else sign


def _second_order(slack: Expression, symbol: str, place: Token) -> Draft:
    """Return the cone constraint for slack = t - weight * norm(u) >= 0, which has the rows (t / weight, u)."""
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
    return Draft(SecondOrder(len(rows)), dict(columns), _gauge=None if weight == -1 else _Gauge(weight))


def _semidefinite(slack: Expression, place: Token) -> Draft:
    if not slack.order:
        hint = "Compare numbers with <= or >=. Write out a matrix, as in [[1, x], [x, 1]] >> 0, or declare X ∈ S^2."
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
