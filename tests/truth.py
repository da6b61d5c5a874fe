"""What a picture should show, worked out from a trace's vectors and the definitions. It uses nothing of `ipm.app`."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.optimize import brentq

import ipm
from ipm.cones import Orthant, SecondOrder

SYMBOLS = {"frobenius": "N_F", "infinity": "N_∞", "minus_infinity": "N_−∞", "central_region": "N(θ, β)"}
NESTED = ("frobenius", "infinity", "minus_infinity")


def eigenvalues(cone, x, s=None):
    """Of XS, or of X alone: constraint by constraint, and ascending within one."""
    found = []
    for block, X, S in zip(cone.blocks, cone.unpack(x), cone.unpack(cone.identity if s is None else s), strict=True):
        if isinstance(block, Orthant):
            found += list(X * S)
        elif isinstance(block, SecondOrder):  # from their sum and their product
            product = (X[0] ** 2 - X[1:] @ X[1:]) * (S[0] ** 2 - S[1:] @ S[1:]) / 4
            found += list(X @ S / 2 + np.array([-1, 1]) * np.sqrt(max(0, (X @ S / 2) ** 2 - product)))
        else:
            found += sorted(np.linalg.eigvals(X @ S).real)
    return np.array(found)


def measure(name, values, theta=0.5):
    r = values / np.mean(values) - 1
    if name != "central_region":
        return {"frobenius": np.linalg.norm(r), "infinity": np.abs(r).max(), "minus_infinity": -r.min()}[name]
    v = np.sqrt(values)
    p = projection(v, theta)
    return np.sqrt(len(v)) * np.linalg.norm(p - v) / (theta * np.linalg.norm(p))


def projection(v, theta):
    """On the central region."""

    def room(floor):
        return floor - theta * np.linalg.norm(np.maximum(v, floor)) / np.sqrt(len(v))

    w = v if room(v.min()) >= 0 else np.maximum(v, brentq(room, v.min(), v.max(), xtol=1e-15))
    return w * (w @ v) / (w @ w)


def centre(problem, mu):
    point = ipm.central_point(problem, mu)
    return problem.variables_at(point.x, point.y)


def linear_rows(problem):
    return problem.origin.model.stack(problem.origin.model.inequalities)


def _room(cone, slack):
    return slack[0] - np.linalg.norm(slack[1:]) if isinstance(cone, SecondOrder) else eigenvalues(cone, slack).min()


def slacks(problem, z):
    """Of each inequality as the user wrote it, by name: t - |u| for a norm, or else the least eigenvalue."""
    inequalities = problem.origin.model.inequalities
    return {each.name: _room(each.cone, each.constant + each.coefficients @ z) for each in inequalities}


def least_slack(problem, z):
    return min(slacks(problem, z).values())


@dataclass(frozen=True)
class Moment:
    """A point of a run: where the playhead is then, and how far along its step."""

    point: ipm.Iterate
    time: float = 0.0
    t: float = 0.0

    @cached_property
    def values(self):
        return eigenvalues(self.point.cone, self.point.state.x, self.point.state.s)

    @property
    def mu(self):
        return self.values.mean()

    @property
    def ratios(self):
        return self.values / self.mu

    @property
    def gap(self):
        return self.point.x @ self.point.s

    @property
    def z(self):
        return self.point.system.problem.variables_at(self.point.x, self.point.y)

    @property
    def residuals(self):
        problem, point, norm = self.point.system.problem, self.point, np.linalg.norm
        primal, dual = problem.b - problem.A @ point.x, problem.c - problem.A.T @ point.y - point.s
        return np.array([norm(primal) / (1 + norm(problem.b)), norm(dual) / (1 + norm(problem.c))])

    def measure(self, name):
        return measure(name, self.values, self.point.theta)


def iterates(trace):
    return [Moment(point, k) for k, point in enumerate(trace.iterates)]


def moved(point, *moves):
    """After each (length, direction)."""
    parts = (getattr(point.state, part) + sum(t * getattr(way, part) for t, way in moves) for part in "xys")
    return ipm.Iterate(point.system, ipm.Point(*parts), point.theta)


def moments(trace, samples):
    """So many a step, with mu falling by the same factor between them. A first move takes the first quarter."""
    found = [Moment(trace.iterates[0])]
    for k, step in enumerate(trace.steps):
        early = max(1, samples // 4) if step.first_move else 0
        fall = min(step.end.mu / step.start.mu, 0.999)  # where mu stays, this spaces them evenly in t
        for j in range(1, samples + 1):
            t = step.length * (1 - fall ** (max(0, j - early) / (samples - early))) / (1 - fall)
            first = [(min(1, j / early), step.first_move)] if early else []
            point = step.end if j == samples else moved(step.start, (t, step.direction), *first)
            found.append(Moment(point, k + j / samples, t))
    return found


def newton_step(trace, k, sigma, t=1.0, direction="nt"):
    """From iterate k of a run that works on the problem itself."""
    point = trace.iterates[k]
    return Moment(moved(point, (t, ipm.search_direction(trace.problem, point.state, sigma * point.mu, direction))))


def boundary(point, direction):
    """The t at which x or s reaches the boundary of the cone, by bisection."""

    def room(t):
        state = moved(point, (t, direction)).state
        return min(eigenvalues(point.cone, state.x).min(), eigenvalues(point.cone, state.s).min())

    return brentq(room, 0, 1e9, xtol=1e-13, maxiter=500) if room(1e9) < 0 else np.inf


def targets(trace):
    """The mu that each step aims at."""
    return [step.sigma * step.start.mu for step in trace.steps]


def estimate(problem, x, nu):
    """The s = c - A'y of an LP for which |x s - nu| is least."""
    return problem.c - np.linalg.lstsq((problem.A * x).T, x * problem.c - nu)[0] @ problem.A


def potential(values):
    n = np.shape(values)[-1]
    return (n + np.sqrt(n)) * np.log(np.sum(values, axis=-1)) - np.log(values).sum(axis=-1)
