"""How far a point is from the central path, measured on the eigenvalues lambda of XS.

Every function takes one list of eigenvalues or a stack of them.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from .arrays import Array, dot

SYMBOLS = {"frobenius": "N_F", "infinity": "N_∞", "minus_infinity": "N_−∞", "central_region": "N"}
NESTED = ("frobenius", "infinity", "minus_infinity")  # at the same beta, each lies inside the next
DEFAULT_THETA = 0.5

_NORMS: dict[str, Callable[[Array], Array]] = {  # of the deviations r
    "frobenius": lambda r: np.sqrt(dot(r, r)),
    "infinity": lambda r: np.abs(r).max(axis=-1),
    "minus_infinity": lambda r: (0.0 - r).max(axis=-1, initial=0.0),
}


def deviations(eigenvalues: Array) -> Array:
    """Return r = lambda/mu - 1, which is zero exactly on the central path."""
    return np.asarray(eigenvalues * (eigenvalues.shape[-1] / eigenvalues.sum(axis=-1, keepdims=True)) - 1)


def measure(name: str, eigenvalues: Array, theta: float = DEFAULT_THETA) -> Array:
    """Return the least beta whose neighborhood holds the point."""
    if name == "central_region":
        v = np.sqrt(eigenvalues / eigenvalues.max(axis=-1, keepdims=True))  # scaled, lest a tiny mu underflow
        p = project_onto_central_region(v, theta)
        return np.asarray(np.sqrt(v.shape[-1] * dot(p - v, p - v) / dot(p, p)) / theta)
    return np.asarray(_NORMS[name](deviations(eigenvalues)))


def _all_measures(eigenvalues: Array, theta: float) -> dict[str, float]:
    """Return every measure of one point."""
    r = deviations(eigenvalues)
    found = {name: float(norm(r)) for name, norm in _NORMS.items()}
    return found | {"central_region": float(measure("central_region", eigenvalues, theta))}


def project_onto_central_region(v: Array, theta: float) -> Array:
    """Return the nearest point of the cone {v: min v >= theta |v|/sqrt n} (Sturm, section 7.2).

    Raise the small entries to a common floor f, then shrink. If the k smallest are raised, the edge of the cone is at
    n f^2 = theta^2 (k f^2 + the other entries squared). The right k gives the largest of these floors.
    """
    n = v.shape[-1]
    others = np.sort(v * v)[..., ::-1].cumsum(axis=-1)[..., ::-1]
    floor = theta * np.sqrt(others / (n - theta**2 * np.arange(n))).max(axis=-1, keepdims=True)
    w = np.maximum(v, floor)
    return np.asarray(w * (dot(w, v) / dot(w, w))[..., None])


def proximity(eigenvalues: Array, target: float) -> float:
    """Return delta = |u - 1/u|/2 with u = v/sqrt(target) (de Klerk, Peng, Roos and Terlaky)."""
    u = np.sqrt(eigenvalues / target)
    return float(np.linalg.norm(u - 1 / u)) / 2


def barrier(eigenvalues: Array, target: float) -> float:
    """Return Phi = sum(u^2 - 1 - log u^2), the primal-dual barrier; zero only at the centre for that target."""
    return float(np.sum(eigenvalues / target - 1 - np.log(eigenvalues / target)))


@dataclass(frozen=True)
class Neighborhood:
    """The points whose measure is at most beta."""

    name: str
    beta: float
    theta: float = DEFAULT_THETA

    def measure(self, eigenvalues: Array) -> Array:
        return measure(self.name, eigenvalues, self.theta)

    def contains(self, eigenvalues: Array) -> bool:
        return bool(self.measure(eigenvalues) <= self.beta * (1 + 1e-6))  # a point on the edge is inside

    def __str__(self) -> str:
        theta = f"{self.theta:.3g}, " if self.name == "central_region" else ""
        return f"{SYMBOLS[self.name]}({theta}{self.beta:.3g})"
