import json

import pytest

import ipm
from ipm.models.generators import random_problem

from support import CONES


@pytest.mark.parametrize(
    "run",
    [
        lambda: ipm.solve(ipm.example("lens")),
        lambda: ipm.solve(ipm.example("infeasible")),
        lambda: ipm.solve(ipm.parse("max x")),
        lambda: ipm.solve(ipm.example("hermitian"), "central-region", start="two-phase"),
        lambda: ipm.solve(random_problem(CONES["product"], 2, 0), "long-step", beta=0.7),
    ],
)
def test_a_trace_loads_again_whole(run):
    trace = run()
    loaded = ipm.loads(ipm.dumps(trace))
    assert json.loads(ipm.dumps(loaded)) == json.loads(ipm.dumps(trace))
    assert (loaded.status, loaded.variables) == (trace.status, trace.variables)
    assert [step.boundary for step in loaded.steps] == [step.boundary for step in trace.steps]


@pytest.mark.parametrize(
    ("text", "complaint"), [("{", "line 1"), ("[]", "not a whole trace"), ('{"format": 9}', "format 9")]
)
def test_damaged_traces_are_explained(text, complaint):
    with pytest.raises(ipm.InputError, match=complaint):
        ipm.loads(text)


@pytest.mark.parametrize("gauge", [[0, 1], [1, 400], ["a", 1], [1], 5])
def test_a_damaged_gauge_is_explained(gauge):
    record = json.loads(ipm.dumps(ipm.solve("max x; x^2 <= 4")))
    record["problem"]["constraints"][0]["gauge"] = gauge
    with pytest.raises(ipm.InputError, match="not a whole trace"):
        ipm.loads(json.dumps(record))
