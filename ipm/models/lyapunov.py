"""A common Lyapunov function: one energy x'Px that falls under each of the systems dx/dt = A x.

Its rate of change is x'(A'P + PA)x. If there is such a P, no switching between the systems can make x grow. The model
finds the widest margin m with A'P + PA <= -mI, among the P with the trace of the identity. It is feasible whether or
not there is a common function: the sign of the margin gives the answer.
"""

from dataclasses import dataclass
from itertools import cycle, islice

import numpy as np
from scipy.linalg import expm

from ..arrays import Array, dot
from ..problems.model import Model
from . import affine
from .quadratic_forms import ellipse, form


@dataclass(frozen=True, eq=False)
class SwitchedSystem:
    """Linear systems that take turns. The variables z are the upper triangle of P and then the margin."""

    modes: Array  # a stack of the matrices A

    @property
    def order(self) -> int:
        return int(self.modes.shape[-1])

    def model(self) -> Model:
        names = [*affine.entry_names("p", self.order), "margin"]
        z = affine.variables(names)
        P, margin = affine.symmetric(z[:, :-1], self.order), z[:, -1]
        least_fall = affine.times_identity(margin, self.order)
        constraints = [
            affine.equal("scale", affine.trace(P), self.order),
            affine.semidefinite("energy", P),
            *(affine.semidefinite(f"mode {k}", -(A.T @ P + P @ A) - least_fall) for k, A in enumerate(self.modes, 1)),
        ]
        return affine.maximize("Common Lyapunov function", names, margin, constraints)

    def matrix(self, z: Array) -> Array:
        """Return P."""
        return affine.symmetric(z[:-1], self.order)

    def margin(self, z: Array) -> float:
        """Return the margin that this P really has.

        The model's variable stays below it, and meets it at the optimum.
        """
        PA = self.matrix(z) @ self.modes
        return -float(np.linalg.eigvalsh(PA + PA.swapaxes(1, 2)).max())

    def proves_stability(self, z: Array) -> bool:
        return self.margin(z) > 0 and bool(np.linalg.eigvalsh(self.matrix(z))[0] > 0)

    def level_curve(self, z: Array, level: float = 1.0) -> Array:
        """Return points around x'Px = level, in the plane. With a positive margin, every mode crosses it inwards."""
        return ellipse(self.matrix(z), np.zeros(2), -level)

    def trajectory(self, start: Array, dwell: float, switches: int, samples: int = 20) -> Array:
        """Return the states when the modes take turns, each for the time `dwell`, with `samples` states a turn."""
        states = [start]
        for step in islice(cycle(expm(self.modes * dwell / samples)), switches):
            for _ in range(samples):
                states.append(step @ states[-1])
        return np.array(states)

    def pumped_trajectory(self, start: Array, duration: float, samples: int = 300) -> Array:
        """Return the states when each short turn goes to the mode that makes |x| largest, as a child pumps a swing."""
        states, steps = [start], expm(self.modes * duration / samples)
        for _ in range(samples):
            choices = steps @ states[-1]
            states.append(choices[dot(choices, choices).argmax()])
        return np.array(states)

    def rate(self, z: Array, points: Array) -> Array:
        """Return the fastest that any mode changes x'Px, at each of a stack of points."""
        return np.asarray(np.max([2 * form(self.matrix(z) @ A, points) for A in self.modes], axis=0))


def two_springs(stiffness: float = 3.0, damping: float = 1.0) -> SwitchedSystem:
    """Return a damped mass (position, velocity) whose spring is 1 or `stiffness`.

    With either alone it comes to rest.
    """
    return SwitchedSystem(np.array([[[0.0, 1.0], [-spring, -damping]] for spring in (1.0, stiffness)]))
