"""The methods of `lp.py` for a semidefinite program. Copy this file: it needs only NumPy.

    (P)  min <C, X>  with  <A_i, X> = b_i,          X positive semidefinite
    (D)  max b'y     with  sum y_i A_i + S = C,     S positive semidefinite

The matrices are real and symmetric, <C, X> = trace CX, and A has the shape (m, n, n). On the central path
XS = mu I. A method starts from positive definite X and S, and yields each new (X, y, S) for ever.
"""

from collections.abc import Iterator

import numpy as np
from numpy.linalg import cholesky, eigvalsh, inv, solve, svd

Array = np.ndarray
Point = tuple[Array, Array, Array]


def newton(A: Array, b: Array, C: Array, X: Array, y: Array, S: Array, target: float, E: Array | None = None) -> Point:
    """Solve the Newton system for XS = target I - E, in the scaling of Nesterov and Todd.

    G makes X and S one diagonal matrix: G^-1 X G^-T = G'SG = V. With Dx and Ds scaled alike, the system is

        <A_i, dX> = b_i - <A_i, X>        sum dy_i A_i + dS = C - sum y_i A_i - S        Dx + Ds = R

    Eliminating dS and dX leaves the normal equations, whose matrix is M_ij = <A_i, W A_j W> with W = GG'.
    """
    L = cholesky(X)
    _, v, Qt = svd(cholesky(S).T @ L)  # v^2 holds the eigenvalues of XS
    G = L @ Qt.T / np.sqrt(v)
    W, R = G @ G.T, np.diag(target / v - v)
    if E is not None:  # take off the H with VH + HV = 2 sym(G^-1 E G)
        R = R - 2 * sym(solve(G, E @ G)) / np.add.outer(v, v)
    r_p, R_d = b - np.tensordot(A, X), C - np.tensordot(y, A, 1) - S
    M = np.tensordot(A, W @ A @ W, ((1, 2), (1, 2)))
    dy = solve(M, r_p + np.tensordot(A, W @ R_d @ W - G @ R @ G.T))
    dS = R_d - np.tensordot(dy, A, 1)
    dX = sym(G @ R @ G.T - W @ dS @ W)
    return dX, dy, dS


def sym(M: Array) -> Array:
    """Return the symmetric part."""
    return np.asarray((M + M.T) / 2)


def measure(X: Array, S: Array, neighborhood: str) -> float:
    """Return the distance to the path. The eigenvalues of XS take the place of an LP's products x_i s_i."""
    L = cholesky(X)
    eigenvalues = eigvalsh(L.T @ S @ L)
    deviation = eigenvalues / np.mean(eigenvalues) - 1
    if neighborhood == "frobenius":
        return float(np.linalg.norm(deviation))
    return float(np.max({"infinity": abs(deviation), "minus_infinity": -deviation}[neighborhood]))


def step_to_boundary(X: Array, dX: Array) -> float:
    """Return the largest t with X + t dX positive semidefinite: the ratio test, on the eigenvalues of X^-1 dX."""
    K = inv(cholesky(X))
    least = float(eigvalsh(K @ dX @ K.T)[0])
    return -1 / least if least < 0 else np.inf


def step_to_edge(X: Array, S: Array, dX: Array, dS: Array, neighborhood: str, beta: float) -> float:
    """Return the t <= 1 at which the step first leaves the neighborhood: walk out in ever shorter strides."""
    end = min(1.0, step_to_boundary(X, dX), step_to_boundary(S, dS))
    u, dX, dS = 0.0, end * dX, end * dS  # u is the fraction of the way to that end
    for h in 0.5 ** np.arange(5, 45):
        while u + h < 1 and measure(X + (u + h) * dX, S + (u + h) * dS, neighborhood) <= beta:
            u += h
    return u * end


def short_step(
    A: Array, b: Array, C: Array, X: Array, y: Array, S: Array,
    beta: float = 0.5, sigma: float | None = None,
) -> Iterator[Point]:
    """Take full steps, each to a centre a little further on. Start feasible, and inside N_F(beta)."""
    n = len(X)
    if sigma is None:
        sigma = 1 / (1 + 1 / np.sqrt(2 * n))  # then no step leaves N_F(1/2)
    while True:
        mu = np.sum(X * S) / n
        dX, dy, dS = newton(A, b, C, X, y, S, sigma * mu)
        X, y, S = X + dX, y + dy, S + dS
        yield X, y, S


def predictor_corrector(
    A: Array, b: Array, C: Array, X: Array, y: Array, S: Array,
    beta: float = 0.5, neighborhood: str = "frobenius",
) -> Iterator[Point]:
    """Head for mu = 0 up to the neighborhood's edge, then step back to the path. Start feasible, and inside."""
    must_correct = measure(X, S, neighborhood) > beta / 2
    while True:
        if must_correct:  # corrector: sigma = 1, and a full step
            mu = np.sum(X * S) / len(X)
            dX, dy, dS = newton(A, b, C, X, y, S, mu)
            t = 1.0
            must_correct = measure(X + dX, S + dS, neighborhood) > beta
        else:  # predictor: sigma = 0, as far as the edge
            dX, dy, dS = newton(A, b, C, X, y, S, 0.0)
            t = step_to_edge(X, S, dX, dS, neighborhood, beta)
            must_correct = True
        X, y, S = X + t * dX, y + t * dy, S + t * dS
        yield X, y, S


def long_step(
    A: Array, b: Array, C: Array, X: Array, y: Array, S: Array,
    beta: float = 0.9, sigma: float = 0.1, neighborhood: str = "minus_infinity",
) -> Iterator[Point]:
    """Aim far down the path, and go as far as a wide neighborhood allows. Start inside it, feasible or not."""
    while True:
        mu = np.sum(X * S) / len(X)
        dX, dy, dS = newton(A, b, C, X, y, S, sigma * mu)
        t = step_to_edge(X, S, dX, dS, neighborhood, beta)
        X, y, S = X + t * dX, y + t * dy, S + t * dS
        yield X, y, S


def mehrotra(
    A: Array, b: Array, C: Array, X: Array, y: Array, S: Array,
    fraction: float = 0.99,
) -> Iterator[Point]:
    """Let a trial predictor choose sigma and estimate dX dS, which Newton's method drops. Start anywhere."""
    while True:
        mu = np.sum(X * S) / len(X)
        dX, dy, dS = newton(A, b, C, X, y, S, 0.0)  # the trial
        t = min(1.0, step_to_boundary(X, dX), step_to_boundary(S, dS))
        predicted_mu = np.sum((X + t * dX) * (S + t * dS)) / len(X)
        sigma = min(1.0, predicted_mu / mu) ** 3
        dX, dy, dS = newton(A, b, C, X, y, S, sigma * mu, E=dX @ dS)
        t = min(1.0, fraction * step_to_boundary(X, dX), fraction * step_to_boundary(S, dS))
        X, y, S = X + t * dX, y + t * dy, S + t * dS
        yield X, y, S


# Real problems need more than this. The core takes these same steps, and adds:
#   a first point, and one that exists even where there is no optimum   ipm/starts/
#   a test for the end, certificates, and a name for ill-posed cases    ipm/verdicts/
#   one scaling and one factorisation for all solves at a point,
#   and QR once M is too ill-conditioned, as it is near the optimum     ipm/step/factorization.py
#   a limit on how far mu may fall in one step, for floating point      ipm/step/steps.py
#   several blocks, Hermitian matrices and second-order cones           ipm/cones/
#   other ways to make dX symmetric, such as HKM and AHO                ipm/directions/
#   dependent equations left out, and units for badly scaled data       ipm/problems/
