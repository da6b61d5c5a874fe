"""The reading of a text shows the model's own numbers, and marks what the text did not say."""

import json
import re
from dataclasses import replace

import numpy as np
import pytest

import ipm
from ipm.app.lab.problems import _read_problem
from ipm.app.server.service import Request, answer
from ipm.app.settings.links import to_link
from ipm.app.views import _statement
from ipm.app.views._read_as import NONNEGATIVE_BY_DEFAULT, TITLES, reading_of
from ipm.app.views._statement import _with_dual, statement
from ipm.app.views._typed_text import typeset
from ipm.cones import SecondOrder
from ipm.formats import FORMATS
from ipm.problems.model import Constraint, Model, _Helper

from app_support import settings_of
from scenes import DISC_AS_SDPA, matrices_in, plain

LP = "Maximize\n 3 x + 2 y + z\nSubject To\n c1: x + y + z <= 4\nBounds\n 1 <= y <= 3\n z free\nEnd\n"
OBJECTIVE, BOX = "x^2 + y^2 - 6x", "2*abs(x - 1) + y ≤ 1"
WRITTEN = ["x^2 + y^2 − 6x", "box: 2 |x − 1| + y ≤ 1", "y ≥ 0"]
SOLVED = ["−6x + t_1", "‖(2x, 2y, −t_1 + 1)‖ ≤ t_1 + 1", "t_2 ≥ x − 1", "t_2 ≥ −x + 1", "box: y + 2t_2 ≤ 1", "y ≥ 0"]
MEANINGS = ["t_1 stands for x^2 + y^2", "t_2 stands for |x − 1|"]


def rows_in(markup):
    """Each row, heading and mark as it is read, without the keywords of the frame."""
    rows = re.split(r"<li>|</?h3>|<b>(?:m..imize|subject to|where)</b>|\n", markup)
    return [line for row in rows if (line := plain(row).replace("\u2009", " ").strip())]


def draft(text, **fields):
    request = Request.from_json(json.dumps({"link": "", "change": {"text": text, **fields}, "read": "draft"}))
    return json.loads(answer(request))["reading"]


def test_it_shows_the_numbers_and_not_the_users_words():
    reading = draft("max 2(x + y) - 1 + x\nwood: 3(x - 1) <= y/4\n4 - y >= x + x\nx + y = 1e-9\nnorm(x - 1, y) <= 2")
    assert rows_in(reading["html"]) == [
        "3x + 2y − 1",
        "wood: 3x − 0.25y ≤ 3",
        "−2x − y ≥ −4",
        "x + y = 1e−9",
        "‖(x − 1, y)‖ ≤ 2",
    ]
    assert "maximize" in reading["html"] and reading["about"] == "typed text: 2 variables, 4 constraints"


@pytest.mark.parametrize(
    ("constraints", "marks"),
    [
        ("x, y, z >= 0", []),
        ("x >= -5; -2y <= 1; 3z = 1", []),
        ("x <= 4; -y >= 0", ["Free: z", "No lower bound: x, y"]),
        ("norm(x, y) <= z", ["Free: x, y, z"]),
        ("[[x, y], [y, z]] >> 0", []),
        ("[[x, 1], [1, z]] >> 0; y >= 1", ["Free: x, z"]),
    ],
)
def test_variables_without_a_bound_of_their_own_are_marked(constraints, marks):
    assert rows_in(draft(f"min x + y + z; x + y + z >= 1; {constraints}")["marks"]) == marks


def test_doubts_come_first_and_assumptions_are_marked():
    doubt, free, assumed = rows_in(draft("max x + y\nx + y + w <= 4\nx, y >= 0\nx integer")["marks"])
    assert doubt.startswith("Is this what you meant? Check the spelling of w")
    assert free == "Free: w" and assumed.startswith("Assumed: The integer marks on x")


def test_a_formats_default_bounds_are_marked():
    reading = draft(LP)
    assert rows_in(reading["html"])[1:] == ["c1: x + y + z ≤ 4", "x ≥ 0 the format’s default", "y ≥ 1", "y ≤ 3"]
    assert reading["about"].startswith("CPLEX LP:") and "Free: z" in rows_in(reading["marks"])
    lindo = draft("MAX 2 X + 3 Y\nST\n2) X + Y < 4\nEND")
    assert lindo["about"].startswith("LINDO:") and rows_in(lindo["html"])[-1] == "X, Y ≥ 0 the format’s default"
    assert "default" not in draft("max x; x <= 1; x >= 0")["html"]
    assert matrices_in(draft(DISC_AS_SDPA)["html"])[0].shape == (2, 2)


def test_every_format_has_a_title():
    assert set(FORMATS) == set(TITLES) >= NONNEGATIVE_BY_DEFAULT


def test_a_file_is_read_by_its_name_and_the_same_text_in_the_box_by_its_content():
    text = "min x + y\nst\nc1: x + y >= 1\nc2: x - y <= 2\nend"
    request = Request(to_link(settings_of(text=text, format="lp")), _read="screen")
    uploaded, typed = json.loads(answer(request))["reading"], draft(text)
    assert rows_in(uploaded["html"])[-1] == "x, y ≥ 0 the format’s default" and "Free" not in uploaded["marks"]
    assert rows_in(uploaded["marks"])[-1].endswith("says CPLEX LP. From the box, the same text is read as typed text.")
    assert typed["about"].startswith("typed text") and "Free: x, y" in rows_in(typed["marks"])


def test_a_mistake_has_its_message_and_its_place_and_an_empty_box_is_none():
    reading = draft("max x\nx + <= <b>")
    assert "Line 2, column" in reading["html"] and "<mark>" in reading["html"] and "<b>" not in reading["html"]
    assert reading["about"] == reading["marks"] == ""
    assert "Type or paste" in draft("")["html"] == draft(" \n")["html"]


def test_a_draft_is_neither_put_in_standard_form_nor_kept(monkeypatch):
    monkeypatch.delattr("ipm.formats.reading.standard_form")
    before = _read_problem.cache_info()
    assert draft("max x; x <= 123")["about"]
    assert _read_problem.cache_info() == before


def test_a_long_problem_gives_its_sizes_and_its_first_rows():
    names = [f"x{k}" for k in range(1, 101)]
    rows = [f"r{k}: {k + 2}x1 + {' + '.join(names[1:])} <= {k}" for k in range(20)]
    text = f"Maximize\n {' + '.join(names)} + 7\nSubject To\n" + "\n".join(rows) + "\nEnd"
    reading = draft(text)
    assert reading["about"] == "CPLEX LP: 100 variables, 120 constraints"
    assert rows_in(reading["html"]) == [
        "x_1 + x_2 + x_3 + ⋯ + 7",
        *(f"r{k}: {k + 2}x_1 + x_2 + x_3 + ⋯ ≤ {k}" for k in range(6)),
        "and 14 more",
        "x_1, x_2, x_3, x_4 and 96 more ≥ 0 the format’s default",
    ]
    cone = draft(f"min t; norm({', '.join(names)}) <= 2*t + 1; {' + '.join(names)} = 1")
    assert rows_in(cone["html"])[1] == "‖(x_1, and 99 more)‖ ≤ 2t + 1"
    assert rows_in(cone["marks"])[0].endswith("x_11 and 89 more")
    assert rows_in(draft("1\n1\n30\n1\n1 1 1 1 1\n")["html"])[1] == "block 1: a matrix of order 30 ⪰ 0"


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("2*abs(x - 1) - 1/3 y + 2 ≤ 4", "2 |x − 1| − 1/3 y + 2 ≤ 4"),
        ("abs(abs(x) - abs(y))", "| |x| − |y| |"),
        ("max(x, min(y, 1e-7), 3)", "max(x, min(y, 1e−7), 3)"),
        ("norm([x, abs(y)]) + norm([x1, x2], 1) + 3*norm([x, 1], inf)", "‖(x, |y|)‖ + ‖(x_1, x_2)‖_1 + 3 ‖(x, 1)‖_∞"),
        ("sqrt((x - 1)^2 + x1^2) ≥ x*y + (x + 1)*(y - 1)", "√((x − 1)^2 + x_1^2) ≥ x·y + (x + 1)(y − 1)"),
        ("abs(x[1]) + norm([X1_10, x[1]])", "|x_1| + ‖(X_1,10, x_1)‖"),
        ('0.30000000000000004 "abs(-""" + 2x', '0.3 abs(-" + 2x'),
    ],
)
def test_convex_pieces_are_set_with_bars_subscripts_and_superscripts(text, shown):
    assert rows_in(typeset(text, ["x", "y", "x1", "x2", "x[1]", "X1_10", 'abs(-"'])) == [shown]


def test_a_long_piece_is_cut_between_words():
    assert plain(typeset("abs(x + 12345)", ["x"], longest=11)) == "|x + …"


def test_the_users_words_stay_text():
    problem = ipm.parse(text := 'max "<u>" + y\n"<s>": "<u>" + y <= 1\n"<u>" integer')
    model = problem.origin.model
    rewritten = replace(model.constraints[0], _written='abs("<u>") <q> ≤ 1', coefficients=np.ones((1, 2)))
    hostile = replace(model, constraints=(rewritten,), notices=("Check <q>", "<q>"), _written_objective='"<u>"^2')
    for reading in (draft(text).values(), reading_of(hostile, "", "typed")):
        assert not re.search("<[usq]>", markup := "".join(reading)) and "<s>: " in plain(markup)


def linear(name, row, relation, bound, **marks):
    return replace(Constraint.linear(name, np.array(row, float), relation, bound), **marks)


@pytest.fixture(scope="module")
def problem():
    squares = np.array([[0, 0, 1, 0], [2, 0, 0, 0], [0, 2, 0, 0], [0, 0, -1, 0]], float), np.array([1.0, 0, 0, 1])
    constraints = (
        Constraint("t1", SecondOrder(4), *squares, _written=OBJECTIVE, _defines="t1"),
        linear("t2", [-1, 0, 0, 1], ">=", -1, _written=BOX, _defines="t2"),
        linear("t2", [-1, 0, 0, -1], "<=", -1, _written=BOX, _defines="t2"),
        linear("box", [0, 1, 0, 2], "<=", 1, _written=BOX),
        linear("y ≥ 0", [0, 1, 0, 0], ">=", 0),
    )
    helpers = _Helper("t1", "squares", "x^2 + y^2"), _Helper("t2", "max", "abs(x - 1)")
    model = Model(("x", "y", "t1", "t2"), np.array([-6.0, 0, 1, 0]), constraints)
    return ipm.standard_form(replace(model, _helpers=helpers, _written_objective=OBJECTIVE))


def test_the_problem_view_has_both_forms(problem):
    assert rows_in(statement(problem)) == ["As written", *WRITTEN, "Solved as", *SOLVED, *MEANINGS]


def test_the_reading_has_both_forms_and_counts_and_marks_only_what_the_user_wrote(problem):
    reading = reading_of(problem.origin.model, "", "typed")
    assert rows_in(reading.html) == [*WRITTEN, "Solved as", *SOLVED, *MEANINGS]
    assert (reading.about, plain(reading.marks)) == ("typed text: 2 variables, 2 constraints", "Free: x")


def test_a_long_one_is_abridged_as_it_was_written(problem, monkeypatch):
    monkeypatch.setattr(_statement, "MOST_CHARACTERS", 10)
    counts = "5 linear or conic constraints, with 2 helper variables."
    assert rows_in(reading_of(problem.origin.model, "", "typed").html) == [*WRITTEN, "Solved as", counts]


def test_the_dual_is_that_of_the_cones_and_each_multiplier_has_the_sign_of_the_row_as_shown(problem):
    rows = rows_in(_with_dual(problem))
    assert rows[:5] == ["As written", *WRITTEN, "Primal"]
    assert {"t_2 ≥ x − 1 (y_1)", "−x + 1 ≤ t_2 (y_2)", *MEANINGS} < set(rows[: rows.index("Dual")])
    assert rows[-2:] == ["y_1 ≥ 0", "y_2, y_3 ≤ 0"]


def test_a_statement_lights_the_row_that_carries_its_label(problem):
    owners = re.findall(r'<span data-owner="(\d)"><small>box', statement(problem))
    assert [problem.origin.inequalities[int(k)].name for k in owners] == ["box", "box"]


def test_the_readers_own_text_is_set_whole():
    text = (
        "max sqrt(x) - 2|y - 1| - (x + y)^2\nb: norm([x, y], 1) + norm([x, y], inf) <= min(x, 3)\nx^2 + x*y + y^2 <= 3"
    )
    rows = rows_in(draft(text)["html"])
    assert all(piece in rows[0] for piece in ("√(x)", "2 |y − 1|", "(x + y)^2"))
    assert rows[1].startswith("b: ‖(x, y)‖_1 + ‖(x, y)‖_∞") and rows[2:4] == ["x^2 + x·y + y^2 ≤ 3", "Solved as"]
    assert not re.search(r"abs|norm|sqrt|inf|[-*\[]", " ".join(rows))
