"""What people try first."""

import html
import re

import numpy as np
import pytest
import scipy.optimize
import scipy.sparse

import ipm

TEXT = "max 3x + 5y\nwood: 3x + 2y <= 18\n0 <= x <= 4\n0 <= y <= 6"


def test_solve_takes_a_text_a_path_a_model_or_an_examples_name(tmp_path):
    (path := tmp_path / "my model.txt").write_text(TEXT)
    given = [TEXT, TEXT.replace("\n", "; "), path, str(path), ipm.parse(TEXT).origin.model, "production"]
    assert [ipm.solve(each).objective for each in given] == pytest.approx([36] * len(given))


@pytest.mark.parametrize(
    "call",
    [
        lambda problem: ipm.central_point(problem, 1).x,
        lambda problem: ipm.weighted_center(problem, {"wood": 2}).x,
        lambda problem: ipm.search_direction(problem, ipm.central_point(problem, 1), 0.5).x,
        lambda problem: ipm.trace_of(problem, ipm.central_path(problem, [2, 1])).iterates[1].x,
        lambda problem: ipm.facial_reduction(problem).face_dimension,
        lambda problem: ipm.regularize(problem).primal.value,
        lambda problem: ipm.optimal_face(problem).value,
        ipm.contrast.simplex,
    ],
)
def test_so_does_every_other_function_of_a_problem(call):
    assert np.array_equal(call(TEXT), call(ipm.parse(TEXT)))


@pytest.mark.parametrize(
    ("problem", "options", "words"),
    [
        ("models/afiro.mps", {}, "models/afiro.mps: There is no such file"),
        ("textbok", {}, "Did you mean textbook"),
        ("max 3x +", {}, "line 1"),
        ([1, 2], {}, "its type is list.*from_linprog"),
        (None, {}, "its type is NoneType"),
        (TEXT, {"tol": 1e-3}, "no argument called tol. Here it is called tolerance"),
        (TEXT, {"maxiter": 5}, "Here it is called max_iterations"),
        (TEXT, {"x0": [1, 1]}, "called start"),
        (TEXT, {"options": {"maxiter": 5}}, "as a keyword"),
        (TEXT, {"moves": (0.5, 1)}, "a list of pairs"),
        (TEXT, {"watch": True}, "must be a function"),
        (TEXT, {"start": [1, 1]}, "no start called.*values by name"),
        (TEXT, {"start": {"x": 1}}, "no value for y"),
        (TEXT, {"start": {"x": 1, "yy": 1}}, "no variable called 'yy'. Did you mean y"),
        (TEXT, {"start": {"x": 1, "y": "two"}}, r"start\['y'\] is not"),
        (TEXT, {"start": {"x": 1, "y": np.nan}}, "must be finite"),
        (TEXT, {"start": {"x": 3.9, "y": 5}}, "it breaks wood"),
        (TEXT, {"start": {"x": 0, "y": 5}}, "on the boundary of x ≥ 0"),
        (TEXT + "\nz = x + y", {"start": {"x": 1, "y": 1, "z": 3}}, "z must be 2, not 3"),
        ("min abs(x)\nball: abs(x) + y^2 <= 1", {"start": {"x": 1, "y": 1}}, "it breaks ball"),
    ],
)
def test_a_mistake_is_named(problem, options, words):
    with pytest.raises(ipm.InputError, match=words):
        ipm.solve(problem, **options)


@pytest.mark.parametrize("method", ["mehrotra", "long-step", "predictor-corrector", "primal-barrier"])
@pytest.mark.parametrize(
    ("problem", "start"),
    [
        (TEXT, {"x": 1, "y": 2}),
        (ipm.standard_form(ipm.parse(TEXT).origin.model, as_dual=True), {"x": 3.9, "y": 0.01}),
        ("min x + 2y + 3z\nx + y + z = 1\nx, y, z >= 0", {"x": 0.2, "z": 0.5}),
        ("min (x - 2)^2 + abs(y)\nx^2 + y^2 <= 1", {"x": -0.5, "y": 0.5}),
        ("elliptope", {"x": 0.1, "y": -0.2, "z": 0.3}),
        (ipm.Problem.lp([1, 2, 0], [1, 1, 1], 1), {"x1": 0.2, "x2": 0.3, "x3": 0.5}),
        (ipm.Problem.sdp([[2, 1], [1, 3]], np.eye(2), 1), {"x[1,1]": 0.4, "x[1,2]": 0.3}),
    ],
)
def test_a_run_begins_at_the_named_point_with_a_feasible_partner(problem, start, method):
    trace = ipm.solve(problem, method, start=start, tolerance=1e-6)
    first = trace.iterates[0]
    assert {name: first.variables[name] for name in start} == pytest.approx(start) and max(first.residuals) < 1e-8
    assert (trace.status, trace.objective) == ("optimal", pytest.approx(ipm.solve(problem).objective, abs=1e-4))


def test_a_named_start_may_list_a_vector_and_needs_no_central_path():
    trace = ipm.solve("max x1 + x2\nx1 - x2 <= 1\nx1, x2 >= 0", start={"x": [1, 2]})
    assert trace.iterates[0].variables == pytest.approx({"x1": 1, "x2": 2}) and trace.status == "dual_infeasible"


def test_each_iterate_has_the_users_variables():
    trace = ipm.solve(TEXT, "long-step")
    for point in trace.iterates:
        assert 3 * point.variables["x"] + 5 * point.variables["y"] == pytest.approx(point.objective)


FORMS = [list, np.array, np.matrix, scipy.sparse.csr_array, scipy.sparse.coo_matrix, scipy.sparse.lil_matrix]


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.filterwarnings("ignore:the matrix subclass")
def test_columns_rows_scalars_and_sparse_matrices_are_taken(form):
    for c, b in [(form([[1], [2], [0]]), 1), (form([[1, 2, 0]]), form([[1]]))]:
        problem = ipm.Problem.lp(c, form([[1, 1, 1]]), b)
        assert (problem.c.tolist(), problem.A.tolist(), problem.b.tolist()) == ([1, 2, 0], [[1, 1, 1]], [1])
    assert problem.point(form([[1], [2], [3]]), 4, [5, 6, 7]).x.tolist() == [1, 2, 3]
    identity = form([[1, 0], [0, 1]])
    for A in ([identity], identity):
        sdp = ipm.Problem.sdp(form([[2, 1], [1, 2]]), A, 1)
        assert ipm.solve(sdp).objective == pytest.approx(1)
    assert sdp.point(identity, 0, [identity]).s.tolist() == [1, 0, 1]
    rows = ipm.Problem.from_linprog(form([[-3], [-5]]), form([[3, 2], [0, 1]]), form([[18], [6]]))
    assert ipm.solve(rows).objective == pytest.approx(-36)


@pytest.mark.parametrize(
    "bounds",
    [
        (0, None),
        None,
        [],
        (-1, 2),
        [(-1, 2)],
        [(None, 1), (-2, np.inf)],
        np.array([[1, 1], [-np.inf, 3]]),
        (None, None),
    ],
)
def test_bounds_mean_what_they_mean_to_linprog(bounds):
    data = {"c": [-1, 2], "A_ub": [[1, 1], [1, -1]], "b_ub": [4, 5], "bounds": bounds}
    theirs, ours = scipy.optimize.linprog(**data), ipm.solve(ipm.Problem.from_linprog(**data))
    assert ours.status == {0: "optimal", 3: "dual_infeasible"}[theirs.status]
    assert ours.objective == pytest.approx(theirs.fun, abs=1e-6)


def test_linprog_needs_only_c_and_takes_scipys_bounds():
    assert ipm.solve(ipm.Problem.from_linprog([1, 2])).objective == pytest.approx(0, abs=1e-7)
    box = ipm.Problem.from_linprog([1, -2], bounds=scipy.optimize.Bounds(1, [2, 3]))
    assert ipm.solve(box).objective == pytest.approx(-5)
    assert ipm.solve(ipm.Problem.from_linprog([1], bounds=(2, 1))).status == "primal_infeasible"


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"A_ub": [[1, 1]]}, "A_ub has 1 and b_ub has 0"),
        ({"method": "highs"}, "and not method"),
        ({"b_eq": [1]}, "A_eq has 0 and b_eq has 1"),
        ({"A_ub": [[1, 1, 1]], "b_ub": 1}, r"A_ub has shape \(1, 3\)"),
        ({"A_eq": [[1, 1]], "b_eq": [np.nan]}, r"b_eq\[0\] is nan"),
        ({"bounds": [(0, 1)] * 3}, "there are 2 variables"),
        ({"bounds": [(0, 1), (0,)]}, "not made of pairs"),
        ({"bounds": (np.inf, None)}, "bounds of x1"),
        ({"A_ub": scipy.sparse.csr_array((10**7, 2)), "b_ub": 1}, "too large"),
    ],
)
def test_a_mistake_in_linprogs_arguments_is_named(arguments, words):
    with pytest.raises(ipm.InputError, match=words):
        ipm.Problem.from_linprog([1, 1], **arguments)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: ipm.Problem.sdp(np.eye(2), [np.eye(2)], [1, 2]), "A has 1 and b has 2"),
        (lambda: ipm.Problem.lp([1], [1], 1).point(scipy.sparse.coo_array((10**6, 10**6)), 0, [1]), "too large"),
        (lambda: ipm.Problem.lp([1, 2], None, None), "b is None"),
        (lambda: ipm.Problem.conic([1], [1], 1, {"l": 1}), "its type is dict.*product_of"),
    ],
)
def test_a_mistake_in_a_standard_form_is_named(call, words):
    with pytest.raises(ipm.InputError, match=words):
        call()


def rows_of(table):
    rows = re.findall("<tr>(.*?)</tr>", table)
    return [[html.unescape(cell) for cell in re.findall("<t[dh][^>]*>(.*?)</t[dh]>", row)] for row in rows]


def test_a_trace_and_a_problem_say_what_they_are():
    trace = ipm.solve(TEXT, tolerance=1e-10)
    assert repr(trace) == f"<Trace of mehrotra: optimal after {len(trace.steps)} steps, objective 36>"
    assert repr(trace.problem) == "<Problem: LP, maximize over 2 variables (x, y), with 5 constraints>"
    sdp = ipm.Problem.sdp(np.eye(30), np.eye(30), 1)
    assert repr(sdp) == "<Problem: SDP, standard form with 465 variables and 1 equation>"
    assert ["K", "semidefinite(30)"] in rows_of(sdp._repr_html_())
    assert all(len(repr(each)) < 100 for each in (trace.iterates[0], trace.problem.origin.model))
    answer, statement = rows_of(trace._repr_html_()), rows_of(trace.problem._repr_html_())
    assert all(row in answer for row in (["x", "2"], ["wood", "0", "1"], ["x ≤ 4", "2", "0"], ["y ≤ 6", "0", "3"]))
    assert all(row in statement for row in (["maximize", "3x + 5y"], ["wood", "3x + 2y ≤ 18"]))


def test_the_tables_keep_tiny_answers_stay_short_and_hold_names_as_text():
    assert ["x", "3e-09"] in rows_of(ipm.solve("max 1e9x\n1e9x <= 3", tolerance=1e-10)._repr_html_())
    large = ipm.solve(ipm.Problem.from_linprog(np.ones(200), bounds=(1, 2)))
    assert ["and 375 more"] in rows_of(large._repr_html_()) and len(large.problem._repr_html_()) < 5000
    trace = ipm.solve('max "<img src=x>"\n"<script>": "<img src=x>" <= 1')
    for table in (trace._repr_html_(), trace.problem._repr_html_()):
        assert "<script" not in table and "<img" not in table and "&lt;script&gt;" in table
