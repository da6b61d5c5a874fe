"""The rules for a step's length."""

import numpy as np
import pytest

import ipm
from ipm.models.generators import random_problem
from ipm.step.ray import first_crossing

from support import CONES

EDGE_RUNS = [
    (method, {"neighborhood": name})
    for method in ("long-step", "predictor-corrector")
    for name in ipm.neighborhoods.NESTED
]
EDGE_RUNS += [(method, {}) for method in ("superlinear", "central-region", "centering-predictor-corrector")]


@pytest.mark.parametrize(("method", "parameters"), EDGE_RUNS)
@pytest.mark.parametrize("cone", ["orthant", "semidefinite", "product"])
def test_a_step_to_the_edge_is_the_first_exit(method, parameters, cone):
    trace = ipm.solve(random_problem(CONES[cone], 3, 5), method, tolerance=1e-5, **parameters)
    limited = [step for step in trace.steps if step.limited_by == "neighborhood"]
    assert limited
    for step in limited:
        region, origin = step.neighborhood, step.intermediate or step.start
        assert region.measure(step.end.eigenvalues) == pytest.approx(region.beta, abs=1e-6)
        along = origin.along(step.direction, np.linspace(0, step.length, 400))
        assert region.measure(step.start.cone.pair_eigenvalues(along.x, along.s)).max() <= region.beta + 1e-6
        assert step.length < step.boundary


def test_first_crossing_takes_the_first_of_several():
    assert first_crossing(lambda t: np.sin(20 * t - 3) * (t > 0.1) - 0.5, 1.0) == pytest.approx((3 + np.pi / 6) / 20)
