"""The problem and its dual as mathematics. What is set is read back as typed text, and solved."""

import re

import numpy as np
import pytest

import ipm
from ipm.app.lab import Lab
from ipm.app.settings import Settings
from ipm.app.views import DRAW

from scenes import DISC_AS_SDPA, matrices_in, picture, plain

EXAMPLES = "textbook production diet klee-minty-2 transport segment lens ice-cream spectrahedron hermitian robust-lp"
TEXTS = [
    "max 7 - x + 2y\nx + y = 1\n-y >= -4\nx >= -9",
    "min x + y - 2\n2 = x - y\nwood: -x + 3y <= 1\ny <= 0\n2x >= 0",
    "max x\nnorm(x - 1, 2y) <= 3 - y\n[[x, 1], [1, 4 - y]] >> 0\n[[9 - x, y], [y, 1]] >> 0",
    DISC_AS_SDPA,
]


def typed(program):
    """The text that a reader would type for what is set."""
    program = re.sub("<small.*?</small>", "", program)
    program = re.sub(r"(im )?<i>(\w+)</i>(?:<sub>(\w+)</sub>)?", lambda name: f' "{"".join(name.groups(""))}"', program)
    program = re.sub(r'i( ")', r"i*\1", program)
    for cells in matrices_in(program):
        written = "[" + ", ".join(f"[{', '.join(row)}]" for row in cells) + "]"
        program = re.sub(r'<span class="matrix".*?</span></span>', written, program, count=1)
    text = plain(re.sub("<li>|</?b>", "\n", program))
    return re.sub(r"‖\((.*?)\)‖", r"norm(\1)", text).replace("\u2009", " ").replace("·", "*")


def programs(html):
    return [ipm.parse(typed(each)) for each in re.findall('<div class="program">(.*?)</div>', html)]


@pytest.mark.parametrize(
    "fields", [*({"example": each} for each in EXAMPLES.split()), *({"text": each} for each in TEXTS)], ids=str
)
def test_what_is_set_has_the_problems_optimum_and_so_has_the_dual_beside_it(fields):
    both = picture("primal-dual", **fields)
    (alone,), (primal, dual) = programs(picture("problem", **fields).panel["html"]), programs(both.panel["html"])
    optimum = pytest.approx(ipm.solve(both.problem).objective, abs=1e-4)
    assert [ipm.solve(each).objective for each in (alone, primal, dual)] == [optimum] * 3
    assert dual.origin.model.maximize != primal.origin.model.maximize == both.problem.origin.model.maximize


def test_the_dual_of_a_production_plan_is_the_textbooks():
    text = picture("primal-dual", example="production").text.replace("\u2009", " ")
    assert "frames: doors ≤ 4 (y_1)carpentry: 2 windows ≤ 12 (y_2)" in text
    assert text.endswith(
        "minimize4y_1 + 12y_2 + 18y_3subject todoors: y_1 + 3y_3 ≥ 3windows: 2y_2 + 2y_3 ≥ 5y_1, y_2, y_3 ≥ 0"
    )


def test_matrices_are_matrices_and_a_constraint_faces_the_way_it_was_written():
    (disc,) = matrices_in(picture("problem", example="disc-matrix").panel["html"])
    assert disc.tolist() == [["1 + x", "y"], ["y", "1 − x"]]
    text = picture("problem", text="max x1\nwood: -x1 + y <= 1\ny >= x1/3\ny <= 2").text
    assert text.endswith("wood: −x_1 + y ≤ 1y ≥ x_1/3y ≤ 2")


def test_each_constraint_and_its_partner_in_the_dual_carry_the_number_that_lights_them():
    view = picture("primal-dual", example="production")
    owned = [
        (int(k), plain(words)) for k, words in re.findall(r'<span data-owner="(\d)">(.*?)</span>', view.panel["html"])
    ]
    for k, name in enumerate(view.problem.constraint_names):
        primal, dual = (words for owner, words in owned if owner == k)
        assert primal.startswith(name.removesuffix(" ≥ 0"))
        assert dual.startswith(["doors:", "windows:", "y_1", "y_2", "y_3"][k])


def test_a_problem_in_standard_form_is_set_by_its_data():
    lab = Lab.around(ipm.solve(ipm.Problem.lp([2, 3, 4], [[1, 1, 1], [1, -1, 0]], [3, 1])), Settings())
    for view in ("problem", "primal-dual"):
        A, b = matrices_in(html := DRAW[view](lab).html)
        assert (A.tolist(), np.ravel(b).tolist()) == ([["1", "1", "1"], ["1", "−1", "0"]], ["3", "1"])
        assert "c = (2, 3, 4)" in plain(html) and ("A^Ty + s = c" in plain(html)) == (view != "problem")


def test_the_users_names_stay_text():
    html = picture("primal-dual", text='max "<u>"\n"<s>": "<u>" <= 1\n"<u>" >= -2').panel["html"]
    assert "<u>" not in html and "<s>" not in html and "<s>: <u> ≤ 1" in plain(html)
