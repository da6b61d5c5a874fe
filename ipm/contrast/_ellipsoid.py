"""The ellipsoid method (Shor; Yudin and Nemirovski), with which Khachiyan showed that LPs take polynomial time.

The ellipsoid {z + u @ E: |u| <= 1} always holds an optimum. A violated constraint, or else the objective, cuts it in
half through z. The smallest ellipsoid around the good half has at most exp(-1/(2d + 2)) of its volume.
"""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from math import sqrt

import numpy as np

from ..arrays import Array
from ..errors import Breakdown, _require_finite
from ..formats._any_problem import AnyProblem
from ..problems.problem import Problem
from ._program import Program, program_of
from ._simplex import first_vertex, pivots


def ellipsoid(problem: AnyProblem, tolerance: float = 1e-8, max_steps: int = 100_000) -> Array:
    """Return the centres, up to one that is feasible and optimal within the tolerance, or for `max_steps` steps."""
    with program_of(problem, tolerance, max_steps) as program:
        centers = [z for z, _ in islice(cuts(program, tolerance), int(max_steps) + 1)]
        return program.variables(centers, tolerance, max_steps)


def ellipsoids(problem: Problem, tolerance: float = 1e-8, max_steps: int = 1_000) -> tuple[Array, Array]:
    """Return the same centres, and for each the E of its ellipsoid."""
    with program_of(problem, tolerance, max_steps) as program:
        centers, shapes = zip(*islice(cuts(program, tolerance), int(max_steps) + 1), strict=True)
        return program.variables(list(centers), tolerance, max_steps), np.array(shapes) @ program.lift


def cuts(program: Program, tolerance: float) -> Iterator[tuple[Array, Array]]:
    (G, h), cost, d = program.with_unit_rows(), program.cost, len(program.cost)
    z, E = first_ball(program)
    while True:
        yield z, E
        excess = -(G @ z + h) - tolerance - 1e-13 * np.abs(h)  # the tolerance gives a flat set some volume
        if excess.max(initial=0.0) > 0:
            uphill = E @ -G[excess.argmax()]
        elif np.linalg.norm(uphill := E @ cost) <= tolerance * max(1.0, abs(float(cost @ z))):
            return  # no point of the ellipsoid is better than z by more than that
        u = uphill / np.linalg.norm(uphill)
        _require_finite(u.sum())
        along, across = d / (d + 1), d / sqrt(max(1, d * d - 1))  # how its axes change
        z, E = z - u @ E / (d + 1), across * E + (along - across) * np.outer(u, u @ E)


def first_ball(program: Program) -> tuple[Array, Array]:
    """Return a ball around an optimum, and around a small bounded set as a whole.

    The method must be given one. The theory's is astronomically large, so simplex finds the extreme vertices here.
    """
    G, h, axes = program.G, program.h, np.eye(len(program.cost))
    _, tight = first_vertex(G, h)
    vertices = [z for z, _ in pivots(G, h, program.cost, tight)]
    for way in (*axes, *-axes):
        with suppress(Breakdown):  # the set is unbounded that way
            vertices += [z for z, _ in islice(pivots(G, h, way, tight), 300)]
    low, high = np.min(vertices, axis=0), np.max(vertices, axis=0)
    return (low + high) / 2, (0.55 * float(np.linalg.norm(high - low)) or 1.0) * axes
