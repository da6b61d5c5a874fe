"""Primal-dual interior-point methods for a linear program. Copy this file: it needs only NumPy.

    (P)  min c'x  with  Ax = b,       x >= 0
    (D)  max b'y  with  A'y + s = c,  s >= 0

The central path is made of the feasible points with x_i s_i = mu for every i. A method starts from
x, s > 0 and yields each new (x, y, s) for ever. Stop it when the gap x's = n mu is small enough.
"""

from collections.abc import Iterator

import numpy as np

Array = np.ndarray
Point = tuple[Array, Array, Array]


def newton(A: Array, b: Array, c: Array, x: Array, y: Array, s: Array, r: Array) -> Point:
    """Solve the Newton system. With r = sigma mu - xs it aims at the centre for sigma mu.

        A dx = b - Ax        A'dy + ds = c - A'y - s        s dx + x ds = r

    Eliminating ds and dx leaves the normal equations, whose matrix is A D^2 A' with D^2 = diag(x/s).
    """
    r_p, r_d, d2 = b - A @ x, c - A.T @ y - s, x / s
    dy = np.linalg.solve((A * d2) @ A.T, r_p + A @ (d2 * r_d - r / s))
    ds = r_d - A.T @ dy
    dx = r / s - d2 * ds
    return dx, dy, ds


def measure(x: Array, s: Array, neighborhood: str) -> float:
    """Return the distance to the path. The neighborhood of width beta is where this is at most beta."""
    deviation = x * s / np.mean(x * s) - 1
    if neighborhood == "frobenius":  # N_F, which is N_2 in many books
        return float(np.linalg.norm(deviation))
    return float(np.max({"infinity": abs(deviation), "minus_infinity": -deviation}[neighborhood]))


def step_to_boundary(x: Array, dx: Array) -> float:
    """Return the largest t with x + t dx >= 0: the ratio test."""
    return float(np.min(-x[dx < 0] / dx[dx < 0], initial=np.inf))


def step_to_edge(x: Array, s: Array, dx: Array, ds: Array, neighborhood: str, beta: float) -> float:
    """Return the t <= 1 at which the step first leaves the neighborhood: walk out in ever shorter strides."""
    end = min(1.0, step_to_boundary(x, dx), step_to_boundary(s, ds))
    u, dx, ds = 0.0, end * dx, end * ds  # u is the fraction of the way to that end
    for h in 0.5 ** np.arange(5, 45):
        while u + h < 1 and measure(x + (u + h) * dx, s + (u + h) * ds, neighborhood) <= beta:
            u += h
    return u * end


def short_step(
    A: Array, b: Array, c: Array, x: Array, y: Array, s: Array,
    beta: float = 0.5, sigma: float | None = None,
) -> Iterator[Point]:
    """Take full steps, each to a centre a little further on. Start feasible, and inside N_F(beta)."""
    n = len(x)
    if sigma is None:
        sigma = 1 / (1 + 1 / np.sqrt(2 * n))  # then no step leaves N_F(1/2)
    while True:
        mu = x @ s / n
        dx, dy, ds = newton(A, b, c, x, y, s, sigma * mu - x * s)
        x, y, s = x + dx, y + dy, s + ds
        yield x, y, s


def predictor_corrector(
    A: Array, b: Array, c: Array, x: Array, y: Array, s: Array,
    beta: float = 0.5, neighborhood: str = "frobenius",
) -> Iterator[Point]:
    """Head for mu = 0 up to the neighborhood's edge, then step back to the path. Start feasible, and inside."""
    must_correct = measure(x, s, neighborhood) > beta / 2
    while True:
        if must_correct:  # corrector: sigma = 1, and a full step
            mu = x @ s / len(x)
            dx, dy, ds = newton(A, b, c, x, y, s, mu - x * s)
            t = 1.0
            must_correct = measure(x + dx, s + ds, neighborhood) > beta
        else:  # predictor: sigma = 0, as far as the edge
            dx, dy, ds = newton(A, b, c, x, y, s, -x * s)
            t = step_to_edge(x, s, dx, ds, neighborhood, beta)
            must_correct = True
        x, y, s = x + t * dx, y + t * dy, s + t * ds
        yield x, y, s


def long_step(
    A: Array, b: Array, c: Array, x: Array, y: Array, s: Array,
    beta: float = 0.9, sigma: float = 0.1, neighborhood: str = "minus_infinity",
) -> Iterator[Point]:
    """Aim far down the path, and go as far as a wide neighborhood allows. Start inside it, feasible or not."""
    while True:
        mu = x @ s / len(x)
        dx, dy, ds = newton(A, b, c, x, y, s, sigma * mu - x * s)
        t = step_to_edge(x, s, dx, ds, neighborhood, beta)
        x, y, s = x + t * dx, y + t * dy, s + t * ds
        yield x, y, s


def mehrotra(
    A: Array, b: Array, c: Array, x: Array, y: Array, s: Array,
    fraction: float = 0.99,
) -> Iterator[Point]:
    """Let a trial predictor choose sigma and estimate dx ds, which Newton's method drops. Start anywhere."""
    while True:
        mu = x @ s / len(x)
        dx, dy, ds = newton(A, b, c, x, y, s, -x * s)  # the trial
        t = min(1.0, step_to_boundary(x, dx), step_to_boundary(s, ds))
        predicted_mu = (x + t * dx) @ (s + t * ds) / len(x)
        sigma = min(1.0, predicted_mu / mu) ** 3
        dx, dy, ds = newton(A, b, c, x, y, s, sigma * mu - x * s - dx * ds)
        t = min(1.0, fraction * step_to_boundary(x, dx), fraction * step_to_boundary(s, ds))
        x, y, s = x + t * dx, y + t * dy, s + t * ds
        yield x, y, s


# Real problems need more than this. The core takes these same steps, and adds:
#   a first point, and one that exists even where there is no optimum   ipm/starts/
#   a test for the end, and a proof where there is no optimum           ipm/verdicts/
#   one factorisation for all solves at a point, and QR once
#   A D^2 A' is too ill-conditioned, as it is near the optimum          ipm/step/factorization.py
#   a limit on how far mu may fall in one step, for floating point      ipm/step/steps.py
#   dependent equations left out                                        ipm/problems/dependence.py
#   units for badly scaled data                                         ipm/problems/equilibration.py
#   inequalities and free variables brought into the form (P)           ipm/problems/standard_form.py
