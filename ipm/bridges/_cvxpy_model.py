"""CVXPY's conic data as a model, and the way back.

CVXPY hands over min c'z + offset with b - A z in a product of cones, the first of which is {0}.
"""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from cvxpy import settings
from cvxpy.constraints import PSD, SOC, Zero

from ..arrays import Array, Indices
from ..cones import Cone, Orthant, SecondOrder, Semidefinite
from ..problems import limits
from ..problems._display import MOST_TERMS, constraint_text
from ..problems.checks import checked_array
from ..problems.model import Constraint, Model, _Gauge
from ._cvxpy_names import Naming


class _Part(NamedTuple):
    """One row, norm or matrix of a constraint of CVXPY's."""

    cone: Cone | None
    places: Indices  # its rows within that constraint; for a matrix, a square of them

    def packed(self, table: Array) -> Array:
        """Return our rows, from the constraint's. CVXPY negates an equation, and takes a matrix's symmetric part."""
        rows = table[self.places]
        if isinstance(self.cone, Semidefinite):
            return self.cone.vectors((rows.T + rows.T.mT)[:, None] / 2).T
        return rows if self.cone else -rows

    def unpacked(self, multiplier: Array) -> Array:
        """Return CVXPY's multiplier for each of `places`, from ours."""
        if isinstance(self.cone, Semidefinite):
            return self.cone.unpack(multiplier)[0]
        return multiplier if self.cone else -multiplier


@dataclass(frozen=True)
class Translation:
    model: Model
    columns: Indices  # CVXPY's number of each of the model's variables
    shapes: Mapping[int, tuple[int, ...]]  # of the multipliers of CVXPY's constraints, by id
    sources: Sequence[tuple[int, _Part]]  # for each of the model's constraints

    def primal(self, z: Array) -> Array:
        return z[np.argsort(self.columns)]

    def duals(self, solved: Model, found: Mapping[Constraint, Array]) -> dict[int, Array | float]:
        """Return the multipliers by id. In `solved`, CVXPY's own cones for squares may have been rescaled."""
        duals = {key: np.zeros(math.prod(shape)) for key, shape in self.shapes.items()}
        for (key, part), constraint in zip(self.sources, solved.constraints, strict=True):
            duals[key][part.places] = part.unpacked(found[constraint])
        return {
            key: float(values[0]) if len(values) == 1 else values.reshape(self.shapes[key], order="F")
            for key, values in duals.items()
        }


def translated(data: Mapping[str, Any], naming: Naming) -> Translation:
    """Return the model. Raises `InputError` for one that is too large, before anything is made dense."""
    program, (height, width) = data[settings.PARAM_PROB], data[settings.A].shape
    limits.require(width, limits.VARIABLES, "variables")
    limits.require(height, 2 * limits.CONE_DIMENSION + limits.ROWS, "rows")  # a matrix comes with both triangles
    columns = naming.columns(program)
    names, order = tuple(columns), np.array(list(columns.values()))
    table = np.column_stack([-checked_array("A", data[settings.A], (height, width))[:, order], data[settings.B]])
    shapes = {each.id: each.args[0].shape if isinstance(each, PSD) else (each.size,) for each in program.constraints}
    tables = np.split(table, np.cumsum(list(map(math.prod, shapes.values())), dtype=int))
    found = [
        ((compiled.id, part), row)
        for compiled, own in zip(program.constraints, tables, strict=False)
        for part, row in _constraints(compiled, own, names, naming)
    ]
    sign = -1.0 if naming.maximize else 1.0
    objective, constant = sign * checked_array("c", data[settings.C], (width,))[order], sign * data[settings.OFFSET]
    constraints = tuple(_numbered([row for _, row in found]))
    model = Model(names, objective + 0.0, constraints, naming.maximize, float(constant) + 0.0)
    return Translation(model, order, shapes, [source for source, _ in found])


def _constraints(
    compiled: Any, table: Array, names: Sequence[str], naming: Naming
) -> Iterator[tuple[_Part, Constraint]]:
    """Yield our constraints for one of CVXPY's, but none for a limit such as x <= inf."""
    label, facing = naming.labels.get(compiled.id), naming.facings.get(compiled.id, 0.0)
    is_added = bool(naming.variables) and compiled.id not in naming.facings
    for index, part in _parts(compiled):
        is_square = is_added and _is_square(part, table)
        if is_square:  # in the order of our own squares, so that the solver may rescale it
            part = part._replace(places=np.r_[part.places[0], np.roll(part.places[1:], -1)])
        rows = part.packed(table) + 0.0
        row = Constraint(
            "", part.cone, rows[:, :-1], rows[:, -1], facing, _gauge=_Gauge(-1 / 4, 2) if is_square else None
        )
        name = f"{label}[{','.join(map(str, index))}]" if label and index else label or _own_name(row, names)
        if not (row.is_linear_inequality and row.constant[0] >= limits.MAGNITUDE):
            checked_array(f"The constant of {name or 'a constraint'}", row.constant, (None,))
            yield part, replace(row, name=name)


def _parts(compiled: Any) -> Iterator[tuple[tuple[int, ...], _Part]]:
    """Yield each part, with its index where there are several. CVXPY stores arrays by columns."""
    cone: Cone | None
    if isinstance(compiled, SOC):
        count, size = compiled.num_cones(), compiled.cone_sizes()[0]
        places, cone = np.arange(count * size).reshape(count, size), SecondOrder(size) if size > 1 else Orthant(1)
    else:
        places = np.arange(compiled.args[0].size).reshape(compiled.args[0].shape, order="F")
        cone = None if isinstance(compiled, Zero) else Orthant(1)
        if isinstance(compiled, PSD) and places.shape[-1] > 1:
            cone = Semidefinite(places.shape[-1])
        else:
            places = places[..., None]
    shape = places.shape[: -2 if isinstance(cone, Semidefinite) else -1]
    for index in np.ndindex(shape):
        yield index if np.prod(shape) > 1 else (), _Part(cone, places[index])


def _is_square(part: _Part, table: Array) -> bool:
    """Return whether the rows are (1 + t, 1 - t, 2u), which is how CVXPY says |u|^2 <= t."""
    if not isinstance(part.cone, SecondOrder):
        return False
    total = table[part.places[:2]].sum(axis=0)
    return bool(total[-1] > 0 and not total[:-1].any() and table[part.places[0], :-1].any())


def _own_name(row: Constraint, names: Sequence[str]) -> str:
    """Return a short row or norm as text, and nothing for the others."""
    is_short = len(row.constant) <= 4 and np.count_nonzero(row.coefficients) <= MOST_TERMS
    return constraint_text(row, names) if is_short and _kind(row) in ("row", "norm") else ""


def _kind(row: Constraint) -> str:
    if isinstance(row.cone, SecondOrder):
        return "square" if row._gauge else "norm"
    return "matrix" if isinstance(row.cone, Semidefinite) else "row"


def _numbered(rows: list[Constraint]) -> Iterator[Constraint]:
    """Yield each row with a name: those without one become row 1, norm 1, square 1 or matrix 1, and so on."""
    counts = Counter[str]()
    for row in rows:
        counts[_kind(row)] += 1
        yield row if row.name else replace(row, name=f"{_kind(row)} {counts[_kind(row)]}")
