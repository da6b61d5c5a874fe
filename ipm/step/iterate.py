"""One point of a run, and everything that can be read off it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Array
from ..cones import Cone, Scaling
from ..errors import _require_finite
from ..neighborhoods import DEFAULT_THETA, _all_measures
from ..problems.problem import Point
from .direction import Direction
from .system import Solver, System


@dataclass(frozen=True, eq=False, repr=False)
class Iterate:
    """`state` is the point that the method moves, and mu, the eigenvalues and the measures are its own.

    x, y, s, the gap, the objectives and the residuals speak of the problem that was posed. The two differ only where
    a start adds entries: on the embedding, `state.x` is (x tau, tau).

    A primal method only estimates the other side. Where that estimate is outside the cone, `has_partner` is False, an
    infeasible point stands in for it, and v, the eigenvalues and the measures are NaN: V-space has no point.
    """

    system: System
    state: Point
    theta: float = DEFAULT_THETA  # of the central region in `measures`
    has_partner: bool = True
    _may_end: bool = True  # False in the middle of a centring, which the barrier method always finishes

    @property
    def cone(self) -> Cone:
        return self.system.cone

    @property
    def n(self) -> int:
        return self.cone.rank

    @property
    def _is_enlarged(self) -> bool:
        """Whether the start has added entries, so that the state belongs to another problem than the one posed."""
        return self.cone is not self.system.problem.cone

    @cached_property
    def mu(self) -> float:
        return float(self.state.x @ self.state.s) / self.n

    @cached_property
    def scaling(self) -> Scaling:
        """Raises one of `NUMERICAL_FAILURES` unless the point is finite and inside the cone."""
        scaling = self.cone.scaling(self.state.x, self.state.s)
        _require_finite(self.state.y.sum() + np.log(scaling.v * scaling.v).sum())
        return scaling

    @property
    def v(self) -> Array:
        """The point in V-space, constraint by constraint."""
        return self.scaling.v if self.has_partner else np.full(self.n, np.nan)

    @cached_property
    def eigenvalues(self) -> Array:
        """Of XS, ascending. `v**2` has them in the order of the constraints."""
        return np.sort(self.v**2)

    @cached_property
    def measures(self) -> dict[str, float]:
        return _all_measures(self.eigenvalues, self.theta)

    @cached_property
    def is_feasible(self) -> bool:
        return self.system.is_feasible(self.state)

    @cached_property
    def rounding(self) -> float:
        """The relative error that storing x and s in floating point may leave in the eigenvalues."""
        return float(np.finfo(float).eps * np.linalg.norm(self.state.x) * np.linalg.norm(self.state.s)) / self.mu

    @cached_property
    def estimate(self) -> Point:
        return self.system.estimate(self.state)

    @property
    def x(self) -> Array:
        return self.estimate.x

    @property
    def y(self) -> Array:
        return self.estimate.y

    @property
    def s(self) -> Array:
        return self.estimate.s

    @property
    def variables(self) -> dict[str, float]:
        """The user's own variables at this point."""
        names, values = self.system.problem._own_names, self.system.problem.variables_at(self.x, self.y)
        return dict(zip(names, values[: len(names)].tolist(), strict=True))

    @property
    def tau(self) -> float | None:
        return float(self.state.x[-1]) if self.system.is_embedding else None

    @property
    def kappa(self) -> float | None:
        return float(self.state.s[-1]) if self.system.is_embedding else None

    @cached_property
    def gap(self) -> float:
        return float(self.x @ self.s)

    @property
    def _mu_and_gap(self) -> tuple[float, float]:
        """As a reader is told them: those of a stand-in mean nothing."""
        return (self.mu, self.gap) if self.has_partner else (np.nan, np.nan)

    @cached_property
    def objective(self) -> float:
        """In the user's sense. `primal_objective` and `dual_objective` are those of the standard form."""
        return self.system.problem.objective_at(self.estimate)

    @property
    def primal_objective(self) -> float:
        return float(self.system.problem.c @ self.x)

    @property
    def dual_objective(self) -> float:
        return float(self.system.problem.b @ self.y)

    @cached_property
    def residuals(self) -> tuple[float, float]:
        """|b - Ax|/(1 + |b|) and |c - A'y - s|/(1 + |c|)."""
        problem, norm = self.system.problem, np.linalg.norm
        primal, dual = problem.residuals(self.estimate)
        return float(norm(primal) / (1 + norm(problem.b))), float(norm(dual) / (1 + norm(problem.c)))

    def __repr__(self) -> str:
        return f"<Iterate: mu {self.mu:.3g}, gap {self.gap:.3g}, objective {self.objective:.6g}>"

    def solver(self, weights: Array | None = None) -> Solver:
        """Factorise the Newton equations here. The default weights give the Nesterov-Todd direction."""
        weights = np.ones(self.cone.dimension) if weights is None else weights
        return self.system.solver(self.state, self.scaling, weights)

    def along(self, direction: Direction, t: float | Array) -> Point:
        """Return the state after a step of length t, or a stack of states for an array of lengths."""
        here, t = self.state, t if isinstance(t, float) else np.asarray(t)[..., None]
        return Point(here.x + t * direction.x, here.y + t * direction.y, here.s + t * direction.s)

    def moved(self, direction: Direction, t: float) -> "Iterate":
        return Iterate(self.system, self.along(direction, t), self.theta)
