"""The Newton view's numbers are the step's. `test_equations.py` puts them into its equations."""

import re

import numpy as np
import pytest

from scenes import near, number, numbers, picture, plain, rounded

NT = "D_x + D_s = σμ V^−1 − V"
OFF_THE_PATH = {"method": "damped", "sigma": 0.3, "tolerance": 0.1}


def column(page, heading):
    return np.array([number(row[heading]) for row in page.table])


def matrices(page):
    """By name, for a problem with one semidefinite block."""
    found = {}
    for name, cells in re.findall(r'<span>(.*?) = <span class="matrix"[^>]*>(.*?)</span>', page.panel["html"]):
        entries = [complex(each.replace("−", "-").replace("i", "j")) for each in re.findall("<i>(.*?)</i>", cells)]
        found[plain(name)] = np.reshape(entries, (round(len(entries) ** 0.5), -1))
    return found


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
    assert page.text.startswith("A dx = 0, \xa0 A^Tdy + ds = 0,")
    assert view.problem.A @ dx == near([0] * 3) and view.problem.A.T @ step.direction.y + ds == near([0] * 5)


def test_from_an_infeasible_point_the_residuals_are_on_the_right_and_the_steps_are_not_orthogonal():
    view = picture("newton", method="damped", start="infeasible")
    (A, b, c), point, way = (
        (getattr(view.problem, each) for each in "Abc"),
        view.iterates[0].point,
        view.trace.steps[0].direction,
    )
    assert view.page(1).text.startswith("A dx = b − Ax, \xa0 A^Tdy + ds = c − A^Ty − s,")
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
