"""The dual of a model in the user's own terms, with one multiplier for each constraint.

A linear constraint's multiplier is its shadow price: the rate at which the optimum changes with the right-hand side.
A cone's multiplier lies in that cone. A plain bound such as x >= 0 gets none, and makes its row an inequality instead.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import Array
from ..cones import Orthant, Semidefinite
from .model import Constraint, Model

MATRIX_LETTERS, VECTOR_LETTERS = "YZWUV", "uvwpq"


@dataclass(frozen=True, eq=False)
class Dual:
    primal: Model
    inequalities: Sequence[Constraint]  # of the primal, in the order of their entries in x and s
    equations: Sequence[Constraint]

    @cached_property
    def _bounds(self) -> dict[int, Constraint]:
        """For each variable that has one, the first constraint that only gives it a sign."""
        signs = [each for each in self.inequalities if is_sign_bound(each)]
        return {int(np.flatnonzero(each.coefficients)[0]): each for each in reversed(signs)}

    @cached_property
    def priced(self) -> list[Constraint]:
        """The constraints that have a multiplier, in the user's order."""
        place, bounds = {each: k for k, each in enumerate(self.primal.constraints)}, set(self._bounds.values())
        others = [each for each in (*self.inequalities, *self.equations) if each not in bounds]
        return sorted(others, key=lambda each: place.get(each, len(place)))

    @cached_property
    def symbols(self) -> dict[Constraint, str]:
        """The letter of each multiplier: y_1 for a number, Y for a matrix, u for a vector. _ begins a subscript."""
        linear = [each for each in self.priced if _is_linear(each)]
        matrices = [each for each in self.priced if isinstance(each.cone, Semidefinite)]
        norms = [each for each in self.priced if not _is_linear(each) and not isinstance(each.cone, Semidefinite)]
        found = {each: f"y_{k + 1}" for k, each in enumerate(linear)}
        for letters, group in ((MATRIX_LETTERS, matrices), (VECTOR_LETTERS, norms)):
            found |= {each: letters[k % len(letters)].ljust(1 + k // len(letters), "′") for k, each in enumerate(group)}
        return found

    @cached_property
    def _scales(self) -> Array:
        """For each of the dual's variables, the entry of the dual slack s that one unit of it stands for."""
        return np.concatenate([np.zeros(0), *(_scale(each, self.primal.sign) for each in self.priced)])

    @cached_property
    def _columns(self) -> dict[Constraint, slice]:
        ends = np.cumsum([len(each.constant) for each in self.priced]).tolist()
        return {each: slice(end - len(each.constant), end) for each, end in zip(self.priced, ends, strict=True)}

    @cached_property
    def _rows(self) -> list[Constraint]:
        """For each variable of the primal, the row that balances its cost."""
        primal, rows = self.primal, []
        matrix = primal.sign * primal.stack(self.priced)[0].T * self._scales
        for j, (name, row, cost) in enumerate(zip(primal.variables, matrix, primal.objective, strict=True)):
            if bound := self._bounds.get(j):  # its slack is the reduced cost
                factor = -primal.sign / bound.coefficients[0, j]
                rows.append(
                    Constraint(name, Orthant(1), factor * row[None], np.array([-factor * cost]), np.sign(factor))
                )
            else:
                rows.append(Constraint(name, None, row[None], np.array([-cost]), 1.0))
        return rows

    @cached_property
    def partners(self) -> dict[Constraint, Constraint]:
        """For each inequality of the primal, that of the dual whose slack is complementary to its own."""
        units = np.diag(self._scales)
        found = {bound: self._rows[j] for j, bound in self._bounds.items()}
        for each in (each for each in self.priced if each.cone):
            found[each] = replace(
                each, name="", coefficients=units[self._columns[each]], constant=0 * each.constant, facing=0.0
            )
        return found

    @cached_property
    def model(self) -> Model:
        primal = self.primal
        variables = tuple(name for each in self.priced for name in _entry_names(each, self.symbols[each]))
        objective = -primal.sign * primal.stack(self.priced)[1] * self._scales + 0.0
        cones = [self.partners[each] for each in self.priced if each.cone]
        return Model(variables, objective, (*self._rows, *cones), not primal.maximize, primal.constant)

    @cached_property
    def owners(self) -> list[Constraint]:
        """For each of the dual's variables, the constraint whose multiplier it is, or is an entry of."""
        return [each for each in self.priced for _ in each.constant]

    def multipliers(self, s: Array) -> Array:
        """Return the dual's variables, given the dual slack of all the inequalities, or a stack of such slacks."""
        primal = self.primal
        unbalanced = primal.sign * primal.objective - s @ primal.stack(list(self.inequalities))[0]
        entries = np.concatenate([s, unbalanced @ self._equations_inverse], axis=-1)
        return np.asarray(entries[..., self._entries] / self._scales + 0.0)

    @cached_property
    def _equations_inverse(self) -> Array:
        rows = self.primal.stack(list(self.equations))[0]
        sizes = np.maximum(np.abs(rows).max(axis=1, initial=0.0), 1e-300)  # so that a small row is not taken for none
        return np.asarray(np.linalg.pinv(rows / sizes[:, None]) / sizes)

    @cached_property
    def _entries(self) -> list[int]:
        """Where each of the dual's variables stands among the rows of the inequalities and the equations."""
        constraints = [*self.inequalities, *self.equations]
        ends = dict(zip(constraints, np.cumsum([len(each.constant) for each in constraints]).tolist(), strict=True))
        return [k for each in self.priced for k in range(ends[each] - len(each.constant), ends[each])]


def is_sign_bound(constraint: Constraint) -> bool:
    """Return whether the constraint is x >= 0 or x <= 0."""
    return (
        constraint.is_linear_inequality
        and np.count_nonzero(constraint.coefficients) == 1
        and not constraint.constant[0]
    )


def _is_linear(constraint: Constraint) -> bool:
    return constraint.cone is None or isinstance(constraint.cone, Orthant)


def _scale(constraint: Constraint, sign: float) -> Array:
    if _is_linear(constraint):
        return np.full(len(constraint.constant), sign * constraint._side)
    if isinstance(constraint.cone, Semidefinite):  # packing multiplies the entries off the diagonal
        return np.where(constraint.cone.identity == 1, 1.0, np.sqrt(2))
    return np.ones(len(constraint.constant))


def _entry_names(constraint: Constraint, symbol: str) -> list[str]:
    cone, count = constraint.cone, len(constraint.constant)
    if not isinstance(cone, Semidefinite):
        return [symbol] if count == 1 else [f"{symbol}{',' if '_' in symbol else '_'}{k}" for k in range(count)]
    names = [f"{symbol}_{i}{',' if cone.order > 9 else ''}{j}" for i, j in cone.pairs.T + 1]
    real_parts = cone.order * (cone.order + 1) // 2
    return [*names[:real_parts], *(f"im {name}" for name in names[real_parts:])]
