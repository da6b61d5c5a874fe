"""Five search directions on the same semidefinite programs, from an infeasible start and without a corrector."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import product

import ipm
from ipm.cones import Semidefinite
from ipm.models.generators import random_problem
from ipm.models.max_cut import random_graph

from .measurement import Measurement, measure, run_until

FALL = 1e10
DIRECTIONS = ("aho", "hkm", "nt", "sgn", "dual-hkm")
FAMILIES: dict[str, Callable[[int, int], ipm.Problem]] = {
    "Random SDP": lambda n, seed: random_problem(Semidefinite(n), n, seed),
    "Max-cut": lambda n, seed: random_graph(n, 0.5, seed).standard_sdp(),
}
# de Klerk, Peng, Roos and Terlaky, Table 2, test sets 1 and 4: mean iterations over ten instances with n = m = 50.
PUBLISHED = {
    "Random SDP": dict(zip(DIRECTIONS, (16.2, 19.3, 17.7, 17.9, 16.8), strict=True)),
    "Max-cut": dict(zip(DIRECTIONS, (15.4, 17.7, 16.1, 18.4, 15.7), strict=True)),
}


@dataclass(frozen=True)
class DirectionComparison:
    n: int = 20  # the order of X, and the number m of equations
    instances: int = 10

    @property
    def runs(self) -> int:
        return self.instances * len(FAMILIES) * len(DIRECTIONS)

    def measurements(self) -> Iterator[Measurement]:
        for seed, family in product(range(self.instances), FAMILIES):
            problem = FAMILIES[family](self.n, seed)
            for direction in DIRECTIONS:
                yield measure(direction, family, run_until(FALL, problem, "damped", "infeasible", direction), FALL)
