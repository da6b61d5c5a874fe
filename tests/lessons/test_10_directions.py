"""The claims of lesson 10."""

from itertools import combinations

import numpy as np
import pytest

import ipm
from ipm import guarantees
from ipm.step.steps import boundary_of

from lesson_support import Claims

claims = Claims("10-directions")
SIGMA = 0.7


def first_step(name):
    """X, S, dX, dS and the right-hand side of the linearised equation."""
    step = claims.figure("repairs", direction=name).trace.steps[0]
    parts = (step.start.x, step.start.s, step.direction.x, step.direction.s)
    X, S, dX, dS = (step.start.cone.unpack(part)[0] for part in parts)
    return X, S, dX, dS, SIGMA * step.start.mu * np.eye(3) - X @ S


def symmetric(matrix):
    return (matrix + matrix.T) / 2


def places(lab):
    return lab.track.variables()[:: lab.track.samples]


def test_even_the_best_fit_does_not_solve_all_nine_equations():
    claims.says("there is usually no solution", "`gn` fits all 9 equations by least squares")
    misses = {}
    for name in ("gn", "aho", "hkm", "nt"):
        X, S, dX, dS, right = first_step(name)
        misses[name] = np.linalg.norm(dX @ S + X @ dS - right)
    assert min(misses.values()) == misses["gn"] > 0.01


def test_the_three_repairs():
    claims.says("adds the equation to its own transpose", "keeps only the symmetric part of $dX$", "the same with $dS$")
    X, S, dX, dS, right = first_step("aho")
    assert symmetric(dX @ S + X @ dS) == pytest.approx(symmetric(right))
    X, S, dX, dS, right = first_step("hkm")
    assert dX == pytest.approx(symmetric((right - X @ dS) @ np.linalg.inv(S)), abs=1e-9)
    X, S, dX, dS, right = first_step("dual-hkm")
    assert dS == pytest.approx(symmetric(np.linalg.inv(X) @ (right - dX @ S)))


def test_the_runs_part_and_come_together():
    claims.says("The first steps land in different places", "watch the runs come together")
    lab = claims.figure("repairs")
    for one, other in combinations(map(places, (lab, *lab.pins, claims.figure("repairs", direction="aho"))), 2):
        assert np.linalg.norm(one[1] - other[1]) > 0.1
        assert np.linalg.norm(one[15] - other[15]) < 0.01


@pytest.mark.parametrize(("name", "power"), [("nt", 0), ("hkm", 1), ("dual-hkm", -1)])
def test_scaled_directions_differ_by_a_weight(name, power):
    claims.says("G^{-1} X G^{-T} = G^T S G = V", r"\frac12\left(\frac{v_i}{v_j} + \frac{v_j}{v_i}\right)")
    X, S, dX, dS, _ = first_step(name)
    factor = np.linalg.cholesky(X)
    values, frame = np.linalg.eigh(factor.T @ S @ factor)
    v, G = np.sqrt(values), factor @ frame / values**0.25
    inverse, q = np.linalg.inv(G), v[:, None] / v
    assert inverse @ X @ inverse.T == pytest.approx(np.diag(v), abs=1e-9)
    assert np.diag(v) == pytest.approx(G.T @ S @ G, abs=1e-9)
    left = inverse @ dX @ inverse.T + ((q + 1 / q) / 2) ** power * (G.T @ dS @ G)
    assert left == pytest.approx(np.diag(SIGMA * values.mean() / v - v), abs=1e-8)


def test_hkm_hands_more_of_the_move_to_x():
    claims.says("tends to hand more of the move to $X$", "hands more to $S$")
    ways = [claims.figure("rescue", direction=name).trial.step.direction for name in ("hkm", "nt", "dual-hkm")]
    assert np.all(np.diff([np.linalg.norm(way.scaled_x) for way in ways]) < 0)
    assert np.all(np.diff([np.linalg.norm(way.scaled_s) for way in ways]) > 0)


def test_the_dial_runs_from_hkm_to_nt():
    claims.says(r"Slide $\tau$ from 0 to 0.5", "from that of HKM back to that of NT")
    hkm, nt = (places(pin)[1] for pin in claims.figure("dial").pins)
    ends = [places(claims.figure("dial", tau=tau, tolerance=0.1))[1] for tau in (0, 0.2, 0.5)]
    assert np.array(ends[::2]) == pytest.approx(np.array([hkm, nt]))
    assert hkm[1] < ends[1][1] < nt[1]


def groups(**change):
    point, found = claims.figure("fan", **change).trace.iterates[0], {}
    for name, entry in ipm.DIRECTIONS.items():
        move = entry.function(point, **entry.arguments({})).direction(0.6).x
        first = next((key for key, (other, _) in found.items() if np.allclose(move, other, atol=1e-5)), name)
        found.setdefault(first, (move, set()))[1].add(name)
    return [names for _, names in found.values()]


def test_on_the_path_dual_differs_in_ds():
    claims.says("`dual` differs only in $dS$")
    nt, dual = (
        claims.figure("fan", point="", method="damped", direction=name).trial.step.direction for name in ("nt", "dual")
    )
    assert not np.allclose(nt.s, dual.s, rtol=0.1)


def test_where_the_directions_agree():
    claims.says("only `primal` stands apart", "agree everywhere", "`sgn` shares its $dX$ with dual HKM")
    assert groups(point="", mu0=1.5) == [set(ipm.DIRECTIONS) - {"primal"}, {"primal"}]
    in_lp = groups(example="textbook", point="0.2,1")
    assert in_lp == [set(ipm.DIRECTIONS) - {"primal", "dual"}, {"primal"}, {"dual"}]
    assert [names for names in groups() if len(names) > 1] == [{"dual-hkm", "sgn"}]


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_the_counts_are_close_and_the_guarantees_are_not(seed):
    claims.says("differ by two steps at most", "about eleven times NT's, and the Lab has none for AHO")
    lab = claims.figure("race", seed=seed)
    traces = [each.trace for each in (lab, *lab.pins)]
    assert {trace.status for trace in traces} == {"optimal"}
    assert np.ptp([len(trace.steps) for trace in traces]) <= 2
    nt, hkm, aho = map(guarantees.for_run, traces)
    assert round(hkm.bound / nt.bound) == 11
    assert not aho.applies


def test_aho_stalls_with_a_bolder_sigma():
    claims.says("(./?example=random-sdp&variables=5&order=12&method=long-step&direction=aho), while NT and HKM finish")
    labs = [claims.figure("race", sigma="", tolerance="", direction=name) for name in ("aho", "nt", "hkm")]
    assert [lab.trace.status for lab in labs] == ["stalled", "optimal", "optimal"]
    assert labs[0].trace.steps[0].sigma == 0.1
    assert labs[0].trace.iterates[-1].gap > 0.1


def winning_moves(name):
    point = claims.figure("rescue").trace.iterates[0]
    newton, lengths, found = ipm.DIRECTIONS[name].function(point), np.arange(1, 101) / 100, []
    for sigma in range(101):
        way = newton.direction(sigma / 100)
        t = lengths[lengths < boundary_of(point, way)]
        ends = point.along(way, t)
        values = point.cone.pair_eigenvalues(ends.x, ends.s)
        wins = (values.sum(axis=1) <= 2.9) & (ipm.Neighborhood("frobenius", 0.5).measure(values) <= 0.5)
        found += [(sigma, each) for each in t[wins]]
    return found


def test_only_hkm_wins_the_challenge():
    claims.says("Only one of the three directions can do it", "gap <= 2.9")
    assert winning_moves("nt") == winning_moves("dual-hkm") == []
    assert len([sigma for sigma, t in winning_moves("hkm") if t == 1]) >= 10
