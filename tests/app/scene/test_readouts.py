"""The numbers beside the pictures: under the pointer, on the sliders and in a challenge's goals."""

from math import atan2, degrees, hypot

import numpy as np
import pytest

from ipm.app.scene.goals import QUANTITIES, Goal

from app_support import lab_of
from scenes import DISC_AS_SDPA, TOLERANCE, Scene, near, number, plain, rounded
from truth import SYMBOLS, centre, slacks


def control(scene, name):
    return next(each["value"] for each in scene.sent["controls"] if each["name"] == name)


@pytest.mark.parametrize(
    "fields",
    [
        {"example": "production"},
        {"example": "spectrahedron"},
        {"example": "lens"},
        {"example": "ice-cream"},
        {"point": "2,0"},
        {"text": DISC_AS_SDPA},
        {"start": "embedding"},
        {"example": "lens", "start": "infeasible"},
    ],
    ids=str,
)
def test_a_constraints_readout_is_its_slack_at_the_marked_point_and_the_range_of_its_eigenvalues(fields):
    scene = Scene(method="long-step", views="region,vspace", **fields)
    readout, problem = scene.sent["constraints"], scene.problem
    assert list(map(plain, readout["names"])) == [
        name[:39] + "…" * (len(name) > 40) for name in problem.constraint_names
    ]
    for at, z, told in zip(scene.iterates, scene["region"].points("dots of iterates"), readout["values"], strict=True):
        for k, each in enumerate(problem.origin.inequalities):
            ratios = at.ratios[: problem.cone.rank][problem.owners == k]
            assert told[k] == near([slacks(problem, z)[each.name], ratios.min(), ratios.max()], abs=1e-6)


def test_the_readout_names_eigenvalues_only_beside_a_view_of_them():
    assert [Scene(views=views).sent["constraints"]["shows_ratios"] for views in ("region", "region,cones")] == [0, 1]


def test_the_sliders_of_a_picture_stand_where_the_picture_does():
    scene = Scene(example="polytope", views="region", layers="run,barrier")
    assert control(scene, "azimuth") == round(degrees(atan2(2, 3)))  # maximize 3x + 2y + z
    assert control(scene, "elevation") == round(degrees(atan2(1, hypot(3, 2))))
    assert [float(each) for each in control(scene, "point").split(",")] == near(scene.iterates[0].z, abs=5e-4)
    assert control(scene, "mu0") == pytest.approx(scene.iterates[0].mu)
    assert f"centre at μ = {control(scene, 'mu'):g}" in scene["region"].legend
    projection = Scene(example="transport", views="region", axes="5,2")
    assert [control(projection, f"axes:{each}") for each in ("across", "up")] == projection["region"].titles


def test_every_quantity_of_a_goal_is_read_off_the_run():
    fields = {"example": "polytope", "method": "damped", "start": "infeasible", "mu": 0.5, "theta": 0.9}
    scene, lab = Scene(**fields), lab_of(tolerance=TOLERANCE, **fields)
    first, last, steps = scene.iterates[0], scene.iterates[-1], scene.trace.steps
    places = {"start": first.z, "end": last.z, "path": centre(scene.problem, 0.5)}
    expected = {f"{where}_{k + 1}": z[k] for where, z in places.items() for k in range(3)}
    for name in SYMBOLS:
        values = [each.measure(name) for each in scene.iterates]
        expected |= {f"start_{name}": values[0], f"end_{name}": values[-1], f"worst_{name}": max(values)}
    expected |= {"steps": len(steps), "factorizations": len(steps), "n": 8, "objective": last.z @ [3, 2, 1]}
    expected |= {"gap": last.gap, "start_gap": first.gap, "shortest_step": min(step.length for step in steps)}
    expected |= {"residual": last.residuals.max(), "start_residual": first.residuals.max()}
    expected["order"] = np.log(last.mu / steps[-1].start.mu) / np.log(steps[-2].end.mu / steps[-2].start.mu)
    assert set(QUANTITIES) - set(expected) == {"status", "spread", "stray_distance"}  # their lessons test those
    for name, value in expected.items():
        above, below = (Goal.read(f"{name} {relation} {value + 0.01}").judge(lab) for relation in ("<=", ">="))
        assert [number(above["actual"])] == rounded([value], 4), name
        assert (above["met"], below["met"]) == (True, False)
