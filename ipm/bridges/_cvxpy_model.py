"""CVXPY's conic data as a model, and the way back.

CVXPY hands over min c'z + offset with b - A z in a product of cones, the first of which is {0}.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from cvxpy import settings
from cvxpy.constraints import SOC, SvecPSD, Zero

from ..arrays import Array, Indices
from ..cones import Cone, Orthant, SecondOrder, Semidefinite
from ..problems import limits
from ..problems._display import MOST_TERMS, constraint_text
from ..problems._linprog import bounds_on
from ..problems.checks import checked_array
from ..problems.model import Constraint, Model
from ._cvxpy_names import Naming


@dataclass(frozen=True)
class Translation:
    model: Model
    columns: Indices  # CVXPY's number of each of the model's variables
    rows: Mapping[int, Sequence[Constraint | None]]  # by the id of CVXPY's constraint; None for one with no limit

    def primal(self, z: Array) -> Array:
        return z[np.argsort(self.columns)]

    def duals(self, found: Mapping[Constraint, Array]) -> dict[int, Array | float]:
        """Return the multipliers by id. CVXPY adds an equation's to the cost, where we subtract it."""

        def part(row: Constraint | None) -> Array:
            return np.zeros(1) if row is None else found[row] if row.cone else -found[row]

        stacked = {key: np.concatenate([part(row) for row in rows]) for key, rows in self.rows.items()}
        return {key: float(values[0]) if len(values) == 1 else values for key, values in stacked.items()}


def translated(data: Mapping[str, Any], naming: Naming) -> Translation:
    """Return the model. Raises `InputError` for one that is too large, before anything is made dense."""
    program, (height, width) = data[settings.PARAM_PROB], data[settings.A].shape
    limits.require(width, limits.VARIABLES, "variables")
    limits.require(height, limits.CONE_DIMENSION + limits.ROWS, "rows")
    columns = naming.columns(program)
    names, order = tuple(columns), np.array(list(columns.values()))
    matrix = -checked_array("A", data[settings.A], (height, width))[:, order]
    rows = dict(_rows(program.constraints, matrix, data[settings.B], names, naming))
    sides = ((settings.LOWER_BOUNDS, -np.inf), (settings.UPPER_BOUNDS, np.inf))
    low, high = (np.full(width, none) if data[key] is None else data[key][order] for key, none in sides)
    bounds = bounds_on(names, np.column_stack([low, high]), height)
    sign = -1.0 if naming.maximize else 1.0
    objective, constant = sign * checked_array("c", data[settings.C], (width,))[order], sign * data[settings.OFFSET]
    kept = _numbered([row for each in rows.values() for row in each if row])
    model = Model(names, objective + 0.0, (*kept.values(), *bounds), naming.maximize, float(constant) + 0.0)
    return Translation(model, order, {key: [row and kept[row] for row in each] for key, each in rows.items()})


def _rows(
    constraints: Sequence[Any], matrix: Array, constants: Array, names: Sequence[str], naming: Naming
) -> Iterator[tuple[int, list[Constraint | None]]]:
    """Yield the id of each of CVXPY's constraints, with ours: one for each row, norm or matrix."""
    first = 0
    for compiled in constraints:
        label, facing, found = naming.labels.get(compiled.id), naming.facings.get(compiled.id, 0.0), []
        for k, cone in enumerate(_cones(compiled)):
            at = slice(first, first := first + (cone.dimension if cone else 1))
            turn = 1.0 if cone else -1.0  # CVXPY has negated an equation's left less right
            row = Constraint("", cone, turn * matrix[at] + 0.0, turn * constants[at] + 0.0, facing)
            name = _entry_name(label, k, compiled) if label else _own_name(row, names)
            found.append(_checked(replace(row, name=name)))
        yield compiled.id, found


def _cones(compiled: Any) -> Iterator[Cone | None]:
    if isinstance(compiled, SOC):
        yield from (SecondOrder(size) if size > 1 else Orthant(1) for size in compiled.cone_sizes())
    elif isinstance(compiled, SvecPSD):
        yield from (Semidefinite(order) if order > 1 else Orthant(1) for order in compiled.cone_sizes())
    else:
        yield from [None if isinstance(compiled, Zero) else Orthant(1)] * compiled.size


def _checked(row: Constraint) -> Constraint | None:
    """Return the row, or None for a limit such as x <= inf."""
    if row.is_linear_inequality and row.constant[0] >= limits.MAGNITUDE:
        return None
    checked_array(f"The constant of {row.name or 'a constraint'}", row.constant, (None,))
    return row


def _entry_name(label: str, k: int, compiled: Any) -> str:
    shape = (compiled.num_cones(),) if isinstance(compiled, SOC | SvecPSD) else compiled.shape
    if np.prod(shape) == 1:
        return label
    return f"{label}[{','.join(map(str, np.unravel_index(k, shape, order='F')))}]"


def _own_name(row: Constraint, names: Sequence[str]) -> str:
    """Return a short row or norm as text, and nothing for the others."""
    is_short = len(row.constant) <= 4 and np.count_nonzero(row.coefficients) <= MOST_TERMS
    return constraint_text(row, names) if is_short and not isinstance(row.cone, Semidefinite) else ""


def _numbered(rows: list[Constraint]) -> dict[Constraint, Constraint]:
    """Return each row with a name: those without one become row 1, norm 1 or matrix 1, and so on."""
    counts = dict.fromkeys(("row", "norm", "matrix"), 0)

    def named(row: Constraint) -> Constraint:
        kind = "matrix" if isinstance(row.cone, Semidefinite) else "norm" if len(row.constant) > 1 else "row"
        counts[kind] += 1
        return row if row.name else replace(row, name=f"{kind} {counts[kind]}")

    return {row: named(row) for row in rows}
