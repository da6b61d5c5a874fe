"""The short-step method (Sturm, section 3.5.1)."""

from collections.abc import Iterator, Mapping
from math import sqrt
from typing import Any

from ..directions import NewtonAt
from ..step.iterate import Iterate
from ..step.steps import Step, full_step


def safe_sigma(n: int) -> float:
    """Return the sigma for which a full step from N_F(1/2) provably stays in N_F(1/2) (Lemma 3.10)."""
    return 1 / (1 + 1 / sqrt(2 * n))


def short_step(point: Iterate, newton: NewtonAt, *, beta: float = 0.5, sigma: float | None = None) -> Iterator[Step]:
    """Aim a little further down the path and take the full Newton step. beta only says where the run may begin."""
    sigma = safe_sigma(point.n) if sigma is None else sigma
    while True:
        step = full_step("short", point, newton(point).direction(sigma))
        yield step
        point = step.end


def _short_rate(first: Step, _: Mapping[str, Any]) -> float:
    """Return sigma: a full step multiplies the gap by exactly that."""
    return first.sigma or 0.0
