"""The notebook's widget, spoken to as its script speaks to it. `tests/browser/` has the script's side."""

import gzip
import json
import subprocess
import sys
from itertools import islice

import nbformat
import numpy as np
import pytest
from nbclient import NotebookClient

import ipm
from ipm.app import show
from ipm.app.server import worker
from ipm.app.server.service import Request, answer
from ipm.app.stage import PLOTLY
from ipm.plain import lp

from support import ROOT

WIDGET = "application/vnd.jupyter.widget-view+json"
SIMPLEX = ipm.Problem.lp([1, 2, 0], [1, 1, 1], 1)
OFF_THE_EQUATIONS = SIMPLEX.point([0.5, 0.7, 0.1], 0, [1, 3, 2])


class Cell:
    def __init__(self, trace, **options):
        self.widget, self.heard = show(trace, **options).widget, []
        self.widget.send = lambda content, buffers: self.heard.append((content, buffers))
        self.link = self.widget._shown["link"]

    def tell(self, **message):
        self.widget._handle_custom_msg({"id": "7", **message}, [])
        content, (data,) = self.heard[-1]
        assert content == {"id": "7"}
        return data

    def ask(self, **request):
        request = {"link": self.link, "framing": self.widget._shown["framing"], **request}
        return json.loads(self.tell(request=json.dumps(request)))

    def change(self, **change):
        scene = self.ask(change=change)["scene"]
        self.link = scene["link"]
        return scene

    @property
    def trace(self):
        return ipm.loads(self.ask(export="json")["file"])


def states(trace):
    return np.array([np.r_[each.x, each.y, each.s] for each in trace.iterates])


def own_iterates(problem, sigma):
    center = ipm.central_point(problem, 10)
    start = center.x, center.y, center.s
    return ipm.trace_of(
        problem, [start, *islice(lp.long_step(problem.A, problem.b, problem.c, *start, sigma=sigma), 4)]
    )


RUNS = {
    "the defaults": ("production", {}),
    "Python's first mu": ("production", {"method": "long-step"}),
    "an infeasible start": ("production", {"method": "damped", "start": "infeasible"}),
    "a start by name": ("lens", {"method": "long-step", "start": {"x": 0.1, "y": 0.2}}),
    "a pair of one's own": (SIMPLEX, {"method": "damped", "start": OFF_THE_EQUATIONS}),
    "steps by hand": (ipm.Problem.sdp([[2, 1], [1, 3]], np.eye(2), 1), {"method": "damped", "moves": [(0.5, 0.7)]}),
    "the dual side": (
        ipm.standard_form(ipm.example("lens").origin.model, True),
        {"method": "damped", "direction": "hkm"},
    ),
}


@pytest.mark.parametrize(("problem", "options"), RUNS.values(), ids=RUNS)
def test_the_first_picture_is_the_trace_and_a_slider_changes_only_its_parameter(problem, options):
    cell = Cell(trace := ipm.solve(problem, max_iterations=3, **options), views=["gap"])
    assert cell.change()["steps"] == 3 and np.array_equal(states(cell.trace), states(trace))
    name = "sigma" if options.get("method") else "fraction"
    assert name in [each["name"] for each in cell.change(**{name: "0.6"})["controls"]]
    assert states(cell.trace) == pytest.approx(states(ipm.solve(problem, **options, **{name: 0.6})))


def test_a_start_off_the_equations_is_drawn_where_it_is():
    cell = Cell(ipm.solve(SIMPLEX, "damped", start=OFF_THE_EQUATIONS), views=["table"])
    for scene in (cell.change(), cell.change(sigma="0.5")):
        assert "<td>0.5<td>0.7<td>0.1<tr>" in scene["panels"][0]["html"]


def test_drags_and_steps_by_hand_are_answered_as_in_the_lab():
    cell = Cell(ipm.solve("production", "long-step"))
    gestures = [
        {"dragged": "1,2"},
        {"objective": "1,0.2"},
        {"constraint": "4,3,3"},
        {"do": "take-over"},
        {"do": "take"},
    ]
    for gesture in gestures:
        in_the_lab = json.loads(answer(Request(cell.link, gesture)))["scene"]
        assert cell.change(**gesture) == in_the_lab
    assert [step.kind for step in cell.trace.steps] == ["by-hand"]
    assert cell.trace.iterates[0].variables == pytest.approx({"doors": 1, "windows": 2})


def test_the_start_of_a_standard_form_can_be_dragged_and_two_cells_keep_their_own_problems():
    other = ipm.Problem.lp([-1, 2, 0], [1, 1, 1], 2)
    cells = [Cell(ipm.solve(each, "long-step")) for each in (SIMPLEX, other)]
    for cell, rest, optimum in zip(cells, (0.5, 1.5), (0, -2), strict=True):
        cell.change(dragged="0.2,0.3")
        assert cell.trace.iterates[0].x == pytest.approx([0.2, 0.3, rest])
        assert cell.trace.objective == pytest.approx(optimum, abs=1e-6)


def test_ones_own_iterates_have_no_controls_and_as_pins_they_stay_until_the_problem_changes():
    problem = ipm.example("textbook")
    slow, fast = own_iterates(problem, 0.8), own_iterates(problem, 0.3)
    alone = Cell(slow, pins=[fast], views=["region"]).change()
    assert alone["controls"] == [] and not any(each["field"] for each in alone["panels"][0]["handles"])
    cell = Cell(ipm.solve(problem, "long-step"), pins=[slow, fast], views=["gap", "region"])
    curves = [
        [each for each in scene["panels"][0]["data"] if each["name"].startswith("your iterates")]
        for scene in (cell.change(), cell.change(sigma="0.5"), cell.change(objective="1,1"))
    ]
    assert curves[0] == curves[1] and curves[0][0]["y"] != curves[0][1]["y"] and curves[2] == []
    assert "pin1" not in cell.link


def test_a_slow_run_reports_and_is_stopped(monkeypatch):
    clock = iter(range(1000))
    monkeypatch.setattr(worker, "time", type("Clock", (), {"monotonic": staticmethod(lambda: next(clock))}))
    cell = Cell(ipm.solve("production", "short-step", max_iterations=1), views=["gap"])
    assert "time for one run is up" in str(cell.change(sigma="0.99")["notices"])
    assert cell.heard[0][0]["progress"].startswith("Solving")


def test_a_bad_request_gets_a_message():
    cell = Cell(ipm.solve("production"))
    assert "not one that the Lab makes" in json.loads(cell.tell(request="[]"))["error"]
    assert "fraction is 7" in cell.ask(change={"fraction": "7"})["error"].replace("Fraction", "fraction")


def test_plotly_is_not_in_the_cell_but_comes_when_it_is_asked_for():
    shown = show(trace := ipm.solve("production"))
    bundle = shown._repr_mimebundle_()
    assert WIDGET in bundle and "glazing" in bundle["text/html"]
    assert len(json.dumps([bundle, shown.widget.get_state()])) < 10_000
    assert json.loads(gzip.decompress(Cell(trace).tell(files=True)))["plotly"] == PLOTLY.read_text("utf-8")


def test_without_the_extras_or_without_live_a_cell_holds_the_whole_page():
    assert not hasattr(show(ipm.solve("production"), live=False), "_repr_mimebundle_")
    script = """if True:
        import sys
        sys.modules.update(anywidget=None, cvxpy=None)
        import ipm.app
        shown = ipm.app.show(ipm.solve("production"))
        print(hasattr(shown, "_repr_mimebundle_"), shown._repr_html_()[:7])
        import ipm.bridges.cvxpy"""
    done = subprocess.run([sys.executable, "-P", "-c", script], capture_output=True, text=True, check=False)
    assert done.stdout == "False <iframe\n" and "Install the extra called cvxpy" in done.stderr


def test_the_example_notebook_runs(tmp_path, monkeypatch):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    notebook = nbformat.read(ROOT / "docs" / "first-steps.ipynb", as_version=4)
    checks = "print(max(mine.iterates[-1].residuals) < 1e-12, round(mine.iterates[-1].gap / mine.iterates[-2].gap, 9))"
    notebook.cells.append(nbformat.v4.new_code_cell(checks))
    NotebookClient(notebook, resources={"metadata": {"path": str(tmp_path)}}).execute()
    problem, trace, look, prices, own, checked = (cell.outputs[0] for cell in notebook.cells if "outputs" in cell)
    assert "3 doors + 5 windows" in problem.data["text/html"] and "objective 36" in trace.data["text/plain"]
    assert WIDGET in look.data and WIDGET in own.data
    assert (prices.text, checked.text) == ("-1.0000 1.0000\n", "True 0.5\n")
    assert len(nbformat.writes(notebook)) < 50_000
