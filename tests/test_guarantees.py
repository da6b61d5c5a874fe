from dataclasses import replace

import numpy as np
import pytest

import ipm
from ipm.guarantees import for_run, for_step
from ipm.models.generators import random_problem

from support import CONES, problem_and_point

RUNS = [
    ("short-step", {}, "Lemma 3.10"),
    ("predictor-corrector", {}, "Lemma 3.8"),
    ("predictor-corrector", {"start": "embedding"}, "3.5.2"),
    ("largest-step", {}, "3.5.3"),
    ("long-step", {"beta": 0.3, "sigma": 0.6}, "Lemma 3.9"),
    ("long-step", {"direction": "hkm"}, "Proposition 4"),
    ("long-step", {"direction": "dual-hkm"}, "Proposition 4"),
    ("central-region", {"theta": 0.8}, "Lemma 7.7"),
    ("centering-predictor-corrector", {}, "Lemma 7.7"),
    ("barrier-update", {"update": "small", "tolerance": 1e-2}, "Lemma 4.2"),
    ("barrier-update", {"update": "small", "tolerance": 1e-1, "start": "embedding"}, "Lemma 4.2"),
]


@pytest.mark.parametrize(("method", "options", "source"), RUNS)
def test_no_guarantee_is_broken(method, options, source):
    applied = set()
    for seed, cone in enumerate(CONES.values()):
        problem, point = problem_and_point(cone, seed)
        trace = ipm.solve(problem, method, **{"start": point, "tolerance": 1e-6} | options)
        claims = [claim for step in trace.steps for claim in for_step(step)]
        assert not [claim for claim in claims if claim.is_broken]
        assert for_run(trace).applies and not for_run(trace).is_broken
        applied |= {claim.source for claim in claims if claim.applies}
    assert any(source in each for each in applied)


@pytest.mark.parametrize("method", ["predictor-corrector", "long-step", "central-region", "barrier-update"])
def test_a_step_that_is_too_short_breaks_a_guarantee(method):
    step = ipm.solve(ipm.example("elliptope"), method).steps[0]
    wrong = replace(step, length=1e-4, end=(step.intermediate or step.start).moved(step.direction, 1e-4))
    assert any(claim.is_broken for claim in for_step(wrong))


def test_a_step_in_the_wrong_direction_breaks_a_guarantee():
    step = ipm.solve(ipm.example("textbook"), "short-step").steps[0]
    wrong = replace(step.direction, x=-3 * step.direction.x)
    assert any(claim.is_broken for claim in for_step(replace(step, end=step.start.moved(wrong, 1.0))))


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"method": "short-step", "sigma": 0.5}, "σ is not in"),
        ({"method": "predictor-corrector", "beta": 0.7}, "not N_F(0.5)"),
        ({"method": "short-step", "direction": "aho"}, "the direction is aho"),
        ({"method": "long-step", "start": "infeasible"}, "not feasible"),
        ({"method": "central-region", "beta": 0.6}, "above 1/√5"),
    ],
)
def test_a_run_outside_the_theory_is_marked(options, reason):
    trace = ipm.solve(ipm.example("elliptope"), **options)
    assert any(reason in claim.unmet for claim in for_step(trace.steps[0]))
    assert reason in for_run(trace).unmet and np.isnan(for_run(trace).bound)


def test_the_short_step_takes_exactly_its_worst_case():
    count = for_run(ipm.solve(random_problem(CONES["orthant"], 2, 0), "short-step"))
    assert count.actual == count.bound
