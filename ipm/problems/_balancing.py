"""A second try for a reformulated square or root whose numbers are far from 1.

|u|^2 <= t is the cone (s + t/s, 2u, s - t/s) for every s > 0. The reader takes s = 1. Where t is a million, the first
and the last row then agree in six digits, which the run has lost. With s near sqrt(t), it loses none.
"""

from dataclasses import replace

import numpy as np

from ..arrays import Array
from ..cones import SecondOrder
from .model import Constraint
from .problem import Point, Problem
from .standard_form import standard_form


def rebalanced(problem: Problem, point: Point) -> Problem | None:
    """Return the same problem with each such cone balanced for this point, or None if all are so already."""
    if problem.origin is None:
        return None
    model, z = problem.origin.model, problem.variables_at(point.x, point.y)
    constraints = tuple(_balanced(each, z) if _is_rotated(each) else each for each in model.constraints)
    if constraints == model.constraints:
        return None
    return standard_form(replace(model, constraints=constraints), problem.is_dual)


def _is_rotated(constraint: Constraint) -> bool:
    is_ours = bool(constraint._written or constraint._is_reformulated) and isinstance(constraint.cone, SecondOrder)
    rows, constant = constraint.coefficients, constraint.constant
    return is_ours and not (rows[0] + rows[-1]).any() and constant[0] + constant[-1] > 0


def _balanced(constraint: Constraint, z: Array) -> Constraint:
    table = np.column_stack([constraint.coefficients, constraint.constant])
    s, t_over_s = (table[0] + table[-1]) / 2, (table[0] - table[-1]) / 2
    ratio = abs(t_over_s @ np.r_[z, 1.0]) / s[-1]
    if not 100 < ratio < 1e40:
        return constraint
    factor = 10.0 ** np.round(np.log10(ratio) / 2)
    table[0], table[-1] = s * factor + t_over_s / factor, s * factor - t_over_s / factor
    return replace(constraint, coefficients=table[:, :-1].copy(), constant=table[:, -1].copy())
