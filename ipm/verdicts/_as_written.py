"""The test of an answer on the model as the user wrote it. Nothing here reads the standard form's A, b or c.

With inequalities G z + h in K and equations E z + f = 0, any multipliers l in K and w with G'l + E'w = cost give
every feasible point a cost of at least -l'h - w'f. An answer is optimal if it is feasible and meets that bound.
"""

import numpy as np

from ..arrays import Array, largest
from ..problems._prices import closest_combination
from ..problems.model import Model
from ..problems.problem import Origin, Point, Problem

NOISE = 1e-13  # of its terms: what rounding may leave of a sum that is zero


def error_as_written(problem: Problem, point: Point) -> float:
    """Return the larger of the relative violation and the relative distance to the bound; 0 where there is no model."""
    if problem.origin is None:
        return 0.0
    model, z = problem.origin.model, problem.variables_at(point.x, point.y)
    violation, reach = model.violation(z), np.abs(z)
    if problem.cone.is_polyhedral:  # a curved cone lets mu fall by some twelve decades only, too few for these tests
        violation = max(violation, _linear_violation(model, z))
        reach = np.maximum(reach, max(problem._far_limits.values(), default=0.0))
    doubt = _distance_to_bound(problem.origin, z, point.x if problem.is_dual else point.s, reach)
    return max(violation, doubt / max(1.0, abs(problem.objective_at(point))))


def _linear_violation(model: Model, z: Array) -> float:
    """Return the worst miss, relative to its row's smallest term: in x + 1e9 d <= 1e9, 1 is a great deal for x."""
    linear = [each for each in model.inequalities if each.is_linear_inequality]
    (rows, constants), count = model.stack([*linear, *model.equations]), len(linear)
    misses = constants + rows @ z
    misses[:count] = np.minimum(misses[:count], 0)
    terms = np.abs(rows) * np.maximum(1.0, np.abs(z))
    smallest = terms.min(axis=1, where=terms > 0, initial=largest(terms))
    rounding = np.abs(constants) + terms.sum(axis=1) + 1e-2 * largest(z) * np.abs(rows).sum(axis=1)
    return largest(misses / (smallest + 1e-6 * rounding + 1e-300))


def _distance_to_bound(origin: Origin, z: Array, multipliers: Array, reach: Array) -> float:
    """Return the cost at z less the bound, plus what the error in G'l + E'w = cost is worth at sizes `reach`."""
    model = origin.model
    (G, h), (E, f), cost = model.stack(list(origin.inequalities)), model.stack(model.equations), model.objective
    left_over = model.sign * cost - multipliers @ G
    w = closest_combination(E * (1 + reach), left_over * (1 + reach))
    terms = np.abs(cost) + np.abs(multipliers) @ np.abs(G) + np.abs(w) @ np.abs(E)
    residual = np.maximum(np.abs(left_over - w @ E) - NOISE * largest(terms), 0.0)
    return abs(float(model.sign * cost @ z + multipliers @ h + w @ f)) + largest(residual * reach)
