"""Every number in a sentence is the step's own, and every word about it is true."""

import numpy as np
import pytest

import ipm

from scenes import Scene, numbers, plain, rounded
from truth import SYMBOLS, boundary, newton_step


def scene_of(**fields):
    return Scene(views="problem", **fields)


def steps_of(scene, limited_by):
    """Each such step, with its caption and the moments at its ends. There must be one."""
    found = zip(scene.captions[1:], scene.trace.steps, scene.iterates, scene.iterates[1:], strict=False)
    found = [each for each in found if each[1].limited_by == limited_by]
    assert found
    return found


@pytest.mark.parametrize("method", [name for name, each in ipm.METHODS.items() if not each.is_one_sided])
@pytest.mark.parametrize("start", ["center", "embedding", "big-m"])
def test_each_caption_has_its_steps_number_length_target_and_effect(method, start):
    scene = scene_of(example="production", method=method, start=start, tolerance=1e-2)
    subject = "The gap" if start == "center" else "μ"  # an enlarged problem has a gap of its own
    for k, (caption, step) in enumerate(zip(scene.captions[1:], scene.trace.steps, strict=True), 1):
        ends = [each.gap if start == "center" else each.mu for each in scene.iterates[k - 1 : k + 1]]
        assert caption.startswith(f"Step {k}, ")
        if "the full step" in caption:
            assert step.length == 1
        else:
            assert numbers(caption, "t = {}") == rounded([step.length])
        if step.first_move:
            assert "moves to the nearest point of the central region" in caption
        elif step.kind == "target":
            assert "aims at the nearby target " in caption
        elif step.kind == "potential":
            assert numbers(caption, "aims at σ = {},") == rounded([step.sigma])
        elif step.sigma == 0:
            assert "aims at μ = 0 " in caption
        elif step.sigma == 1:
            assert numbers(caption, "aims at the centre for the same μ = {}") == rounded([scene.iterates[k - 1].mu])
        else:
            assert numbers(caption, "aims at σμ = {} × {}") == rounded([step.sigma, scene.iterates[k - 1].mu])
        assert ("a trial predictor sets σ" in caption) == (method == "mehrotra")
        if f"{ends[0]:.3g}" == f"{ends[1]:.3g}":
            assert f"{subject} stays" in caption
        else:
            assert numbers(caption, subject + " falls from {} to {}.") == rounded(ends)
        assert "The residual" not in caption


def test_a_predictor_and_its_corrector_word_for_word():
    scene = scene_of()
    before, middle, after = scene.iterates[2:5]
    assert scene.captions[3:5] == [
        f"Step 3, predictor: aims at μ = 0 and stops at t = {scene.trace.steps[2].length:.3g}, on the edge of "
        f"N_F(0.5). The gap falls from {before.gap:.3g} to {middle.gap:.3g}.",
        f"Step 4, corrector: aims at the centre for the same μ = {middle.mu:.3g} and takes the full step, t = 1. "
        f"The gap stays; the N_F measure goes from 0.5 to {after.measure('frobenius'):.3g}.",
    ]


@pytest.mark.parametrize(
    ("method", "word"),
    [
        ("short-step", "short step"),
        ("largest-step", "largest step"),
        ("long-step", "long step"),
        ("barrier-update", "barrier step"),
        ("damped", "damped step"),
        ("mehrotra", "Mehrotra"),
        ("central-region", "central region"),
    ],
)
def test_a_step_is_called_after_its_method(method, word):
    assert scene_of(method=method, tolerance=0.1).captions[2].startswith(f"Step 2, {word}: ")


@pytest.mark.parametrize(
    ("fields", "name", "words"),
    [
        ({"neighborhood": "infinity", "beta": 0.3}, "infinity", "on the edge of N_∞({})."),
        ({"method": "long-step"}, "minus_infinity", "on the edge of N_−∞({})."),
        ({"method": "largest-step"}, "frobenius", "takes the full step, which ends on the edge of N_F({})."),
        ({"method": "superlinear"}, "frobenius", "on the edge of N_F({})."),
        ({"method": "central-region", "theta": 0.7}, "central_region", "on the edge of N(0.7, {})."),
    ],
    ids=str,
)
def test_a_step_that_is_said_to_end_on_an_edge_does(fields, name, words):
    for caption, _, _, end in steps_of(scene_of(**fields), "neighborhood"):
        assert numbers(caption, words) == rounded([end.measure(name)])


def test_a_damped_step_tells_where_the_boundary_is():
    for caption, step, _, _ in steps_of(scene_of(method="damped", sigma=0, fraction=0.8), "boundary"):
        end = boundary(step.start, step.direction)
        assert numbers(caption, "stops at t = {}, short of the cone's boundary at {}.") == rounded([0.8 * end, end])


@pytest.mark.parametrize(
    ("fields", "limited_by", "words"),
    [
        ({"method": "barrier-update"}, "barrier", "takes t = {}, which is sure to lower the barrier"),
        ({"start": "two-phase"}, "feasibility", "stops at t = {}, where x becomes feasible"),
        ({"method": "superlinear", "tolerance": 1e-13}, "precision", "stops at t = {}, as far as floating point"),
        ({"moves": "0.5:0.25"}, "user", "by hand: aims at σμ = 0.5 × 10 and takes t = {}."),
    ],
    ids=str,
)
def test_the_other_reasons_for_a_steps_length(fields, limited_by, words):
    caption, step, _, _ = steps_of(scene_of(**fields), limited_by)[0]
    assert numbers(caption, words) == rounded([step.length])


@pytest.mark.parametrize("name", ["infinity", "minus_infinity"])
def test_a_corrector_is_told_in_the_methods_own_measure(name):
    for caption, _, start, end in steps_of(scene_of(neighborhood=name), "full step"):
        told = numbers(caption, f"the {SYMBOLS[name]} measure goes from {{}} to {{}}.")
        assert told == rounded([start.measure(name), end.measure(name)])


def test_a_method_without_a_neighborhood_is_told_in_the_narrow_measure():
    scene = scene_of(method="damped", moves="0.1:0.8,1:1")
    told = numbers(scene.captions[2], "the N_F measure goes from {} to {}.")
    assert told == rounded([each.measure("frobenius") for each in scene.iterates[1:3]])


def test_centring_for_the_central_region_is_measured_with_its_theta():
    scene = scene_of(method="central-region", theta=0.95, beta=0.1, point="1.6,1")
    told = numbers(scene.captions[1], "the N(θ, β) measure goes from {} to {}.")
    assert told == rounded([each.measure("central_region") for each in scene.iterates[:2]])


@pytest.mark.parametrize(
    ("start", "words"), [("center", "The gap stays the same."), ("embedding", "μ stays the same.")]
)
def test_where_no_neighborhood_is_in_sight_no_measure_is_named(start, words):
    assert scene_of(method="damped", moves="1:1", layers="run", start=start).captions[1].endswith(words)


def test_a_gap_that_grows_is_said_to_rise():
    scene = scene_of(method="damped", direction="primal", start="infeasible", mu0=0.1, moves="0.2:0.05")
    assert scene.iterates[1].gap > 1.01 * scene.iterates[0].gap
    assert numbers(scene.captions[1], "The gap rises from {} to {}.") == rounded([m.gap for m in scene.iterates[:2]])


def test_the_residual_is_told_until_the_point_is_feasible():
    scene = scene_of(method="damped", start="infeasible", fraction=0.9, mu0=3)
    residuals = np.array([each.residuals.max() for each in scene.iterates])
    assert residuals[2] > 1e-3 and residuals[-1] < 1e-12
    for caption, residual in zip(scene.captions, residuals, strict=True):
        if residual > 1e-6:
            assert numbers(caption, "The residual is {}.") == rounded([residual], 2)
        elif residual < 1e-12:
            assert "The residual" not in caption


@pytest.mark.parametrize(
    ("start", "place", "n"),
    [
        ("center", "on the central path", 5),
        ("infeasible", "a multiple of the identity, deep in the cone", 5),
        ("big-m", "the centre of the big-M problem", 7),
        ("two-phase", "the centre of the phase-one problem", 7),
    ],
)
def test_the_start_is_named_with_its_mu_and_its_gap(start, place, n):
    scene = scene_of(method="long-step", start=start)
    mu = scene.iterates[0].mu
    whose = "The" if n == 5 else "Its"
    told = numbers(scene.captions[0], f"Start: {place}, with μ = {{}}. {whose} gap is nμ = {n} × {{}} = {{}}.")
    assert told == rounded([mu, mu, n * mu])


def test_the_embedding_starts_with_one_more_eigenvalue():
    scene = scene_of(start="embedding")
    told = numbers(scene.captions[0], "self-dual embedding, with τ = {}, n = {} and μ = {}.")
    assert told == rounded([scene.trace.iterates[0].state.x[-1], 6, scene.iterates[0].mu])


@pytest.mark.parametrize(
    ("fields", "name", "ending"),
    [
        ({"point": "0.6,0.7"}, "frobenius", ""),
        ({"point": "1.6,1"}, "frobenius", " That is outside N_F(0.5), so the run centres first."),
        ({"point": "1.6,1", "hand": "on", "moves": "1:0.5"}, "frobenius", " That is outside N_F(0.5)."),
        ({"point": "1.6,1", "method": "long-step"}, "minus_infinity", ""),
        ({"point": "1.6,1", "method": "mehrotra"}, "frobenius", ""),
    ],
    ids=str,
)
def test_a_chosen_start_is_measured_and_judged(fields, name, ending):
    scene = scene_of(**fields)
    caption, start = scene.captions[0], scene.iterates[0]
    told = numbers(caption, f"dual partner have μ = {{}}, and the {SYMBOLS[name]} measure is {{}}.{ending}")
    assert told == rounded([start.mu, start.measure(name)])
    assert ("outside" in caption) == bool(ending)


def test_a_chosen_start_without_neighborhoods_or_outside_the_set():
    bare, outside = scene_of(point="1,1", method="damped", layers="run"), scene_of(point="2,0", method="damped")
    first = bare.iterates[0]
    assert numbers(bare.captions[0], "have μ = {}, and the gap is {}.") == rounded([first.mu, first.gap])
    told = numbers(outside.captions[0], "is not feasible, so its slacks are made positive. The residual is {}.")
    assert told == rounded([outside.iterates[0].residuals.max()], 2)


def test_the_step_between_the_two_phases_says_what_it_does():
    scene = scene_of(start="two-phase")
    told = [k for k, caption in enumerate(scene.captions) if "x is now strictly feasible" in caption]
    assert told == [next(k for k, each in enumerate(scene.iterates) if len(each.values) == 5)]
    assert scene.iterates[told[0]].residuals[0] < 1e-9


@pytest.mark.parametrize(
    ("fields", "verdict"),
    [
        ({"trial_sigma": 0.5, "trial_t": 1}, "stay in N_F(0.5)"),
        ({"trial_sigma": 0, "trial_t": 0.8, "beta": 0.22}, "leave N_F(0.22)"),
        ({"trial_sigma": 0.5, "trial_t": 0.1, "point": "1.6,1"}, "end outside N_F(0.5), N_∞(0.5)"),
        ({"trial_sigma": 1, "trial_t": 1, "point": "1.6,1", "beta": 0.6}, "end in N_F(0.6)"),
    ],
    ids=str,
)
def test_a_step_by_hand_is_foretold(fields, verdict):
    scene, sigma, t = scene_of(hand="on", **fields), fields["trial_sigma"], fields["trial_t"]
    start, end, beta = scene.iterates[0], newton_step(scene.trace, 0, sigma, t), fields.get("beta", 0.5)
    words = "by hand: σ = {} and t = {} would take the gap from {} to {}, where the N_F measure is {}."
    assert numbers(scene.captions[-1], words) == rounded([sigma, t, start.gap, end.gap, end.measure("frobenius")])
    assert f"It would {verdict}" in scene.captions[-1]
    assert verdict.startswith("end") == (start.measure("frobenius") > beta)
    for name in ("frobenius", "infinity", "minus_infinity"):
        is_named = f"{SYMBOLS[name]}({beta})" in scene.captions[-1]
        assert (is_named and " in " not in verdict) == (end.measure(name) > beta)
    assert scene.sent["outcome"] == "" and scene.sent["notices"] == []


def test_a_step_by_hand_is_measured_in_the_narrowest_neighborhood_on_show():
    scene = scene_of(hand="on", layers="run,infinity,minus_infinity", trial_sigma=0.1, trial_t=0.9)
    end = newton_step(scene.trace, 0, 0.1, 0.9)
    assert numbers(scene.captions[-1], "where the N_∞ measure is {}.") == rounded([end.measure("infinity")])


@pytest.mark.parametrize(
    ("t", "words"), [(1, "would leave the cone, whose boundary is at t = {}."), (0.4, "The boundary is at t = {}.")]
)
def test_a_step_by_hand_tells_where_the_cone_ends(t, words):
    scene = scene_of(hand="on", layers="run", trial_sigma=0, trial_t=t)
    point = scene.trace.iterates[0]
    end = boundary(point, ipm.search_direction(scene.problem, point.state, 0.0))
    assert numbers(scene.captions[-1], f"σ = 0 and t = {t} would") == []
    assert numbers(scene.captions[-1], words) == rounded([end])


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"example": "production"}, "Optimum 36 at doors = 2, windows = 6, in {} steps"),
        ({"example": "elliptope"}, "Optimum −7 at x = −1, y = −1, z = 1, in {} steps"),
        ({"example": "transport"}, "Optimum 41 at a1 = 2, a2 = 0, a3 = 0, …, in {} steps"),
        ({"text": "min x + y\nx >= 0.00012345\ny >= 0"}, "at x = 1.234"),
        ({"example": "infeasible", "start": "embedding"}, "Infeasible after {} steps"),
        ({"example": "unbounded", "start": "embedding"}, "Unbounded after {} steps"),
        ({"example": "sturm-4.2", "start": "embedding"}, "Ill-posed after {} steps"),
        ({"method": "short-step", "sigma": 0.01}, "Stalled after {} steps"),
    ],
    ids=str,
)
def test_the_headline_gives_the_known_answer(fields, words):
    scene = scene_of(tolerance=1e-9, **fields)
    assert numbers(plain(scene.sent["outcome"]), words) == [len(scene.trace.steps)] * words.count("{}")
    endings = [plain(each) for each in scene.sent["notices"]] + scene.captions[-1:]
    has_message = [scene.trace.message[:20] in each for each in endings]
    assert has_message.count(True) == 1 and has_message[-1] == (scene.trace.status == "optimal")


def test_a_loose_run_does_not_call_its_last_point_the_optimum():
    scene = scene_of(example="production", tolerance=0.01)
    told = numbers(plain(scene.sent["outcome"]), "To a tolerance of 0.01: {} at doors = {}, windows = {},")
    assert told == rounded([scene.iterates[-1].z @ [3, 5], *scene.iterates[-1].z], 5)
