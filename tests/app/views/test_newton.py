"""The Newton view's numbers are the step's. `test_equations.py` puts them into its equations."""

import re

import numpy as np
import pytest
from scipy.linalg import sqrtm

from scenes import matrices_in, near, number, numbers, picture, plain, rounded
from truth import boundary

NT = "D_x + D_s = σμ V^−1 − V"
OFF_THE_PATH = {"method": "damped", "sigma": 0.3, "tolerance": 0.1}


def column(page, heading):
    return np.array([number(row[heading]) for row in page.table])


def values(cells):
    read = np.vectorize(lambda each: complex(each.replace("−", "-").replace("i", "j").replace("·", "0")))(cells)
    return np.real_if_close(read)


def matrices(page):
    """By name, for a problem with one semidefinite block."""
    named = re.findall(r'<div>((?:(?!<div|<p).)*?) = (<span class="matrix".*?)</div>', page.panel["html"])
    return {plain(name): values(*matrices_in(cells)) for name, cells in named}


def in_full(page):
    """The matrix and the right-hand side of each system that is written out."""
    systems = map(matrices_in, re.findall('<p class="whole">(.*?)</p>', page.panel["html"]))
    return [(values(parts[0]), values(parts[-1])[:, 0]) for parts in systems]


def ratios(page, name, count):
    return numbers(page.text, f"{name} = ({', '.join(['{}'] * count)})")


@pytest.mark.parametrize("k", [1, 2, 3])
def test_for_an_lp_each_column_is_the_steps_and_the_sum_is_the_right_hand_side(k):
    view = picture("newton", method="long-step")
    page, step = view.page(k), view.trace.steps[k - 1]
    x, s, dx, ds = step.start.x, step.start.s, step.direction.x, step.direction.s
    v, mu = np.sqrt(x * s), x @ s / 5
    columns = {"x": x, "s": s, "v": v, "dx": dx, "ds": ds, "D_x": v * dx / x, "D_s": v * ds / s}
    for heading, values in (columns | {"D_x + D_s": 0.1 * mu / v - v}).items():
        assert column(page, heading) == rounded(values), heading
    assert [row["constraint"] for row in page.table] == list(view.problem.constraint_names)
    assert numbers(page.text, NT + ", with σμ = {} × {}") == rounded([0.1, mu])
    assert numbers(page.text, "dy = ({}, {}, {}), and ⟨D_x, D_s⟩ = {}.") == rounded([*step.direction.y, 0])
    assert page.text.startswith("1. The systemA dx = 0, \xa0 A^Tdy + ds = 0,")
    assert view.problem.A @ dx == near([0] * 3) and view.problem.A.T @ step.direction.y + ds == near([0] * 5)


def test_from_an_infeasible_point_the_residuals_are_on_the_right_and_the_steps_are_not_orthogonal():
    view = picture("newton", method="damped", start="infeasible")
    (A, b, c), point, way = (
        (getattr(view.problem, each) for each in "Abc"),
        view.iterates[0].point,
        view.trace.steps[0].direction,
    )
    assert view.page(1).text.startswith("1. The systemA dx = b − Ax, \xa0 A^Tdy + ds = c − A^Ty − s,")
    assert A @ way.x == near(b - A @ point.x) and A.T @ way.y + way.s == near(c - A.T @ point.y - point.s)
    assert numbers(view.page(1).text, "⟨D_x, D_s⟩ = {}.") == rounded([way.x @ way.s])


def test_on_the_embedding_tau_and_kappa_have_the_last_row():
    view = picture("newton", start="embedding")
    last, point = view.page(2).table[-1], view.trace.iterates[1]
    assert "equations of the embedding" in view.page(2).text
    assert (last["constraint"], [number(last["x"]), number(last["s"])]) == ("τκ", rounded([point.tau, point.kappa]))


@pytest.mark.parametrize("example", ["spectrahedron", "hermitian"])
def test_for_an_sdp_each_matrix_is_the_steps_and_the_scaled_ones_add_up(example):
    view = picture("newton", example=example, **OFF_THE_PATH)
    step, shown, at = view.trace.steps[2], matrices(view.page(3)), view.iterates[2]
    parts = {"X": step.start.x, "S": step.start.s, "dX": step.direction.x, "dS": step.direction.s}
    parts |= {"D_x": step.direction.scaled_x, "D_s": step.direction.scaled_s}
    for name, part in parts.items():
        assert shown[name] == rounded(view.problem.unpack(part)[0]), name
    v = np.sqrt(at.values)
    assert NT in view.page(3).text
    assert shown["V"] == rounded(np.diag(v))
    assert shown["D_x + D_s"] == rounded(np.diag(0.3 * at.mu / v - v))


def test_second_order_blocks_are_listed_one_after_the_other():
    view = picture("newton", example="lens")
    told = numbers(view.page(2).text, "dX = ({}) ⊕ ({}, {}, {}) ⊕ ({}, {}, {})")
    assert told == rounded(view.trace.steps[1].direction.x)


@pytest.mark.parametrize("start", ["center", "infeasible"])
@pytest.mark.parametrize("method", ["damped", "mehrotra"])
def test_the_block_system_and_the_normal_equations_are_the_textbooks_and_give_the_step(method, start):
    view = picture("newton", method=method, start=start)
    step, (A, b, c) = (
        view.trace.steps[0 if start == "infeasible" else 1],
        (getattr(view.problem, each) for each in "Abc"),
    )
    page, x, y, s = view.page(view.trace.steps.index(step) + 1), step.start.x, step.start.y, step.start.s
    r_p, r_d, r_c = b - A @ x, c - A.T @ y - s, step.sigma * (x @ s / 5) - x * s
    r_c -= step.predictor.x * step.predictor.s if step.predictor else 0
    zeros, d2 = np.zeros((8, 8)), x / s
    whole = np.block([[A, zeros[:3]], [zeros[:5, :5], A.T, np.eye(5)], [np.diag(s), zeros[:5, :3], np.diag(x)]])
    normal, right = A * d2 @ A.T, r_p + A @ (d2 * r_d - r_c / s)
    assert in_full(page) == [(rounded(whole), rounded(np.r_[r_p, r_d, r_c])), (rounded(normal), rounded(right))]
    assert "A D^2A^T dy = r_p + A (D^2r_d − r_c/s), with D^2 = X/S" in page.text
    assert np.linalg.solve(normal, right) == near(step.direction.y)
    unknowns = matrices_in(page.panel["html"])[4][:, 0]
    assert list(unknowns) == [
        f"{name}_{k + 1}" for name, size in (("dx", 5), ("dy", 3), ("ds", 5)) for k in range(size)
    ]


@pytest.mark.parametrize(
    "fields",
    [
        *({"direction": each} for each in ("primal", "dual", "aho")),
        *({"start": each} for each in ("embedding", "big-m", "two-phase")),
        {"method": "centering-predictor-corrector", "sigma": ""},
        *({"example": "spectrahedron", "direction": each} for each in ("hkm", "dual-tseng", "primal")),
        {"example": "lens", "start": "embedding"},
    ],
    ids=str,
)
def test_whatever_the_direction_or_the_start_the_step_solves_the_systems_that_are_written_out(fields):
    view = picture("newton", **OFF_THE_PATH | fields)
    step, systems = view.trace.steps[-1], in_full(view.page(len(view.trace.steps)))
    assert len(systems) == 1 + view.problem.cone.is_polyhedral
    rows = len(systems[-1][0])
    size, way = (len(systems[0][0]) - rows) // 2, step.direction
    for matrix, right in systems:
        unknowns = way.y[:rows] if len(matrix) == rows else np.r_[way.x[:size], way.y[:rows], way.s[:size]]
        assert np.all(np.abs(matrix @ unknowns - right) <= 0.011 * np.abs(matrix) @ np.abs(unknowns) + 1e-9)


def test_an_sdps_normal_matrix_is_that_of_the_nesterov_todd_scaling():
    view = picture("newton", example="spectrahedron", **OFF_THE_PATH)
    point, unpack = view.trace.iterates[2], view.problem.unpack
    (X,), (S,), rows = unpack(point.x), unpack(point.s), [unpack(row)[0] for row in view.problem.A]
    W = sqrtm(X) @ np.linalg.inv(sqrtm(sqrtm(X) @ S @ sqrtm(X))) @ sqrtm(X)
    ((matrix, right),) = in_full(view.page(3))
    assert matrix == rounded([[np.trace(one @ W @ other @ W) for other in rows] for one in rows])
    assert right == rounded([np.trace(row @ (X - 0.3 * point.mu * np.linalg.inv(S))) for row in rows])


@pytest.mark.parametrize(("direction", "gloss"), [("aho", "sym(M) is"), ("gn", ""), ("mt", ""), ("sgn", "")])
def test_a_direction_without_normal_equations_says_so(direction, gloss):
    page = picture("newton", example="spectrahedron", direction=direction, **OFF_THE_PATH).page(2)
    assert in_full(page) == [] and "not of the form" in page.text and gloss in page.text


@pytest.mark.parametrize("method", ["predictor-corrector", "central-region"])
def test_the_ratio_test_lists_what_falls_and_marks_the_boundary(method):
    view = picture("newton", method=method)
    page, step = view.page(3), view.trace.steps[2]
    point, least = step.intermediate or step.start, boundary(step.intermediate or step.start, step.direction)
    for name, here, way in (("−x/dx", point.x, step.direction.x), ("−s/ds", point.s, step.direction.s)):
        assert ratios(page, name, 5) == rounded(np.where(way < 0, -here / way, np.nan))
    assert [number(each) for each in re.findall("<mark>(.*?)</mark>", page.panel["html"])] == rounded([least])
    assert numbers(page.text, "boundary, t = {}. The step has t = {}.") == rounded([least, step.length])


def test_for_matrices_the_ratio_test_is_on_eigenvalues():
    view = picture("newton", example="spectrahedron")
    page, step = view.page(3), view.trace.steps[2]
    for name, here, way in (("X", step.start.x, step.direction.x), ("S", step.start.s, step.direction.s)):
        rates = np.sort(
            np.linalg.eigvals(np.linalg.solve(*(view.problem.unpack(each)[0] for each in (here, way)))).real
        )
        assert ratios(page, f"−1/eig({name}^−1d{name})", 3) == rounded(np.where(rates < 0, -1 / rates, np.nan))
    assert numbers(page.text, "boundary, t = {}.") == rounded([boundary(step.start, step.direction)])


@pytest.mark.parametrize("example", ["spectrahedron", "hermitian"])
def test_x_and_s_can_be_read_at_every_iterate(example):
    view = picture("matrices", example=example)
    for k, point in enumerate(view.trace.iterates):
        page = view.page(k)
        assert numbers(page.text, "Iterate {}, where ⟨x, s⟩ = {}") == rounded([k, point.x @ point.s])
        for name, part, words in zip("XS", (point.x, point.s), page.text.split("S = "), strict=True):
            (matrix,) = view.problem.unpack(part)
            assert matrices(page)[name] == rounded(matrix)
            listed = numbers(words, f"eigenvalues ({', '.join(['{}'] * len(matrix))})")
            assert listed == rounded(np.linalg.eigvalsh(matrix))
    linear = picture("matrices", example="triangle")
    assert ratios(linear.page(2), "x", 3) + ratios(linear.page(2), "s", 3) == rounded(
        np.r_[linear.trace.iterates[2].x, linear.trace.iterates[2].s]
    )
