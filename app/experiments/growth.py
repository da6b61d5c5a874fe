"""Iterations against n: every method on the same random linear programs, from the same centre."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from math import nan
from typing import NamedTuple

import numpy as np

import ipm
from ipm.arrays import Array
from ipm.cones import Orthant
from ipm.models.generators import random_problem

from .measurement import Measurement, mean, measure, run_until

FALL = 1e6
SMALLEST = 4


@dataclass(frozen=True)
class Growth:
    largest: int = 256
    instances: int = 5

    @property
    def sizes(self) -> list[int]:
        """The values of n, each twice the one before."""
        return [SMALLEST << k for k in range((self.largest // SMALLEST).bit_length())]

    @property
    def runs(self) -> int:
        return len(self.sizes) * self.instances * len(ipm.METHODS)

    def measurements(self) -> Iterator[Measurement]:
        for n, seed in product(self.sizes, range(self.instances)):
            problem = random_problem(Orthant(n), n // 2, seed)
            for method in ipm.METHODS:
                yield measure(method, "Random LP", run_until(FALL, problem, method, "center"), FALL)


class Curve(NamedTuple):
    """One method's means at each size."""

    sizes: Array
    steps: Array
    bounds: Array


def curve_of(method: str, found: Sequence[Measurement]) -> Curve:
    own = [each for each in found if each.series == method]
    sizes = sorted({each.n for each in own})
    steps = [mean(each.steps for each in own if each.n == n) for n in sizes]
    bounds = [mean(each.bound for each in own if each.n == n) for n in sizes]
    return Curve(np.array(sizes, float), np.array(steps), np.array(bounds))


def exponent(sizes: Array, counts: Array) -> float:
    """Return the p for which a multiple of n^p fits best, on logarithmic scales."""
    known = np.isfinite(counts)
    return float(np.polyfit(np.log(sizes[known]), np.log(counts[known]), 1)[0]) if known.sum() > 1 else nan
