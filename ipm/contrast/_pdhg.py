"""The primal-dual hybrid gradient method (Chambolle and Pock), for the saddle point of cost'z - y'(G z + h), y >= 0.

A step costs two products with G, and no factorisation. Its points need not be feasible, and spiral in on the optimum.
The restarts are those of Applegate and others, "Practical large-scale linear programming using primal-dual hybrid
gradient", in their simplest form.
"""

from collections.abc import Iterator
from itertools import islice

import numpy as np
from numpy.linalg import norm

from ..arrays import Array
from ..formats._any_problem import AnyProblem
from ._program import Program, program_of

FIRST_RESTART = 200  # steps, so that the spiral can be seen


def pdhg(problem: AnyProblem, tolerance: float = 1e-8, max_steps: int = 100_000) -> Array:
    """Return the points from the origin up to one that is optimal within the tolerance, or for `max_steps` steps."""
    with program_of(problem, tolerance, max_steps) as program:
        return program.variables(list(islice(points(program, tolerance), int(max_steps) + 1)), tolerance, max_steps)


def points(program: Program, tolerance: float) -> Iterator[Array]:
    (G, h), cost = program.with_unit_rows(), program.cost
    z, y = np.zeros(len(cost)), np.zeros(len(h))
    yield z
    length = 0.9 / float(norm(G, 2) if G.size else 1)  # it converges if the two lengths multiply to less than 1/|G|^2
    weight, count = float(norm(cost) / norm(h) if cost.any() and h.any() else 1), FIRST_RESTART
    limits = weight / 100, weight * 100  # or a side that has arrived would send the other off
    while True:
        first_z, first_y, sum_z, sum_y = z, y, 0 * z, 0 * y
        for _ in range(count):
            if error(G, h, cost, z, y) <= tolerance:
                return
            before, z = z, z - length / weight * (cost - y @ G)
            y = np.maximum(0, y - length * weight * (G @ (2 * z - before) + h))
            sum_z, sum_y = sum_z + z, sum_y + y
            yield z
        # The mean of a spiral is near its middle. And the side that has far to go gets the longer steps.
        z, y = min((z, y), (sum_z / count, sum_y / count), key=lambda pair: error(G, h, cost, *pair))
        if norm(z - first_z) > 0 and norm(y - first_y) > 0:
            weight = np.clip(np.sqrt(weight * norm(y - first_y) / norm(z - first_z)), *limits)
        count += count // 4


def error(G: Array, h: Array, cost: Array, z: Array, y: Array) -> float:
    """Return the largest of the relative violation, the relative dual residual and the relative gap."""
    violation = np.max(-(G @ z + h) / (1 + np.abs(h)), initial=0.0)
    residual = np.max(np.abs(cost - y @ G) / (1 + np.abs(cost)), initial=0.0)
    return float(max(violation, residual, abs(cost @ z + h @ y) / max(1.0, abs(float(cost @ z)))))
